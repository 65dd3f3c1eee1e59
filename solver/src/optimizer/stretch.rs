//! Pieces of a plan: its runs, and the distances that bound what a stretch of it must cost.

use sokoban_board::search::{Bits, Grid, Layout, Mode, Position, Push};
use sokoban_heuristics::Distances;

use crate::budget::{Reservation, Stop};
use crate::context::Context;

/// The runs of a plan, in each of which one box is pushed.
pub(super) fn runs<'p>(layout: &Layout, plan: &'p [Push]) -> impl Iterator<Item = &'p [Push]> {
    plan.chunk_by(|push, next| push.to(layout) == next.from)
}

/// The boxes after legal pushes.
pub(super) fn boxes_after<const N: usize>(layout: &Layout, mut boxes: Bits<N>, pushes: &[Push]) -> Bits<N> {
    for push in pushes {
        boxes.remove(push.from);
        boxes.insert(push.to(layout));
    }
    boxes
}

/// Whether the player can get to a push.
pub(super) fn is_in_reach<const N: usize>(grid: &Grid<N>, position: &Position<N>, push: Push) -> bool {
    position.area.contains(grid.next(push.from, push.direction.opposite()))
}

/// The position after a run, if it can be played.
pub(super) fn play<const N: usize>(
    grid: &Grid<N>,
    position: &Position<N>,
    run: &[Push],
) -> Option<Position<N>> {
    let mut position = *position;
    // A straight line needs one flood fill, at its end.
    for line in run.chunk_by(|push, next| push.direction == next.direction) {
        let (first, last) = (line[0], line[line.len() - 1]);
        let is_blocked = |push: &Push| position.boxes.contains(push.to(grid));
        if !position.boxes.contains(first.from)
            || !is_in_reach(grid, &position, first)
            || line.iter().any(is_blocked)
        {
            return None;
        }
        position = position.after_travel(grid, first.from, last.to(grid), last.from);
    }
    Some(position)
}

/// Push distances to the squares where a stretch leaves its boxes.
pub(super) fn distances_to<'a, const N: usize>(
    context: &Context<'a, N>,
    targets: Bits<N>,
) -> Result<(Distances, Reservation<'a>), Stop> {
    let Context { board, budget, .. } = *context;
    let mut memory = budget.reservation();
    memory.resize(Distances::bytes(&board.grid, targets.len()))?;
    let may_go_on = || budget.check_on_large_level().is_ok();
    match Distances::new(&board.grid, Mode::Push, targets.iter().collect(), may_go_on) {
        Some(distances) => Ok((distances, memory)),
        None => Err(budget.check().err().unwrap_or(Stop::Timeout)),
    }
}
