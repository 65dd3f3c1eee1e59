//! Whole-board geometry: shifts, neighbourhoods and flood fill.

use std::ops::Deref;

use super::ring::RINGS;
use super::{Bits, Layout, Sides, Square};
use crate::Direction;

/// A [`Layout`] with its floor as a bitboard.
#[derive(Clone, Debug)]
pub struct Grid<const N: usize> {
    layout: Layout,
    pub floor: Bits<N>,
}

impl<const N: usize> Deref for Grid<N> {
    type Target = Layout;

    #[inline(always)]
    fn deref(&self) -> &Layout {
        &self.layout
    }
}

impl<const N: usize> Grid<N> {
    pub(super) fn new(layout: Layout) -> Self {
        Self { floor: layout.floor_squares().iter().copied().collect(), layout }
    }

    /// Each square moved one step. The result may hold walls.
    #[inline(always)]
    pub fn shift(&self, set: Bits<N>, direction: Direction) -> Bits<N> {
        match direction {
            Direction::Up => set.lowered(self.stride()),
            Direction::Right => set.raised(1),
            Direction::Down => set.raised(self.stride()),
            Direction::Left => set.lowered(1),
        }
    }

    /// The squares whose neighbour in `direction` is in the set.
    #[inline(always)]
    pub fn before(&self, set: Bits<N>, direction: Direction) -> Bits<N> {
        self.shift(set, direction.opposite())
    }

    /// The set and the floor beside it.
    #[inline(always)]
    pub fn spread(&self, set: Bits<N>) -> Bits<N> {
        (set | set.raised(1) | set.lowered(1) | set.raised(self.stride()) | set.lowered(self.stride()))
            & self.floor
    }

    /// The set and the floor beside it or diagonal to it.
    #[inline(always)]
    pub fn spread_diagonally(&self, set: Bits<N>) -> Bits<N> {
        let wide = set | set.raised(1) | set.lowered(1);
        (wide | wide.raised(self.stride()) | wide.lowered(self.stride())) & self.floor
    }

    /// All that can be walked to from `seeds` over `open`, which must hold them.
    #[inline(always)]
    pub fn flood(&self, seeds: Bits<N>, open: Bits<N>) -> Bits<N> {
        seeds.flooded(&open, self.stride())
    }

    /// Where a player can walk among these boxes.
    #[inline(always)]
    pub fn area(&self, player: Square, boxes: Bits<N>) -> Bits<N> {
        self.flood(Bits::of(player), self.floor - boxes)
    }

    /// The connected parts of a set.
    pub fn parts(&self, mut set: Bits<N>) -> impl Iterator<Item = Bits<N>> {
        std::iter::from_fn(move || {
            let part = self.flood(Bits::of(set.first()?), set);
            set -= part;
            Some(part)
        })
    }

    /// The number of a set's connected parts, less the number of holes in them.
    #[inline(always)]
    pub fn euler_number(&self, set: Bits<N>) -> i32 {
        let (right, below) = (set & set.lowered(1), set & set.lowered(self.stride()));
        (set - right).len() as i32 - (below - below.lowered(1)).len() as i32
    }

    /// The sides of a square that lie in a set.
    #[inline(always)]
    pub fn sides_in(&self, square: Square, set: &Bits<N>) -> Sides {
        Sides(
            Direction::ALL
                .iter()
                .rfold(0, |sides, &side| sides << 1 | u8::from(set.contains(self.next(square, side)))),
        )
    }

    /// Whether taking a square out of `open` might split it, judging by the eight neighbours.
    #[inline(always)]
    pub fn may_split(&self, square: Square, open: &Bits<N>) -> bool {
        let ring =
            self.around[square].iter().rfold(0, |ring, &next| ring << 1 | usize::from(!open.contains(next)));
        RINGS[ring & 255].group_count > 1
    }

    /// The floor with a wall on both sides across `direction`.
    pub fn tunnels(&self, direction: Direction) -> Bits<N> {
        let across = direction.clockwise();
        self.floor - self.shift(self.floor, across) - self.before(self.floor, across)
    }
}
