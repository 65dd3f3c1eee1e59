//! What one thread lends to whichever strategy it is running.

use sokoban_board::search::{Mode, Obstacles, Travel};
use sokoban_deadlock::Detector;

use super::meeting::{Meeting, MeetingTable};
use crate::budget::{Meter, Reservation, Stop};
use crate::context::Context;
use crate::features::{Candidate, Tables};

/// Why a strategy's turn ended early.
pub(crate) enum Break<const N: usize> {
    Met(Box<Meeting<N>>),
    Stopped(Stop),
    /// The strategy has tried all it can, which proves nothing.
    Dry,
}

impl<const N: usize> From<Stop> for Break<N> {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl<const N: usize> From<Box<Meeting<N>>> for Break<N> {
    fn from(meeting: Box<Meeting<N>>) -> Self {
        Self::Met(meeting)
    }
}

pub(crate) struct Worker<'a, const N: usize> {
    pub context: &'a Context<'a, N>,
    pub table: &'a MeetingTable<'a, N>,
    pub tables: &'a Tables<N>,
    pub meter: Meter<'a>,
    memory: Reservation<'a>,
    pub detectors: [Detector<'a, N>; 2],
    pub obstacles: Obstacles<'a>,
    pub travel: Travel,
    pub candidates: Vec<Candidate>,
    /// Effort outside the detectors, in units of about one generated position.
    pub effort: u64,
    pub forced: u64,
    pub advised: u64,
}

impl<'a, const N: usize> Worker<'a, N> {
    pub fn new(context: &'a Context<'a, N>, table: &'a MeetingTable<'a, N>, tables: &'a Tables<N>) -> Self {
        let grid = &context.board.grid;
        Self {
            context,
            table,
            tables,
            memory: context.budget.reservation(),
            meter: context.budget.meter(),
            detectors: [Mode::Push, Mode::Pull].map(|mode| context.detector(mode)),
            obstacles: Obstacles::new(grid),
            travel: Travel::new(grid),
            candidates: Vec::new(),
            effort: 0,
            forced: 0,
            advised: 0,
        }
    }

    /// All work done so far. Turns are measured in it, so that a run does not depend on the clock.
    #[inline]
    pub fn work(&self) -> u64 {
        self.effort + self.detectors[0].work() + self.detectors[1].work()
    }

    pub fn count_memory(&mut self) -> Result<(), Stop> {
        let caches: usize = self.detectors.iter().map(Detector::bytes).sum();
        self.memory.resize(caches + self.candidates.capacity() * size_of::<Candidate>())
    }
}

impl<const N: usize> Drop for Worker<'_, N> {
    fn drop(&mut self) {
        self.detectors.iter().for_each(|detector| self.context.count_deadlocks(detector));
        self.context.count(crate::Technique::PiCorrals, self.forced);
        self.context.count(crate::Technique::Advisors, self.advised);
    }
}
