//! The costly tests, run on a position that is about to be expanded.

use sokoban_board::search::{Board, Mode, Position};
use sokoban_deadlock::{Detector, WindowTables};
use sokoban_heuristics::{Distances, Penalties};

use super::step::Move;
use super::tally::Tally;
use crate::Technique;
use crate::context::Context;

/// On wider bitboards each position of a small search costs too much.
const MOST_WORDS: usize = 16;
/// Positions inspected before the tables for pattern search have earned their cost.
const PATTERNS_AFTER: u64 = if cfg!(test) { 1 } else { 300 };

pub struct Pruner<'a, const N: usize> {
    board: &'a Board<N>,
    distances: &'a Distances,
    pub detector: Detector<'a, N>,
    windows: Option<WindowTables<'a, N>>,
    penalties: Option<Penalties<'a, N>>,
    searches_patterns: bool,
    inspected: u64,
}

impl<'a, const N: usize> Pruner<'a, N> {
    pub fn new(context: &'a Context<N>, distances: &'a Distances) -> Self {
        let detector = context.detector(Mode::Push);
        let windows = (N <= MOST_WORDS && context.uses(Technique::DeadlockTables))
            .then(|| WindowTables::new(context.board, detector.live()));
        let searches_patterns = N <= MOST_WORDS && context.uses(Technique::PatternSearch);
        Self {
            board: context.board,
            searches_patterns,
            distances,
            detector,
            windows,
            penalties: None,
            inspected: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.detector.bytes()
            + self.windows.as_ref().map_or(0, WindowTables::bytes)
            + self.penalties.as_ref().map_or(0, Penalties::bytes)
    }

    /// The pushes that a position needs beyond its matching bound, or `None` if it is dead.
    /// One that is not `new` has passed the deadlock tests before.
    #[inline]
    pub fn inspect(
        &mut self,
        position: &Position<N>,
        step: Move,
        new: bool,
        tally: &mut Tally,
    ) -> Option<i32> {
        let in_table =
            |windows: &mut WindowTables<N>| windows.is_dead(position.boxes, step.to, step.direction);
        if new
            && (tally.add(Technique::DeadlockTables, self.windows.as_mut().is_some_and(in_table))
                || self.detector.is_dead_on_inspection(position, step.to))
        {
            return None;
        }
        self.inspected += 1;
        if self.inspected == PATTERNS_AFTER && self.searches_patterns {
            self.penalties = Some(Penalties::new(self.board, self.distances));
        }
        let Some(penalties) = &mut self.penalties else { return Some(0) };
        // Studies get about as much work as the search itself.
        if new && penalties.work() < self.inspected {
            penalties.study(position, step.to);
        }
        let penalty = penalties.of(position);
        tally.add(Technique::PatternSearch, penalty.is_none());
        penalty.map(|pushes| pushes as i32)
    }
}
