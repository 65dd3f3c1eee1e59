//! A* for fewest pushes, on a bound that learns penalties for patterns of boxes.
//!
//! Several tasks share their penalties, and each has a tree of its own. All but the first try pushes in a random order.

mod exchange;
mod openings;
mod rank;
#[cfg(test)]
mod tests;
mod zone_table;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use sokoban_board::search::work::MICROSECOND;
use sokoban_board::search::{Mode, Position, Push, work};
use sokoban_heuristics::UNREACHABLE;

use self::exchange::Exchange;
use self::openings::{Opening, Openings};
use self::rank::Rank;
use self::zone_table::ZoneTable;
use super::endgame::Endgame;
use crate::Technique;
use crate::run::budget::{Meter, Reservation, Stop};
use crate::run::random::Random;
use crate::run::scheduler::{Step, Task};
use crate::search::cost::Cost;
use crate::search::goal_order::Packer;
use crate::search::relaxation::{Judgement, Relaxation, Sum};
use crate::search::{Estimator, Node, Problem, State, Successors, Tree};

/// Microseconds of work for which it has its early share.
const EARLY_WORK: u64 = 40_000;
/// While the start's bound rises and is within so many pushes of the best solution, it has this share.
const REACH_GAP: u64 = 60;
const REACH_SHARE: u64 = 50;
/// Its share is so many times the near one when one more rise of the start's bound would end the search.
const LAST_RISE_FACTOR: u64 = 3;
/// Positions for the detours of reaching the goals, for each of filling them.
const OPENING_PER_ENDGAME: i64 = 2;

/// The bits for each of the three counts in a node's cost.
const COUNT_BITS: u32 = 21;

/// A node's cost holds its pushes, their detours on the way to the goals, and those among the goals.
fn split(cost: u64) -> [u32; 3] {
    [2, 1, 0].map(|place| (cost >> (place * COUNT_BITS)) as u32 & ((1 << COUNT_BITS) - 1))
}

/// What to do with a node that was taken from the queue.
enum Decision {
    /// The easier game fits its bound, and may begin with this push.
    Expand { advice: Option<Push> },
    /// It has been queued again.
    Wait,
}

pub(super) struct PatternProof<'a, const N: usize> {
    problem: Problem<'a, N>,
    tree: Tree<'a, N>,
    successors: Successors<'a, N>,
    estimator: Estimator<'a, N>,
    relaxation: Relaxation<'a, N>,
    openings: Openings<N>,
    packer: Packer<'a, N>,
    memory: Reservation<'a>,
    /// The matching bound of the start.
    base: u32,
    /// The least that any solution costs besides its pushes.
    walking: u64,
    /// Until it has proved all that it can.
    endgame: Option<Endgame<'a, N>>,
    endgame_detour: u32,
    /// How far the endgame is ahead of its share of the nodes.
    endgame_lead: i64,
    /// It takes the endgame's place.
    zone_table: Option<ZoneTable<'a, N>>,
    /// How much more work it has had than the tree, since it last had to grow.
    zone_table_lead: i64,
    /// What the start's penalties add up to.
    opening_detour: u32,
    exchange: Exchange<N>,
    /// The first task has none.
    random: Option<Random>,
    /// The pushes that it has proved.
    proved: u32,
    /// The pushes of the best solution. Only nodes whose bound is below them are kept.
    ceiling: u32,
    /// The node with the most pushes that was expanded in this time slice.
    deepest: Option<(u32, u32)>,
}

impl<'a, const N: usize> PatternProof<'a, N> {
    /// Tasks that share their penalties. There are fewer if a limit is reached.
    pub fn team(problem: Problem<'a, N>, size: usize) -> impl Iterator<Item = Self> {
        Exchange::among(size).map_while(move |exchange| Self::new(problem, exchange).ok())
    }

