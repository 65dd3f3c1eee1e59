//! A strategy as a task: made in its first time slice, and restarted when it holds too much memory or has long stalled.

use rand::SeedableRng;
use sokoban_board::search::Mode;
use sokoban_board::search::work::MICROSECOND;

use super::shared::Shared;
use super::shares::ALL_SHARES;
use super::soft_limit::Usage;
use super::strategies::{Joins, Row};
use super::strategy::{Halt, Start, Strategy};
use super::worker::Worker;
use crate::run::budget::Stop;
use crate::run::context::Context;
use crate::run::gains::GainRecord;
use crate::run::random::Random;
use crate::run::scheduler::{Step, Task};

/// The share of an urgent strategy. It leaves the others about a quarter of the work.
const URGENT_SHARE: u64 = 3 * ALL_SHARES;
/// A strategy's search counts as long after this much of its own work.
const LONG_WORK: u64 = 30_000 * MICROSECOND;
/// A strategy that is over the soft limit on memory is spared until it has done this much work without a gain.
const SOFT_LIMIT_GRACE: u64 = 50_000 * MICROSECOND;
/// A strategy that ran out of memory within this many steps is not restarted: it would again.
const LEAST_STEPS: u64 = 32;

/// A strategy's place in the portfolio.
pub(super) struct Placement {
    /// Early in the search, and late.
    pub shares: [u64; 2],
    pub delay: u64,
    pub seed: u64,
    /// Whether even its first search varies the weights.
    pub is_varied: bool,
}

pub(super) struct Restarting<'a, const N: usize> {
    context: &'a Context<'a, N>,
    shared: &'a Shared<'a, N>,
    row: Row<N>,
    placement: Placement,
    /// Gives each restart its own generator.
    random: Random,
    /// Since the last restart.
    steps: u64,
    gains: GainRecord,
    usage: Usage,
    strategy: Option<Box<dyn Strategy<'a, N> + 'a>>,
}

impl<'a, const N: usize> Restarting<'a, N> {
    pub fn new(
        context: &'a Context<'a, N>,
        shared: &'a Shared<'a, N>,
        row: Row<N>,
        placement: Placement,
    ) -> Self {
        let random = Random::seed_from_u64(placement.seed);
        Self {
            context,
            shared,
            row,
            placement,
            random,
            steps: 0,
            gains: GainRecord::default(),
            usage: Usage::default(),
            strategy: None,
        }
    }

    fn can_restart(&self) -> bool {
        self.row.traits.restarts && self.strategy.is_some()
    }

    /// Frees the search, and says whether another can follow.
    fn restart(&mut self) -> bool {
        let can = self.can_restart();
        self.report();
        (self.placement.is_varied, self.steps, self.strategy) = (true, 0, None);
        self.gains.note_gain();
        can
    }

    fn advance(&mut self, worker: &mut Worker<'a, N>) -> Result<bool, Halt> {
        self.steps += 1;
        if let Some(strategy) = &mut self.strategy {
            return strategy.step(worker);
        }
        let (mode, random) = (self.row.traits.mode, Random::from_rng(&mut self.random));
        let start = Start { mode, random, is_varied: self.placement.is_varied };
        self.strategy.insert((self.row.start)(worker, start)?).step(worker)
    }
}

impl<'a, const N: usize> Task<Worker<'a, N>> for Restarting<'a, N> {
    fn name(&self) -> &'static str {
        self.row.traits.name
    }

    fn share(&mut self, work: u64) -> u64 {
        let (tunings, [early, late]) = (self.context.tunings, self.placement.shares);
        let starts_urgent = self.row.traits.joins == Joins::BeforeTables;
        if self.strategy.as_ref().map_or(starts_urgent, |strategy| strategy.is_urgent()) {
            return URGENT_SHARE;
        }
        if work < early * tunings.late_work * MICROSECOND {
            return early;
        }
        if let Some(best) = self.strategy.as_ref().and_then(|strategy| strategy.best()) {
            self.shared.best_positions.add(self.row.traits.mode, best);
        }
        let usage = Usage { bytes: self.bytes(), work };
        let is_too_large = self.shared.soft_limit.is_exceeded(&mut self.usage, usage)
            && self.gains.work_since_gain(work) > SOFT_LIMIT_GRACE;
        if (self.gains.is_stalled(work, tunings.longest_stall) || is_too_large) && self.can_restart() {
            self.restart();
        }
        let is_stalled = self.gains.is_stalled(work, tunings.stall_grace) && self.can_restart();
        let late = if work > LONG_WORK { (late * self.row.traits.long_percent).div_ceil(100) } else { late };
        if is_stalled { (late * tunings.stalled_percent).div_ceil(100) } else { late }
    }

    fn delay(&self) -> u64 {
        self.placement.delay
    }

    fn step(&mut self, worker: &mut Worker<'a, N>) -> Result<Step, Stop> {
        match self.advance(worker) {
            Ok(true) => {
                self.gains.note_gain();
                Ok(Step::Improved)
            }
            Ok(false) => Ok(Step::Worked),
            Err(Halt::Met) => Ok(Step::Finished),
            Err(Halt::Exhausted(mode)) => {
                self.context.budget.check_uninterrupted()?;
                self.shared.note_exhausted(mode);
                Ok(Step::Finished)
            }
            Err(Halt::GaveUp) => Ok(if self.restart() { Step::Worked } else { Step::Retired }),
            Err(Halt::Stopped(stop)) => Err(stop),
        }
    }

    fn bytes(&self) -> usize {
        self.strategy.as_ref().map_or(0, |strategy| strategy.bytes())
    }

    fn free_memory(&mut self) -> bool {
        let had_room = self.steps > LEAST_STEPS;
        self.restart() && had_room
    }

    fn report(&self) {
        if self.row.traits.mode == Mode::Push
            && self.shared.table.meeting().is_none()
            && let Some(position) = self.strategy.as_ref().and_then(|strategy| strategy.best())
        {
            self.shared.note_position((position.boxes - self.context.board.goals).len(), position);
        }
    }
}
