//! Levels that are solvable by construction.
