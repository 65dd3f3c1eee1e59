//! Best-first search on single pushes or pulls: raw speed, for small dense levels.

use std::collections::VecDeque;

use sokoban_board::search::{Bits, Mode, Position, Push, Square};
use sokoban_heuristics::{Matcher, Matching, tune};

use super::Strategy;
use super::meeting::Link;
use super::worker::{Break, Worker};
use crate::Technique;
use crate::budget::Stop;

#[derive(Clone, Copy)]
struct Open<const N: usize> {
    position: Position<N>,
    moved: Square,
    depth: u16,
}

pub(crate) struct Greedy<'a, const N: usize> {
    mode: Mode,
    mark: u8,
    matcher: Matcher<'a>,
    matching: Matching,
    repaired: Matching,
    pushes: Vec<Push>,
    buckets: Vec<VecDeque<Open<N>>>,
    lowest: usize,
    open: usize,
    best: Option<(u32, Position<N>)>,
}

impl<'a, const N: usize> Greedy<'a, N> {
    pub fn new(worker: &mut Worker<'a, N>, mode: Mode, mark: u8) -> Result<Self, Break<N>> {
        let (matching, repaired, pushes, buckets) = Default::default();
        let matcher = Matcher::new(worker.context.distances(mode)?);
        let mut greedy =
            Self { mode, mark, matcher, matching, repaired, pushes, buckets, lowest: 0, open: 0, best: None };
        for position in worker.context.board.roots(mode) {
            worker.table.visit(mode, mark, &position, Link::ROOT)?;
            greedy.add(0, Open { position, moved: Square::OUTSIDE, depth: 0 });
        }
        Ok(greedy)
    }

    #[inline]
    fn add(&mut self, priority: usize, open: Open<N>) {
        if priority >= self.buckets.len() {
            self.buckets.resize_with(priority + 1, VecDeque::new);
        }
        self.buckets[priority].push_back(open);
        self.lowest = self.lowest.min(priority);
        self.open += 1;
    }

    #[inline]
    fn take(&mut self) -> Option<Open<N>> {
        loop {
            let bucket = self.buckets.get_mut(self.lowest)?;
            if let Some(open) = if tune(1, 0) == 0 { bucket.pop_back() } else { bucket.pop_front() } {
                self.open -= 1;
                return Some(open);
            }
            self.lowest += 1;
        }
    }

    fn expand(
        &mut self,
        worker: &mut Worker<'a, N>,
        Open { position, moved, depth }: Open<N>,
    ) -> Result<(), Break<N>> {
        let (context, mode) = (worker.context, self.mode);
        let (grid, detector) = (&context.board.grid, &mut worker.detectors[mode as usize]);
        worker.meter.expand()?;
        worker.effort += 8;
        detector.effort = tune(2, 200) as usize;
        if tune(2, 200) > 0 && moved != Square::OUTSIDE && detector.is_dead_on_inspection(&position, moved)
            || !self.matcher.solve(grid, position.boxes, position.player(), &mut self.matching, || true)
        {
            return Ok(());
        }
        if self.best.is_none_or(|(cost, _)| self.matching.cost() < cost) {
            self.best = Some((self.matching.cost(), position));
        }
        let forced: Option<Bits<N>> =
            context.uses(Technique::PiCorrals).then(|| detector.forced_boxes(&position)).flatten();
        worker.forced += u64::from(forced.is_some());
        position.list_pushes(grid, mode, detector.live(), forced.unwrap_or(grid.floor), &mut self.pushes);
        worker.meter.generated += self.pushes.len() as u64;
        worker.effort += self.pushes.len() as u64;
        while let Some(push) = self.pushes.pop() {
            let (from, to) = (push.from, push.to(grid));
            if detector.is_dead_at_a_glance(
                &position.boxes.without(from).with(to),
                to,
                push.player_after(grid, mode),
            ) {
                continue;
            }
            let child = position.after(grid, mode, push);
            if !worker.table.visit(
                mode,
                self.mark,
                &child,
                Link { from, to, player_before: position.player() },
            )? {
                continue;
            }
            self.repaired.clone_from(&self.matching);
            if self.matcher.moved(&mut self.repaired, from, to, mode.side(push.direction)) {
                let areas = if tune(3, 0) > 0 { grid.parts(child.corrals(grid)).count() } else { 0 };
                let off = (child.boxes - context.board.targets(mode)).len();
                let priority = self.repaired.cost() as usize * tune(6, 4) as usize
                    + areas * tune(3, 0) as usize
                    + usize::from(depth) * tune(4, 0) as usize
                    + off * tune(5, 0) as usize;
                self.add(priority, Open { position: child, moved: to, depth: depth.saturating_add(1) });
            }
        }
        Ok(())
    }
}

impl<'a, const N: usize> Strategy<'a, N> for Greedy<'a, N> {
    fn run(&mut self, worker: &mut Worker<'a, N>, until: u64) -> Result<(), Break<N>> {
        while worker.work() < until {
            let open = self.take().ok_or(Stop::Unsolvable)?;
            self.expand(worker, open)?;
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.open * size_of::<Open<N>>() * 3 / 2
    }

    fn best(&self) -> Option<Position<N>> {
        self.best.map(|(_, position)| position).filter(|_| self.mode == Mode::Push)
    }
}
