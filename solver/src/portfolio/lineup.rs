//! Which strategies run, chosen by the level's measured shape, and their shares of the work.

use sokoban_board::search::Mode::{self, Pull, Push};

use super::Strategy;
use super::greedy::Greedy;
use super::worker::{Break, Worker};
use crate::features::{Relay, Team};
use crate::{Algorithm, Technique};

/// The fewer ways there are to place the boxes, the more raw speed counts against judgement.
/// Below this many bits the greedy searches get half the work, and below the second a head start.
const DENSE_BITS: f64 = 44.0;
const TINY_BITS: f64 = 24.0;

/// Boxes times floor squares from which a short-sighted strategy joins, and from which it runs alone.
const MANY_MOVES: usize = 20_000;
const TOO_MANY_MOVES: usize = 200_000;

/// Each with its name, its follower's direction, and its share.
const TEAMS: [(&str, Mode, Team, u64); 9] = [
    ("plan", Push, Team::PLAN, 8),
    ("loosen", Push, Team::WIDE_LOOSEN, 10),
    ("reverse plan", Pull, Team::WARY_PLAN, 8),
    ("varied plans", Push, Team::VARIED_PLAN, 14),
    ("varied loosening", Push, Team::VARIED_LOOSEN, 12),
    ("tidy plan", Push, Team::TIDY_PLAN, 5),
    ("reverse loosen", Pull, Team::LOOSEN, 6),
    ("halfway", Push, Team::HALFWAY, 4),
    ("varied reverse", Pull, Team::VARIED_LOOSEN, 4),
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

pub(super) fn choose<const N: usize>(worker: &Worker<N>) -> Vec<Entrant> {
    let context = worker.context;
    let mut lineup = Vec::with_capacity(TEAMS.len() + 3);
    let moves = context.board.goals.len() * context.board.grid.floor_squares().len();
    if moves > MANY_MOVES {
        lineup.push(Entrant { name: "nearby", share: 10, delay: 0, mode: Push, team: Some(Team::NEARBY) });
    }
    if N > 16 && moves > TOO_MANY_MOVES {
        return lineup;
    }
    let bits = arrangement_bits(worker);
    let (greedy_share, greedy_delay) = if bits < DENSE_BITS { (45, 0) } else { (6, 20_000) };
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
    for (place, (name, mode, team, share)) in (0..).zip(TEAMS) {
        let team = if context.uses(Technique::PackingPlan) { team } else { team.without_planner() };
        lineup.push(Entrant { name, share, delay: head_start + place * 3_000, mode, team: Some(team) });
    }
    lineup
}

/// The base-2 logarithm of the number of ways to put the boxes on live squares.
fn arrangement_bits<const N: usize>(worker: &Worker<N>) -> f64 {
    let (squares, boxes) = (worker.detectors[Push as usize].live().len(), worker.context.board.goals.len());
    (0..boxes).map(|placed| ((squares - placed) as f64 / (placed + 1) as f64).log2()).sum()
}
