//! Trips that take a box to a goal without detour, and leave the other goals as easy to fill.

use std::cmp::Reverse;

use sokoban_board::search::{Bits, Board, Deadline, KeyMap, Mode, Position, Push, Square};
use sokoban_heuristics::Detours;

use crate::search::relaxation::Trips;

const MOST_CACHED: usize = 20_000;

pub(crate) struct Packer<'a, const N: usize> {
    board: &'a Board<N>,
    deadline: &'a Deadline,
    trips: Trips<'a>,
    pulls: Detours,
    /// By the hash of the filled goals.
    stuck: KeyMap<Bits<N>>,
}

impl<'a, const N: usize> Packer<'a, N> {
    pub fn new(board: &'a Board<N>, detours: &Detours, deadline: &'a Deadline) -> Self {
        Self {
            board,
            deadline,
            pulls: detours.of_pulls(&board.grid, &|_| true),
            trips: Trips::new(&board.grid),
            stuck: KeyMap::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        2 * self.stuck.capacity() * size_of::<(u64, Bits<N>)>()
    }

    /// The goals that cannot be filled without detour, in any order, while those filled now stay so.
    /// It pulls boxes from the solved position to squares where boxes start, until none will come.
    fn stuck_goals(&mut self, boxes: Bits<N>) -> Bits<N> {
        let Board { grid, goals, start, .. } = self.board;
        let (filled, sources) = (boxes & *goals, start.boxes - *goals);
        if let Some(&stuck) = self.stuck.get(&filled.hash()) {
            return stuck;
        }
        let mut stuck = *goals - filled;
        loop {
            let area = grid.flood(sources, grid.floor - filled - stuck);
            self.trips.obstacles.set_boxes(filled | stuck);
            let comes = |&goal: &Square| {
                let start_here = (goal, grid.sides_in(goal, &area));
                self.trips.reaches(&self.pulls, Mode::Pull, start_here, &|end| sources.contains(end))
                    || start.boxes.contains(goal)
            };
            let pulled: Bits<N> = (stuck & grid.spread(area)).iter().filter(comes).collect();
            if pulled.is_empty() || self.deadline.has_passed() {
                break;
            }
            stuck -= pulled;
        }
        if self.stuck.len() == MOST_CACHED {
            self.stuck.clear();
        }
        self.stuck.insert(filled.hash(), stuck);
        stuck
    }

    /// The first such trip that `accepts` takes, trying each box's longest first.
    pub fn trip(
        &mut self,
        detours: &Detours,
        position: &Position<N>,
        accepts: &mut dyn FnMut(&[Push]) -> bool,
    ) -> Option<Vec<Push>> {
        let Board { grid, goals, .. } = self.board;
        let mut routes = Vec::new();
        self.trips.obstacles.set_boxes(position.boxes);
        for square in position.boxes & grid.spread(position.area) {
            self.trips
                .reaches(detours, Mode::Push, (square, grid.sides_in(square, &position.area)), &|_| false);
            let first = routes.len();
            let on_goals =
                (1..self.trips.halts.len()).filter(|&halt| goals.contains(self.trips.halts[halt].square));
            routes.extend(on_goals.map(|halt| self.trips.route(halt)));
            routes[first..].sort_by_key(|route| Reverse(route.len()));
        }
        let stuck = self.stuck_goals(position.boxes);
        let deadline = self.deadline;
        routes.into_iter().take_while(|_| !deadline.has_passed()).find(|route| {
            let (from, to) = (route[0].from, route[route.len() - 1].to(grid));
            let stuck_after = self.stuck_goals(position.boxes.without(from).with(to));
            stuck_after.is_subset(stuck) && !stuck.contains(to) && accepts(route)
        })
    }
}
