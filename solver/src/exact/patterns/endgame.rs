//! The detours that filling the goals takes, found by pulling boxes away from them.
//!
//! They add to those of the boxes on their way there, because each push is charged to one side only.

use std::collections::VecDeque;

use sokoban_board::Direction;
use sokoban_board::search::{Bits, Board, Mode, Position, Push};
use sokoban_heuristics::{Detours, UNREACHABLE};

use super::relaxation::{Relaxation, Verdict};
use crate::budget::{Meter, Stop};
use crate::context::Context;

/// The goals, and the squares that a lone box reaches with less detour over a goal than past them all.
pub(super) fn goal_zone<const N: usize>(board: &Board<N>, detours: &Detours) -> Bits<N> {
    let Board { grid, goals, start, .. } = board;
    let mut best = grid.map((u32::MAX, true));
    let mut changed: VecDeque<_> = start.boxes.iter().collect();
    changed.iter().for_each(|&square| best[square] = (0, false));
    while let Some(from) = changed.pop_front() {
        for push in Direction::ALL.map(|direction| Push { from, direction }) {
            let way = (best[from].0 + u32::from(detours.of(push)), best[from].1 || goals.contains(from));
            if detours.of(push) != UNREACHABLE && way < best[push.to(grid)] {
                best[push.to(grid)] = way;
                changed.push_back(push.to(grid));
            }
        }
    }
    *goals | grid.floor.iter().filter(|&square| best[square].1).collect()
}

pub(super) struct Endgame<'a, const N: usize> {
    relaxation: Relaxation<'a, N>,
    /// The solved positions, each with the detour that it is known to need.
    roots: Vec<(u32, Position<N>)>,
}

impl<'a, const N: usize> Endgame<'a, N> {
    /// For the pushes of boxes that stand in `zone`.
    pub fn new(context: &'a Context<N>, detours: &Detours, zone: Bits<N>) -> Self {
        let Board { grid, start, .. } = context.board;
        let pulls = detours.of_pulls(grid, &|square| zone.contains(square));
        Self {
            relaxation: Relaxation::new(context, Mode::Pull, (grid.floor - zone) | start.boxes, pulls),
            roots: context.board.roots(Mode::Pull).into_iter().map(|root| (0, root)).collect(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.relaxation.bytes()
    }

    pub fn detour(&self) -> u32 {
        self.roots.iter().map(|&(detour, _)| detour).min().unwrap_or(0)
    }

    /// Tries to prove a greater detour. False once there is none to prove.
    pub fn advance(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let Some((detour, root)) = self.roots.iter_mut().min_by_key(|(detour, _)| *detour) else {
            return Ok(false);
        };
        match self.relaxation.judge(meter, root, *detour, super::STINT)? {
            Verdict::Needs(more) => *detour = more,
            Verdict::Fits(_) => return Ok(false),
            Verdict::Undecided => {}
        }
        Ok(true)
    }
}
