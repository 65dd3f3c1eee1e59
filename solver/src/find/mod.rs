//! Any solution, as soon as possible.

mod exhaustive;
mod features;
mod footprints;
mod greedy;
pub(crate) mod guided;
pub(crate) mod ida;
mod lineup;
pub(crate) mod meeting;
mod parts;
mod pause;
mod portfolio;
mod position_pool;
mod qlearn;
mod restarts;
mod seen_filter;
mod shared;
pub(crate) mod shares;
mod soft_limit;
pub(crate) mod strategies;
mod strategy;
mod worker;

use sokoban_board::search::{Position, Push};

use crate::Algorithm;
use crate::run::budget::Stop;
use crate::run::context::Context;
use crate::search::cost::Cost;
use crate::search::{BestFirst, Frontier};

/// Some way from one position to another, or else to the goals, unless that takes more than `most_work`.
/// Each seed gives an unlike one.
pub(crate) fn way_between<const N: usize>(
    context: &Context<N>,
    start: Position<N>,
    end: Option<Position<N>>,
    seed: u64,
    most_work: u64,
) -> Option<Vec<Push>> {
    let board = context.board;
    let part = parts::Part {
        floor: board.grid.floor,
        boxes: start.boxes,
        goals: end.map_or(board.goals, |end| end.boxes),
        player: start.player(),
        exit: end.map(|end| end.player()),
    };
    let mut search = part.solve(context, seed.max(1), most_work);
    loop {
        if let Some(found) = pause::resume(&mut search) {
            return found;
        }
    }
}

/// A solution by the chosen algorithm, and a cost that none is below.
pub(crate) fn first_solution<const N: usize>(
    context: &Context<N>,
    cost: Cost,
) -> Result<(Vec<Push>, u64), Stop> {
    if !context.level.has_matching_decoration() {
        return Err(Stop::Unsolvable);
    }
    if context.board.start.boxes == context.board.goals {
        return Ok((Vec::new(), 0));
    }
    let unbounded = |pushes| (pushes, 0);
    let found = match context.options.algorithm {
        Algorithm::Bfs => BestFirst::solve(context, cost, Frontier::Breadth),
        Algorithm::Astar => BestFirst::solve(context, cost, Frontier::Astar),
        Algorithm::Dfs => BestFirst::solve(context, Cost::PushesAlone, Frontier::Depth),
        Algorithm::Qlearn => qlearn::learn(context).map(unbounded),
        Algorithm::Ida => ida::search(context).map(unbounded),
        Algorithm::Auto | Algorithm::Features => portfolio::search(context).map(unbounded),
    };
    if found == Err(Stop::Unsolvable) {
        context.budget.check_uninterrupted()?;
    }
    found
}
