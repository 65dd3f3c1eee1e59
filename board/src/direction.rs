//! The four directions and their LURD letters.

/// A direction on the board. The order is clockwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(u8)]
pub enum Direction {
    Up,
    Right,
    Down,
    Left,
}

#[doc(hidden)]
impl Direction {
    pub const ALL: [Self; 4] = [Self::Up, Self::Right, Self::Down, Self::Left];

    #[inline(always)]
    pub const fn index(self) -> usize {
        self as usize
    }

    /// The direction with this index, modulo four.
    #[inline(always)]
    pub const fn from_index(index: usize) -> Self {
        match index & 3 {
            0 => Self::Up,
            1 => Self::Right,
            2 => Self::Down,
            _ => Self::Left,
        }
    }

    #[inline(always)]
    pub const fn opposite(self) -> Self {
        Self::from_index(self.index() + 2)
    }

    #[inline(always)]
    pub const fn clockwise(self) -> Self {
        Self::from_index(self.index() + 1)
    }

    /// The quarter turns to another direction: -1 is left, 1 is right and 2 is about.
    #[inline(always)]
    pub const fn quarters_to(self, other: Self) -> i8 {
        [0, 1, 2, -1][(4 + other.index() - self.index()) % 4]
    }

    /// A value for each direction. Unlike a loop or `map`, it is sure to be unrolled.
    #[inline(always)]
    pub fn each<T>(value: impl Fn(Self) -> T) -> [T; 4] {
        [value(Self::Up), value(Self::Right), value(Self::Down), value(Self::Left)]
    }

    /// The LURD letter: upper case for a push.
    pub const fn letter(self, push: bool) -> char {
        (if push { b"URDL" } else { b"urdl" })[self.index()] as char
    }

    /// The direction of a LURD letter of either case.
    pub const fn from_letter(letter: char) -> Option<Self> {
        match letter.to_ascii_lowercase() {
            'u' => Some(Self::Up),
            'r' => Some(Self::Right),
            'd' => Some(Self::Down),
            'l' => Some(Self::Left),
            _ => None,
        }
    }

    pub const fn name(self) -> &'static str {
        ["up", "right", "down", "left"][self.index()]
    }
}
