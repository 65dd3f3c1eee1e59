//! Compares positions across rounds of repair, whose own scores vary and follow the footprints.
//!
//! A square gathers blame for as long as it stays unfinished, so a search comes to prefer a defect elsewhere.
//! That is the breakout method (Morris, 1993).

use sokoban_board::search::{Bits, Layout, SquareMap, work};

use crate::run::tuning::Tunings;

#[derive(Clone)]
pub(super) struct Rater {
    /// Of the matching bound, a box off target, and the learned value.
    weights: [u32; 3],
    blame: SquareMap<u16>,
}

impl Rater {
    pub fn new(layout: &Layout, tunings: &Tunings) -> Self {
        let weights = [tunings.repair_bound, tunings.repair_off_target, tunings.repair_value];
        Self { weights, blame: layout.map(0) }
    }

    /// A rating without the blame. Less is better.
    #[inline]
    pub fn rate(&self, bound: u32, off_target: u32, learned: f32) -> u32 {
        self.weights[0] * bound + self.weights[1] * off_target + (self.weights[2] as f32 * learned) as u32
    }

    #[inline]
    pub fn blame<const N: usize>(&self, defects: Bits<N>) -> u32 {
        defects.iter().map(|square| u32::from(self.blame[square])).sum()
    }

    /// Adds blame to some squares, and lets all fade.
    pub fn accuse<const N: usize>(&mut self, layout: &Layout, tunings: &Tunings, defects: Bits<N>) {
        work::charge(2 * layout.squares());
        for &square in layout.floor_squares() {
            let kept = u32::from(self.blame[square]) * (100 - tunings.repair_fading) / 100;
            let added = if defects.contains(square) { tunings.repair_blame } else { 0 };
            self.blame[square] = (kept as u16).saturating_add(added);
        }
    }
}
