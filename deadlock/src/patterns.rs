//! Learned deadlocks: a few boxes that are dead whatever stands elsewhere.

use std::sync::atomic::{AtomicUsize, Ordering};

use dashmap::DashMap;
use sokoban_board::search::{Bits, KeyHasher, Layout, Square, SquareMap};

/// Longer lists cost more to scan than they save.
const MOST_PER_SQUARE: usize = 192;
const MOST_SHARED_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Pattern<const N: usize> {
    pub boxes: Bits<N>,
    /// Targets that must be empty for the proof to hold.
    pub unfilled: Bits<N>,
    /// Where the player must be.
    pub area: Bits<N>,
}

/// The patterns of all threads and strategies, numbered in order of discovery.
pub struct SharedPatterns<const N: usize> {
    by_number: DashMap<u64, Pattern<N>, KeyHasher>,
    count: AtomicUsize,
}

impl<const N: usize> SharedPatterns<N> {
    pub fn new() -> Self {
        Self {
            by_number: DashMap::with_hasher_and_shard_amount(KeyHasher::default(), 2),
            count: AtomicUsize::new(0),
        }
    }

    fn key(number: usize) -> u64 {
        (number as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    }

    pub fn is_full(&self) -> bool {
        self.count.load(Ordering::Relaxed) * size_of::<Pattern<N>>() >= MOST_SHARED_BYTES
    }

    pub fn publish(&self, pattern: Pattern<N>) {
        self.by_number.insert(Self::key(self.count.fetch_add(1, Ordering::Relaxed)), pattern);
    }
}

/// One thread's copy, indexed by square.
pub struct Patterns<const N: usize> {
    all: Vec<Pattern<N>>,
    /// The boxes again, side by side, so that a scan stays in the cache.
    by_square: SquareMap<Vec<(Bits<N>, u32)>>,
    entries: usize,
}

impl<const N: usize> Patterns<N> {
    pub fn new(layout: &Layout) -> Self {
        Self { all: Vec::new(), by_square: layout.map(Vec::new()), entries: 0 }
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&*self.all) + self.entries * size_of::<(Bits<N>, u32)>()
    }

    /// Takes in what was published since the last call.
    #[inline]
    pub fn catch_up(&mut self, shared: &SharedPatterns<N>) {
        while self.all.len() < shared.count.load(Ordering::Relaxed) {
            let key = SharedPatterns::<N>::key(self.all.len());
            let Some(pattern) = shared.by_number.get(&key).map(|pattern| *pattern) else { return };
            for square in pattern.boxes {
                let list = &mut self.by_square[square];
                let entry = (pattern.boxes, self.all.len() as u32);
                if list.len() < MOST_PER_SQUARE {
                    list.push(entry);
                    self.entries += 1;
                } else {
                    list[MOST_PER_SQUARE / 2 + self.all.len() % (MOST_PER_SQUARE / 2)] = entry;
                }
            }
            self.all.push(pattern);
        }
    }

    /// The boxes of a pattern that holds here and includes the box on `square`.
    /// `known` are the squares where no box can stand that a corral search took away.
    #[inline]
    pub fn find(
        &mut self,
        boxes: &Bits<N>,
        known: &Bits<N>,
        square: Square,
        player: Square,
    ) -> Option<Bits<N>> {
        let list = &mut self.by_square[square];
        let at = list.iter().position(|(needed, number)| {
            needed.is_subset(*boxes) && {
                let pattern = &self.all[*number as usize];
                pattern.area.contains(player) && pattern.unfilled.is_subset(*known - *boxes)
            }
        })?;
        // Patterns that keep matching move to the front, where nothing replaces them.
        list.swap(at, at / 2);
        Some(list[at / 2].0)
    }
}
