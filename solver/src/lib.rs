//! Solves Sokoban levels and improves solutions.

mod arena;
mod budget;
mod context;
mod features;
mod ida;
#[doc(hidden)]
pub mod inspect;
mod job;
mod options;
mod outcome;
mod portfolio;
mod stats;
mod technique;

use sokoban_board::{Level, Solution};

#[doc(hidden)]
pub use options::Driving;
pub use options::{Algorithm, Cancel, Objective, Options};
pub use outcome::{Outcome, Status};
#[doc(hidden)]
pub use stats::Stats;
#[doc(hidden)]
pub use technique::Technique;

/// Searches for a solution within the limits of `options`.
pub fn solve(level: &Level, options: &Options) -> Outcome {
    job::solve(level, options)
}

/// Improves a solution of `level` for the objective of `options`. It never gets worse.
pub fn optimize(_level: &Level, _solution: &Solution, _options: &Options) -> Outcome {
    unimplemented!("no optimizer yet")
}
