//! Rerouting as a worker: it follows the incumbent, and offers it each gain.

use std::ops::ControlFlow;

use super::merge::Merger;
use super::rerouter::Rerouter;
use crate::Technique;
use crate::budget::{Meter, Stop};
use crate::cost::Cost;
use crate::exact::{Team, Worker, optimizer_share};

const MOST_NODES_PER_ATTEMPT: u64 = 100_000;

pub(crate) struct Rerouting<'a, const N: usize> {
    team: Team<'a, N>,
    rerouter: Rerouter,
    seed: u64,
    /// The fewest pushes that it has seen, and its nodes since it last lowered them.
    record: usize,
    since_gain: u64,
    saved: u64,
}

impl<'a, const N: usize> Rerouting<'a, N> {
    pub fn new(team: Team<'a, N>, seed: u64) -> Self {
        let rerouter = Rerouter::new(team.context, Vec::new(), seed);
        Self { team, rerouter, seed, record: usize::MAX, since_gain: 0, saved: 0 }
    }
}

impl<const N: usize> Worker for Rerouting<'_, N> {
    fn name(&self) -> &'static str {
        "rerouting"
    }

    /// Its nodes cost a third of the others', and matter less when pushes do not come first.
    fn share(&self, nodes: u64) -> u64 {
        let share = optimizer_share(nodes, self.since_gain);
        if self.team.incumbent.cost == Cost::PushesThenMoves { 3 * share } else { share / 2 }
    }

    fn step(&mut self, meter: &mut Meter) -> Result<ControlFlow<()>, Stop> {
        let Team { context, incumbent } = self.team;
        let (best, before) = (incumbent.plan(), meter.nodes);
        if best.pushes.len() < self.record {
            self.record = best.pushes.len();
            let plan = Merger::new(context, 256 * self.record as u64).merge(&best.pushes);
            self.rerouter = Rerouter::new(context, plan, self.seed);
        }
        self.rerouter.attempt(context, meter, MOST_NODES_PER_ATTEMPT)?;
        self.since_gain += meter.nodes - before;
        let plan = self.rerouter.plan();
        if plan.len() < self.record {
            self.saved += (self.record - plan.len()) as u64;
            (self.record, self.since_gain) = (plan.len(), 0);
            incumbent.offer(context, plan.to_vec(), Some("rerouting"))?;
        }
        Ok(ControlFlow::Continue(()))
    }

    fn report(&self) {
        self.team.context.count(Technique::Rerouting, self.saved);
    }
}