    fn new(problem: Problem<'a, N>, exchange: Exchange<N>) -> Result<Self, Stop> {
        let context = problem.context;
        let (board, budget) = (context.board, context.budget);
        let (mut relaxation, base) = Relaxation::of_start(context)?;
        let mut endgame = Endgame::new(context, &relaxation);
        let seed = context.options.seed.rotate_left(32) ^ exchange.number as u64;
        let mut random = (exchange.number > 0).then(|| Random::seed_from_u64(seed));
        if let Some(random) = &mut random {
            relaxation.activity.scramble(random);
            endgame.relaxation.activity.scramble(random);
        }
        let (estimator, successors) =
            (Estimator::new(context, Cost::PushesAlone)?, Successors::new(context, Cost::PushesAlone));
        let mut tree = Tree::new(budget, context.options.memory_limit / 4, successors.start());
        tree.open(Tree::<N>::ROOT, (base.into(), Rank::after(0).0));
        let start = State::new(board.start.boxes, problem.incumbent.cost.start(board.player));
        let walking = Estimator::new(context, problem.incumbent.cost)?.cost(&start, base)
            - u64::from(base) * problem.incumbent.cost.push();
        let (packer, memory) =
            (Packer::new(board, &relaxation.detours, context.deadline), budget.reservation());
        Ok(Self {
            problem,
            tree,
            successors,
            estimator,
            openings: Openings::new(relaxation.ends, context.options.memory_limit / 16 / exchange.tasks()),
            relaxation,
            packer,
            memory,
            base,
            walking,
            endgame: Some(endgame),
            exchange,
            random,
            proved: base,
            ceiling: u32::MAX,
            zone_table: None,
            zone_table_lead: 0,
            endgame_detour: 0,
            opening_detour: 0,
            endgame_lead: 0,
            deepest: None,
        })
    }

    /// The least detour of a solution through a node, apart from the penalties that its position holds.
    fn detour(&self, state: &State<N>, cost: u64) -> u32 {
        let ([_, on_the_way, spent], player) = (split(cost), state.pose.square);
        let among_goals =
            self.zone_table.as_ref().map_or(spent, |table| table.detour(state.boxes, player, spent));
        on_the_way + among_goals.max(self.endgame_detour)
    }

    /// The least pushes of a solution with at least this detour.
    fn pushes_with(&self, detour: u32) -> u32 {
        self.base + detour.next_multiple_of(2)
    }

    /// Queues the position after a push. Gives its node, unless it can lead to no better solution.
    fn add(
        &mut self,
        parent: u32,
        position: &Position<N>,
        push: Push,
        bound: u32,
        is_deferred: bool,
    ) -> Result<Option<u32>, Stop> {
        let detour = self.relaxation.detours.of(push);
        let Some(state) = self.successors.after(position, push).filter(|_| detour != UNREACHABLE) else {
            return Ok(None);
        };
        let place = if self.relaxation.ends.contains(push.from) { 0 } else { COUNT_BITS };
        let cost = self.tree.node(parent).cost + (1 << (2 * COUNT_BITS)) + (u64::from(detour) << place);
        let bound = bound.max(self.pushes_with(self.detour(&state, cost)));
        if bound >= self.ceiling {
            return Ok(None);
        }
        let (child, is_new) = self.tree.offer(state, cost, (parent, push))?;
        if is_new {
            let rank = Rank::after(split(cost)[0]);
            self.open(child, bound, if is_deferred { rank.deferred() } else { rank });
        }
        Ok(Some(child))
    }

    fn open(&mut self, number: u32, bound: u32, rank: Rank) {
        self.tree.open(number, (bound.into(), rank.0));
    }

    /// Follows a trip to a goal, if the position has a harmless one.
    fn pack(&mut self, mut number: u32, mut position: Position<N>, bound: u32) -> Result<bool, Stop> {
        let ([pushes, on_the_way, spent], grid) =
            (split(self.tree.node(number).cost), &self.problem.context.board.grid);
        let mut fits = |route: &[Push]| {
            let last = route[route.len() - 1];
            let boxes = position.boxes.without(route[0].from).with(last.to(grid));
            let fits_zone = |table: &ZoneTable<N>| {
                self.base + on_the_way + table.detour(boxes, last.from, spent) <= bound
            };
            // A trip only orders the search, so missing one at the deadline does no harm.
            self.zone_table.as_ref().is_none_or(fits_zone)
                && matches!(self.estimator.pushes_after_run(route), Ok(Some(left)) if pushes + route.len() as u32 + left <= bound)
        };
        let Some(route) = self.packer.trip(&self.relaxation.detours, &position, &mut fits) else {
            return Ok(false);
        };
        for (at, &push) in route.iter().enumerate() {
            let is_deferred = at + 1 < route.len();
            let Some(child) = self.add(number, &position, push, bound, is_deferred)? else {
                return Ok(false);
            };
            (number, position) = (child, position.after(grid, Mode::Push, push));
        }
        Ok(true)
    }

