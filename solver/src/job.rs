//! One call of the solver: pick the search, improve what it finds, and replay that.

use sokoban_board::search::{Board, BoardTask, Push, with_board};
use sokoban_board::{Level, Solution};

use crate::budget::{Budget, Stop};
use crate::context::Context;
use crate::cost::Cost;
use crate::exact::{Frontier, Incumbent, Team};
use crate::{Algorithm, Options, Outcome, Status, Technique, ida, optimizer, portfolio, textbook};

struct Job<'a> {
    level: &'a Level,
    given: Option<&'a Solution>,
    options: &'a Options,
    budget: Budget,
}

struct Answer {
    lurd: String,
    lower_bound: Option<u64>,
    optimal: bool,
}

/// Solves a level, or improves a solution of it.
pub(crate) fn run(level: &Level, given: Option<&Solution>, options: &Options) -> Outcome {
    let budget = Budget::new(options, level.width() * level.height());
    // A solution of some other level is no place to start from.
    let given = given.and_then(|solution| Solution::replay(level, solution.lurd()).ok());
    with_board(level, Job { level, given: given.as_ref(), options, budget })
}

impl BoardTask for Job<'_> {
    type Output = Outcome;

    /// Panics if a search is wrong: that is a bug, and no answer is better than a wrong one.
    fn run<const N: usize>(self, board: &Board<N>) -> Outcome {
        let context = Context::new(self.level, board, self.options, &self.budget);
        let cost = Cost::of(self.options);
        let mut answer = match self.given {
            Some(given) => {
                let cost = cost.unwrap_or(Cost::PushesThenMoves);
                Ok(improved(&context, &Incumbent::new(cost, board.pushes(given), given.lurd().into())))
            }
            None => solved(&context, cost),
        };
        answer.iter_mut().for_each(|answer| answer.optimal &= cost.is_some());
        let replay = |answer: &Answer| {
            Solution::replay(self.level, &answer.lurd)
                .expect("the search found a solution that does not replay")
        };
        let stats = std::mem::take(&mut *context.stats());
        Outcome {
            status: answer.as_ref().map_or_else(|&stop| stop.into(), |_| Status::Solved),
            solution: answer.as_ref().ok().map(replay),
            optimal: answer.as_ref().is_ok_and(|answer| answer.optimal),
            lower_bound: answer.ok().and_then(|answer| answer.lower_bound),
            nodes: self.budget.nodes(),
            generated: self.budget.generated(),
            peak_memory: self.budget.peak_memory(),
            stats,
        }
    }
}

fn solved<const N: usize>(context: &Context<N>, cost: Option<Cost>) -> Result<Answer, Stop> {
    let (pushes, bound) = first_solution(context, cost.unwrap_or(Cost::PushesAlone))?;
    let lurd = context.board.lurd(&pushes).expect("the search found a push that the player cannot reach");
    let Some(cost) = cost else {
        let lower_bound = (bound > 0).then(|| Cost::PushesAlone.primary(bound));
        return Ok(Answer { lurd, lower_bound, optimal: false });
    };
    let incumbent = Incumbent::new(cost, pushes, lurd);
    incumbent.raise(bound);
    Ok(improved(context, &incumbent))
}

/// A solution by the chosen algorithm, and a cost that none is below.
fn first_solution<const N: usize>(context: &Context<N>, cost: Cost) -> Result<(Vec<Push>, u64), Stop> {
    if !context.level.has_matching_decoration() {
        return Err(Stop::Unsolvable);
    }
    if context.board.start.boxes == context.board.goals {
        return Ok((Vec::new(), 0));
    }
    let pushes = match context.options.algorithm {
        Algorithm::Bfs => return textbook::search(context, cost, Frontier::Breadth),
        Algorithm::Astar => return textbook::search(context, cost, Frontier::Astar),
        Algorithm::Dfs => return textbook::search(context, Cost::PushesAlone, Frontier::Depth),
        Algorithm::Qlearn => textbook::learn(context)?,
        Algorithm::Ida => ida::search(context)?,
        Algorithm::Auto | Algorithm::Features => {
            let pushes = portfolio::search(context)?;
            if context.uses(Technique::Polish) { optimizer::polish(context, pushes) } else { pushes }
        }
    };
    Ok((pushes, 0))
}

fn improved<const N: usize>(context: &Context<N>, incumbent: &Incumbent) -> Answer {
    Team { context, incumbent }.work();
    let plan = incumbent.plan();
    assert!(incumbent.bound() <= plan.value, "a lower bound exceeds the cost of a solution");
    let mut stats = context.stats();
    stats.winner = plan.finder.or(stats.winner);
    let lower_bound = Some(incumbent.cost.primary(incumbent.bound()));
    Answer { lurd: plan.lurd.clone(), lower_bound, optimal: incumbent.is_proved() }
}
