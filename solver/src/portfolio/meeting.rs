//! The table that all searches write to. A position reached from both ends is a solution.
//!
//! Each entry names the move that first led to it, so a path can be read back from the table alone,
//! whichever searches made it and whether or not they still exist.

use std::sync::atomic::{AtomicUsize, Ordering};

use dashmap::{DashMap, Entry};
use sokoban_board::search::{Board, KeyHasher, Mode, Obstacles, Position, Push, Square, Travel};

use super::sightings::Sightings;
use crate::budget::{Budget, Stop};

/// Many shards keep each rehash short, and few keep a small level cheap. A shard is meant for so many bits.
const SHARD_BITS: f64 = 17.0;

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
    pub(crate) sightings: Sightings,
    /// Mixed into the keys of each mode. They differ if the two ends are not to meet.
    salts: [u64; 2],
}

impl<'a, const N: usize> MeetingTable<'a, N> {
    /// For a level whose boxes can be arranged in two to the power of `bits` ways.
    pub fn new(board: &'a Board<N>, bits: f64, ends_meet: bool) -> Self {
        let shards = 1 << (bits - SHARD_BITS).clamp(1.0, 7.0) as u32;
        let visits = DashMap::with_hasher_and_shard_amount(KeyHasher::default(), shards);
        Self {
            board,
            visits,
            len: AtomicUsize::new(0),
            sightings: Sightings::default(),
            salts: [0, if ends_meet { 0 } else { 0x5DEE_CE66_D1CE_4E5B }],
        }
    }

    /// What the table takes once all shards have grown to hold its entries.
    pub fn bytes(&self) -> usize {
        (self.len.load(Ordering::Relaxed) * 6 / 5).next_power_of_two() * (size_of::<(u64, Visit)>() + 1)
            + self.sightings.bytes()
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
                let number = self.len.fetch_add(1, Ordering::Relaxed);
                if self.salts == [0; 2] {
                    self.sightings.note(number, mode, position.box_key);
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
