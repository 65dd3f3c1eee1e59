//! One call of the solver: pick the search, and replay what it finds.

use sokoban_board::search::{Board, BoardTask, Push, with_board};
use sokoban_board::{Level, Solution};

use crate::budget::{Budget, Stop};
use crate::context::Context;
use crate::{Algorithm, Options, Outcome, Status, ida, portfolio};

struct Job<'a> {
    level: &'a Level,
    options: &'a Options,
    budget: Budget,
}

pub(crate) fn solve(level: &Level, options: &Options) -> Outcome {
    with_board(level, Job { level, options, budget: Budget::new(options, level.width() * level.height()) })
}

impl BoardTask for Job<'_> {
    type Output = Outcome;

    fn run<const N: usize>(self, board: &Board<N>) -> Outcome {
        let context = Context::new(self.level, board, self.options, &self.budget);
        let found = any_solution(&context).map(|pushes| replayed(&context, &pushes));
        let stats = std::mem::take(&mut *context.stats());
        Outcome {
            status: found.as_ref().map_or_else(|&stop| stop.into(), |_| Status::Solved),
            solution: found.ok(),
            optimal: false,
            lower_bound: None,
            nodes: self.budget.nodes(),
            generated: self.budget.generated(),
            peak_memory: self.budget.peak_memory(),
            algorithm: self.options.algorithm,
            stats,
        }
    }
}

fn any_solution<const N: usize>(context: &Context<N>) -> Result<Vec<Push>, Stop> {
    if !context.level.has_matching_decoration() {
        return Err(Stop::Unsolvable);
    }
    if context.board.start.boxes == context.board.goals {
        return Ok(Vec::new());
    }
    match context.options.algorithm {
        Algorithm::Ida => ida::search(context),
        _ => portfolio::search(context),
    }
}

/// Panics if the pushes do not solve the level: that is a bug in a search, and no answer is better than a wrong one.
fn replayed<const N: usize>(context: &Context<N>, pushes: &[Push]) -> Solution {
    let lurd = context.board.lurd(pushes).expect("the search found a push that the player cannot reach");
    Solution::replay(context.level, &lurd).expect("the search found a solution that does not replay")
}
