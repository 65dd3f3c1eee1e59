//! The table that all searches write to. A position reached from both ends is a solution.
//!
//! Each entry names the move that first led to it, so a path can be read back from the table alone,
//! whichever searches made it and whether or not they still exist.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use dashmap::{DashMap, Entry};
use sokoban_board::search::{Board, KeyHasher, Mode, Obstacles, Position, Push, Square, Travel};

use crate::budget::{Budget, Stop};

/// Many small shards keep each rehash short.
const SHARDS: usize = 128;
const SIGHTING_WORDS: usize = 1 << 17;
/// The entries that go into the Bloom filter. A quick level is spared its set-up, and more would clog it.
const SIGHTED: Range<usize> = 2_000..1_200_000;

/// One box moved any distance, and the player's area before that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link {
    pub from: Square,
    pub to: Square,
    pub player_before: Square,
}

impl Link {
    /// How a search's first positions are reached.
    pub const ROOT: Self =
        Self { from: Square::OUTSIDE, to: Square::OUTSIDE, player_before: Square::OUTSIDE };
}

#[derive(Clone, Copy)]
struct Visit {
    link: Link,
    mode: Mode,
    /// Whether the greedy search has had it: that one keeps no record of its own.
    marked: bool,
}

/// A position that lies on a solution, and how the search that noticed came to it.
#[derive(Clone, Copy)]
pub struct Meeting<const N: usize> {
    pub position: Position<N>,
    pub mode: Mode,
    link: Link,
}

pub struct MeetingTable<'a, const N: usize> {
    board: &'a Board<N>,
    visits: DashMap<u64, Visit, KeyHasher>,
    len: AtomicUsize,
    /// A Bloom filter of the box sets of each mode.
    sightings: OnceLock<Box<[AtomicU64]>>,
    /// Mixed into the keys of each mode. They differ if the two ends are not to meet.
    salts: [u64; 2],
}

impl<'a, const N: usize> MeetingTable<'a, N> {
    pub fn new(board: &'a Board<N>, ends_meet: bool) -> Self {
        let visits = DashMap::with_hasher_and_shard_amount(KeyHasher::default(), SHARDS);
        Self {
            board,
            visits,
            len: AtomicUsize::new(0),
            sightings: OnceLock::new(),
            salts: [0, if ends_meet { 0 } else { 0x5DEE_CE66_D1CE_4E5B }],
        }
    }

    /// What the table takes once all shards have grown to hold its entries.
    pub fn bytes(&self) -> usize {
        (self.len.load(Ordering::Relaxed) * 6 / 5).next_power_of_two() * (size_of::<(u64, Visit)>() + 1)
            + self.sightings.get().map_or(0, |words| size_of_val(&**words))
    }

    fn key(&self, mode: Mode, position: &Position<N>) -> u64 {
        position.key(&self.board.grid) ^ self.salts[mode as usize]
    }

    /// Records a position, marks it if asked, and says whether it was unmarked before.
    #[inline]
    pub fn visit(
        &self,
        mode: Mode,
        mark: bool,
        position: &Position<N>,
        link: Link,
    ) -> Result<bool, Box<Meeting<N>>> {
        let meeting = || Err(Box::new(Meeting { position: *position, mode, link }));
        if self.board.is_finished(mode, position) {
            return meeting();
        }
        match self.visits.entry(self.key(mode, position)) {
            Entry::Occupied(visit) if visit.get().mode != mode => meeting(),
            Entry::Occupied(mut visit) => {
                let marked = &mut visit.get_mut().marked;
                Ok(!std::mem::replace(marked, *marked || mark))
            }
            Entry::Vacant(slot) => {
                slot.insert(Visit { link, mode, marked: mark });
                if SIGHTED.contains(&self.len.fetch_add(1, Ordering::Relaxed)) && self.salts == [0; 2] {
                    let (word, bits) = sighting(mode, position.box_key);
                    self.sightings.get_or_init(|| (0..SIGHTING_WORDS).map(|_| AtomicU64::new(0)).collect())
                        [word]
                        .fetch_or(bits, Ordering::Relaxed);
                }
                Ok(true)
            }
        }
    }

    /// Notices a meeting at a position, without recording it.
    pub fn peek(&self, mode: Mode, position: &Position<N>, link: Link) -> Result<(), Box<Meeting<N>>> {
        match self.visits.get(&self.key(mode, position)) {
            Some(visit) if visit.mode != mode => Err(Box::new(Meeting { position: *position, mode, link })),
            _ => Ok(()),
        }
    }

    /// Whether a search in this mode has probably had its boxes like this, with the player anywhere.
    #[inline]
    pub fn may_have_seen(&self, mode: Mode, box_key: u64) -> bool {
        let (word, bits) = sighting(mode, box_key);
        self.sightings.get().is_some_and(|words| words[word].load(Ordering::Relaxed) & bits == bits)
    }

    /// The pushes from the start, through a meeting, to the solved position.
    pub(crate) fn solution(&self, meeting: &Meeting<N>, budget: &Budget) -> Result<Vec<Push>, Stop> {
        let Meeting { position, mode, link } = *meeting;
        let own = self.path_to(mode, position, link, budget)?;
        let other = match self.board.is_finished(mode, &position) {
            true => Vec::new(),
            false => {
                self.path_to(mode.reversed(), position, self.link_to(mode.reversed(), &position), budget)?
            }
        };
        let (mut pushes, pulls) = if mode == Mode::Push { (own, other) } else { (other, own) };
        pushes.extend(pulls.iter().rev().map(|pull| pull.reversed(&self.board.grid)));
        Ok(pushes)
    }

    fn link_to(&self, mode: Mode, position: &Position<N>) -> Link {
        self.visits.get(&self.key(mode, position)).expect("every link leads back to a recorded position").link
    }

    fn path_to(
        &self,
        mode: Mode,
        mut position: Position<N>,
        mut link: Link,
        budget: &Budget,
    ) -> Result<Vec<Push>, Stop> {
        let grid = &self.board.grid;
        let (mut obstacles, mut travel, mut path) = (Obstacles::new(grid), Travel::new(grid), Vec::new());
        while link != Link::ROOT {
            // On large boards this can take long enough to matter.
            if N > 16 {
                budget.check()?;
            }
            let Link { from, to, player_before } = link;
            let before = Position::new(grid, position.boxes.without(to).with(from), player_before);
            obstacles.set_boxes(position.boxes.without(to));
            let (start, end) = (grid.sides_in(from, &before.area), grid.sides_in(to, &position.area));
            let route = travel.route_between(&obstacles, mode, (from, start), (to, end));
            path.extend(route.expect("every link is a legal move").iter().rev());
            (position, link) = (before, self.link_to(mode, &before));
        }
        path.reverse();
        Ok(path)
    }
}

/// The word and the bits of a box set in the Bloom filter.
#[inline(always)]
fn sighting(mode: Mode, box_key: u64) -> (usize, u64) {
    let word = (box_key >> 32) as usize % (SIGHTING_WORDS / 2) + mode as usize * SIGHTING_WORDS / 2;
    (word, 1 << (box_key % 64) | 1 << (box_key / 64 % 64) | 1 << (box_key / 4096 % 64))
}
