//! Hash maps for Zobrist keys, which are already mixed and need no second hashing.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, Hasher};

pub type KeyMap<V> = HashMap<u64, V, KeyHasher>;
pub type KeySet = HashSet<u64, KeyHasher>;

/// Passes a `u64` key through unchanged.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeyHasher(u64);

impl Hasher for KeyHasher {
    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }

    #[inline(always)]
    fn write_u64(&mut self, key: u64) {
        self.0 = key;
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |key, &byte| key.rotate_left(8) ^ u64::from(byte));
    }
}

impl BuildHasher for KeyHasher {
    type Hasher = Self;

    #[inline(always)]
    fn build_hasher(&self) -> Self {
        Self(0)
    }
}
