//! The portfolio: searches from both ends that take turns and meet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use sokoban_board::search::{KeySet, Mode, Push};
use sokoban_heuristics::{Matcher, Matching};

use crate::arena::Arena;
use crate::budget::Stop;
use crate::context::Context;

/// Best-first search on the matching bound.
pub(crate) fn search<const N: usize>(context: &Context<N>) -> Result<Vec<Push>, Stop> {
    let (board, grid) = (context.board, &context.board.grid);
    let (mut detector, mut meter, mut memory) =
        (context.detector(Mode::Push), context.budget.meter(), context.budget.reservation());
    let mut matcher = Matcher::new(context.distances(Mode::Push)?);
    let (mut matching, mut repaired, mut seen, mut pushes) =
        (Matching::default(), Matching::default(), KeySet::default(), Vec::new());
    let mut nodes = Arena::new();
    let mut open = BinaryHeap::from([(Reverse(0), nodes.push((board.start, None::<(u32, Push)>)))]);
    while let Some((_, index)) = open.pop() {
        meter.expand()?;
        memory.resize(nodes.bytes() + 24 * seen.capacity())?;
        let (position, step) = nodes[index];
        if position.boxes == board.goals {
            let mut path: Vec<Push> =
                std::iter::successors(step, |&(parent, _)| nodes[parent].1).map(|(_, push)| push).collect();
            path.reverse();
            return Ok(path);
        }
        if step.is_some_and(|(_, push)| detector.is_dead_on_inspection(&position, push.to(grid)))
            || !matcher.solve(grid, position.boxes, position.player(), &mut matching, || {
                context.budget.check().is_ok()
            })
        {
            context.budget.check()?;
            continue;
        }
        position.list_pushes(
            grid,
            Mode::Push,
            detector.live(),
            detector.forced_boxes(&position).unwrap_or(grid.floor),
            &mut pushes,
        );
        for push in pushes.drain(..) {
            let (child, to) = (position.after(grid, Mode::Push, push), push.to(grid));
            meter.generated += 1;
            repaired.clone_from(&matching);
            if !detector.is_dead_at_a_glance(&child.boxes, to, push.from)
                && seen.insert(child.key(grid))
                && matcher.moved(&mut repaired, push.from, to, push.direction.opposite())
            {
                open.push((Reverse(repaired.cost()), nodes.push((child, Some((index, push))))));
            }
        }
    }
    Err(Stop::Unsolvable)
}
