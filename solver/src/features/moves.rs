//! The moves of feature search: one box taken any distance, each with the features it leads to.

use sokoban_board::Direction;
use sokoban_board::search::{Bits, Grid, Mode, Position, Square};
use sokoban_heuristics::{Aim, Distances, Exchanges, Feature, Features, UNREACHABLE};

use super::recipe::{Purpose, Recipe};
use crate::Technique;
use crate::portfolio::Worker;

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
    pub(super) steps: u16,
}

/// The targets that boxes have left the board by, in a search that evacuates it.
pub(super) struct Exits<'a, const N: usize> {
    pub distances: &'a Distances,
    pub used: Bits<N>,
    pub exchanges: Exchanges,
}

/// Fills the worker's candidates, and gives the position's own features unless it is hopeless.
pub(super) fn list_moves<const N: usize>(
    worker: &mut Worker<N>,
    mode: Mode,
    recipe: &Recipe,
    aim: &Aim<N>,
    mut exits: Option<&mut Exits<N>>,
    position: &Position<N>,
) -> Option<Features> {
    let Worker { context, obstacles, travel, gauge, candidates, .. } = worker;
    let (grid, detector) = (&context.board.grid, &worker.detectors[mode as usize]);
    let (live, targets) = (detector.live(), context.board.targets(mode));
    candidates.clear();
    obstacles.set_boxes(position.boxes);
    let own = gauge.survey(grid, aim, obstacles, position)?;
    if let Some(exits) = &mut exits {
        let boxes = position.boxes.iter().chain(exits.used);
        exits.exchanges.survey(grid, exits.distances, boxes, position.player())?;
    }
    let forced =
        (exits.is_none() && context.uses(Technique::PiCorrals) && sokoban_heuristics::tune(8, 1) == 1)
            .then(|| detector.forced_boxes(position))
            .flatten();
    worker.forced += u64::from(forced.is_some());
    let movable = position.movable(grid, mode, live).into_iter().fold(Bits::EMPTY, |all, boxes| all | boxes);
    let resting =
        if exits.is_some() { position.boxes & targets & grid.spread(position.area) } else { Bits::EMPTY };
    let mut effort = 0;
    for from in movable & forced.unwrap_or(grid.floor) | resting {
        obstacles.lift(from);
        let arrivals = travel
            .explore(obstacles, mode, [(from, grid.sides_in(from, &position.area))], |to| live.contains(to));
        let without = gauge.lift(aim, obstacles, from, arrivals[0].placement);
        effort += 12 + arrivals.len();
        if let (Some(exits), Purpose::Evacuate(share)) = (&mut exits, recipe.purpose) {
            let open = targets - exits.used;
            let reached: Bits<N> = arrivals.iter().map(|arrival| arrival.square).collect();
            let row = exits.distances.row(exits.distances.stance(from, arrivals[0].side));
            let alone = targets
                .iter()
                .zip(row)
                .filter(|&(target, &distance)| distance != UNREACHABLE && open.contains(target))
                .count();
            if 100 * (reached & open).len() >= usize::from(share) * alone {
                exits.exchanges.lift(from);
                let keeps_matching = |square, side| {
                    exits
                        .exchanges
                        .cost_with(exits.distances.row(exits.distances.stance(square, side)))
                        .is_some()
                };
                if let Some(exit) = arrivals
                    .iter()
                    .rfind(|at| open.contains(at.square) && keeps_matching(at.square, at.side))
                    .filter(|at| i64::from(at.steps) >= sokoban_heuristics::tune(9, 0) || alone <= 2)
                {
                    let action = BoxMove { from, to: exit.square, side: exit.side, leaves: true };
                    candidates.push(Candidate {
                        score: recipe.score(&without),
                        action,
                        features: without,
                        steps: exit.steps,
                    });
                    continue;
                }
            }
        }
        for arrival in &arrivals[1..] {
            if let Some(features) = gauge.at(aim, arrival) {
                let action = BoxMove { from, to: arrival.square, side: arrival.side, leaves: false };
                candidates.push(Candidate {
                    score: recipe.score(&features),
                    action,
                    features,
                    steps: arrival.steps,
                });
            }
        }
    }
    let boxes = if aim.distances.is_some() || exits.is_some() { targets.len() as u64 } else { 0 };
    worker.effort += 10 + effort as u64 / 3 + boxes * boxes / 8;
    worker.meter.generated += candidates.len() as u64;
    let _ = Feature::Areas;
    Some(own)
}
