//! How far a position is from solved, and how promising.
//!
//! Internal to the solver: any release may change it.
#![doc(hidden)]

mod distances;
mod matching;

pub use distances::{Distances, Stance, UNREACHABLE};
pub use matching::{Matcher, Matching};
