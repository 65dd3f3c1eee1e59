//! The least walking that is left.
//!
//! A push moves the player just as it moves the box, so all pushes together carry the player as far
//! as the goals lie from the boxes, whichever box goes where. The player ends beside a goal, and
//! steps without a push have to make up the difference.

use std::ops::RangeInclusive;

use sokoban_board::Cell;
use sokoban_board::search::{Layout, Square, SquareMap};

pub struct WalkBound {
    /// Row and column.
    places: SquareMap<[i32; 2]>,
    goal_sums: [i32; 2],
    /// The rows and the columns of the goals.
    spans: [RangeInclusive<i32>; 2],
}

impl WalkBound {
    pub fn new(layout: &Layout, goals: impl Iterator<Item = Square>) -> Self {
        let mut places = layout.map([0; 2]);
        for &square in layout.floor_squares() {
            let Cell { row, column } = layout.cell(square);
            places[square] = [row as i32, column as i32];
        }
        let goals: Vec<_> = goals.map(|goal| places[goal]).collect();
        let along = |axis: usize| goals.iter().map(move |place| place[axis]);
        Self {
            goal_sums: [0, 1].map(|axis| along(axis).sum()),
            spans: [0, 1].map(|axis| along(axis).min().unwrap_or(0)..=along(axis).max().unwrap_or(0)),
            places,
        }
    }

    /// The least steps without a push from a position that is not solved.
    #[inline]
    pub fn steps(&self, boxes: impl Iterator<Item = Square>, player: Square) -> u32 {
        let mut carried_to = [0, 1].map(|axis| self.places[player][axis] + self.goal_sums[axis]);
        for [row, column] in boxes.map(|square| self.places[square]) {
            carried_to = [carried_to[0] - row, carried_to[1] - column];
        }
        let outside = |(place, span): (i32, &RangeInclusive<i32>)| {
            place.abs_diff(place.clamp(*span.start(), *span.end()))
        };
        carried_to.into_iter().zip(&self.spans).map(outside).sum::<u32>().saturating_sub(1)
    }
}
