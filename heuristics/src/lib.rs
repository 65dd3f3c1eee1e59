//! How far a position is from solved, and how promising.
//!
//! Internal to the solver: any release may change it.
#![doc(hidden)]

mod detours;
mod distances;
mod exchanges;
mod features;
mod hotspots;
mod matching;
mod pattern_search;
mod penalties;
mod plan;
mod walk_bound;

pub use detours::Detours;
pub use distances::{Distances, Stance, UNREACHABLE};
pub use exchanges::Exchanges;
pub use features::{Aim, Feature, Features, Gauge};
pub use hotspots::Hotspots;
pub use matching::{Matcher, Matching};
pub use penalties::Penalties;
pub use plan::{Gains, Plan, walking_distances};
pub use walk_bound::WalkBound;