    fn decide(
        &mut self,
        meter: &mut Meter,
        number: u32,
        position: &Position<N>,
        (bound, rank): (u32, Rank),
    ) -> Result<Decision, Stop> {
        let node = self.tree.node(number);
        let detour = self.detour(&node.state, node.cost);
        let (key, opening) = self.openings.find(&self.problem.context.board.grid, position);
        // More may have been proved or visited since the node was queued.
        let due = (bound.max(self.pushes_with(detour)).max(self.proved), rank.visited(opening.visits));
        if due != (bound, rank) {
            self.open(number, due.0, due.1);
            return Ok(Decision::Wait);
        }
        let allowance = bound - self.base - detour;
        let judgement = match opening.fits <= allowance {
            true => Judgement::Fits(opening.advice),
            false => self.relaxation.judge(meter, position, allowance)?,
        };
        match judgement {
            Judgement::Fits(advice) => {
                let (visits, fits) = (opening.visits.saturating_add(1), opening.fits.min(allowance));
                self.openings.insert(key, Opening { visits, fits, advice });
                return Ok(Decision::Expand { advice });
            }
            Judgement::Needs(Sum { detour: more, .. }) => {
                if number == Tree::<N>::ROOT {
                    self.opening_detour = self.opening_detour.max(more);
                }
                self.open(number, self.pushes_with(detour + more), rank);
            }
            Judgement::Undecided => self.open(number, bound, rank),
        }
        Ok(Decision::Wait)
    }

    fn expand(&mut self, meter: &mut Meter, number: u32, (bound, rank): (u32, Rank)) -> Result<(), Stop> {
        let node: Node<N> = *self.tree.node(number);
        let (pushes, position) = (split(node.cost)[0], self.successors.position(&node.state));
        let Decision::Expand { advice } = self.decide(meter, number, &position, (bound, rank))? else {
            return Ok(());
        };
        if self.successors.inspect(&node)?.is_none() || self.estimator.enter(&position)?.is_none() {
            return Ok(());
        }
        self.deepest = self.deepest.max(Some((pushes, number)));
        if !rank.is_deferred() && self.pack(number, position, bound)? {
            self.open(number, bound, rank.deferred());
            return Ok(());
        }
        self.successors.list(&position, node.state.pose, position.boxes);
        let mut children = Vec::new();
        while let Some((push, _)) = self.successors.next()? {
            meter.generated += 1;
            children
                .extend(self.estimator.pushes_after(push)?.map(|left| (push, bound.max(pushes + 1 + left))));
        }
        self.random.iter_mut().for_each(|random| children.shuffle(random));
        // The newest comes first among equals.
        children.sort_by_key(|&(push, _)| Some(push) == advice);
        children
            .into_iter()
            .try_for_each(|(push, bound)| self.add(number, &position, push, bound, false).map(drop))
    }

    /// Tries to raise the endgame's detour. Once it cannot, the zone table takes over.
    fn advance_endgame(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let Some(endgame) = self.endgame.as_mut().filter(|_| self.endgame_lead <= 0) else { return Ok(()) };
        let (context, before) = (self.problem.context, meter.nodes);
        self.exchange.trade(Mode::Pull, &mut endgame.relaxation);
        let goes_on = endgame.advance(meter)?;
        self.exchange.trade(Mode::Pull, &mut endgame.relaxation);
        self.endgame_detour = endgame.detour();
        self.endgame_lead += OPENING_PER_ENDGAME * (meter.nodes - before) as i64;
        if let Some(endgame) = self.endgame.take_if(|_| !goes_on) {
            let most_bytes = context.options.memory_limit / 8 / self.exchange.tasks();
            self.zone_table = ZoneTable::new(context, self.relaxation.ends, endgame, most_bytes).ok();
        }
        Ok(())
    }

