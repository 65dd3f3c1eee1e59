//! A* below the incumbent's cost: it raises the lower bound until that meets a solution.

use std::ops::ControlFlow;

use super::best_first::{BestFirst, Frontier, Progress};
use super::{Team, Worker};
use crate::budget::{Meter, Stop};
use crate::cost::Cost;

/// With no more boxes than this it may well run through every position, however weak its bound.
const FEW_BOXES: u64 = 8;

pub(super) struct Proof<'a, const N: usize> {
    team: Team<'a, N>,
    cost: Cost,
    /// Made in the first step, as its tables take time.
    search: Option<BestFirst<'a, N>>,
    bound: u64,
    steps: u64,
    boxes: u64,
}

impl<'a, const N: usize> Proof<'a, N> {
    /// `cost` is the incumbent's, or its pushes alone.
    pub fn new(team: Team<'a, N>, cost: Cost) -> Self {
        Self { team, cost, search: None, bound: 0, steps: 0, boxes: team.context.board.goals.len() as u64 }
    }
}

impl<const N: usize> Worker for Proof<'_, N> {
    fn name(&self) -> &'static str {
        if self.cost == Cost::PushesThenMoves { "ties" } else { "proof" }
    }

    /// It ends a small level soon or not at all, and is of less use while another bound is ahead.
    fn share(&self, nodes: u64) -> u64 {
        let Team { incumbent, .. } = self.team;
        let is_behind = incumbent.cost.primary(self.bound) < incumbent.cost.primary(incumbent.bound());
        match (is_behind, nodes) {
            (true, _) if self.boxes <= FEW_BOXES => 8,
            (true, _) => 1,
            (false, ..200_000) => 24,
            (false, _) if self.cost == Cost::PushesAlone => 12,
            (false, _) => 4,
        }
    }

    /// Distances take a search for each goal, and matchings grow with the square of the boxes.
    fn overhead(&self) -> u64 {
        self.boxes * self.boxes / 64
            + self.steps * self.boxes * self.boxes / 256
            + self.search.as_ref().map_or(0, BestFirst::overhead)
    }

    fn step(&mut self, meter: &mut Meter) -> Result<ControlFlow<()>, Stop> {
        let Team { context, incumbent } = self.team;
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(BestFirst::new(
                context,
                self.cost,
                Frontier::Astar,
                context.options.memory_limit / 2,
            )?),
        };
        self.steps += 1;
        let mut ceiling = incumbent.value();
        if self.cost == Cost::PushesAlone {
            ceiling = self.cost.primary(ceiling) * self.cost.push();
        }
        match search.advance(context, meter, ceiling)? {
            Progress::Bound(bound) => {
                self.bound = bound;
                incumbent.raise(bound);
                return Ok(ControlFlow::Continue(()));
            }
            Progress::Solution(pushes, value) => {
                incumbent.offer(context, pushes, Some(self.name()))?;
                incumbent.raise(value);
            }
            Progress::Exhausted => incumbent.raise(ceiling),
        }
        Ok(ControlFlow::Break(()))
    }

    fn report(&self) {
        self.search.iter().for_each(|search| search.report(self.team.context));
    }
}
