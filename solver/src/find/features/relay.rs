//! A feature-space strategy: a scout works from one end, and a follower from the other heads for what it found.

use sokoban_board::search::work::MICROSECOND;
use sokoban_board::search::{Bits, Board, Mode, Position, work};

use super::aim::aim;
use super::engine::Engine;
use super::pairings::Pairing;
use super::recipe::{Purpose, Recipe};
use crate::Technique;
use crate::find::toolkit::{Break, Runner, Toolkit};
use crate::run::luby::luby;
use crate::search::goal_order::Exits;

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
        Self { scout, follower: None, followed: None, scout_work: 0, follower_work: 0, next_handover: 0 }
    }
}

pub(in crate::find) struct Relay<'a, const N: usize> {
    board: &'a Board<N>,
    /// The follower's direction.
    mode: Mode,
    pairing: Pairing,
    /// How often its strategy has started afresh.
    life: u64,
    rounds: u64,
    round: Round<'a, N>,
}

impl<'a, const N: usize> Relay<'a, N> {
    pub fn new(tools: &mut Toolkit<'a, N>, mode: Mode, pairing: Pairing, life: u64) -> Result<Self, Break> {
        let mut relay =
            Self { board: tools.context.board, mode, pairing, life, rounds: 0, round: Round::new(None) };
        relay.start_round(tools)?;
        Ok(relay)
    }

    fn start_round(&mut self, tools: &mut Toolkit<'a, N>) -> Result<(), Break> {
        self.rounds += 1;
        // A plan is worth finishing, so a planner that is still at work keeps its tree.
        let planner = self.round.scout.take().filter(Engine::is_planner);
        self.round = Round::new(planner);
        self.round.next_handover = self.pairing.first_handover * MICROSECOND;
        if let (None, Some(recipe)) = (&self.round.scout, self.pairing.scout) {
            let mode = self.mode.reversed();
            self.round.scout = Some(self.launch(tools, mode, recipe, &[self.board.targets(mode)])?);
            return Ok(());
        }
        self.hand_over(tools)
    }

    fn launch(
        &self,
        tools: &mut Toolkit<'a, N>,
        mode: Mode,
        recipe: Recipe,
        arrangements: &[Bits<N>],
    ) -> Result<Engine<'a, N>, Break> {
        let context = tools.context;
        let varies = self.pairing.patience.is_some() || self.life > 0;
        let seed = varies.then(|| {
            context.options.seed.rotate_left(32) ^ self.life << 20 ^ (2 * self.rounds + mode as u64)
        });
        let recipe = seed.map_or(recipe, |seed| recipe.varied(seed, context.tunings));
        let exits = match recipe.purpose {
            Purpose::Evacuate(share) => Some(Exits::new(context.distances(mode)?, share, context.deadline)),
            _ => None,
        };
        let mut engine =
            Engine::new(context, mode, recipe, aim(context, mode, &recipe, arrangements, seed)?, exits);
        for root in self.board.roots(mode) {
            engine.start_at(tools, &root)?;
        }
        Ok(engine)
    }

    /// Starts the follower afresh, if the scout has got further since.
    fn hand_over(&mut self, tools: &mut Toolkit<'a, N>) -> Result<(), Break> {
        let round = &mut self.round;
        let score = round.scout.as_ref().and_then(Engine::best_score).unwrap_or(u64::MAX);
        round.next_handover = round.next_handover.max(2 * round.scout_work);
        if round.followed.replace(score) == Some(score) {
            return Ok(());
        }
        if let Some((boxes, player)) = round
            .scout
            .as_ref()
            .filter(|scout| !scout.is_planner())
            .and_then(|scout| scout.best_path().next())
        {
            tools.race.landmarks.add(self.mode.reversed(), Position::new(&self.board.grid, boxes, player));
        }
        let mut arrangements =
            without_stopovers(round.scout.iter().flat_map(Engine::best_path).map(|(boxes, _)| boxes));
        if arrangements.is_empty() {
            arrangements.push(self.board.targets(self.mode));
        }
        tools
            .context
            .count(Technique::PackingPlan, round.scout.as_ref().is_some_and(Engine::is_planner).into());
        round.follower = None;
        self.round.follower = Some(self.launch(tools, self.mode, self.pairing.follower, &arrangements)?);
        Ok(())
    }

    /// One expansion, by the scout or the follower.
    fn expand(&mut self, tools: &mut Toolkit<'a, N>) -> Result<(), Break> {
        let (before, round) = (work::done(), &mut self.round);
        let scouts_turn = round.follower.is_none()
            || round.scout_work * tools.context.tunings.follower_share / 100 <= round.follower_work;
        if let Some(scout) = round.scout.as_mut().filter(|_| scouts_turn) {
            let finished = !scout.step(tools)? || scout.is_done();
            round.scout_work += work::done() - before;
            if finished || round.scout_work >= round.next_handover {
                self.hand_over(tools)?;
            }
            self.round.scout.take_if(|_| finished);
            return Ok(());
        }
        let follower = round.follower.as_mut().ok_or(Break::Dry)?;
        if !follower.step(tools)? {
            if follower.is_exhaustive() {
                return Err(Break::Exhausted(self.mode));
            }
            round.follower = None;
        }
        round.follower_work += work::done() - before;
        Ok(())
    }

    fn best_score(&self) -> Option<u64> {
        self.round.follower.as_ref()?.best_score()
    }
}

impl<'a, const N: usize> Runner<'a, N> for Relay<'a, N> {
    fn step(&mut self, tools: &mut Toolkit<'a, N>) -> Result<bool, Break> {
        let best = self.best_score();
        self.expand(tools)?;
        let patience = self.pairing.patience;
        if patience.is_some_and(|unit| self.round.follower_work > unit * MICROSECOND * luby(self.rounds)) {
            self.start_round(tools)?;
        }
        Ok(self.best_score() != best)
    }

    fn bytes(&self) -> usize {
        self.round.scout.iter().chain(&self.round.follower).map(Engine::bytes).sum()
    }

    fn best(&self) -> Option<(Mode, Position<N>)> {
        let (boxes, player) = self.round.follower.as_ref()?.best_path().next()?;
        Some((self.mode, Position::new(&self.board.grid, boxes, player)))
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
