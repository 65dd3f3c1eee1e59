//! What is known of each opening: a position less its boxes in the goal zone. Many positions share one.
//!
//! It only orders the search and spares it work, so hashes are enough.

use sokoban_board::search::{Bits, Grid, KeyMap, Position, Push, work};

const MOST_ENTRIES: usize = 900_000;
const BYTES_PER_ENTRY: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub visits: u32,
    /// The least detour that the easier game was found to fit, and the push that it began with.
    pub fits: u32,
    pub advice: Option<Push>,
}

pub(super) struct Openings<const N: usize> {
    zone: Bits<N>,
    known: KeyMap<Opening>,
    most_entries: usize,
}

impl<const N: usize> Openings<N> {
    pub fn new(zone: Bits<N>, most_bytes: usize) -> Self {
        let most_entries = MOST_ENTRIES.min(most_bytes / 2 / BYTES_PER_ENTRY);
        Self { zone, known: KeyMap::default(), most_entries }
    }

    pub fn bytes(&self) -> usize {
        BYTES_PER_ENTRY * self.known.capacity()
    }

    /// A position's key, and what is known under it.
    pub fn find(&self, grid: &Grid<N>, position: &Position<N>) -> (u64, Opening) {
        work::charge(60);
        let boxes = position.boxes - self.zone;
        let opening = Position { boxes, area: grid.flood(position.area, grid.floor - boxes), box_key: 0 };
        let key = boxes.hash() ^ grid.player_key(opening.player());
        (key, self.known.get(&key).copied().unwrap_or(Opening { visits: 0, fits: u32::MAX, advice: None }))
    }

    pub fn insert(&mut self, key: u64, opening: Opening) {
        if self.known.len() >= self.most_entries {
            self.known.clear();
        }
        self.known.insert(key, opening);
    }
}
