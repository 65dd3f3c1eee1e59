//! Feature-space search (Shoham and Schaeffer, 2020), forward or backward, on whole-box moves.

mod advisors;
mod cells;
mod engine;
mod moves;
mod recipe;
mod relay;

pub(crate) use moves::Candidate;
pub(crate) use recipe::*;
pub(crate) use relay::{Relay, Tables};
