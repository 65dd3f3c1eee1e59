//! Feature-space search (Shoham and Schaeffer, 2020), forward or backward, on whole-box moves.

mod advisors;
mod aim;
mod cells;
mod engine;
mod exits;
mod moves;
mod recipe;
mod relay;
mod reserve;
mod teams;

pub(crate) use aim::Tables;
pub(crate) use moves::Candidate;
pub(crate) use relay::{Relay, Team};
