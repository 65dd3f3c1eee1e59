//! Squares, tables indexed by them, and sets of a square's sides.

use std::ops::{Index, IndexMut};

use crate::Direction;

/// A bit's place on a bitboard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Square(u16);

impl Square {
    /// Stands for the outer wall and all beyond it. It is never floor.
    pub const OUTSIDE: Self = Self(0);

    #[inline(always)]
    pub const fn new(index: usize) -> Self {
        Self(index as u16)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A value for each square.
#[derive(Clone, Debug, Default)]
pub struct SquareMap<T>(Box<[T]>);

impl<T: Clone> SquareMap<T> {
    pub fn new(squares: usize, value: T) -> Self {
        Self(vec![value; squares].into())
    }

    pub fn fill(&mut self, value: T) {
        self.0.fill(value);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.0.clone_from_slice(&other.0);
    }
}

impl<T> Index<Square> for SquareMap<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, square: Square) -> &T {
        &self.0[square.index()]
    }
}

impl<T> IndexMut<Square> for SquareMap<T> {
    #[inline(always)]
    fn index_mut(&mut self, square: Square) -> &mut T {
        &mut self.0[square.index()]
    }
}

/// Some of the four sides of a square, each named by its direction from the square.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sides(pub(super) u8);

impl Sides {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(15);

    #[inline(always)]
    pub const fn of(side: Direction) -> Self {
        Self(1 << side.index())
    }

    #[inline(always)]
    pub const fn contains(self, side: Direction) -> bool {
        self.0 >> side.index() & 1 == 1
    }

    #[inline(always)]
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = Direction> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            (rest != 0).then(|| {
                let side = Direction::from_index(rest.trailing_zeros() as usize);
                rest &= rest - 1;
                side
            })
        })
    }
}

impl FromIterator<Direction> for Sides {
    fn from_iter<I: IntoIterator<Item = Direction>>(sides: I) -> Self {
        sides.into_iter().map(Self::of).fold(Self::NONE, Self::union)
    }
}
