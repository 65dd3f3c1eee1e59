//! Learned patterns of boxes that are in each other's way, and the pushes that they add to the matching bound.

use sokoban_board::search::{Bits, Board, KeyMap, Position, Square, SquareMap};

use crate::Distances;
use crate::pattern_search::{DEAD, Finding, PatternSearch};

const MOST_BOXES: usize = 7;
/// Longer lists cost more to scan than they save.
const MOST_PER_SQUARE: usize = 48;
const MOST_FINDINGS: usize = 28_000;

#[derive(Clone, Copy)]
struct Pattern<const N: usize> {
    boxes: Bits<N>,
    /// Where the player must be.
    area: Bits<N>,
    waste: u16,
}

pub struct Penalties<'a, const N: usize> {
    board: &'a Board<N>,
    search: PatternSearch<'a, N>,
    findings: KeyMap<Finding<N>>,
    /// By their lowest box.
    patterns: SquareMap<Vec<Pattern<N>>>,
    learned: usize,
    /// The waste and the boxes of the patterns that hold in the position last looked at.
    holding: Vec<(u16, Bits<N>)>,
}

impl<'a, const N: usize> Penalties<'a, N> {
    /// `distances` are the pushes to the goals.
    pub fn new(board: &'a Board<N>, distances: &Distances) -> Self {
        let (search, patterns) = (PatternSearch::new(board, distances), board.grid.map(Vec::new()));
        Self { board, search, findings: KeyMap::default(), patterns, learned: 0, holding: Vec::new() }
    }

    pub fn bytes(&self) -> usize {
        let patterns = self.learned.min(MOST_PER_SQUARE * self.board.grid.squares());
        self.search.bytes() + (self.findings.capacity() + 2 * patterns) * size_of::<Pattern<N>>()
    }

    /// The effort spent in studies so far, counted in generated positions.
    pub fn work(&self) -> u64 {
        self.search.work
    }

    /// Pushes that a position needs beyond its matching bound, or `None` if it is dead.
    #[inline]
    pub fn of(&mut self, position: &Position<N>) -> Option<u32> {
        let player = position.player();
        self.holding.clear();
        for square in position.boxes {
            for pattern in &self.patterns[square] {
                if pattern.boxes.is_subset(position.boxes) && pattern.area.contains(player) {
                    if pattern.waste == DEAD {
                        return None;
                    }
                    self.holding.push((pattern.waste, pattern.boxes));
                }
            }
        }
        // Patterns that share a box may share its waste, so only disjoint ones add up.
        self.holding.sort_unstable_by_key(|&(waste, _)| std::cmp::Reverse(waste));
        let (mut counted, mut total) = (Bits::EMPTY, 0);
        for &(waste, boxes) in &self.holding {
            if !boxes.intersects(counted) {
                (counted, total) = (counted | boxes, total + u32::from(waste));
            }
        }
        Some(total)
    }

    /// Solves the box on `moved` alone, then with more and more of those in its way, until it learns something.
    pub fn study(&mut self, position: &Position<N>, moved: Square) {
        let mut boxes = Bits::of(moved);
        for _ in 0..MOST_BOXES {
            let (few, finding) = self.solve(boxes, position);
            if finding.waste > 0 && self.of(&few).is_some_and(|known| known < finding.waste.into()) {
                return self.learn(few, finding.waste);
            }
            let Some(next) = finding.used.and_then(|used| self.nearest_in_the_way(position, boxes, used))
            else {
                return;
            };
            boxes.insert(next);
        }
    }

    fn solve(&mut self, boxes: Bits<N>, position: &Position<N>) -> (Position<N>, Finding<N>) {
        let grid = &self.board.grid;
        let box_key = boxes.iter().fold(0, |key, square| key ^ grid.box_key(square));
        let few = Position { boxes, area: grid.flood(position.area, grid.floor - boxes), box_key };
        if self.findings.len() >= MOST_FINDINGS {
            self.findings.clear();
        }
        self.search.work += 1;
        (few, *self.findings.entry(few.key(grid)).or_insert_with(|| self.search.search(few)))
    }

    /// Of the other boxes that stand on `used` squares or fence them off, the one nearest to `boxes`.
    fn nearest_in_the_way(&self, position: &Position<N>, boxes: Bits<N>, used: Bits<N>) -> Option<Square> {
        let Board { grid, goals, .. } = self.board;
        let corrals = position.corrals(grid);
        let fences = grid.spread(grid.flood(used & corrals & grid.spread(boxes), corrals));
        let in_the_way = (used | fences) & (position.boxes - boxes - *goals);
        in_the_way.first()?;
        std::iter::successors(Some(boxes), |&near| Some(grid.spread(near)))
            .find_map(|near| (near & in_the_way).first())
    }

    /// Stores a pattern, less each box that its waste can do without.
    fn learn(&mut self, mut few: Position<N>, waste: u16) {
        for square in few.boxes {
            let (fewer, finding) = self.solve(few.boxes.without(square), &few);
            if finding.waste >= waste {
                few = fewer;
            }
        }
        let Some(lowest) = few.boxes.first() else { return };
        let (list, pattern) =
            (&mut self.patterns[lowest], Pattern { boxes: few.boxes, area: few.area, waste });
        if list.iter().any(|known| known.boxes == few.boxes && known.area == few.area) {
            return;
        }
        self.learned += 1;
        if list.len() < MOST_PER_SQUARE {
            list.push(pattern);
        } else {
            // The first patterns are those near the root, which hold most often.
            list[MOST_PER_SQUARE / 2 + self.learned % (MOST_PER_SQUARE / 2)] = pattern;
        }
    }
}
