//! The moves of feature search: one box taken any distance, each with the features it leads to.

use sokoban_board::Direction;
use sokoban_board::search::{Arrival, Bits, Grid, Mode, Position, Square};
use sokoban_heuristics::{Aim, Distances, Exchanges, Features, Gauge, UNREACHABLE};

use super::recipe::Recipe;
use crate::Technique;
use crate::portfolio::{Link, Worker};

/// How many boxes a short-sighted search tries, and from how many squares it pushes each on.
const NEARBY_BOXES: usize = 8;
const NEARBY_REACH: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BoxMove {
    pub from: Square,
    pub to: Square,
    /// The side of the box where the player ends.
    pub side: Direction,
    /// Whether the box then leaves the board.
    pub leaves: bool,
}

impl BoxMove {
    pub fn link(self, player_before: Square) -> Link {
        Link { from: self.from, to: self.to, player_before }
    }

    #[inline]
    pub fn boxes_after<const N: usize>(self, boxes: Bits<N>) -> Bits<N> {
        if self.leaves { boxes.without(self.from) } else { boxes.without(self.from).with(self.to) }
    }

    #[inline]
    pub fn player_after<const N: usize>(self, grid: &Grid<N>) -> Square {
        grid.next(self.to, self.side)
    }

    #[inline]
    pub fn apply<const N: usize>(self, grid: &Grid<N>, boxes: Bits<N>, box_key: u64) -> Position<N> {
        let boxes = self.boxes_after(boxes);
        let box_key = box_key ^ grid.box_key(self.from) ^ if self.leaves { 0 } else { grid.box_key(self.to) };
        Position { boxes, area: grid.area(self.player_after(grid), boxes), box_key }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub(super) score: u64,
    pub(super) action: BoxMove,
    pub(super) features: Features,
}

/// How boxes leave the board, in a search that evacuates it.
pub(super) struct Exits<'a, const N: usize> {
    distances: &'a Distances,
    /// The percentage of a lone box's open targets that a box must reach to leave.
    share: u8,
    /// The targets that boxes have left by.
    pub used: Bits<N>,
    exchanges: Exchanges,
}

impl<'a, const N: usize> Exits<'a, N> {
    pub fn new(distances: &'a Distances, share: u8) -> Self {
        Self { distances, share, used: Bits::EMPTY, exchanges: Exchanges::default() }
    }

    /// The farthest open target by which a box can leave so that the rest can still be matched.
    /// A box that reaches few of them is not yet out in the open, and stays.
    fn find<'b>(&mut self, targets: Bits<N>, arrivals: &'b [Arrival]) -> Option<&'b Arrival> {
        let (open, distances) = (targets - self.used, self.distances);
        let row = |at: &Arrival| distances.row(distances.stance(at.square, at.side));
        let reached: Bits<N> = arrivals.iter().map(|arrival| arrival.square).collect();
        let alone = targets
            .iter()
            .zip(row(&arrivals[0]))
            .filter(|&(target, &distance)| distance != UNREACHABLE && open.contains(target));
        if 100 * (reached & open).len() < usize::from(self.share) * alone.count() {
            return None;
        }
        self.exchanges.lift(distances, arrivals[0].square);
        arrivals.iter().rfind(|at| open.contains(at.square) && self.exchanges.cost_with(row(at)).is_some())
    }
}

fn some_of<const N: usize>(boxes: Bits<N>, targets: Bits<N>) -> Bits<N> {
    (boxes - targets).iter().chain(boxes & targets).take(NEARBY_BOXES).collect()
}

/// Fills the worker's candidates, and gives the position's own features unless it is hopeless.
pub(super) fn list_moves<const N: usize>(
    worker: &mut Worker<N>,
    mode: Mode,
    recipe: &Recipe,
    aim: &Aim<N>,
    gauge: &mut Gauge<N>,
    mut exits: Option<&mut Exits<N>>,
    position: &Position<N>,
) -> Option<Features> {
    let Worker { context, obstacles, travel, candidates, .. } = worker;
    let (grid, detector) = (&context.board.grid, &worker.detectors[mode as usize]);
    let (live, targets) = (detector.live(), context.board.targets(mode));
    candidates.clear();
    obstacles.set_boxes(position.boxes);
    let own = gauge.survey(grid, aim, obstacles, position)?;
    if let Some(exits) = &mut exits {
        exits.exchanges.survey(grid, exits.distances, [position.boxes, exits.used], position.player())?;
    }
    let forced = (exits.is_none() && context.uses(Technique::PiCorrals))
        .then(|| detector.forced_boxes(position))
        .flatten();
    worker.forced += u64::from(forced.is_some());
    let movable = position.movable(grid, mode, live).into_iter().fold(Bits::EMPTY, |all, boxes| all | boxes);
    let resting =
        if exits.is_some() { position.boxes & targets & grid.spread(position.area) } else { Bits::EMPTY };
    let mut effort = 0;
    let boxes = movable & forced.unwrap_or(grid.floor) | resting;
    let (boxes, reach) =
        if recipe.short_sighted { (some_of(boxes, targets), NEARBY_REACH) } else { (boxes, usize::MAX) };
    for from in boxes {
        obstacles.lift(from);
        let arrivals = travel.explore_nearby(
            obstacles,
            mode,
            [(from, grid.sides_in(from, &position.area))],
            |to| live.contains(to),
            reach,
        );
        let without = gauge.lift(aim, obstacles, from, arrivals[0].placement);
        effort += 12 + arrivals.len();
        if let Some(exit) = exits.as_mut().and_then(|exits| exits.find(targets, arrivals)) {
            let action = BoxMove { from, to: exit.square, side: exit.side, leaves: true };
            candidates.push(Candidate { score: recipe.score(&without), action, features: without });
            continue;
        }
        for arrival in &arrivals[1..] {
            if let Some(features) = gauge.at(aim, arrival) {
                let action = BoxMove { from, to: arrival.square, side: arrival.side, leaves: false };
                candidates.push(Candidate { score: recipe.score(&features), action, features });
            }
        }
    }
    let matched = if aim.distances.is_some() || exits.is_some() { targets.len() as u64 } else { 0 };
    worker.effort += 10 + effort as u64 / 3 + matched * matched / 8;
    worker.meter.generated += candidates.len() as u64;
    Some(own)
}
