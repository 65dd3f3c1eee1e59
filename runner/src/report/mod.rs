//! Sums and comparisons of results files.
