//! The page that animates a simulated run of the robot.
