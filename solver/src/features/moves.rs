//! The moves of feature search: one box taken any distance, each with the features it leads to.

use sokoban_board::Direction;
use sokoban_board::search::{Bits, Grid, Mode, Position, Square};
use sokoban_heuristics::{Aim, Features, Gauge};

use super::exits::Exits;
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
        exits.survey(grid, position)?;
    }
    let forced = (exits.is_none() && context.uses(Technique::PiCorrals))
        .then(|| detector.forced_boxes(position))
        .flatten();
    worker.forced += u64::from(forced.is_some());
    let movable = Bits::union(position.movable(grid, mode, live));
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
