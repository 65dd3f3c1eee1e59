//! The textbook algorithms, as baselines: breadth-first, depth-first, A* and Q-learning.

mod qlearn;

use sokoban_board::search::Push;

pub(crate) use qlearn::learn;

use crate::budget::Stop;
use crate::context::Context;
use crate::cost::Cost;
use crate::exact::{BestFirst, Frontier, Progress};

/// A solution, and a cost that none is below.
pub(crate) fn search<const N: usize>(
    context: &Context<N>,
    cost: Cost,
    frontier: Frontier,
) -> Result<(Vec<Push>, u64), Stop> {
    let (mut search, mut meter) =
        (BestFirst::new(context, cost, frontier, usize::MAX)?, context.budget.meter());
    let found = loop {
        match search.advance(context, &mut meter, u64::MAX) {
            Ok(Progress::Bound(_)) => {}
            Ok(Progress::Solution(pushes, bound)) => break Ok((pushes, bound)),
            Ok(Progress::Exhausted) => break Err(Stop::Unsolvable),
            Err(stop) => break Err(stop),
        }
    };
    search.report(context);
    found
}
