//! Counters and times, for people who tune the search.

use std::time::Duration;

use sokoban_board::Level;

use crate::Technique;

/// What a search did. The names in it may change with any release.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    /// How often each technique took effect; those that never did are left out.
    pub techniques: Vec<(Technique, u64)>,
    /// Where the work went: a strategy or phase, its time and its expanded positions.
    pub phases: Vec<(&'static str, Duration, u64)>,
    /// Other figures, such as the episodes of Q-learning.
    pub figures: Vec<(&'static str, u64)>,
    /// The strategy that found the solution.
    pub winner: Option<&'static str>,
    /// For an unsolved level, the most promising position reached.
    pub best_position: Option<Level>,
}
