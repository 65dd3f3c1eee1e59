//! A lower bound on the cost to finish: the matching's pushes, the least walking, and the runs of a robot.

use sokoban_board::search::{Board, Mode, Position, Push, work};
use sokoban_heuristics::{Matcher, Matching, WalkBound};

use super::tree::State;
use crate::Technique;
use crate::run::budget::Stop;
use crate::run::context::Context;
use crate::search::cost::{Cost, Gait};

pub(crate) struct Estimator<'a, const N: usize> {
    board: &'a Board<N>,
    cost: Cost,
    matcher: Matcher<'a>,
    parent: Matching,
    child: Matching,
    walk_bound: Option<WalkBound>,
    /// How often the walking bound added something.
    walk_hits: u64,
}

impl<'a, const N: usize> Estimator<'a, N> {
    pub fn new(context: &'a Context<N>, cost: Cost) -> Result<Self, Stop> {
        let board = context.board;
        let walks = cost.step() > 0 && context.uses(Technique::WalkBound);
        Ok(Self {
            board,
            cost,
            matcher: Matcher::new(context.distances(Mode::Push)?, context.deadline),
            parent: Matching::default(),
            child: Matching::default(),
            walk_bound: walks.then(|| WalkBound::new(&board.grid, board.goals.iter())),
            walk_hits: 0,
        })
    }

    /// Makes a position the parent. Gives its matching, unless it has none.
    pub fn enter(&mut self, position: &Position<N>) -> Result<Option<&Matching>, Stop> {
        let exists =
            self.matcher.rematch(&self.board.grid, position.boxes, position.player(), &mut self.parent)?;
        Ok(exists.then_some(&self.parent))
    }

    /// The least pushes that are left after a push from the parent, unless no matching is.
    #[inline]
    pub fn pushes_after(&mut self, push: Push) -> Result<Option<u32>, Stop> {
        self.pushes_after_run(&[push])
    }

    /// The same after pushes of one box.
    #[inline]
    pub fn pushes_after_run(&mut self, run: &[Push]) -> Result<Option<u32>, Stop> {
        let Some(push) = run.last() else { return Ok(None) };
        self.child.clone_from(&self.parent);
        let (to, side) = (push.to(&self.board.grid), push.direction.opposite());
        Ok(self.matcher.moved(&mut self.child, run[0].from, to, side)?.then(|| self.child.cost()))
    }

    /// The least cost to finish from a state that needs this many pushes.
    pub fn cost(&mut self, state: &State<N>, pushes: u32) -> u64 {
        let State { boxes, pose, .. } = state;
        let mut least = u64::from(pushes) * self.cost.push();
        if let Some(bound) = self.walk_bound.as_ref().filter(|_| pushes > 0) {
            work::charge(3 * self.board.goals.len());
            let steps = bound.steps(boxes.iter(), pose.square);
            self.walk_hits += u64::from(steps > 0);
            least += u64::from(steps) * self.cost.step();
        }
        if pose.gait == Gait::Pushing {
            let waiting =
                (*boxes - self.board.goals).without(self.board.grid.next(pose.square, pose.heading));
            least += waiting.len() as u64 * self.cost.per_waiting_box();
        }
        least
    }

    pub fn report(&self, context: &Context<N>) {
        context.count(Technique::WalkBound, self.walk_hits);
    }
}
