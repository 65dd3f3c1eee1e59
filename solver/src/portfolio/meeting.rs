//! The table that all searches write to. A position reached from both ends is a solution.
//!
//! Each entry names the move that first led to it, so a path can be read back from the table alone,
//! whichever searches made it and whether or not they still exist.

use std::sync::atomic::{AtomicUsize, Ordering};

use dashmap::{DashMap, Entry};
use sokoban_board::search::{Board, KeyHasher, Mode, Obstacles, Position, Push, Square, Travel};

/// Many small shards keep each rehash short.
const SHARDS: usize = 128;

/// One box moved any distance, and the player's area before that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Link {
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
    /// A bit for each search that uses this table as its own record of positions seen.
    marks: u8,
}

/// A position that lies on a solution, and how the search that noticed came to it.
#[derive(Clone, Copy)]
pub(crate) struct Meeting<const N: usize> {
    pub position: Position<N>,
    mode: Mode,
    link: Link,
}

pub(crate) struct MeetingTable<'a, const N: usize> {
    board: &'a Board<N>,
    visits: DashMap<u64, Visit, KeyHasher>,
    len: AtomicUsize,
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
            salts: [0, if ends_meet { 0 } else { 0x5DEE_CE66_D1CE_4E5B }],
        }
    }

    /// What the table takes once all shards have grown to hold its entries.
    pub fn bytes(&self) -> usize {
        (self.len.load(Ordering::Relaxed) * 6 / 5).next_power_of_two() * (size_of::<(u64, Visit)>() + 1)
    }

    fn key(&self, mode: Mode, position: &Position<N>) -> u64 {
        position.key(&self.board.grid) ^ self.salts[mode as usize]
    }

    /// Records a position, and says whether `mark` is new to it.
    #[inline]
    pub fn visit(
        &self,
        mode: Mode,
        mark: u8,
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
                let marks = &mut visit.get_mut().marks;
                Ok(std::mem::replace(marks, *marks | mark) & mark == 0)
            }
            Entry::Vacant(slot) => {
                slot.insert(Visit { link, mode, marks: mark });
                self.len.fetch_add(1, Ordering::Relaxed);
                Ok(true)
            }
        }
    }

    /// The pushes from the start, through a meeting, to the solved position.
    pub fn solution(&self, meeting: &Meeting<N>) -> Option<Vec<Push>> {
        let Meeting { position, mode, link } = *meeting;
        let own = self.path_to(mode, position, link)?;
        let other = match self.board.is_finished(mode, &position) {
            true => Vec::new(),
            false => self.path_to(mode.reversed(), position, self.link_to(mode.reversed(), &position)?)?,
        };
        let (mut pushes, pulls) = if mode == Mode::Push { (own, other) } else { (other, own) };
        pushes.extend(pulls.iter().rev().map(|pull| pull.reversed(&self.board.grid)));
        Some(pushes)
    }

    fn link_to(&self, mode: Mode, position: &Position<N>) -> Option<Link> {
        Some(self.visits.get(&self.key(mode, position))?.link)
    }

    fn path_to(&self, mode: Mode, mut position: Position<N>, mut link: Link) -> Option<Vec<Push>> {
        let grid = &self.board.grid;
        let (mut obstacles, mut travel, mut path) = (Obstacles::new(grid), Travel::new(grid), Vec::new());
        while link != Link::ROOT {
            let Link { from, to, player_before } = link;
            let before = Position::new(grid, position.boxes.without(to).with(from), player_before);
            let sides = grid.sides_in(from, &before.area);
            let is_one_step =
                |push: &Push| push.to(grid) == to && position.area.contains(push.player_after(grid, mode));
            if let Some(push) = sides
                .iter()
                .map(|side| Push { from, direction: mode.side(side) })
                .find(is_one_step)
                .filter(|_| mode == Mode::Push || before.area.contains(to))
            {
                path.push(push);
            } else {
                obstacles.set_boxes(position.boxes.without(to));
                travel.explore(&obstacles, mode, [(from, sides)], |_| true);
                let side = grid.sides_in(to, &position.area).iter().next()?;
                path.extend(travel.route(mode, to, side)?.iter().rev());
            }
            (position, link) = (before, self.link_to(mode, &before)?);
        }
        path.reverse();
        Some(path)
    }
}
