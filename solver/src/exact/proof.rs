//! A* below the incumbent's cost: it raises the lower bound until that meets a solution.

use std::ops::ControlFlow;

use super::best_first::{BestFirst, Frontier, Progress};
use super::{Team, Worker};
use crate::budget::{Meter, Stop};
use crate::cost::Cost;

pub(super) struct Proof<'a, const N: usize> {
    team: Team<'a, N>,
    cost: Cost,
    /// Made in the first step, as its tables take time.
    search: Option<BestFirst<'a, N>>,
}

impl<'a, const N: usize> Proof<'a, N> {
    /// `cost` is the incumbent's, or its pushes alone.
    pub fn new(team: Team<'a, N>, cost: Cost) -> Self {
        Self { team, cost, search: None }
    }
}

impl<const N: usize> Worker for Proof<'_, N> {
    fn name(&self) -> &'static str {
        if self.team.incumbent.is_proved() { "ties" } else { "proof" }
    }

    fn share(&self) -> u64 {
        4
    }

    fn step(&mut self, meter: &mut Meter) -> Result<ControlFlow<()>, Stop> {
        let Team { context, incumbent } = self.team;
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(BestFirst::new(context, self.cost, Frontier::Astar, self.team.tree_bytes())?),
        };
        let mut ceiling = incumbent.value();
        if self.cost == Cost::PushesAlone {
            ceiling = self.cost.primary(ceiling) * self.cost.push();
        }
        match search.advance(context, meter, ceiling)? {
            Progress::Bound(bound) => {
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
