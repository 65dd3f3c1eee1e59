//! Best solutions: improve the incumbent and raise the lower bound until the two meet.

mod best_first;
mod estimate;
mod incumbent;
mod index;
mod patterns;
mod proof;
mod queue;
mod successors;
mod tree;
mod turns;
mod walks;

pub(crate) use best_first::{BestFirst, Frontier, Progress};
pub(crate) use incumbent::{Incumbent, Plan};
use patterns::PatternProof;
use proof::Proof;
pub(crate) use successors::Successors;
pub(crate) use tree::{State, Tree};
use turns::Turns;
pub(crate) use turns::{Worker, optimizer_share};
pub(crate) use walks::Walks;

use sokoban_heuristics::nearest_goals;

use crate::budget::Stop;
use crate::context::Context;
use crate::cost::Cost;
use crate::optimizer::{Rerouting, Vicinity};
use crate::{Algorithm, Technique, ida, relaxation};

const MOST_REROUTERS: usize = 64;

/// What the workers on one level share.
#[derive(Clone, Copy)]
pub(crate) struct Team<'a, const N: usize> {
    pub context: &'a Context<'a, N>,
    pub incumbent: &'a Incumbent,
}

impl<'a, const N: usize> Team<'a, N> {
    /// Improves and proves the incumbent, then breaks its ties, as far as the limits allow.
    pub fn work(self) {
        let Self { context, incumbent } = self;
        if incumbent.is_settled() || incumbent.offer(context, incumbent.plan().pushes.clone(), None).is_err()
        {
            return;
        }
        incumbent.raise(nearest_goals(context.board) * incumbent.cost.push());
        if incumbent.cost == Cost::PushesThenMoves {
            if context.options.algorithm == Algorithm::Ida {
                // A limit that ends it leaves the incumbent as it should be.
                let _ = self.prove_by_ida();
            }
            self.take_turns(Some(Cost::PushesAlone), &|| incumbent.is_proved());
            if !incumbent.is_proved() {
                return;
            }
        }
        self.take_turns(Some(incumbent.cost), &|| incumbent.is_settled());
    }

    /// The optimizer goes first, for a bounded time, as IDA* cannot take turns.
    fn prove_by_ida(self) -> Result<(), Stop> {
        let Self { context, incumbent } = self;
        let pushes = || incumbent.plan().pushes.len() as u32;
        let enough = context.budget.nodes() + u64::from(pushes()).pow(2);
        self.take_turns(None, &|| context.budget.nodes() >= enough);
        let mut proved = |bound| incumbent.raise(u64::from(bound) * Cost::PushesAlone.push());
        if let Some(shortest) = ida::shortest(context, pushes(), &mut proved)? {
            incumbent.offer(context, shortest, Some("ida"))?;
        }
        Ok(())
    }

    /// Runs the optimizer, and beside it the searches that prove a cost.
    fn take_turns(self, to_prove: Option<Cost>, is_done: &(dyn Fn() -> bool + Sync)) {
        let Self { context, incumbent } = self;
        if is_done() {
            return;
        }
        let mut workers: Vec<Box<dyn Worker + 'a>> = Vec::new();
        if let Some(cost) = to_prove {
            workers.push(Box::new(Proof::new(self, cost)));
            if const { N <= relaxation::MOST_WORDS }
                && context.uses(Technique::PatternSearch)
                && !incumbent.is_proved()
                && let Ok(proof) = PatternProof::new(self)
            {
                workers.push(Box::new(proof));
            }
        }
        if context.uses(Technique::Vicinity) {
            workers.push(Box::new(Vicinity::new(self)));
        }
        if context.uses(Technique::Rerouting) && !incumbent.is_proved() {
            for seed in 0..context.options.threads.saturating_sub(workers.len()).clamp(1, MOST_REROUTERS) {
                workers.push(Box::new(Rerouting::new(self, seed as u64)));
            }
        }
        let count_phase = |name, time, nodes| context.count_phase(name, time, nodes);
        Turns { budget: context.budget, is_done, count_phase: &count_phase }
            .run(workers, context.options.threads);
    }
}
