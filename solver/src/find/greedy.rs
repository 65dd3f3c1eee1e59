//! Best-first search on single pushes or pulls: raw speed, for small dense levels.

use sokoban_board::search::{Mode, Position, Push, Square, work};
use sokoban_heuristics::{Matcher, Matching};

use super::meeting::Link;
use super::toolkit::{Break, Runner, Toolkit};
use crate::Technique;

/// A position, and the box that was moved last if the position before it had the costly tests.
type Open<const N: usize> = (Position<N>, Option<Square>);

pub(super) struct Greedy<'a, const N: usize> {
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
    pub fn new(tools: &mut Toolkit<'a, N>, mode: Mode) -> Result<Self, Break> {
        let (matching, repaired, pushes, buckets) = Default::default();
        let matcher = Matcher::new(tools.context.distances(mode)?, tools.context.deadline);
        let mut greedy =
            Self { mode, matcher, matching, repaired, pushes, buckets, lowest: 0, expanded: 0, best: None };
        for position in tools.context.board.roots(mode) {
            tools.meter.check_deadline()?;
            tools.table.visit(mode, true, &position, Link::ROOT)?;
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

    fn expand(&mut self, tools: &mut Toolkit<'a, N>, (position, moved): Open<N>) -> Result<(), Break> {
        let (context, mode) = (tools.context, self.mode);
        tools.count(Technique::Greedy, 1);
        let (grid, detector) = (&context.board.grid, &mut tools.detectors[mode as usize]);
        tools.meter.expand()?;
        work::charge(60 + 4 * N);
        self.expanded += 1;
        // A level that is solved at once is faster without the costly tests.
        let inspects = self.expanded > context.tunings.greedy_uninspected;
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
        position.list_pushes(grid, mode, detector.live(), forced.unwrap_or(grid.floor), &mut self.pushes);
        tools.meter.generated += self.pushes.len() as u64;
        while let Some(push) = self.pushes.pop() {
            tools.meter.check_deadline()?;
            let (from, to) = (push.from, push.to(grid));
            if detector.is_dead_at_a_glance(
                &position.boxes.without(from).with(to),
                to,
                push.player_after(grid, mode),
            ) {
                continue;
            }
            let child = position.after(grid, mode, push);
            if !tools.table.visit(mode, true, &child, Link { from, to, player_before: position.player() })? {
                continue;
            }
            work::charge(20 + 4 * N);
            self.repaired.clone_from(&self.matching);
            if self.matcher.moved(&mut self.repaired, from, to, mode.side(push.direction)) {
                // Corrals seldom have holes, so this counts them without a flood fill.
                let corrals = grid.euler_number(child.corrals(grid)).max(0) as usize;
                let footprints = tools.table.footprints.as_ref();
                let nats = footprints.map_or(0.0, |footprints| footprints.strangeness(mode, &child.boxes));
                let priority = self.repaired.cost() as usize
                    + context.tunings.greedy_corral * corrals
                    + (nats * context.tunings.greedy_footprints as f32 / 100.0) as usize;
                self.add(priority, (child, inspects.then_some(to)));
            }
        }
        tools.count(Technique::PiCorrals, forced.is_some().into());
        Ok(())
    }
}

impl<'a, const N: usize> Runner<'a, N> for Greedy<'a, N> {
    fn step(&mut self, tools: &mut Toolkit<'a, N>) -> Result<bool, Break> {
        let cost = self.best.as_ref().map(|best| best.0);
        let open = self.take().ok_or(Break::Exhausted(self.mode))?;
        self.expand(tools, open)?;
        Ok(self.best.as_ref().map(|best| best.0) != cost)
    }

    fn bytes(&self) -> usize {
        self.buckets.iter().map(Vec::capacity).sum::<usize>() * size_of::<Open<N>>()
    }

    fn best(&self) -> Option<(Mode, Position<N>)> {
        self.best.map(|(_, position)| (self.mode, position))
    }
}
