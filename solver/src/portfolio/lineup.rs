//! Which strategies run, chosen by the level's measured shape, and their shares of the work.

use sokoban_board::search::Mode::{self, Pull, Push};
use sokoban_heuristics::nearest_goals;

use super::Strategy;
use super::greedy::Greedy;
use super::worker::{Break, Worker};
use crate::context::Context;
use crate::features::{Relay, Team};
use crate::{Algorithm, Technique};

/// The fewer ways there are to place the boxes, the more raw speed counts against judgement.
/// Below this many bits the greedy searches get a head start, and above the second they join late.
const TINY_BITS: f64 = 24.0;
const DENSE_BITS: f64 = 44.0;
/// The mean pushes from a box to its nearest goal at which a level counts as having goal rooms.
const FAR: u64 = 3;

/// Boxes times floor squares from which a short-sighted strategy joins, and from which it runs alone.
const MANY_MOVES: usize = 20_000;
const TOO_MANY_MOVES: usize = 200_000;

/// A team with its name and its follower's direction.
type Named = (&'static str, Mode, Team);

const PLAN: Named = ("plan", Push, Team::PLAN);
const TIDY_PLAN: Named = ("tidy plan", Push, Team::TIDY_PLAN);
const REVERSE_PLAN: Named = ("reverse plan", Pull, Team::WARY_PLAN);
const VARIED_PLANS: Named = ("varied plans", Push, Team::VARIED_PLAN);
const LOOSEN: Named = ("loosen", Push, Team::WIDE_LOOSEN);
const REVERSE_LOOSEN: Named = ("reverse loosen", Pull, Team::LOOSEN);
const VARIED_LOOSENING: Named = ("varied loosening", Push, Team::VARIED_LOOSEN);
const VARIED_REVERSE: Named = ("varied reverse", Pull, Team::VARIED_LOOSEN);
const HALFWAY: Named = ("halfway", Push, Team::HALFWAY);

/// The teams in the order in which they join, with their shares. Plans pay where the goals are far.
const FOR_FAR_GOALS: [(Named, u64); 9] = [
    (TIDY_PLAN, 14),
    (REVERSE_PLAN, 10),
    (LOOSEN, 7),
    (PLAN, 7),
    (VARIED_PLANS, 12),
    (VARIED_LOOSENING, 11),
    (REVERSE_LOOSEN, 4),
    (HALFWAY, 3),
    (VARIED_REVERSE, 3),
];
const FOR_NEAR_GOALS: [(Named, u64); 9] = [
    (LOOSEN, 14),
    (PLAN, 12),
    (REVERSE_LOOSEN, 9),
    (HALFWAY, 6),
    (VARIED_LOOSENING, 11),
    (TIDY_PLAN, 5),
    (VARIED_PLANS, 6),
    (VARIED_REVERSE, 5),
    (REVERSE_PLAN, 4),
];

pub(super) struct Entrant {
    pub name: &'static str,
    /// Its part of the work, relative to the others'.
    pub share: u64,
    /// Where its clock starts.
    pub delay: u64,
    mode: Mode,
    /// Without one, it is the greedy search.
    team: Option<Team>,
}

impl Entrant {
    pub fn make<'a, const N: usize>(
        &self,
        worker: &mut Worker<'a, N>,
    ) -> Result<Box<dyn Strategy<'a, N> + 'a>, Break<N>> {
        Ok(match self.team {
            None => Box::new(Greedy::new(worker, self.mode)?),
            Some(team) => Box::new(Relay::new(worker, self.mode, team)?),
        })
    }
}

pub(super) fn choose<const N: usize>(context: &Context<N>) -> Vec<Entrant> {
    let mut lineup = Vec::with_capacity(FOR_FAR_GOALS.len() + 3);
    let moves = context.board.goals.len() * context.board.grid.floor_squares().len();
    if moves > MANY_MOVES {
        lineup.push(Entrant { name: "nearby", share: 10, delay: 0, mode: Push, team: Some(Team::NEARBY) });
    }
    if N > 16 && moves > TOO_MANY_MOVES {
        return lineup;
    }
    let bits = context.arrangement_bits();
    let is_far = bits >= TINY_BITS && nearest_goals(context.board) >= FAR * context.board.goals.len() as u64;
    let (greedy_share, greedy_delay) = match bits {
        ..TINY_BITS => (45, 0),
        ..32.0 => (30, 0),
        ..DENSE_BITS => (16, 0),
        _ => (if is_far { 3 } else { 6 }, 20_000),
    };
    let head_start = if bits < TINY_BITS { 1_500 } else { 0 };
    if context.options.algorithm != Algorithm::Features && context.uses(Technique::Greedy) {
        let greedy =
            Entrant { name: "greedy", share: greedy_share, delay: greedy_delay, mode: Push, team: None };
        let reverse = Entrant {
            name: "reverse greedy",
            share: greedy_share / 3,
            delay: greedy_delay + 100,
            mode: Pull,
            team: None,
        };
        lineup.extend([greedy, reverse]);
    }
    // Setting a strategy up has a cost, so they join one by one: most levels need only the first few.
    for (place, &((name, mode, team), share)) in
        (0..).zip(if is_far { &FOR_FAR_GOALS } else { &FOR_NEAR_GOALS })
    {
        let team = if context.uses(Technique::PackingPlan) { team } else { team.without_planner() };
        lineup.push(Entrant { name, share, delay: head_start + place * 3_000, mode, team: Some(team) });
    }
    lineup
}
