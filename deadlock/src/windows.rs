//! Deadlock tables: for the boxes in a small window round a push, whether they can all get clear.
//!
//! An entry is searched when it is first asked for, on the level's own walls and goals.

use sokoban_board::Direction;
use sokoban_board::search::{Bits, Board, KeyMap, Mode, Position, Push, Square};

/// Fewer boxes are left to the cheaper rules.
const FEWEST_BOXES: usize = 3;
/// An entry that takes more positions counts as alive.
const EFFORT: usize = 48;
const MOST_ENTRIES: usize = 200_000;

pub struct WindowTables<'a, const N: usize> {
    board: &'a Board<N>,
    live: Bits<N>,
    dead: KeyMap<bool>,
    seen: Vec<u64>,
    open: Vec<Position<N>>,
    pushes: Vec<Push>,
}

impl<'a, const N: usize> WindowTables<'a, N> {
    /// `live` are the squares that a box may be pushed to.
    pub fn new(board: &'a Board<N>, live: Bits<N>) -> Self {
        let (dead, seen, open, pushes) = Default::default();
        Self { board, live, dead, seen, open, pushes }
    }

    pub fn bytes(&self) -> usize {
        self.dead.capacity() * 20
    }

    /// Looks up the window, five squares across and four along, of a box just pushed to `moved`.
    #[inline]
    pub fn is_dead(&mut self, boxes: Bits<N>, moved: Square, direction: Direction) -> bool {
        let grid = &self.board.grid;
        let player = grid.next(moved, direction.opposite());
        let window = grid.spread_diagonally(grid.spread(Bits::of(moved)).without(player));
        let (count, key) =
            (boxes & window).iter().fold((0, 0), |(count, key), at| (count + 1, key ^ grid.box_key(at)));
        if count < FEWEST_BOXES {
            return false;
        }
        let key = key ^ grid.player_key(player) ^ grid.box_key(moved).rotate_left(23);
        if let Some(&dead) = self.dead.get(&key) {
            return dead;
        }
        if self.dead.len() >= MOST_ENTRIES {
            self.dead.clear();
        }
        let dead = !self.may_get_clear(Position::new(grid, boxes & window, player), window);
        self.dead.insert(key, dead);
        dead
    }

    /// Whether each box may reach a goal or leave the window, which takes it off the board.
    fn may_get_clear(&mut self, root: Position<N>, window: Bits<N>) -> bool {
        let Board { grid, goals, .. } = self.board;
        self.seen.clear();
        self.open.clear();
        self.open.push(root);
        while let Some(position) = self.open.pop() {
            if position.boxes.is_subset(*goals) || self.seen.len() > EFFORT {
                return true;
            }
            let [up, right, down, left] = position.movable(grid, Mode::Push, self.live - window);
            let leaving = up | right | down | left;
            if !leaving.is_empty() {
                // With fewer boxes nothing is harder, so no other push from here needs trying.
                self.open.push(Position::new(grid, position.boxes - leaving, position.player()));
                continue;
            }
            position.list_pushes(grid, Mode::Push, self.live, position.boxes, &mut self.pushes);
            for push in self.pushes.drain(..) {
                let child = position.after(grid, Mode::Push, push);
                if !self.seen.contains(&child.key(grid)) {
                    self.seen.push(child.key(grid));
                    self.open.push(child);
                }
            }
        }
        false
    }
}
