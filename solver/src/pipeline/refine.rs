//! Improves the incumbent and raises the lower bound until the two meet.

use sokoban_heuristics::nearest_goals;

use crate::run::budget::Stop;
use crate::run::scheduler::Scheduler;
use crate::run::threads::with_helpers;
use crate::search::Task;
use crate::search::cost::Cost;
use crate::{Algorithm, find, improve, prove};

/// Improves and proves the incumbent, then breaks its ties, as far as the limits allow.
pub(super) fn refine<const N: usize>(task: Task<N>) {
    let Task { context, incumbent } = task;
    if incumbent.is_settled() || incumbent.offer(context, incumbent.best().pushes.clone(), None).is_err() {
        return;
    }
    incumbent.raise(nearest_goals(context.board) * incumbent.cost.push());
    if incumbent.cost == Cost::PushesThenMoves {
        if context.options.algorithm == Algorithm::Ida {
            // If a limit ends it, the incumbent still holds the best solution and bound.
            let _ = prove_by_ida(task);
        }
        take_turns(task, Some(Cost::PushesAlone), &|| incumbent.is_proved());
        if !incumbent.is_proved() {
            return;
        }
    }
    take_turns(task, Some(incumbent.cost), &|| incumbent.is_settled());
}

/// The optimizer goes first, for a bounded time, as IDA* cannot take turns.
fn prove_by_ida<const N: usize>(task: Task<N>) -> Result<(), Stop> {
    let Task { context, incumbent } = task;
    let pushes = || incumbent.best().pushes.len() as u32;
    let enough = context.budget.nodes() + u64::from(pushes()).pow(2);
    take_turns(task, None, &|| context.budget.nodes() >= enough);
    let mut proved = |bound| incumbent.raise(u64::from(bound) * Cost::PushesAlone.push());
    if let Some(shortest) = prove::ida::shortest(context, pushes(), &mut proved)? {
        incumbent.offer(context, shortest, Some("ida"))?;
    }
    Ok(())
}

/// Runs the optimizer, and beside it the searches that prove a cost.
fn take_turns<const N: usize>(task: Task<N>, to_prove: Option<Cost>, is_done: &(dyn Fn() -> bool + Sync)) {
    let context = task.context;
    if is_done() {
        return;
    }
    let source = |start, end, seed, work| find::way_between(context, start, end, seed, work);
    let mut searches = to_prove.map_or(Vec::new(), |cost| prove::searches(task, cost));
    searches.extend(improve::searches(task, &source, context.options.threads.saturating_sub(searches.len())));
    let scheduler = Scheduler::new(searches, context.budget, context.tunings, context.stats).until(is_done);
    let serve = || scheduler.serve(&mut context.budget.meter(), u64::MAX);
    with_helpers(context.options.threads.min(scheduler.seats()).saturating_sub(1), &serve, &mut &serve);
    // Whatever ended them, the incumbent holds all that they found.
    let _ = scheduler.finish();
}
