//! The nodes and edges of the search tree.

use sokoban_board::Direction;
use sokoban_board::search::{Board, Grid, Mode, Obstacles, Position, Push, Sides, Square, Travel};
use sokoban_heuristics::Matching;

/// One box going any distance.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub from: Square,
    pub to: Square,
    /// The direction of the last push.
    pub direction: Direction,
    pub pushes: u16,
    /// Whether it is a goal macro.
    pub packs: bool,
    /// Whether the move before did nothing to allow it.
    pub jumps: bool,
    /// The cost from the root to where it leads, and the estimate there.
    pub cost: i32,
    pub estimate: i32,
    /// The lower, the sooner it is tried.
    pub rank: i64,
}

impl Move {
    /// Where the player stands afterward.
    #[inline(always)]
    pub fn player<const N: usize>(&self, grid: &Grid<N>) -> Square {
        grid.next(self.to, self.direction.opposite())
    }

    #[inline]
    pub fn apply<const N: usize>(&self, grid: &Grid<N>, position: &Position<N>) -> Position<N> {
        position.after_travel(grid, self.from, self.to, self.player(grid))
    }
}

#[derive(Clone)]
pub struct Node<const N: usize> {
    pub position: Position<N>,
    /// Kept up to date only where the estimate uses it.
    pub matching: Matching,
    pub cost: i32,
    /// Features other than the matching count from the root.
    pub estimate: i32,
    /// Of the pushes from the root, where patterns are searched.
    pub detour: u32,
    /// The move that led here.
    pub last: Option<Move>,
    /// A bit for each of the latest moves that jumped, the last one lowest.
    pub jumps: u8,
}

/// The single pushes that make up moves from the start.
pub fn pushes_of<const N: usize>(board: &Board<N>, moves: &[Move]) -> Vec<Push> {
    let grid = &board.grid;
    let (mut obstacles, mut travel) = (Obstacles::new(grid), Travel::new(grid));
    let (mut position, mut pushes) = (board.start, Vec::new());
    for step @ &Move { from, to, direction, .. } in moves {
        obstacles.set_boxes(position.boxes.without(from));
        let (start, end) =
            ((from, grid.sides_in(from, &position.area)), (to, Sides::of(direction.opposite())));
        pushes.extend(travel.route_between(&obstacles, Mode::Push, start, end).expect("the route of a move"));
        position = step.apply(grid, &position);
    }
    pushes
}
