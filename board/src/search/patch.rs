//! A few squares of a board, whose contents are hashed without reading the whole bitboard.

use super::{Bits, Square};

/// The words that hold its squares, each with their mask.
#[derive(Clone, Debug, Default)]
pub struct Patch(Vec<(usize, u64)>);

impl Patch {
    /// The squares must come lowest first.
    pub fn insert(&mut self, square: Square) {
        let (word, bit) = (square.index() / 64, 1 << (square.index() % 64));
        match self.0.last_mut() {
            Some(last) if last.0 == word => last.1 |= bit,
            _ => self.0.push((word, bit)),
        }
    }

    /// A hash of a set's squares in this patch. Its high bits are the best mixed.
    #[inline(always)]
    pub fn hash<const N: usize>(&self, set: &Bits<N>, salt: u64) -> u64 {
        let mix = |hash: u64| (hash ^ hash >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        mix(self.0.iter().fold(mix(!salt), |hash, &(word, mask)| mix(hash ^ set.0[word % N] & mask)))
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.0.capacity() * size_of::<(usize, u64)>()
    }
}
