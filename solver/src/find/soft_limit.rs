//! A soft limit on the memory that the strategies hold together, well below the user's. It grows as the search goes on.
//!
//! A large tree that has stopped gaining seldom wins, so starting it afresh costs little.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use sokoban_board::search::work::MICROSECOND;

/// From this much work of all strategies, the soft limit grows as the square root of the work.
const GROWTH_WORK: u64 = 60_000_000 * MICROSECOND;
/// A strategy may hold so many times what is left of the soft limit. The largest is thus the first to be over,
/// as under the dynamic thresholds of packet buffers (Choudhury and Hahne, 1998).
const ROOM_FACTOR: usize = 4;
/// It may always hold this part of the soft limit, as others may be unable to give any back.
const OWN_DIVISOR: usize = 16;

/// What one strategy has held and done, when it last said so.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub bytes: usize,
    pub work: u64,
}

pub(super) struct SoftLimit {
    first_bytes: usize,
    bytes: AtomicUsize,
    work: AtomicU64,
}

impl SoftLimit {
    pub fn new(first_bytes: usize) -> Self {
        Self { first_bytes, bytes: AtomicUsize::new(0), work: AtomicU64::new(0) }
    }

    /// Replaces a strategy's usage, and says whether it now holds too much.
    pub fn is_exceeded(&self, noted: &mut Usage, now: Usage) -> bool {
        let before = std::mem::replace(noted, now);
        let (added, worked) = (now.bytes.wrapping_sub(before.bytes), now.work - before.work);
        let held = self.bytes.fetch_add(added, Relaxed).wrapping_add(added);
        let growth = (self.work.fetch_add(worked, Relaxed) + worked) as f32 / GROWTH_WORK as f32;
        let allowed = (self.first_bytes as f32 * growth.max(1.0).sqrt()) as usize;
        now.bytes > allowed.saturating_sub(held).saturating_mul(ROOM_FACTOR).max(allowed / OWN_DIVISOR)
    }
}

#[test]
fn the_largest_is_over_first_and_a_longer_search_may_hold_more() {
    let (limit, mut noted) = (SoftLimit::new(1_000), [Usage::default(); 3]);
    let mut is_over =
        |strategy: usize, bytes, work| limit.is_exceeded(&mut noted[strategy], Usage { bytes, work });
    assert!(!is_over(0, 200, 0) && !is_over(1, 600, 0));
    assert!(is_over(1, 700, 0) && !is_over(0, 200, 0));
    assert!(!is_over(1, 0, 0) && !is_over(0, 700, 0));
    assert!(is_over(0, 1_400, 0) && !is_over(2, 50, 0));
    assert!(!is_over(0, 1_400, 4 * GROWTH_WORK));
}
