//! How long a search has gone without a gain, which sets its share of the work.

use sokoban_board::search::work::MICROSECOND;

#[derive(Default)]
pub(crate) struct GainRecord {
    /// The search's work at the start of this time slice, and of the last one that gained.
    slice_start: u64,
    last_gain: u64,
}

impl GainRecord {
    pub fn note_gain(&mut self) {
        self.last_gain = self.slice_start;
    }

    pub fn work_since_gain(&self, work: u64) -> u64 {
        work - self.last_gain
    }

    /// Call it before each time slice. Says whether the later half of the work has gained nothing,
    /// and is longer than `grace` microseconds.
    pub fn is_stalled(&mut self, work: u64, grace: u64) -> bool {
        self.slice_start = work;
        work >= 2 * (self.last_gain + grace * MICROSECOND)
    }
}
