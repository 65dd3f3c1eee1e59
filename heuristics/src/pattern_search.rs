//! Pattern search: how many pushes a few boxes, alone on the board, must waste to reach goals.
//!
//! A push is wasted as far as it brings its box nearer to no goal. Whatever goal a box ends on, it
//! takes its distance plus its waste, so waste adds to the matching bound. Taking a box off the
//! board never adds waste, which the search does as soon as one has a clear way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use sokoban_board::Direction;
use sokoban_board::search::{Bits, Board, KeySet, Mode, Position, Push, Square, SquareMap};

use crate::{Distances, UNREACHABLE};

/// The waste of boxes that cannot all reach goals.
pub(crate) const DEAD: u16 = UNREACHABLE;
/// The positions that one search may generate.
const EFFORT: usize = 300;

#[derive(Clone, Copy)]
pub(crate) struct Finding<const N: usize> {
    /// A lower bound.
    pub waste: u16,
    /// The squares that a solution with that waste needs, if one was found.
    pub used: Option<Bits<N>>,
}

struct Step<const N: usize> {
    position: Position<N>,
    used: Bits<N>,
}

pub(crate) struct PatternSearch<'a, const N: usize> {
    board: &'a Board<N>,
    /// Both by a push's square and direction.
    waste: SquareMap<[u16; 4]>,
    /// The squares that box and player need, for the push and a shortest way on to a goal.
    routes: SquareMap<[Bits<N>; 4]>,
    steps: Vec<Step<N>>,
    /// Least waste first, then fewest boxes, then the newest.
    open: BinaryHeap<(Reverse<(u16, usize)>, usize)>,
    closed: KeySet,
    pushes: Vec<Push>,
    /// Positions generated.
    pub work: u64,
}

impl<'a, const N: usize> PatternSearch<'a, N> {
    pub fn new(board: &'a Board<N>, distances: &Distances) -> Self {
        let grid = &board.grid;
        let (mut waste, mut routes) = (grid.map([DEAD; 4]), grid.map([Bits::EMPTY; 4]));
        let mut pushes = Vec::new();
        let anywhere =
            Direction::ALL.map(|way| grid.floor & grid.shift(grid.floor, way) & grid.before(grid.floor, way));
        for (squares, direction) in anywhere.into_iter().zip(Direction::ALL) {
            pushes.extend(squares.iter().map(|from| Push { from, direction }));
        }
        let before = |push: Push| distances.stance(push.from, push.direction.opposite());
        let after = |push: Push| distances.stance(push.to(grid), push.direction.opposite());
        // Nearest first, so that each route can go on along one that is known.
        pushes.sort_by_key(|&push| distances.nearest(after(push)));
        for push @ Push { from, direction } in pushes.drain(..) {
            let changes = distances.row(after(push)).iter().zip(distances.row(before(push)));
            let wastes = changes
                .filter(|(new, _)| **new != UNREACHABLE)
                .map(|(new, old)| (new + 1).saturating_sub(*old));
            waste[from][direction.index()] = wastes.min().unwrap_or(DEAD);
            let onward = Direction::ALL
                .map(|direction| Push { from: push.to(grid), direction })
                .into_iter()
                .find(|&next| {
                    anywhere[next.direction.index()].contains(next.from)
                        && before(next) == after(push)
                        && distances.nearest(after(next)) < distances.nearest(after(push))
                });
            let rest = onward.map_or(Bits::EMPTY, |next| routes[next.from][next.direction.index()]);
            routes[from][direction.index()] =
                rest.with(push.to(grid)).with(grid.next(from, direction.opposite()));
        }
        let (steps, open, closed) = Default::default();
        Self { board, waste, routes, steps, open, closed, pushes, work: 0 }
    }

    pub fn bytes(&self) -> usize {
        (4 * self.board.grid.squares() + 3 * self.steps.capacity()) * size_of::<Bits<N>>()
    }

    pub fn search(&mut self, root: Position<N>) -> Finding<N> {
        let grid = &self.board.grid;
        self.steps.clear();
        self.open.clear();
        self.closed.clear();
        self.add(Step { position: root, used: Bits::EMPTY }, 0);
        while let Some((Reverse((waste, boxes)), index)) = self.open.pop() {
            let Step { position, used } = self.steps[index];
            if boxes == 0 || self.steps.len() > EFFORT {
                return Finding { waste, used: (boxes == 0).then_some(used) };
            }
            if !self.closed.insert(position.key(grid)) {
                continue;
            }
            position.list_pushes(grid, Mode::Push, grid.floor, position.boxes, &mut self.pushes);
            while let Some(push) = self.pushes.pop() {
                let wasted = self.waste[push.from][push.direction.index()];
                if wasted != DEAD {
                    let used = used.with(push.to(grid)).with(grid.next(push.from, push.direction.opposite()));
                    let position = position.after(grid, Mode::Push, push);
                    self.add(Step { position, used }, waste.saturating_add(wasted).min(DEAD - 1));
                }
            }
        }
        Finding { waste: DEAD, used: None }
    }

    fn add(&mut self, Step { mut position, mut used }: Step<N>, waste: u16) {
        let grid = &self.board.grid;
        self.work += 1;
        if self.closed.contains(&position.key(grid)) {
            return;
        }
        while let Some((square, route)) =
            position.boxes.iter().find_map(|at| Some((at, self.clear_way(&position, at)?)))
        {
            position.boxes.remove(square);
            position.box_key ^= grid.box_key(square);
            position.area = grid.flood(position.area, grid.floor - position.boxes);
            used |= route;
        }
        self.open.push((Reverse((waste, position.boxes.len())), self.steps.len()));
        self.steps.push(Step { position, used });
    }

    /// The route by which a box seems able to reach a goal without waste.
    #[inline]
    fn clear_way(&self, position: &Position<N>, square: Square) -> Option<Bits<N>> {
        if self.board.goals.contains(square) {
            return Some(Bits::EMPTY);
        }
        let others = position.boxes.without(square);
        let mut ways =
            self.board.grid.sides_in(square, &position.area).iter().map(|side| side.opposite().index());
        let way =
            ways.find(|&way| self.waste[square][way] == 0 && !self.routes[square][way].intersects(others))?;
        Some(self.routes[square][way])
    }
}
