//! What corral searches came to, by the key of their position.

const MOST_VERDICTS: usize = 1 << 19;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Dead = 1,
    Alive = 2,
    Unknown = 3,
}

/// A lossy cache that starts small and grows as it fills.
pub struct Verdicts {
    slots: Vec<u64>,
    stored: usize,
}

impl Verdicts {
    pub fn new() -> Self {
        Self { slots: vec![0; 128], stored: 0 }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }

    fn slot(&self, key: u64) -> usize {
        (key >> 32) as usize & (self.slots.len() - 1)
    }

    #[inline]
    pub fn get(&self, key: u64) -> Option<Verdict> {
        match self.slots[self.slot(key)] ^ key & !3 {
            1 => Some(Verdict::Dead),
            2 => Some(Verdict::Alive),
            3 => Some(Verdict::Unknown),
            _ => None,
        }
    }

    pub fn set(&mut self, key: u64, verdict: Verdict) {
        self.stored += 1;
        if self.stored * 2 > self.slots.len() && self.slots.len() < MOST_VERDICTS {
            let larger = vec![0; self.slots.len() * 4];
            for entry in std::mem::replace(&mut self.slots, larger) {
                let slot = self.slot(entry);
                self.slots[slot] = entry;
            }
        }
        let slot = self.slot(key);
        self.slots[slot] = key & !3 | verdict as u64;
    }
}
