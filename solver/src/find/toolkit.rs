//! What the portfolio's strategies share, and what one thread lends to whichever it is running.

use std::sync::{Mutex, OnceLock, PoisonError};

use sokoban_board::search::{Mode, Obstacles, Position, Travel};
use sokoban_deadlock::{Detector, Rigor};
use sokoban_heuristics::learned::{Guide, Value};

use super::footprints::Footprints;
use super::landmarks::Landmarks;
use super::meeting::{MeetingTable, Met};
use crate::Technique;
use crate::run::budget::{Meter, Reservation, Stop};
use crate::run::context::{Context, deadlock_settings};
use crate::run::scheduler::Tools;

/// Why a strategy's step ended early.
pub(super) enum Break {
    /// The meeting table has a solution.
    Met,
    /// It has tried every position that a search in this mode can reach, as far as keys can tell.
    Exhausted(Mode),
    /// It has tried all that it cares to, which proves nothing.
    Dry,
    Stopped(Stop),
}

impl From<Stop> for Break {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Met> for Break {
    fn from(_: Met) -> Self {
        Self::Met
    }
}

/// One strategy at work. It is made on its first turn, and made anew if it has to give up its memory.
pub(super) trait Runner<'a, const N: usize>: Send {
    /// Expands about one position, and says whether its best position improved.
    fn step(&mut self, tools: &mut Toolkit<'a, N>) -> Result<bool, Break>;

    fn bytes(&self) -> usize;

    /// The most promising position that it has reached, and in which direction.
    fn best(&self) -> Option<(Mode, Position<N>)>;
}

/// What all strategies share, from their start until one ends the search or the memory is full.
pub(super) struct Race<'a, const N: usize> {
    pub table: MeetingTable<'a, N>,
    /// Open positions, which looseners have found.
    pub landmarks: Landmarks<N>,
    /// The searches' best positions.
    pub leads: Landmarks<N>,
    exhausted: OnceLock<Mode>,
    /// The best position that a strategy has reported, with its boxes off goal.
    best: Mutex<Option<(usize, Position<N>)>>,
}

impl<'a, const N: usize> Race<'a, N> {
    pub fn new(context: &Context<'a, N>) -> Self {
        let (tunings, bits) = (context.tunings, context.arrangement_bits());
        let mut table = MeetingTable::new(context.board, bits, context.uses(Technique::Meeting));
        if context.uses(Technique::Footprints) && bits >= tunings.footprint_bits.into() {
            let affordable = (context.options.memory_limit / tunings.footprint_limit_per_slot).max(1).ilog2();
            // Clearing a large table would cost a small level more than its search.
            let wanted = tunings.footprint_fewest_slots + bits as u32 / tunings.footprint_doubling;
            let slot_bits = wanted.min(tunings.footprint_slots).min(affordable);
            table.footprints = Some(Footprints::new(&context.board.grid, tunings, slot_bits));
        }
        let [landmarks, leads] = [tunings.landmarks; 2].map(Landmarks::new);
        Self { table, landmarks, leads, exhausted: OnceLock::new(), best: Mutex::new(None) }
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

pub(super) struct Toolkit<'a, const N: usize> {
    pub context: &'a Context<'a, N>,
    pub race: &'a Race<'a, N>,
    pub table: &'a MeetingTable<'a, N>,
    /// One thread holds the table's memory for all.
    holds_table: bool,
    pub meter: Meter<'a>,
    memory: Reservation<'a>,
    pub detectors: [Detector<'a, N>; 2],
    pub obstacles: Obstacles<'a>,
    pub travel: Travel,
    /// Made on first use.
    values: [Option<Value<'static>>; 2],
    /// How often each technique took effect on this thread.
    counts: [u64; Technique::ALL.len()],
}

impl<'a, const N: usize> Toolkit<'a, N> {
    pub fn new(context: &'a Context<'a, N>, race: &'a Race<'a, N>, holds_table: bool) -> Self {
        let grid = &context.board.grid;
        Self {
            context,
            race,
            table: &race.table,
            values: [None, None],
            holds_table,
            memory: context.budget.reservation(),
            meter: context.budget.meter(),
            detectors: [Mode::Push, Mode::Pull].map(|mode| context.detector(mode, Rigor::Keyed)),
            obstacles: Obstacles::new(grid),
            travel: Travel::new(grid),
            counts: [0; Technique::ALL.len()],
        }
    }

    #[inline]
    pub fn value(&mut self, mode: Mode) -> &mut Value<'static> {
        let make = || Value::new(&Guide::of(mode).value, deadlock_settings(self.context.options).cache_bytes);
        self.values[mode as usize].get_or_insert_with(make)
    }

    #[inline(always)]
    pub fn count(&mut self, technique: Technique, times: u64) {
        self.counts[technique as usize] += times;
    }
}

impl<'a, const N: usize> Tools<'a> for Toolkit<'a, N> {
    fn meter(&mut self) -> &mut Meter<'a> {
        &mut self.meter
    }

    fn count_memory(&mut self) -> Result<(), Stop> {
        let caches = self.detectors.iter().map(Detector::bytes).sum::<usize>()
            + self.values.iter().flatten().map(Value::bytes).sum::<usize>();
        self.memory.resize(caches + if self.holds_table { self.table.bytes() } else { 0 })?;
        self.context.count_memory()
    }
}

impl<const N: usize> Drop for Toolkit<'_, N> {
    fn drop(&mut self) {
        if !self.holds_table {
            self.context.stats.add_figure("helpers", 1);
            self.context.stats.add_figure("expanded by helpers", self.meter.nodes);
        }
        self.detectors.iter().for_each(|detector| self.context.count_deadlocks(detector));
        for (&technique, times) in Technique::ALL.iter().zip(self.counts).filter(|&(_, times)| times > 0) {
            self.context.count(technique, times);
        }
    }
}
