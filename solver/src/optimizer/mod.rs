//! Better solutions from a given one.

mod merge;
mod nearness;
mod reroute;
mod rerouter;
mod rerouting;
mod stretch;
mod vicinity;

use std::time::Instant;

use sokoban_board::search::Push;

use merge::Merger;
use rerouter::Rerouter;
pub(crate) use rerouting::Rerouting;
pub(crate) use vicinity::Vicinity;

use crate::Technique;
use crate::context::Context;

/// Shortens a solution for a small share of the work that finding it took.
pub(crate) fn polish<const N: usize>(context: &Context<N>, pushes: Vec<Push>) -> Vec<Push> {
    // Here each position costs whole-board operations, which most of the search's did not.
    let dearer = if N > 16 { N as u64 / 4 } else { 1 };
    let (started, before, searched) = (Instant::now(), pushes.len(), context.budget.generated() / dearer);
    let mut pushes = Merger::new(context, searched + 8 * before as u64).merge(&pushes);
    let (mut meter, allowance) = (context.budget.meter(), searched / 32);
    // Less would not see one box through the plan.
    if allowance > pushes.len() as u64 && context.uses(Technique::Rerouting) {
        let mut rerouter = Rerouter::new(context, pushes, 0);
        while meter.nodes < allowance {
            let left = allowance - meter.nodes;
            if rerouter.attempt(context, &mut meter, left).is_err() {
                break;
            }
        }
        pushes = rerouter.plan().to_vec();
    }
    context.count(Technique::Polish, (before - pushes.len()) as u64);
    context.count_phase("polish", started.elapsed(), meter.nodes);
    pushes
}
