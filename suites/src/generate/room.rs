//! A random room, and the pulls that scramble its boxes.

use std::collections::VecDeque;

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg32;
use sokoban_board::Tile;

/// At most one box in this many starts on a goal.
const BOXES_PER_PACKED_BOX: usize = 5;
pub(super) const PULLS_PER_BOX: usize = 24;
const BOXES_PER_GOAL_CLUSTER: usize = 5;
const UNREACHED: usize = usize::MAX;

#[derive(Clone)]
pub(super) struct Position {
    boxes: Vec<usize>,
    pub player: usize,
    /// A lower bound: each box's distance to its nearest goal, summed.
    pub pushes: usize,
}

/// Walls and goals. Squares are numbered in reading order.
pub(super) struct Room {
    steps: [isize; 4],
    floor: Vec<bool>,
    to_goal: Vec<usize>,
}

impl Room {
    /// A room with scraps of wall strewn over it, and its solved position.
    pub fn random(width: usize, height: usize, boxes: usize, random: &mut Pcg32) -> Option<(Self, Position)> {
        let inner: Vec<usize> =
            (1..height - 1).flat_map(|row| (1..width - 1).map(move |column| row * width + column)).collect();
        let steps = [-(width as isize), 1, width as isize, -1];
        let mut room = Self { steps, floor: vec![false; width * height], to_goal: Vec::new() };
        inner.iter().for_each(|&square| room.floor[square] = true);
        let spare = inner.len() - 3 * boxes;
        for _ in 0..random.random_range(spare / 7..=spare / 4) {
            let square = *inner.choose(random)?;
            room.floor[square] = false;
            room.floor[square.wrapping_add_signed(*steps.choose(random)?)] = false;
        }

        let player = *inner.choose(random)?;
        room.floor[player] = true;
        room.floor = room.distances(&[player], &room.floor).iter().map(|&far| far != UNREACHED).collect();
        let pullable = |square| room.steps.iter().any(|&step| can_pull(square, step, &room.floor));
        let mut goals: Vec<usize> = inner
            .into_iter()
            .filter(|&square| room.floor[square] && square != player && pullable(square))
            .collect();
        if goals.len() < 2 * boxes {
            return None;
        }
        // Goals spread evenly would leave every square next to one.
        let centres: Vec<usize> =
            goals.choose_multiple(random, boxes.div_ceil(BOXES_PER_GOAL_CLUSTER)).copied().collect();
        let to_centre = room.distances(&centres, &room.floor);
        let spread = random.random_range(1..=8);
        goals.sort_by_cached_key(|&square| to_centre[square] + random.random_range(0..spread));
        goals.truncate(boxes);
        room.to_goal = room.distances(&goals, &room.floor);
        Some((room, Position { boxes: goals, player, pushes: 0 }))
    }

    /// Pulls boxes about, and gives the position met that is furthest from the goals.
    pub fn scramble(&self, mut position: Position, random: &mut Pcg32) -> Option<Position> {
        let mut best: Option<Position> = None;
        let mut pulls = self.pulls(&position);
        for _ in 0..PULLS_PER_BOX * position.boxes.len() {
            let drawn = (0..3).filter_map(|_| pulls.choose(random));
            let &(index, step) = drawn.min_by_key(|(index, _)| self.to_goal[position.boxes[*index]])?;
            let next = self.pulled(&position, index, step, random.random_range(1..=4));
            let packed = next.boxes.iter().filter(|&&square| self.to_goal[square] == 0).count();
            if packed <= next.boxes.len() / BOXES_PER_PACKED_BOX
                && best.as_ref().is_none_or(|best| next.pushes >= best.pushes)
            {
                best = Some(next.clone());
            }
            // A pull that shuts the player in may be the last, but there is no going on from it.
            let next_pulls = self.pulls(&next);
            if 3 * next_pulls.len() >= pulls.len() {
                (position, pulls) = (next, next_pulls);
            }
        }
        best
    }

    /// The box and the step of each pull that the player can walk to.
    fn pulls(&self, position: &Position) -> Vec<(usize, isize)> {
        let walk = self.distances(&[position.player], &self.free(position));
        let area: Vec<bool> = walk.iter().map(|&far| far != UNREACHED).collect();
        let all = (0..position.boxes.len()).flat_map(|index| self.steps.map(|step| (index, step)));
        all.filter(|&(index, step)| can_pull(position.boxes[index], step, &area)).collect()
    }

    /// The position after pulling a box in a straight line, by at most `length` squares.
    fn pulled(&self, position: &Position, index: usize, step: isize, length: usize) -> Position {
        let free = self.free(position);
        let mut next = position.clone();
        let square = &mut next.boxes[index];
        for _ in 0..length {
            if can_pull(*square, step, &free) {
                *square = square.wrapping_add_signed(step);
            }
        }
        next.player = square.wrapping_add_signed(step);
        next.pushes = next.boxes.iter().map(|&square| self.to_goal[square]).sum();
        next
    }

    fn free(&self, position: &Position) -> Vec<bool> {
        let mut free = self.floor.clone();
        position.boxes.iter().for_each(|&square| free[square] = false);
        free
    }

    /// Steps over `open` squares from the nearest of `sources`.
    fn distances(&self, sources: &[usize], open: &[bool]) -> Vec<usize> {
        let mut distances = vec![UNREACHED; open.len()];
        sources.iter().for_each(|&square| distances[square] = 0);
        let mut queue: VecDeque<usize> = sources.iter().copied().collect();
        while let Some(square) = queue.pop_front() {
            for step in self.steps {
                let next = square.wrapping_add_signed(step);
                if open[next] && distances[next] == UNREACHED {
                    distances[next] = distances[square] + 1;
                    queue.push_back(next);
                }
            }
        }
        distances
    }

    /// The board without its player.
    pub fn tiles(&self, position: &Position) -> Vec<Tile> {
        let free = self.free(position);
        let tile = |square: usize| match (free[square], self.to_goal[square] == 0) {
            _ if !self.floor[square] => Tile::Wall,
            (true, false) => Tile::Floor,
            (true, true) => Tile::Goal,
            (false, false) => Tile::Box,
            (false, true) => Tile::BoxOnGoal,
        };
        (0..free.len()).map(tile).collect()
    }
}

/// Whether the two squares that a pull needs are open.
fn can_pull(square: usize, step: isize, open: &[bool]) -> bool {
    open[square.wrapping_add_signed(step)] && open[square.wrapping_add_signed(2 * step)]
}
