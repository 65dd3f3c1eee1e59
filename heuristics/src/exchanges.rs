//! The matching bound after any one box goes anywhere, in O(n) a move.
//!
//! When a box is lifted, the others can shuffle to leave any target free for it. What each such
//! shuffle costs is a shortest path over reduced costs, found here for all boxes at once.

use sokoban_board::search::{Bits, Layout, Square};

use crate::{Distances, Matcher, Matching, UNREACHABLE};

#[derive(Default)]
pub struct Exchanges {
    matching: Matching,
    /// Row `a`, column `b`: the extra cost of leaving target `b` free in place of `a`.
    shuffles: Vec<u16>,
    /// Per target: its box's distance plus its price.
    outlays: Vec<u32>,
    /// Per target: the lifted box's shuffle plus the price.
    surcharges: Vec<u16>,
    base: i64,
}

impl Exchanges {
    /// The matching bound of a position, if it has a matching.
    pub fn survey<const N: usize>(
        &mut self,
        layout: &Layout,
        distances: &Distances,
        boxes: Bits<N>,
        player: Square,
    ) -> Option<u32> {
        let matched = Matcher::new(distances).rematch(layout, boxes, player, &mut self.matching);
        matched.then(|| self.find_shuffles(distances))
    }

    /// As [`Exchanges::survey`], for boxes of which two may share a square.
    pub fn survey_stacked(
        &mut self,
        layout: &Layout,
        distances: &Distances,
        boxes: impl IntoIterator<Item = Square>,
        player: Square,
    ) -> Option<u32> {
        let matched = Matcher::new(distances).solve(layout, boxes, player, &mut self.matching, || true);
        matched.then(|| self.find_shuffles(distances))
    }

    fn find_shuffles(&mut self, distances: &Distances) -> u32 {
        let count = distances.targets().len();
        let width = count.next_multiple_of(8);
        self.shuffles.clear();
        self.shuffles.resize(count * width, UNREACHABLE);
        self.outlays.clear();
        for (own, (_, stance)) in self.matching.boxes().enumerate() {
            let row = distances.row(stance);
            let outlay = u32::from(row[own]) + self.matching.price(own);
            self.outlays.push(outlay);
            for free in (0..count).filter(|&free| row[free] != UNREACHABLE) {
                self.shuffles[free * width + own] = (u32::from(row[free]) + self.matching.price(free)
                    - outlay)
                    .min(UNREACHABLE.into()) as u16;
            }
        }
        for via in 0..count {
            self.surcharges.clear();
            self.surcharges.extend_from_slice(&self.shuffles[via * width..][..width]);
            for row in self.shuffles.chunks_exact_mut(width) {
                let first = row[via];
                for (lanes, onward) in
                    row.as_chunks_mut::<8>().0.iter_mut().zip(self.surcharges.as_chunks::<8>().0)
                {
                    for lane in 0..8 {
                        lanes[lane] = lanes[lane].min(first.saturating_add(onward[lane]));
                    }
                }
            }
        }
        self.matching.cost()
    }

    pub fn lift(&mut self, square: Square) {
        let (own, count) = (self.matching.target_of(square), self.outlays.len());
        let shuffles = self.shuffles[own * count.next_multiple_of(8)..][..count].iter().enumerate();
        self.surcharges.clear();
        self.surcharges.extend(shuffles.map(|(free, &cost)| {
            (u32::from(cost) + self.matching.price(free)).min(UNREACHABLE.into()) as u16
        }));
        self.base = i64::from(self.matching.cost()) - i64::from(self.outlays[own]);
    }

    /// The bound once the lifted box is at these distances from the targets.
    #[inline]
    pub fn cost_with(&self, row: &[u16]) -> Option<u32> {
        let best = row
            .iter()
            .zip(&self.surcharges)
            .fold(UNREACHABLE, |best, (&distance, &extra)| best.min(distance.saturating_add(extra)));
        (best != UNREACHABLE).then(|| (self.base + i64::from(best)) as u32)
    }
}
