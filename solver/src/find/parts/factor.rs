//! Factoring: solve the clusters of a position one at a time, with all other boxes as walls.

use sokoban_board::search::{Bits, BoxMove, Mode, Push, Square};

use super::Attempt;
use super::clusters::clusters;
use super::nested::Part;
use crate::find::toolkit::Break;

impl<const N: usize> Attempt<'_, '_, N> {
    /// Goes on until the level is solved, or only a part is left that is nearly the whole level.
    /// When no cluster can be solved, they get wider margins, and so join up.
    pub(super) fn factor(&mut self, mut margin: usize) -> Result<(), Break> {
        let (board, grid, tunings) = (self.context.board, &self.context.board.grid, self.context.tunings);
        let mut failed: Vec<(Bits<N>, Bits<N>)> = Vec::new();
        loop {
            let boxes = self.position.boxes;
            let mut defects = (boxes ^ board.goals)
                .iter()
                .map(|square| (square, if boxes.contains(square) { 1 } else { -1 }));
            let mut windows = clusters(grid, &mut defects, margin, self.context.deadline);
            windows.sort_by_key(Vec::len);
            let mut is_small = false;
            for window in windows.into_iter().map(Bits::from_iter) {
                self.pace.pause()?;
                let movable = window & self.position.boxes;
                if 100 * movable.len() > tunings.part_size * board.goals.len() {
                    continue;
                }
                is_small |= window != grid.floor;
                let Some(part) = self.part(window, margin) else { continue };
                if !failed.contains(&(part.floor, part.boxes)) && !self.solve(&part)? {
                    failed.push((part.floor, part.boxes));
                }
            }
            if self.position.boxes == boxes {
                if !is_small || margin >= tunings.widest_margin {
                    return Ok(());
                }
                margin += 1 + margin / 2;
            }
        }
    }

    /// A window as a level, unless the player cannot get there, or finishing it would cut the others off.
    fn part(&self, window: Bits<N>, margin: usize) -> Option<Part<N>> {
        let (board, grid, tunings) = (self.context.board, &self.context.board.grid, self.context.tunings);
        let (position, goals) = (&self.position, window & board.goals);
        let player = (window & position.area).first()?;
        // On a large board it pays to keep only the floor nearby.
        let nearby = |floor: Bits<N>| {
            (0..tunings.part_border + margin).fold(window, |near, _| grid.spread(near) & floor)
        };
        let floor = grid.floor - (position.boxes - window);
        let floor = if grid.squares() > tunings.uncropped_squares { nearby(floor) } else { floor };
        let others = (position.boxes ^ board.goals) - window;
        let exit = match others.first() {
            Some(other) => Some(self.exit(other, others, goals, floor)?),
            None => None,
        };
        Some(Part { floor, boxes: window & position.boxes, goals, player, exit })
    }

    /// A square of `floor` from which the player can go on to the `others`, once the `goals` are filled.
    fn exit(&self, other: Square, others: Bits<N>, goals: Bits<N>, floor: Bits<N>) -> Option<Square> {
        let (board, grid) = (self.context.board, &self.context.board.grid);
        let onward = grid.flood(Bits::of(other), grid.floor - goals);
        others.is_subset(onward).then_some(())?;
        let free = grid.floor - goals - (self.position.boxes - (floor - board.goals));
        let open = onward & floor & self.position.area;
        // Of the areas that will be left, the one that touches the most unfinished squares.
        let areas = grid.parts(free).filter(|area| area.intersects(open));
        let best = areas
            .take_while(|_| !self.context.deadline.has_passed())
            .max_by_key(|&area| (grid.spread(area) & others).len())?;
        (best & open).first()
    }

    /// Plays a part's solution, if one is found within the patience.
    fn solve(&mut self, part: &Part<N>) -> Result<bool, Break> {
        let (until, mut ending) = (self.pace.spent.work + self.patience, Ok(()));
        let pushes = part.solve(self.context, 0, &mut || {
            ending = self.pace.pause();
            ending.is_ok() && self.pace.spent.work < until
        });
        ending?;
        let Some(pushes) = pushes else { return Ok(false) };
        self.context.count(self.technique, 1);
        let grid = &self.context.board.grid;
        for run in Push::runs(grid, &pushes) {
            self.play(BoxMove {
                from: run[0].from,
                ..BoxMove::of_push(grid, Mode::Push, run[run.len() - 1])
            })?;
        }
        Ok(true)
    }
}
