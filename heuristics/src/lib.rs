//! How far a position is from solved, and how promising. Internal: any release may change it.
