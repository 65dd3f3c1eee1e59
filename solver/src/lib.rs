//! Solves Sokoban levels and improves solutions.

mod arena;
mod budget;
mod context;
mod cost;
mod exact;
mod features;
mod ida;
#[doc(hidden)]
pub mod inspect;
mod job;
mod luby;
mod optimizer;
mod options;
mod outcome;
mod portfolio;
mod relaxation;
mod stats;
mod technique;
mod textbook;
mod threads;

use sokoban_board::{Level, Solution};

#[doc(hidden)]
pub use options::Driving;
pub use options::{Algorithm, Cancel, Objective, Options};
pub use outcome::{Outcome, Status};
#[doc(hidden)]
pub use stats::Stats;
#[doc(hidden)]
pub use technique::Technique;

/// For the benchmarks only.
#[doc(hidden)]
pub mod internals {
    pub use crate::portfolio::{Link, MeetingTable};
}

/// Searches for a solution within the limits of `options`.
pub fn solve(level: &Level, options: &Options) -> Outcome {
    job::run(level, None, options)
}

/// Improves a solution of `level` for the objective of `options`. It never gets worse.
///
/// Under [`Objective::Any`] it goes for fewer pushes. A solution that does not solve `level` is
/// set aside, and the level is solved afresh.
pub fn optimize(level: &Level, solution: &Solution, options: &Options) -> Outcome {
    job::run(level, Some(solution), options)
}
