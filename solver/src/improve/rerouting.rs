//! Rerouting as a search that takes turns: it follows the incumbent, and offers it each gain.

use super::merge::Merger;
use super::rerouter::Rerouter;
use crate::Technique;
use crate::run::budget::{Meter, Stop};
use crate::run::gains::GainRecord;
use crate::run::scheduler::{Search, Step};
use crate::search::Task;
use crate::search::cost::Cost;

pub(crate) struct Rerouting<'a, const N: usize> {
    task: Task<'a, N>,
    rerouter: Rerouter,
    seed: u64,
    /// The fewest pushes that it has seen.
    record: usize,
    gains: GainRecord,
    saved: u64,
}

impl<'a, const N: usize> Rerouting<'a, N> {
    pub fn new(task: Task<'a, N>, seed: u64) -> Self {
        let rerouter = Rerouter::new(task.context, Vec::new(), seed);
        Self { task, rerouter, seed, record: usize::MAX, gains: GainRecord::default(), saved: 0 }
    }
}

impl<'a, const N: usize> Search<Meter<'a>> for Rerouting<'a, N> {
    fn name(&self) -> &'static str {
        "rerouting"
    }

    /// It matters less when pushes do not come first.
    fn share(&mut self, work: u64) -> u64 {
        let tunings = self.task.context.tunings;
        let is_stalled = self.gains.is_stalled(work, tunings.stall_grace);
        let share = if is_stalled { tunings.reroute_stalled_share } else { tunings.reroute_share };
        if self.task.incumbent.cost == Cost::PushesThenMoves {
            share
        } else {
            share.div_ceil(tunings.reroute_moves_parts)
        }
    }

    fn step(&mut self, meter: &mut Meter<'a>) -> Result<Step, Stop> {
        let Task { context, incumbent } = self.task;
        let best = incumbent.best();
        if best.pushes.len() < self.record {
            self.record = best.pushes.len();
            let plan = Merger::new(context, context.tunings.merge_first_effort * self.record as u64)
                .merge(&best.pushes);
            self.rerouter = Rerouter::new(context, plan, self.seed);
        }
        self.rerouter.attempt(context, meter, context.tunings.reroute_most_nodes)?;
        let plan = self.rerouter.plan();
        if plan.len() < self.record {
            self.saved += (self.record - plan.len()) as u64;
            self.record = plan.len();
            self.gains.note_gain();
            incumbent.offer(context, plan.to_vec(), Some("rerouting"))?;
        }
        Ok(Step::Worked)
    }

    fn report(&self) {
        self.task.context.count(Technique::Rerouting, self.saved);
    }
}
