//! Which strategies run, chosen by the level's measured shape, and their shares of the work.

use sokoban_board::search::Mode::{self, Pull, Push};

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

/// Boxes times floor squares from which a short-sighted strategy joins, and from which it runs alone.
const MANY_MOVES: usize = 20_000;
const TOO_MANY_MOVES: usize = 200_000;

/// In the order in which they join, each with its name, its follower's direction, and its early and late share.
/// A plan mostly works soon or not at all, while the other strategies keep their chances.
const TEAMS: [(&str, Mode, Team, [u64; 2]); 9] = [
    ("tidy plan", Push, Team::TIDY_PLAN, [14, 5]),
    ("reverse plan", Pull, Team::WARY_PLAN, [10, 8]),
    ("loosen", Push, Team::WIDE_LOOSEN, [9, 16]),
    ("plan", Push, Team::PLAN, [7, 4]),
    ("varied plans", Push, Team::VARIED_PLAN, [10, 8]),
    ("varied loosening", Push, Team::VARIED_LOOSEN, [8, 11]),
    ("reverse loosen", Pull, Team::LOOSEN, [5, 6]),
    ("halfway", Push, Team::HALFWAY, [4, 4]),
    ("varied reverse", Pull, Team::VARIED_LOOSEN, [3, 3]),
];

pub(super) struct Entrant {
    pub name: &'static str,
    /// Its part of the work, relative to the others': early in the search, and late.
    pub shares: [u64; 2],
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

/// For a level whose boxes can be arranged in two to the power of `bits` ways.
pub(super) fn choose<const N: usize>(context: &Context<N>, bits: f64) -> Vec<Entrant> {
    let mut lineup = Vec::with_capacity(TEAMS.len() + 3);
    let moves = context.board.goals.len() * context.board.grid.floor_squares().len();
    if moves > MANY_MOVES {
        lineup.push(Entrant {
            name: "nearby",
            shares: [10; 2],
            delay: 0,
            mode: Push,
            team: Some(Team::NEARBY),
        });
    }
    if N > 16 && moves > TOO_MANY_MOVES {
        return lineup;
    }
    let (shares, delay) = match bits {
        ..TINY_BITS => ([45; 2], 0),
        ..DENSE_BITS => ([21, 36], 0),
        _ => ([3; 2], 20_000),
    };
    let head_start = if bits < TINY_BITS { 1_500 } else { 0 };
    if context.options.algorithm != Algorithm::Features && context.uses(Technique::Greedy) {
        let greedy = Entrant { name: "greedy", shares, delay, mode: Push, team: None };
        let reverse = Entrant {
            name: "reverse greedy",
            shares: shares.map(|share| share / 3),
            delay: delay + 100,
            mode: Pull,
            team: None,
        };
        lineup.extend([greedy, reverse]);
    }
    // Setting a strategy up has a cost, so they join one by one: most levels need only the first few.
    for (place, (name, mode, team, shares)) in (0..).zip(TEAMS) {
        let team = if context.uses(Technique::PackingPlan) { team } else { team.without_planner() };
        lineup.push(Entrant { name, shares, delay: head_start + place * 3_000, mode, team: Some(team) });
    }
    lineup
}
