//! The tables by which a search of each purpose measures its features.

use std::sync::OnceLock;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use sokoban_board::Direction;
use sokoban_board::search::{Bits, Board, Grid, Mode, SquareMap};
use sokoban_heuristics::{Aim, Distances, Feature, Hotspots, Plan, UNREACHABLE, walking_distances};

use super::recipe::{Drift, Purpose, Recipe};
use crate::budget::Stop;
use crate::portfolio::Worker;

/// Tables that all feature searches of a level share, built on first use.
#[derive(Default)]
pub(crate) struct Tables<const N: usize> {
    hotspots: [OnceLock<Hotspots<N>>; 2],
}

/// `arrangements` are those that the search is to pass through. A `seed` blurs its tie-breaks.
pub(super) fn aim<'a, const N: usize>(
    worker: &mut Worker<'a, N>,
    mode: Mode,
    recipe: &Recipe,
    arrangements: &[Bits<N>],
    seed: Option<u64>,
) -> Result<Aim<'a, N>, Stop> {
    let (context, tables) = (worker.context, worker.tables);
    let (board, grid) = (context.board, &context.board.grid);
    let may_go_on = || context.budget.check().is_ok();
    // The table holds two bitboards a square.
    let hotspots = (N <= 16 && recipe.uses(Feature::Hotspots))
        .then(|| tables.hotspots[mode as usize].get_or_init(|| Hotspots::new(board, mode, may_go_on)));
    // The strategy's memory is counted when its turn ends.
    let distances_to = |targets| context.distances_to(mode, targets).map(|(distances, _)| distances);
    let origins = board.targets(mode.reversed());
    let mut aim = Aim { plan: None, hotspots, to_leave: origins, potentials: grid.map(0), distances: None };
    match recipe.purpose {
        Purpose::Evacuate(_) => aim.potentials = leaving_order(board, mode, context.distances(mode)?),
        Purpose::Loosen => aim.potentials = nearness(grid, origins),
        Purpose::Follow(drift) => {
            aim.plan = Some(Plan::new(board, mode, arrangements));
            match drift {
                Drift::Away => aim.potentials = nearness(grid, board.targets(mode)),
                Drift::Toward => aim.potentials = walking_distances(grid, board.targets(mode)),
                Drift::Matched => aim.distances = Some(distances_to(board.targets(mode))?),
            }
        }
        Purpose::Approach => {
            aim.plan = Some(Plan::new(board, mode, &arrangements[..1]));
            aim.distances = Some(distances_to(arrangements[0])?);
        }
    }
    if let Some(seed) = seed {
        let mut random = SmallRng::seed_from_u64(seed);
        let noise = if recipe.purpose == Purpose::Loosen { 3 } else { 12 };
        grid.floor.iter().for_each(|square| aim.potentials[square] += random.random_range(0..noise));
    }
    worker.effort += (arrangements.len().max(origins.len()) * grid.floor_squares().len() / 8) as u64;
    Ok(aim)
}

/// Potentials that fall with the walking distance from some squares.
fn nearness<const N: usize>(grid: &Grid<N>, squares: Bits<N>) -> SquareMap<u16> {
    let mut potentials = walking_distances(grid, squares);
    let farthest = grid.floor.iter().map(|square| potentials[square]).max().unwrap_or(0);
    grid.floor.iter().for_each(|square| potentials[square] = farthest - potentials[square]);
    potentials
}

/// Of the boxes that can leave the board, those nearest the targets should go first, and those in corners last.
fn leaving_order<const N: usize>(board: &Board<N>, mode: Mode, distances: &Distances) -> SquareMap<u16> {
    const FARTHEST: usize = 100;
    let (grid, origins) = (&board.grid, board.targets(mode.reversed()));
    let mut potentials = nearness(grid, origins);
    for square in origins {
        let rows = Direction::ALL.map(|side| distances.row(distances.stance(square, side)));
        let each = (0..rows[0].len()).filter_map(|target| rows.iter().map(|row| row[target]).min());
        let reachable = each.filter(|&distance| distance != UNREACHABLE);
        let mean = reachable.clone().map(usize::from).sum::<usize>() / reachable.count().max(1);
        let [up, right, down, left] = Direction::ALL.map(|side| !grid.is_floor(grid.next(square, side)));
        let in_corner = (up || down) && (left || right) && !grid.may_split(square, &grid.floor);
        potentials[square] +=
            (2 * (FARTHEST - mean.min(FARTHEST)) + if in_corner { 0 } else { FARTHEST }) as u16;
    }
    potentials
}
