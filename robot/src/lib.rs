//! Plans for a line-following robot.
