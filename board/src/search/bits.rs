//! A set of squares in `N` machine words. All shift arithmetic lives here.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Sub, SubAssign};

use wide::u64x2;

use super::Square;

/// The widest bitboard whose rows are sure to be shorter than a word.
pub(super) const MOST_NARROW_WORDS: usize = 16;

/// A set of squares. `N` is a power of two.
///
/// ```
/// use sokoban_board::search::{Bits, Square};
///
/// let set: Bits<2> = [3, 70, 90].into_iter().map(Square::new).collect();
/// let rest = set - Bits::of(Square::new(3));
/// assert_eq!((rest.first(), rest.len()), (Some(Square::new(70)), 2));
/// ```
#[derive(Clone, Copy, Debug, Eq)]
pub struct Bits<const N: usize>([u64; N]);

impl<const N: usize> Bits<N> {
    pub const EMPTY: Self = Self([0; N]);

    #[inline(always)]
    pub fn of(square: Square) -> Self {
        // Built in registers: storing one word and loading a vector would stall.
        let (word, bit) = Self::locate(square);
        Self::from_words(|at| if at == word { bit } else { 0 })
    }

    /// The squares that are in any of four sets.
    #[inline(always)]
    pub fn union([a, b, c, d]: [Self; 4]) -> Self {
        a | b | c | d
    }

    /// Unlike `array::from_fn`, this is sure to be inlined.
    #[inline(always)]
    fn from_words(word: impl Fn(usize) -> u64) -> Self {
        let mut words = [0; N];
        for (at, slot) in words.iter_mut().enumerate() {
            *slot = word(at);
        }
        Self(words)
    }

    #[inline(always)]
    fn locate(square: Square) -> (usize, u64) {
        (square.index() / 64 % N, 1 << (square.index() % 64))
    }

    #[inline(always)]
    pub fn contains(&self, square: Square) -> bool {
        let (word, bit) = Self::locate(square);
        self.0[word] & bit != 0
    }

    #[inline(always)]
    pub fn insert(&mut self, square: Square) {
        let (word, bit) = Self::locate(square);
        self.0[word] |= bit;
    }

    #[inline(always)]
    pub fn remove(&mut self, square: Square) {
        let (word, bit) = Self::locate(square);
        self.0[word] &= !bit;
    }

    #[inline(always)]
    pub fn with(self, square: Square) -> Self {
        self | Self::of(square)
    }

    #[inline(always)]
    pub fn without(self, square: Square) -> Self {
        self - Self::of(square)
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub fn intersects(&self, other: Self) -> bool {
        !(*self & other).is_empty()
    }

    #[inline(always)]
    pub fn is_subset(&self, other: Self) -> bool {
        (*self - other).is_empty()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The lowest square.
    #[inline(always)]
    pub fn first(&self) -> Option<Square> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(Square::new(word * 64 + self.0[word].trailing_zeros() as usize))
    }

    /// The squares, lowest first.
    #[inline(always)]
    pub fn iter(&self) -> Squares<N> {
        Squares { words: self.0, at: 0, word: self.0[0] }
    }

    /// A well-mixed hash, for sets that carry no Zobrist key.
    #[inline]
    pub fn hash(&self) -> u64 {
        self.0.iter().fold(0x243F_6A88_85A3_08D3, |hash, &word| {
            let mixed = (hash ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93);
            mixed ^ mixed >> 29
        })
    }

    /// Word `at` of the set moved to higher squares.
    #[inline(always)]
    fn raised_word(&self, at: usize, by: usize) -> u64 {
        let (words, bits) = if N > MOST_NARROW_WORDS { (by / 64, by % 64) } else { (0, by % 64) };
        let word = |back: usize| at.checked_sub(back).map_or(0, |from| self.0[from]);
        word(words) << bits | word(words + 1) >> 1 >> (63 - bits)
    }

    /// Word `at` of the set moved to lower squares.
    #[inline(always)]
    fn lowered_word(&self, at: usize, by: usize) -> u64 {
        let (words, bits) = if N > MOST_NARROW_WORDS { (by / 64, by % 64) } else { (0, by % 64) };
        let word = |ahead: usize| self.0.get(at + ahead).copied().unwrap_or(0);
        word(words) >> bits | word(words + 1) << 1 << (63 - bits)
    }

    /// The compiler does not find vector instructions for a shift by itself.
    #[inline(always)]
    fn from_pairs(pair: impl Fn(usize) -> u64x2) -> Self {
        let mut words = [0; N];
        for (at, slot) in words.as_chunks_mut().0.iter_mut().enumerate() {
            *slot = pair(2 * at).to_array();
        }
        Self(words)
    }

    /// Words `at` and `at + 1`, which are zero beyond either end.
    #[inline(always)]
    fn pair(&self, at: usize) -> u64x2 {
        let word = |at: usize| self.0.get(at).copied().unwrap_or(0);
        u64x2::new([word(at), word(at.wrapping_add(1))])
    }

    #[inline(always)]
    pub(super) fn raised(self, by: usize) -> Self {
        match N {
            4..=MOST_NARROW_WORDS => Self::from_pairs(
                #[inline(always)]
                |at| self.pair(at) << by as u32 | self.pair(at.wrapping_sub(1)) >> (64 - by as u32),
            ),
            _ => Self::from_words(
                #[inline(always)]
                |at| self.raised_word(at, by),
            ),
        }
    }

    #[inline(always)]
    pub(super) fn lowered(self, by: usize) -> Self {
        match N {
            4..=MOST_NARROW_WORDS => Self::from_pairs(
                #[inline(always)]
                |at| self.pair(at) >> by as u32 | self.pair(at + 1) << (64 - by as u32),
            ),
            _ => Self::from_words(
                #[inline(always)]
                |at| self.lowered_word(at, by),
            ),
        }
    }

    /// Grows the set through `open`, on rows of `stride` squares.
    #[inline]
    pub(super) fn flooded(self, open: &Self, stride: usize) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(words) = super::avx2::flood(&self.0, &open.0, stride) {
            return Self(words);
        }
        if N == 2 { self.flooded_at_once(open, stride) } else { self.flooded_by_words(open, stride) }
    }