    /// Grows the zone table, if that may prune more and it has had no more work than the tree. Says whether.
    fn grow_zone_table(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let slack = self.proved.saturating_sub(self.base + self.opening_detour);
        let is_wanted = self.tree.len() > self.problem.context.tunings.zone_table_nodes;
        match self.zone_table.as_mut().filter(|table| is_wanted && table.could_exceed(slack)) {
            Some(_) if self.zone_table_lead > 0 => return Ok(false),
            Some(table) => {
                let before = work::done();
                table.grow(meter)?;
                self.zone_table_lead += (work::done() - before) as i64;
                return Ok(true);
            }
            None => self.zone_table_lead = 0,
        }
        Ok(false)
    }

    fn reserve(&mut self) -> Result<(), Stop> {
        let bytes = self.relaxation.bytes()
            + self.openings.bytes()
            + self.packer.bytes()
            + self.endgame.as_ref().map_or(0, Endgame::bytes)
            + self.zone_table.as_ref().map_or(0, ZoneTable::bytes);
        let fits = bytes <= self.problem.context.options.memory_limit / 4 / (1 + self.exchange.number);
        self.memory.resize(if fits { bytes + self.exchange.bytes() } else { usize::MAX })
    }
}

impl<'a, const N: usize> Task<Meter<'a>> for PatternProof<'a, N> {
    fn name(&self) -> &'static str {
        "patterns"
    }

    /// Past the start, it raises the bound far less often.
    fn share(&mut self, work: u64) -> u64 {
        let (tunings, incumbent) = (self.problem.context.tunings, self.problem.incumbent);
        if let Some((_, number)) = self.deepest.take() {
            *incumbent.proof_line() = self.tree.path(number);
        }
        let [best, bound] = [incumbent.value(), incumbent.bound()].map(|cost| incumbent.cost.primary(cost));
        match incumbent.cost {
            Cost::PushesThenMoves if self.tree.len() == 1 && best <= bound + 2 => {
                tunings.pattern_near_share * LAST_RISE_FACTOR
            }
            // Little is left to save, and a proof may be close.
            Cost::PushesThenMoves if best <= bound + tunings.pattern_near_gap => tunings.pattern_near_share,
            Cost::PushesThenMoves if work < EARLY_WORK * MICROSECOND => tunings.proof_early_share,
            Cost::PushesThenMoves if self.tree.len() == 1 && best <= bound + REACH_GAP => REACH_SHARE,
            Cost::PushesThenMoves if self.tree.len() == 1 => tunings.pattern_start_share,
            Cost::PushesThenMoves => tunings.pattern_late_share,
            _ => 1,
        }
    }

    fn step(&mut self, meter: &mut Meter<'a>) -> Result<Step, Stop> {
        let Problem { context, incumbent } = self.problem;
        self.ceiling = incumbent.best().pushes.len() as u32;
        let walking = self.walking;
        let prove = |pushes: u64| incumbent.raise(pushes * incumbent.cost.push() + walking);
        meter.expand()?;
        self.reserve()?;
        if self.grow_zone_table(meter)? {
            return Ok(Step::Worked);
        }
        self.exchange.trade(Mode::Push, &mut self.relaxation);
        self.advance_endgame(meter)?;
        self.proved = self.proved.max(self.pushes_with(self.opening_detour + self.endgame_detour));
        prove(self.proved.into());
        let Some(((bound, rank), number)) =
            self.tree.pop().filter(|&((bound, _), _)| bound < self.ceiling.into())
        else {
            prove(self.ceiling.into());
            return Ok(Step::Retired);
        };
        self.proved = self.proved.max(bound as u32);
        prove(bound);
        if self.tree.node(number).state.boxes == context.board.goals {
            incumbent.offer(context, self.tree.path(number), Some(self.name()))?;
            return Ok(Step::Retired);
        }
        let (nodes, work) = (meter.nodes, work::done());
        self.expand(meter, number, (bound as u32, Rank(rank)))?;
        self.endgame_lead -= 1 + (meter.nodes - nodes) as i64;
        self.zone_table_lead -= (work::done() - work) as i64;
        Ok(Step::Worked)
    }

    fn report(&self) {
        self.successors.report(self.problem.context);
        self.problem.context.count(Technique::PatternSearch, self.relaxation.penalties().len().into());
        let figures = [
            ("matching bound", self.base),
            ("opening detour", self.opening_detour),
            ("endgame detour", self.endgame_detour),
        ];
        self.problem.context.stats.lock().figures.extend(figures.map(|(name, figure)| (name, figure.into())));
    }
}
