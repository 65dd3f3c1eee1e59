//! Iterative-deepening A*: lossy rounds that find solutions, in turns with a search that loses none.

mod crew;
mod deepening;
mod generator;
mod packing;
mod patterns;
mod rounds;
mod step;
mod style;
mod table;
mod tally;
#[cfg(test)]
mod tests;
mod worker;

use std::time::Instant;

use sokoban_board::search::Push;

use self::crew::Crew;
use self::deepening::{End, Pass};
use self::rounds::Rounds;
use self::step::{Move, Node, pushes_of};
use self::style::Style;
use self::table::Table;
use crate::Technique;
use crate::budget::Stop;
use crate::context::Context;

/// The positions of the complete search's first turn. Each turn is twice as long as the last.
const FIRST_TURN: u64 = 256;

/// Any solution.
pub(crate) fn search<const N: usize>(context: &Context<N>) -> Result<Vec<Push>, Stop> {
    let crew = Crew::new(context, false);
    let found = take_turns(&crew);
    crew.report(found.is_err());
    Ok(pushes_of(context.board, &found?))
}

/// A solution of fewest pushes, or `None` once it is proved that none has fewer than `known`.
/// `proved` hears of each better lower bound.
pub(crate) fn shortest<const N: usize>(
    context: &Context<N>,
    known: u32,
    proved: &mut dyn FnMut(u32),
) -> Result<Option<Vec<Push>>, Stop> {
    let crew = Crew::new(context, context.uses(Technique::PatternSearch));
    let found = phase(context, "ida-shortest", || raise_bound(&crew, known, proved));
    crew.report(false);
    Ok(found?.map(|moves| pushes_of(context.board, &moves)))
}

fn take_turns<const N: usize>(crew: &Crew<N>) -> Result<Vec<Move>, Stop> {
    let context = crew.context;
    let style = Style::complete(context.options.techniques);
    let (root, table) = start(crew, &style)?;
    let (mut pass, mut rounds) = (Pass::first(&style, &table, &root), Rounds::default());
    // The more boxes, the less hope there is of searching everything.
    let rounds_share = (context.board.goals.len() as u64 / 3).clamp(1, 8);
    let mut turn = if Rounds::suit(context.board) { FIRST_TURN } else { u64::MAX };
    loop {
        let complete = || match pass.deepen(turn, |pass| crew.explore(pass, &root))? {
            End::Found(moves) => Ok(Some(moves)),
            End::Dry => Err(Stop::Unsolvable),
            End::Tired => Ok(None),
        };
        if let Some(moves) = phase(context, "ida-complete", complete)? {
            return Ok(moves);
        }
        if let Some(moves) =
            phase(context, "ida-rounds", || rounds.run(crew, turn.saturating_mul(rounds_share)))?
        {
            return Ok(moves);
        }
        turn = if context.uses(Technique::Restarts) { turn.saturating_mul(2) } else { u64::MAX };
    }
}

fn raise_bound<const N: usize>(
    crew: &Crew<N>,
    known: u32,
    proved: &mut dyn FnMut(u32),
) -> Result<Option<Vec<Move>>, Stop> {
    let style = Style::shortest(crew.context.options.techniques);
    let (root, table) = start(crew, &style)?;
    let mut pass = Pass::first(&style, &table, &root);
    while (pass.bound as u32) < known {
        proved(pass.bound as u32);
        if root.position.boxes == crew.context.board.goals {
            return Ok(Some(Vec::new()));
        }
        match pass.iterate(|pass| crew.explore(pass, &root)).transpose()? {
            None => {}
            Some(End::Found(moves)) => return Ok(Some(moves)),
            Some(End::Dry) => return Err(Stop::Unsolvable),
            Some(End::Tired) => return Err(Stop::GaveUp),
        }
    }
    proved(known);
    Ok(None)
}

/// The root and the shared table of a search that may prove things.
fn start<'a, const N: usize>(crew: &Crew<'a, N>, style: &Style) -> Result<(Node<N>, Table<'a>), Stop> {
    let Context { board, budget, options, .. } = crew.context;
    let root = crew.with_worker(|worker| {
        let root = worker.root(style, board.start)?;
        root.filter(|_| worker.detector.examine(&board.start).is_none()).ok_or(Stop::Unsolvable)
    })?;
    Ok((root, Table::new(budget, options.memory_limit / 2)))
}

/// Runs a search, and gives its time, its positions and any solution to `name` in the statistics.
fn phase<const N: usize>(
    context: &Context<N>,
    name: &'static str,
    search: impl FnOnce() -> Result<Option<Vec<Move>>, Stop>,
) -> Result<Option<Vec<Move>>, Stop> {
    let (started, nodes) = (Instant::now(), context.budget.nodes());
    let found = search();
    context.count_phase(name, started.elapsed(), context.budget.nodes() - nodes);
    if matches!(found, Ok(Some(_))) {
        context.stats().winner = Some(name);
    }
    found
}