    /// For two words, which make one number.
    #[inline(always)]
    fn flooded_at_once(self, open: &Self, stride: usize) -> Self {
        let number = |bits: &Self| u128::from(bits.0[0]) | u128::from(bits.0[N - 1]) << 64;
        let (mut set, open, stride) = (number(&self), number(open), stride % 64);
        let two_open = open & open >> 1;
        loop {
            let stepped = (set | set << stride | set >> stride | set << 1 | set >> 1) & open;
            if stepped == set {
                return Self::from_words(|at| (set >> (64 * (at % 2))) as u64);
            }
            set =
                stepped | open & !open.wrapping_add(stepped) | stepped >> 1 & open | stepped >> 2 & two_open;
        }
    }

    fn flooded_by_words(mut self, open: &Self, stride: usize) -> Self {
        // Updating in place lets one sweep carry the flood through all the words.
        loop {
            let mut grown = 0;
            for at in 0..N {
                grown |= self.grow_word(at, open.0[at], stride);
            }
            if grown == 0 {
                return self;
            }
            grown = 0;
            for at in (0..N).rev() {
                grown |= self.grow_word(at, open.0[at], stride);
            }
            if grown == 0 {
                return self;
            }
        }
    }

    /// One step of a flood in one word. Returns the squares gained.
    #[inline(always)]
    fn grow_word(&mut self, at: usize, open: u64, stride: usize) -> u64 {
        let before = self.0[at];
        let vertical = self.raised_word(at, stride) | self.lowered_word(at, stride);
        let mut word = (before | vertical | self.raised_word(at, 1) | self.lowered_word(at, 1)) & open;
        // A carry runs to the end of a row at once; the other way takes doubling steps.
        word |= (open.wrapping_add(word) ^ open) & open;
        word |= word >> 1 & open;
        word |= word >> 2 & open & open >> 1;
        self.0[at] = word;
        word & !before
    }
}

impl<const N: usize> Default for Bits<N> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<const N: usize> PartialEq for Bits<N> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        (*self ^ *other).is_empty()
    }
}

impl<const N: usize> std::hash::Hash for Bits<N> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

macro_rules! set_operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, |$a:ident, $b:ident| $word:expr) => {
        impl<const N: usize> $trait for Bits<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                self.$assign(other);
                self
            }
        }

        impl<const N: usize> $assign_trait for Bits<N> {
            #[inline(always)]
            fn $assign(&mut self, other: Self) {
                for at in 0..N {
                    let ($a, $b) = (self.0[at], other.0[at]);
                    self.0[at] = $word;
                }
            }
        }
    };
}

set_operator!(BitAnd bitand, BitAndAssign bitand_assign, |a, b| a & b);
set_operator!(BitOr bitor, BitOrAssign bitor_assign, |a, b| a | b);
set_operator!(BitXor bitxor, BitXorAssign bitxor_assign, |a, b| a ^ b);
set_operator!(Sub sub, SubAssign sub_assign, |a, b| a & !b);

pub struct Squares<const N: usize> {
    words: [u64; N],
    at: usize,
    word: u64,
}

impl<const N: usize> Iterator for Squares<N> {
    type Item = Square;

    #[inline(always)]
    fn next(&mut self) -> Option<Square> {
        while self.word == 0 {
            self.at += 1;
            self.word = *self.words.get(self.at)?;
        }
        let square = Square::new(self.at * 64 + self.word.trailing_zeros() as usize);
        self.word &= self.word - 1;
        Some(square)
    }
}

impl<const N: usize> IntoIterator for Bits<N> {
    type Item = Square;
    type IntoIter = Squares<N>;

    #[inline(always)]
    fn into_iter(self) -> Squares<N> {
        self.iter()
    }
}

impl<const N: usize> FromIterator<Square> for Bits<N> {
    fn from_iter<I: IntoIterator<Item = Square>>(squares: I) -> Self {
        let mut set = Self::EMPTY;
        squares.into_iter().for_each(|square| set.insert(square));
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::layout::scramble;

    fn check_floods<const N: usize>(stride: usize) {
        for seed in 0..50 {
            let is_open = |&index: &usize| {
                index % stride > 0 && !scramble((seed << 20 | index) as u64).is_multiple_of(3)
            };
            let open: Bits<N> = (0..64 * N).filter(is_open).map(Square::new).collect();
            let start = open.iter().nth(seed).unwrap();
            let (mut expected, mut stack) = (Bits::<N>::EMPTY, vec![start.index()]);
            while let Some(index) = stack.pop() {
                if index < 64 * N && (open - expected).contains(Square::new(index)) {
                    expected.insert(Square::new(index));
                    stack.extend([index + 1, index - 1, index + stride, index.wrapping_sub(stride)]);
                }
            }
            assert_eq!(Bits::of(start).flooded(&open, stride), expected);
            assert_eq!(Bits::of(start).flooded_by_words(&open, stride), expected);
        }
    }

    #[test]
    fn both_floods_agree_with_a_walk() {
        check_floods::<2>(11);
        check_floods::<4>(17);
        check_floods::<8>(63);
        check_floods::<16>(32);
        check_floods::<64>(64);
        check_floods::<64>(130);
    }
}
