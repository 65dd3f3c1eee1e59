//! Random levels, made by pulling boxes away from their goals: the pulls, reversed, are a solution.

mod room;

use ahash::AHashSet;
use rand::SeedableRng;
use rand_pcg::Pcg32;
use sokoban_board::{Level, Tile};

use self::room::{PULLS_PER_BOX, Position, Room};

const MIN_SIDE: usize = 5;
/// A level is trivial unless it provably takes this many pushes for each box.
const MIN_PUSHES_PER_BOX: usize = 2;
/// Squares flooded, roughly, in choosing the best of several levels, and before giving up.
const CHOOSING_WORK: usize = 200_000;
const GIVING_UP_WORK: usize = 30_000_000;
const MAX_ATTEMPTS: usize = 5_000;

/// Why no level was made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GenerateError {
    #[error("each side must be from {MIN_SIDE} to {} squares, walls included", Level::MAX_SIDE)]
    Size,
    #[error("a level needs at least one box")]
    NoBoxes,
    #[error("too many boxes: this size takes at most {most}")]
    Crowded { most: usize },
    #[error("found no new level that is not trivial: try a larger size or fewer boxes")]
    Exhausted,
}

/// Makes levels that all differ in more than the player's place. One seed always gives one series.
pub struct Generator {
    random: Pcg32,
    width: usize,
    height: usize,
    boxes: usize,
    made: AHashSet<Vec<Tile>>,
}

impl Generator {
    /// `width` and `height` include the outer wall.
    pub fn new(seed: u64, width: usize, height: usize, boxes: usize) -> Result<Self, GenerateError> {
        if [width, height].iter().any(|side| !(MIN_SIDE..=Level::MAX_SIDE).contains(side)) {
            return Err(GenerateError::Size);
        }
        let most = (width - 2) * (height - 2) / 4;
        match boxes {
            0 => Err(GenerateError::NoBoxes),
            _ if boxes > most => Err(GenerateError::Crowded { most }),
            _ => Ok(Self { random: Pcg32::seed_from_u64(seed), width, height, boxes, made: AHashSet::new() }),
        }
    }

    pub fn next_level(&mut self) -> Result<Level, GenerateError> {
        let work = self.width * self.height * self.boxes * PULLS_PER_BOX;
        let mut best: Option<(usize, Vec<Tile>, usize)> = None;
        for attempt in 1..=(GIVING_UP_WORK / work).clamp(3, MAX_ATTEMPTS) {
            if let Some((room, start)) = self.attempt() {
                let tiles = room.tiles(&start);
                if best.as_ref().is_none_or(|best| start.pushes > best.0) && !self.made.contains(&tiles) {
                    best = Some((start.pushes, tiles, start.player));
                }
            }
            if best.is_some() && attempt * work >= CHOOSING_WORK {
                break;
            }
        }
        let (_, mut tiles, player) = best.ok_or(GenerateError::Exhausted)?;
        self.made.insert(tiles.clone());
        tiles[player] = if tiles[player].has_goal() { Tile::PlayerOnGoal } else { Tile::Player };
        let rows: Vec<_> = tiles.chunks(self.width).map(<[Tile]>::to_vec).collect();
        Ok(Level::from_rows(&rows).expect("one player, a goal for each box, and a wall all round"))
    }

    fn attempt(&mut self) -> Option<(Room, Position)> {
        let (room, solved) = Room::random(self.width, self.height, self.boxes, &mut self.random)?;
        let start = room.scramble(solved, &mut self.random)?;
        (start.pushes >= MIN_PUSHES_PER_BOX * self.boxes).then_some((room, start))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn levels(seed: u64, width: usize, height: usize, boxes: usize, count: usize) -> Vec<Level> {
        let mut generator = Generator::new(seed, width, height, boxes).unwrap();
        (0..count).map(|_| generator.next_level().unwrap()).collect()
    }

    #[test]
    fn a_seed_gives_one_series() {
        assert_eq!(levels(1, 8, 8, 2, 3)[..2], levels(1, 8, 8, 2, 2));
        assert_ne!(levels(1, 8, 8, 2, 1), levels(2, 8, 8, 2, 1));
    }

    #[test]
    fn levels_have_the_size_and_boxes_asked_for() {
        for (width, height, boxes) in [(10, 10, 4), (5, 20, 2), (24, 12, 20), (255, 6, 1)] {
            let level = &levels(0, width, height, boxes, 1)[0];
            assert_eq!((level.width(), level.height(), level.boxes().count()), (width, height, boxes));
            assert!(level.boxes().filter(|&cell| level.tile(cell).has_goal()).count() <= boxes / 5);
        }
    }

    #[test]
    fn a_tiny_size_runs_out_of_levels_before_it_repeats_one() {
        let mut generator = Generator::new(0, 5, 5, 1).unwrap();
        let made: Vec<Level> = std::iter::from_fn(|| generator.next_level().ok()).take(500).collect();
        assert!((10..500).contains(&made.len()));
        assert_eq!(made.iter().collect::<AHashSet<_>>().len(), made.len());
    }
}
