//! The transposition table: how cheaply each position was reached, and in which iteration.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use dashmap::{DashMap, Entry};
use sokoban_board::search::KeyHasher;

use crate::budget::Budget;

/// Freeing a larger table would overrun the time limit.
const MOST_BUCKETS: usize = 1 << 23;
const BUCKET_BYTES: usize = size_of::<(u64, Visit)>() + 1;
/// Each shard grows by itself, so that no rehash takes long.
const SHARDS: usize = 64;

#[derive(Clone, Copy)]
pub struct Visit {
    pub cost: i32,
    pub iteration: u32,
}

const DEAD: Visit = Visit { cost: i32::MIN, iteration: 0 };

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    New,
    /// Met before, and now to be searched deeper.
    Again,
    /// Dead, searched already, or about to be by a cheaper path.
    Taken,
}

pub struct Table<'a> {
    visits: DashMap<u64, Visit, KeyHasher>,
    most_buckets: usize,
    /// As far as they have been reported.
    entries: AtomicUsize,
    /// Holds at least so many bytes, if they fit. Behind a closure, `'a` can shrink to that of a borrow.
    reserve: Box<dyn Fn(usize) -> bool + Sync + 'a>,
}

impl<'a> Table<'a> {
    /// A table that forgets everything when it would outgrow `most_bytes`.
    pub fn new(budget: &'a Budget, most_bytes: usize) -> Self {
        let memory = Mutex::new(budget.reservation());
        let reserve = move |bytes| {
            let mut memory = memory.lock().unwrap_or_else(PoisonError::into_inner);
            bytes <= memory.bytes() || memory.resize(bytes).is_ok()
        };
        Self {
            visits: DashMap::with_hasher_and_shard_amount(KeyHasher::default(), SHARDS),
            most_buckets: MOST_BUCKETS.min(most_bytes / BUCKET_BYTES),
            entries: AtomicUsize::new(0),
            reserve: Box::new(reserve),
        }
    }

    /// Records a visit, unless an earlier one makes it needless.
    /// With `reopens`, a cheaper path earns a second visit in one iteration, as shortest plans need.
    #[inline]
    pub fn claim(&self, key: u64, visit: Visit, reopens: bool) -> Claim {
        match self.visits.entry(key) {
            Entry::Vacant(entry) => {
                entry.insert(visit);
                Claim::New
            }
            Entry::Occupied(mut entry) => {
                let before = entry.get_mut();
                let same_iteration = before.iteration == visit.iteration;
                let needless = if reopens {
                    before.cost < visit.cost || before.cost == visit.cost && same_iteration
                } else {
                    same_iteration
                };
                if needless || before.cost == DEAD.cost {
                    Claim::Taken
                } else {
                    *before = visit;
                    Claim::Again
                }
            }
        }
    }

    pub fn mark_dead(&self, key: u64) {
        self.visits.alter(&key, |_, _| DEAD);
    }

    /// Accounts for new entries. Forgetting the old ones costs time, but never a solution.
    pub fn grew(&self, added: usize) {
        let entries = self.entries.fetch_add(added, Relaxed) + added;
        // A shard doubles at seven eighths full, and some fill sooner than others.
        let buckets = (entries * 5 / 4).next_power_of_two();
        if buckets > self.most_buckets || !(self.reserve)(buckets * BUCKET_BYTES) {
            self.clear();
        }
    }

    pub fn clear(&self) {
        self.entries.store(0, Relaxed);
        self.visits.clear();
    }
}
