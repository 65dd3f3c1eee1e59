//! What every search of one level shares: the board, the limits, lazy tables and statistics.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use sokoban_board::Level;
use sokoban_board::search::{Bits, Board, Mode, Position};
use sokoban_deadlock::{Detector, Knowledge, Rule};
use sokoban_heuristics::Distances;

use crate::budget::{Budget, Reservation, Stop};
use crate::{Options, Stats, Technique};

pub(crate) struct Context<'a, const N: usize> {
    pub level: &'a Level,
    pub board: &'a Board<N>,
    pub options: &'a Options,
    pub budget: &'a Budget,
    knowledge: [Knowledge<'a, N>; 2],
    distances: [OnceLock<Result<Distances, Stop>>; 2],
    stats: Mutex<Stats>,
}

/// The switch and counter of a deadlock rule.
pub(crate) fn technique_of(rule: Rule) -> Technique {
    match rule {
        Rule::DeadSquare => Technique::DeadSquares,
        Rule::Freeze => Technique::Freeze,
        Rule::DeadPair => Technique::DeadPairs,
        Rule::Pattern => Technique::Learning,
        Rule::Matching => Technique::Matching,
        Rule::FrozenWalls => Technique::FrozenWalls,
        Rule::Corral => Technique::Corrals,
    }
}

impl<'a, const N: usize> Context<'a, N> {
    pub fn new(level: &'a Level, board: &'a Board<N>, options: &'a Options, budget: &'a Budget) -> Self {
        let rules =
            Rule::ALL.into_iter().filter(|&rule| options.techniques.has(technique_of(rule))).collect();
        let knowledge = [Mode::Push, Mode::Pull].map(|mode| Knowledge::new(board, mode, rules));
        let dead_squares = board.grid.floor - knowledge[Mode::Push as usize].live();
        let (distances, stats) = Default::default();
        let context = Self { level, board, options, budget, knowledge, distances, stats };
        context.count(Technique::DeadSquares, dead_squares.len() as u64);
        context
    }

    #[inline(always)]
    pub fn uses(&self, technique: Technique) -> bool {
        self.options.techniques.has(technique)
    }

    /// The base-2 logarithm of the number of ways to put the boxes on live squares. It may be infinite.
    pub fn arrangement_bits(&self) -> f64 {
        let (squares, boxes) = (self.knowledge[Mode::Push as usize].live().len(), self.board.goals.len());
        (0..boxes).map(|placed| (squares - placed) as f64 / (placed + 1) as f64).product::<f64>().log2()
    }

    /// Deadlock tests for one thread. Hand them to [`Context::count_deadlocks`] when done.
    pub fn detector(&self, mode: Mode) -> Detector<'_, N> {
        Detector::new(&self.knowledge[mode as usize])
    }

    /// Distances to the targets of a mode, built on first use within the limits.
    pub fn distances(&self, mode: Mode) -> Result<&Distances, Stop> {
        let build = || {
            let (distances, reservation) = self.distances_to(mode, self.board.targets(mode))?;
            // The table lasts as long as the budget, so its bytes are never given back.
            std::mem::forget(reservation);
            Ok(distances)
        };
        self.distances[mode as usize].get_or_init(build).as_ref().map_err(|&stop| stop)
    }

    /// Distances to any squares, built within the limits, and the memory that they take.
    pub fn distances_to(&self, mode: Mode, targets: Bits<N>) -> Result<(Distances, Reservation<'a>), Stop> {
        let Self { board, budget, .. } = *self;
        let mut memory = budget.reservation();
        memory.resize(Distances::bytes(&board.grid, targets.len()))?;
        let may_go_on = || budget.check_on_large_level().is_ok();
        let distances = Distances::new(&board.grid, mode, targets.iter().collect(), may_go_on);
        Ok((distances.ok_or_else(|| budget.why_stopped())?, memory))
    }

    pub fn stats(&self) -> MutexGuard<'_, Stats> {
        self.stats.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds to a technique's counter. It takes a lock, so sum locally on the hot path.
    pub fn count(&self, technique: Technique, times: u64) {
        let counters = &mut self.stats().techniques;
        match counters.binary_search_by_key(&technique, |&(technique, _)| technique) {
            Ok(at) => counters[at].1 += times,
            Err(at) if times > 0 => counters.insert(at, (technique, times)),
            Err(_) => {}
        }
    }

    pub fn count_deadlocks(&self, detector: &Detector<N>) {
        for (rule, hits) in Rule::ALL.into_iter().zip(detector.hits).filter(|&(_, hits)| hits > 0) {
            self.count(technique_of(rule), hits);
        }
    }

    /// Adds to the time and the expanded positions of a strategy or phase.
    pub fn count_phase(&self, name: &'static str, time: Duration, nodes: u64) {
        let phases = &mut self.stats().phases;
        match phases.iter_mut().find(|phase| phase.0 == name) {
            Some(phase) => *phase = (name, phase.1 + time, phase.2 + nodes),
            None => phases.push((name, time, nodes)),
        }
    }

    /// Keeps a position to show if the level stays unsolved.
    pub fn show_best(&self, position: &Position<N>) {
        self.stats().best_position = self.board.picture(self.level, position);
    }
}
