//! Best-first search on single pushes or pulls: raw speed, for small dense levels.

use sokoban_board::search::{Mode, Position, Push, Square};
use sokoban_heuristics::{Matcher, Matching};

use super::Strategy;
use super::meeting::Link;
use super::worker::{Break, Worker};
use crate::Technique;
use crate::budget::Stop;

/// Expansions before the costly deadlock tests start: a level solved by then is faster without them.
const UNINSPECTED: u64 = 400;
/// An area that the player cannot enter counts as this many pushes.
const PUSHES_PER_CORRAL: usize = 2;

/// A position, and the box that was moved last if the position before it had the costly tests.
type Open<const N: usize> = (Position<N>, Option<Square>);

pub(crate) struct Greedy<'a, const N: usize> {
    mode: Mode,
    matcher: Matcher<'a>,
    matching: Matching,
    repaired: Matching,
    pushes: Vec<Push>,
    /// A stack for each priority.
    buckets: Vec<Vec<Open<N>>>,
    lowest: usize,
    expanded: u64,
    best: Option<(u32, Position<N>)>,
}

impl<'a, const N: usize> Greedy<'a, N> {
    pub fn new(worker: &mut Worker<'a, N>, mode: Mode) -> Result<Self, Break<N>> {
        let (matching, repaired, pushes, buckets) = Default::default();
        let matcher = Matcher::new(worker.context.distances(mode)?);
        let mut greedy =
            Self { mode, matcher, matching, repaired, pushes, buckets, lowest: 0, expanded: 0, best: None };
        for position in worker.context.board.roots(mode) {
            worker.table.visit(mode, true, &position, Link::ROOT)?;
            greedy.add(0, (position, None));
        }
        Ok(greedy)
    }

    #[inline]
    fn add(&mut self, priority: usize, open: Open<N>) {
        if priority >= self.buckets.len() {
            self.buckets.resize_with(priority + 1, Vec::new);
        }
        self.buckets[priority].push(open);
        self.lowest = self.lowest.min(priority);
    }

    #[inline]
    fn take(&mut self) -> Option<Open<N>> {
        loop {
            let bucket = self.buckets.get_mut(self.lowest)?;
            if let Some(open) = bucket.pop() {
                return Some(open);
            }
            bucket.shrink_to(16);
            self.lowest += 1;
        }
    }

    fn expand(&mut self, worker: &mut Worker<'a, N>, (position, moved): Open<N>) -> Result<(), Break<N>> {
        let (context, mode) = (worker.context, self.mode);
        let (grid, detector) = (&context.board.grid, &mut worker.detectors[mode as usize]);
        worker.meter.expand()?;
        worker.effort += 8;
        self.expanded += 1;
        let inspects = self.expanded > UNINSPECTED;
        let mut is_dead = || match moved {
            Some(moved) => detector.is_dead_on_inspection(&position, moved),
            // A deadlock that came in untested would stay in all that follows, and look promising.
            None => detector.examine(&position).is_some(),
        };
        if inspects && is_dead()
            || !self.matcher.rematch(grid, position.boxes, position.player(), &mut self.matching)
        {
            return Ok(());
        }
        if self.best.is_none_or(|(cost, _)| self.matching.cost() < cost) {
            self.best = Some((self.matching.cost(), position));
        }
        let forced = context.uses(Technique::PiCorrals).then(|| detector.forced_boxes(&position)).flatten();
        worker.forced += u64::from(forced.is_some());
        position.list_pushes(grid, mode, detector.live(), forced.unwrap_or(grid.floor), &mut self.pushes);
        worker.meter.generated += self.pushes.len() as u64;
        worker.effort += (self.pushes.len() * (N + 4) / 4) as u64;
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
            if !worker.table.visit(mode, true, &child, Link { from, to, player_before: position.player() })? {
                continue;
            }
            self.repaired.clone_from(&self.matching);
            if self.matcher.moved(&mut self.repaired, from, to, mode.side(push.direction)) {
                // Corrals seldom have holes, so this counts them without a flood fill.
                let corrals = grid.euler_number(child.corrals(grid)).max(0) as usize;
                self.add(
                    self.repaired.cost() as usize + PUSHES_PER_CORRAL * corrals,
                    (child, inspects.then_some(to)),
                );
            }
        }
        Ok(())
    }
}

impl<'a, const N: usize> Strategy<'a, N> for Greedy<'a, N> {
    fn run(&mut self, worker: &mut Worker<'a, N>, until: u64) -> Result<bool, Break<N>> {
        let (best, expanded) = (self.best.map(|(cost, _)| cost), self.expanded);
        let mut result = Ok(());
        while result.is_ok() && worker.work() < until {
            // Every push is tried in the end, so running out of positions is a proof.
            result = self.take().ok_or(Stop::Unsolvable.into()).and_then(|open| self.expand(worker, open));
        }
        worker.context.count(Technique::Greedy, self.expanded - expanded);
        result.map(|()| self.best.map(|(cost, _)| cost) != best)
    }

    fn bytes(&self) -> usize {
        self.buckets.iter().map(Vec::capacity).sum::<usize>() * size_of::<Open<N>>()
    }

    fn best(&self) -> Option<Position<N>> {
        self.best.map(|(_, position)| position).filter(|_| self.mode == Mode::Push)
    }
}
