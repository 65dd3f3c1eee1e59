//! A feature-space strategy: a scout works from one end, and a follower from the other heads for what it found.

use sokoban_board::search::{Bits, Board, Mode, Position};

use super::aim::aim;
use super::engine::Engine;
use super::exits::Exits;
use super::recipe::{Purpose, Recipe};
use crate::Technique;
use crate::budget::Stop;
use crate::luby::luby;
use crate::portfolio::{Break, Strategy, Worker};

/// The scout's work before a follower first starts on an unfinished result.
const FIRST_HANDOVER: u64 = 20_000;
/// The follower's work for each unit of the scout's.
const FOLLOWER_SHARE: u64 = 2;

#[derive(Clone, Copy)]
pub(crate) struct Team {
    pub scout: Option<Recipe>,
    pub follower: Recipe,
    /// The follower's work after which both start afresh with varied recipes: the unit of a Luby sequence.
    pub patience: Option<u64>,
}

/// One start of a relay.
struct Round<'a, const N: usize> {
    scout: Option<Engine<'a, N>>,
    follower: Option<Engine<'a, N>>,
    /// The scout's score that the follower is heading for.
    followed: Option<u64>,
    scout_work: u64,
    follower_work: u64,
    /// The scout's work at which the follower may next be given a new aim.
    next_handover: u64,
}

impl<'a, const N: usize> Round<'a, N> {
    fn new(scout: Option<Engine<'a, N>>) -> Self {
        Self {
            scout,
            follower: None,
            followed: None,
            scout_work: 0,
            follower_work: 0,
            next_handover: FIRST_HANDOVER,
        }
    }
}

pub(crate) struct Relay<'a, const N: usize> {
    board: &'a Board<N>,
    /// The follower's direction.
    mode: Mode,
    team: Team,
    rounds: u64,
    round: Round<'a, N>,
}

impl<'a, const N: usize> Relay<'a, N> {
    pub fn new(worker: &mut Worker<'a, N>, mode: Mode, team: Team) -> Result<Self, Break<N>> {
        let mut relay = Self { board: worker.context.board, mode, team, rounds: 0, round: Round::new(None) };
        relay.start_round(worker)?;
        Ok(relay)
    }

    fn start_round(&mut self, worker: &mut Worker<'a, N>) -> Result<(), Break<N>> {
        self.rounds += 1;
        // A plan is worth finishing, so a planner that is still at work keeps its tree.
        let planner = self.round.scout.take().filter(Engine::is_planner);
        self.round = Round::new(planner);
        if let (None, Some(recipe)) = (&self.round.scout, self.team.scout) {
            let mode = self.mode.reversed();
            self.round.scout = Some(self.launch(worker, mode, recipe, &[self.board.targets(mode)])?);
            return Ok(());
        }
        self.hand_over(worker)
    }

    fn launch(
        &self,
        worker: &mut Worker<'a, N>,
        mode: Mode,
        recipe: Recipe,
        arrangements: &[Bits<N>],
    ) -> Result<Engine<'a, N>, Break<N>> {
        let context = worker.context;
        let seed = self
            .team
            .patience
            .map(|_| context.options.seed.rotate_left(32) ^ (2 * self.rounds + mode as u64));
        let recipe = seed.map_or(recipe, |seed| recipe.varied(seed));
        let exits = match recipe.purpose {
            Purpose::Evacuate(share) => Some(Exits::new(context.distances(mode)?, share)),
            _ => None,
        };
        let mut engine = Engine::new(mode, recipe, aim(worker, mode, &recipe, arrangements, seed)?, exits);
        for root in self.board.roots(mode) {
            engine.start_at(worker, &root)?;
        }
        Ok(engine)
    }

    /// Starts the follower afresh, if the scout has got further since.
    fn hand_over(&mut self, worker: &mut Worker<'a, N>) -> Result<(), Break<N>> {
        let round = &mut self.round;
        let score = round.scout.as_ref().and_then(Engine::best_score).unwrap_or(u64::MAX);
        round.next_handover = round.next_handover.max(2 * round.scout_work);
        if round.followed.replace(score) == Some(score) {
            return Ok(());
        }
        let mut arrangements =
            without_stopovers(round.scout.iter().flat_map(Engine::best_path).map(|(boxes, _)| boxes));
        if arrangements.is_empty() {
            arrangements.push(self.board.targets(self.mode));
        }
        worker
            .context
            .count(Technique::PackingPlan, round.scout.as_ref().is_some_and(Engine::is_planner).into());
        round.follower = None;
        self.round.follower = Some(self.launch(worker, self.mode, self.team.follower, &arrangements)?);
        Ok(())
    }

    /// One expansion, by the scout or the follower.
    fn step(&mut self, worker: &mut Worker<'a, N>) -> Result<(), Break<N>> {
        let (before, round) = (worker.work(), &mut self.round);
        let scouts_turn =
            round.follower.is_none() || round.scout_work * FOLLOWER_SHARE <= round.follower_work;
        if let Some(scout) = round.scout.as_mut().filter(|_| scouts_turn) {
            let finished = !scout.step(worker)? || scout.is_done();
            round.scout_work += worker.work() - before;
            if finished || round.scout_work >= round.next_handover {
                self.hand_over(worker)?;
            }
            self.round.scout.take_if(|_| finished);
            return Ok(());
        }
        let follower = round.follower.as_mut().ok_or(Break::Dry)?;
        if !follower.step(worker)? {
            if follower.is_exhaustive() {
                return Err(Stop::Unsolvable.into());
            }
            round.follower = None;
        }
        round.follower_work += worker.work() - before;
        Ok(())
    }

    fn best_score(&self) -> Option<u64> {
        self.round.follower.as_ref()?.best_score()
    }
}

impl<'a, const N: usize> Strategy<'a, N> for Relay<'a, N> {
    fn run(&mut self, worker: &mut Worker<'a, N>, until: u64) -> Result<bool, Break<N>> {
        let best = self.best_score();
        while worker.work() < until {
            self.step(worker)?;
            if self.team.patience.is_some_and(|unit| self.round.follower_work > unit * luby(self.rounds)) {
                self.start_round(worker)?;
            }
        }
        Ok(self.best_score() != best)
    }

    fn bytes(&self) -> usize {
        self.round.scout.iter().chain(&self.round.follower).map(Engine::bytes).sum()
    }

    fn best(&self) -> Option<Position<N>> {
        let forward = if self.mode == Mode::Push { &self.round.follower } else { &None };
        forward
            .as_ref()?
            .best_path()
            .next()
            .map(|(boxes, player)| Position::new(&self.board.grid, boxes, player))
    }
}

/// Leaves out each arrangement in which a box only pauses between two of its own moves.
fn without_stopovers<const N: usize>(path: impl Iterator<Item = Bits<N>>) -> Vec<Bits<N>> {
    let mut arrangements: Vec<Bits<N>> = Vec::new();
    for boxes in path {
        while let [.., before, _] = arrangements[..]
            && (boxes - before).len() <= 1
        {
            arrangements.pop();
        }
        if arrangements.last() != Some(&boxes) {
            arrangements.push(boxes);
        }
    }
    arrangements
}
