//! Random changes to a list of legs. Each leaves the boxes as they were after it, but may not be playable.

use std::ops::Range;

use rand::Rng;
use rand::rngs::SmallRng;
use sokoban_board::Direction;
use sokoban_board::search::{Board, Square, work};

use super::itinerary::Itinerary;
use super::leg::Leg;
use crate::run::tuning::Tunings;

/// Puts the `legs` in place of a span.
#[derive(Default)]
pub(super) struct Change {
    pub span: Range<usize>,
    pub legs: Vec<Leg>,
}

pub(super) struct Changer<'a, const N: usize> {
    pub board: &'a Board<N>,
    pub itinerary: &'a Itinerary<'a, N>,
    pub random: &'a mut SmallRng,
    pub tunings: &'a Tunings,
    pub change: &'a mut Change,
}

impl<const N: usize> Changer<'_, N> {
    /// Fills in the change, unless the one drawn does not apply.
    pub fn draw(&mut self) -> Option<()> {
        let at = self.random.random_range(0..self.itinerary.legs.len());
        match self.random.random_range(0..6) {
            0 => self.swap_blocks(at),
            1 => self.move_leg(at),
            2 => self.exchange(at),
            3 => self.park_elsewhere(at),
            4 => self.merge(at),
            _ => self.split(at),
        }
    }

    /// From 1 to `most`. Each doubling is about as likely as the next.
    fn length(&mut self, most: usize) -> Option<usize> {
        let most = most.min(self.tunings.anneal_reach);
        let least = 1 << self.random.random_range(0..=most.checked_ilog2()?);
        Some(self.random.random_range(least..=most.min(2 * least - 1)))
    }

    fn later(&mut self, at: usize) -> Option<usize> {
        Some(at + self.length(self.itinerary.legs.len() - 1 - at)?)
    }

    fn copy(&mut self, first: usize, last: usize) -> &mut Vec<Leg> {
        self.change.span = first..last + 1;
        self.itinerary.legs[first..=last].clone_into(&mut self.change.legs);
        &mut self.change.legs
    }

    /// Two blocks of legs in a row change places: one room or errand is served before the other.
    fn swap_blocks(&mut self, at: usize) -> Option<()> {
        let middle = self.later(at)?;
        let last = self.later(middle - 1)?;
        self.copy(at, last).rotate_left(middle - at);
        Some(())
    }

    fn move_leg(&mut self, at: usize) -> Option<()> {
        let (last, way) = (self.later(at)?, self.random.random_range(0..3));
        let legs = self.copy(at, last);
        match way {
            0 => legs.rotate_left(1),
            1 => legs.rotate_right(1),
            _ => legs.swap(0, last - at),
        }
        Some(())
    }

    /// Two legs swap their boxes, or their ends.
    fn exchange(&mut self, at: usize) -> Option<()> {
        let last = self.later(at)?;
        let [a, b] = [at, last].map(|at| self.itinerary.legs[at]);
        let mut crossed = [Leg::between(a.from, b.to), Leg::between(b.from, a.to)];
        if self.random.random() {
            crossed.reverse();
        }
        let legs = self.copy(at, last);
        [legs[0], legs[last - at]] = crossed;
        Some(())
    }

    /// The next leg that fits a test.
    fn next(&self, at: usize, fits: impl Fn(&Leg) -> bool) -> Option<usize> {
        let later = self.itinerary.legs[at + 1..].iter().take(4 * self.tunings.anneal_reach);
        later.inspect(|_| work::charge(1)).position(fits).map(|skipped| at + 1 + skipped)
    }

    /// A square a few steps from another.
    fn square_near(&mut self, mut square: Square) -> Square {
        for _ in 0..self.random.random_range(1..4) {
            let next = self.board.grid.next(square, Direction::from_index(self.random.random_range(0..4)));
            square = if self.board.grid.is_floor(next) { next } else { square };
        }
        square
    }

    fn square_on(&mut self, at: usize) -> Option<Square> {
        let route = self.itinerary.legs[at].play?.route(&self.itinerary.store);
        Some(route[self.random.random_range(0..route.len())].from)
    }

    /// A box that pauses between two legs pauses on another square.
    fn park_elsewhere(&mut self, at: usize) -> Option<()> {
        let Leg { from, to, .. } = self.itinerary.legs[at];
        let last = self.next(at, |leg| leg.from == to)?;
        let pause = match self.random.random_range(0..4) {
            0 => self.square_on(at)?,
            1 => self.square_on(last)?,
            _ => self.square_near(to),
        };
        let legs = self.copy(at, last);
        (legs[0], legs[last - at]) = (Leg::between(from, pause), Leg::between(pause, legs[last - at].to));
        Some(())
    }

    /// One leg in place of two: the box goes on later, or another takes its place and can go in its stead.
    fn merge(&mut self, at: usize) -> Option<()> {
        let (all, Leg { from, to, .. }) = (&self.itinerary.legs, self.itinerary.legs[at]);
        let (last, merged) = if self.random.random() {
            self.next(at, |leg| leg.from == to).map(|last| (last, Leg::between(from, all[last].to)))?
        } else {
            self.next(at, |leg| leg.to == from).map(|last| (last, Leg::between(all[last].from, to)))?
        };
        let between = last - at - 1;
        let place = [0, between, self.random.random_range(0..=between)][self.random.random_range(0..3)];
        let legs = self.copy(at, last);
        legs.pop();
        legs[0] = merged;
        legs[..=place].rotate_left(1);
        Some(())
    }

    /// A box makes part of its way earlier or later, perhaps as the player passes by.
    fn split(&mut self, at: usize) -> Option<()> {
        let Leg { from, to, .. } = self.itinerary.legs[at];
        let on_route = self.square_on(at)?;
        let pause = if on_route == from { self.square_near(from) } else { on_route };
        let (first, last) =
            if self.random.random() { (at, self.later(at)?) } else { (at - self.length(at)?, at) };
        let legs = self.copy(first, last);
        legs[at - first] = Leg::between(from, pause);
        legs[..=at - first].rotate_right(1);
        legs.push(Leg::between(pause, to));
        Some(())
    }
}
