//! What all strategies of a portfolio share, from their start until one ends the search or the memory is full.

use std::sync::{Mutex, OnceLock, PoisonError};

use sokoban_board::search::{Mode, Position};

use super::footprints::Footprints;
use super::meeting::MeetingTable;
use super::position_pool::PositionPool;
use super::soft_limit::SoftLimit;
use crate::Technique;
use crate::run::budget::{SharedReservation, Stop};
use crate::run::context::Context;

pub(super) struct Shared<'a, const N: usize> {
    pub table: MeetingTable<'a, N>,
    /// Open positions, which looseners have found.
    pub subgoals: PositionPool<N>,
    pub best_positions: PositionPool<N>,
    pub soft_limit: SoftLimit,
    exhausted: OnceLock<Mode>,
    /// The best position that a strategy has reported, with its boxes off goal.
    best: Mutex<Option<(usize, Position<N>)>>,
    memory: SharedReservation<'a>,
}

impl<'a, const N: usize> Shared<'a, N> {
    pub fn new(context: &Context<'a, N>) -> Result<Self, Stop> {
        let (tunings, bits) = (context.tunings, context.arrangement_bits());
        let mut table = MeetingTable::new(context.board, bits, context.uses(Technique::Meeting));
        let slot_bits = (context.uses(Technique::Footprints) && bits >= tunings.footprint_bits.into())
            .then(|| Footprints::slot_bits(bits, context.options.memory_limit));
        let memory = SharedReservation::new(context.budget);
        memory.resize(|| slot_bits.map_or(0, Footprints::bytes_of_slots))?;
        table.footprints =
            slot_bits.map(|slot_bits| Footprints::new(&context.board.grid, tunings, slot_bits));
        let [subgoals, best_positions] = [tunings.pool_positions; 2].map(PositionPool::new);
        let (exhausted, best) = Default::default();
        let soft_limit = SoftLimit::new(tunings.soft_limit_mib << 20);
        Ok(Self { table, subgoals, best_positions, soft_limit, exhausted, best, memory })
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes() + self.subgoals.bytes() + self.best_positions.bytes()
    }

    pub fn reserve(&self) -> Result<(), Stop> {
        self.memory.resize(|| self.bytes())
    }

    pub fn note_exhausted(&self, mode: Mode) {
        self.exhausted.get_or_init(|| mode);
    }

    /// A direction in which there seems to be no solution.
    pub fn exhausted(&self) -> Option<Mode> {
        self.exhausted.get().copied()
    }

    pub fn note_position(&self, off_goal: usize, position: Position<N>) {
        let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
        if best.is_none_or(|best| off_goal < best.0) {
            *best = Some((off_goal, position));
        }
    }

    pub fn best(&self) -> Option<Position<N>> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner).map(|best| best.1)
    }
}
