//! A depth-first tree of the floor. Its path from a box to the player leaves by a side that the player can reach.

use sokoban_board::Direction;
use sokoban_board::search::{Layout, Square, SquareMap};

pub struct SpanningTree {
    nodes: SquareMap<TreeNode>,
}

#[derive(Clone, Copy)]
struct TreeNode {
    /// The visiting numbers of the square's subtree, its own first.
    first: u32,
    end: u32,
    to_parent: Direction,
}

impl SpanningTree {
    pub fn new(layout: &Layout) -> Self {
        let mut nodes = layout.map(TreeNode { first: 0, end: 0, to_parent: Direction::Up });
        let mut path = vec![layout.floor_squares()[0]];
        let mut visited = 1;
        nodes[path[0]].first = 1;
        while let Some(&square) = path.last() {
            let unvisited = |&side: &Direction| {
                layout.is_floor(layout.next(square, side)) && nodes[layout.next(square, side)].first == 0
            };
            if let Some(side) = Direction::ALL.into_iter().find(unvisited) {
                visited += 1;
                path.push(layout.next(square, side));
                nodes[layout.next(square, side)] =
                    TreeNode { first: visited, end: 0, to_parent: side.opposite() };
            } else {
                nodes[square].end = visited + 1;
                path.pop();
            }
        }
        Self { nodes }
    }

    pub fn side_toward(&self, layout: &Layout, square: Square, player: Square) -> Direction {
        let holds_player = |&side: &Direction| {
            let child = self.nodes[layout.next(square, side)];
            child.to_parent == side.opposite()
                && child.first > self.nodes[square].first
                && (child.first..child.end).contains(&self.nodes[player].first)
        };
        Direction::ALL.into_iter().find(holds_player).unwrap_or(self.nodes[square].to_parent)
    }
}
