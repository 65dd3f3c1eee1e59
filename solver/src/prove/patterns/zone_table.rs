//! The least detour that filling the goals still takes, for each arrangement of the boxes in the goal zone.
//!
//! It is a pattern database that sees only the zone: boxes appear and vanish at its edge. A* fills it by pulling
//! from the solved position, so it holds just the arrangements of the cheapest ways, and can be used while it grows.

use sokoban_board::Direction;
use sokoban_board::search::{Bits, Board, Mode, Position, Push, Square, work};
use sokoban_heuristics::UNREACHABLE;

use crate::prove::endgame::Endgame;
use crate::run::budget::{Meter, Stop};
use crate::run::context::Context;
use crate::search::cost::Pose;
use crate::search::relaxation::{DEAD, Judgement, Relaxation};
use crate::search::{State, Tree};

pub(super) struct ZoneTable<'a, const N: usize> {
    board: &'a Board<N>,
    zone: Bits<N>,
    /// Where a box can come to from the start.
    live: Bits<N>,
    /// The pulls that bring a box into the zone.
    entries: Vec<Push>,
    /// It bounds the detour of emptying the zone from an arrangement.
    relaxation: Relaxation<'a, N>,
    tree: Tree<'a, N>,
    /// The tree holds all arrangements of any solution that has less detour than this in the zone.
    frontier: u32,
    is_full: bool,
}

impl<'a, const N: usize> ZoneTable<'a, N> {
    pub fn new(
        context: &'a Context<'a, N>,
        zone: Bits<N>,
        endgame: Endgame<'a, N>,
        most_bytes: usize,
    ) -> Result<Self, Stop> {
        let (board, live, frontier) = (context.board, context.live(Mode::Pull), endgame.detour());
        let Endgame { relaxation, roots } = endgame;
        let pulls =
            (live - zone).iter().flat_map(|from| Direction::ALL.map(|direction| Push { from, direction }));
        let enters = |&pull: &Push| {
            relaxation.detours.of(pull) != UNREACHABLE && (zone & live).contains(pull.to(&board.grid))
        };
        let entries = pulls.filter(enters).collect();
        // The solved positions hang from a root that is no position.
        let mut tree =
            Tree::new(context.budget, most_bytes, State::new(Bits::EMPTY, Pose::at(Square::OUTSIDE)));
        for (sum, root) in roots {
            let origin = (Tree::<N>::ROOT, Push { from: Square::OUTSIDE, direction: Direction::Up });
            let (number, _) = tree.offer(State::new(root.boxes, Pose::at(root.player())), 0, origin)?;
            tree.open(number, (sum.detour.into(), 0));
        }
        Ok(Self { board, zone, live, entries, relaxation, tree, frontier, is_full: false })
    }

    /// Apart from its tree, which reserves its own.
    pub fn bytes(&self) -> usize {
        self.relaxation.bytes()
    }

    /// Whether growing could show that a position needs more than this detour in the zone.
    pub fn could_exceed(&self, detour: u32) -> bool {
        !self.is_full && self.frontier <= detour
    }

    /// The least detour in the zone of a solution through a position that has `spent` so much there.
    #[inline]
    pub fn detour(&self, boxes: Bits<N>, player: Square, spent: u32) -> u32 {
        let rest = self.tree.cost(&self.project(boxes, player)).map_or(DEAD, |cost| cost as u32);
        self.frontier.min(spent + rest).max(spent)
    }

    #[inline]
    fn project(&self, boxes: Bits<N>, player: Square) -> State<N> {
        let boxes = boxes & self.zone;
        State::new(boxes, Pose::at(self.board.grid.area(player, boxes).first().unwrap_or(player)))
    }

    /// Expands one arrangement. When its memory is full, it keeps what it has.
    pub fn grow(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let Some(((frontier, _), number)) = self.tree.pop() else {
            (self.frontier, self.is_full) = (DEAD, true);
            return Ok(());
        };
        self.frontier = frontier as u32;
        let grown = self.expand(meter, number);
        // An arrangement that is half expanded holds the frontier back for good.
        self.is_full = grown.is_err() || self.frontier >= DEAD;
        grown.or_else(|stop| if stop == Stop::Memory { Ok(()) } else { Err(stop) })
    }

    fn expand(&mut self, meter: &mut Meter, number: u32) -> Result<(), Stop> {
        let (grid, node) = (&self.board.grid, self.tree.node(number));
        let (State { boxes, pose, .. }, cost) = (node.state, node.cost as u32);
        let position = Position::new(grid, boxes, pose.square);
        let later = match self.relaxation.judge(meter, &position, self.frontier.saturating_sub(cost))? {
            Judgement::Fits(_) => None,
            Judgement::Needs(sum) => Some(cost + sum.detour),
            Judgement::Undecided => Some(self.frontier),
        };
        if let Some(detour) = later {
            self.tree.open(number, (detour.into(), 0));
            return Ok(());
        }
        let mut pulls = Vec::new();
        position.list_pushes(grid, Mode::Pull, self.live, boxes, &mut pulls);
        if boxes.len() < self.board.goals.len() {
            let is_open = |pull: &&Push| {
                position.area.contains(pull.to(grid)) && !boxes.contains(pull.player_after(grid, Mode::Pull))
            };
            pulls.extend(self.entries.iter().filter(is_open));
        }
        work::charge(100 + 2 * self.entries.len());
        for pull in pulls {
            meter.generated += 1;
            let detour = self.relaxation.detours.of(pull);
            if detour != UNREACHABLE {
                let boxes = boxes.without(pull.from).with(pull.to(grid));
                let (state, cost) =
                    (self.project(boxes, pull.player_after(grid, Mode::Pull)), cost + u32::from(detour));
                if let (child, true) = self.tree.offer(state, cost.into(), (number, pull))? {
                    self.tree.open(child, (self.frontier.max(cost).into(), 0));
                }
            }
        }
        Ok(())
    }
}
