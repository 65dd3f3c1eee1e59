//! What one search charges for a move, how it estimates the rest, and which techniques it may use.

use rand::Rng;
use rand::rngs::SmallRng;

use crate::Technique;
use crate::technique::{Preserves, Techniques};

/// The factor by which the complete search overestimates.
const INFLATION: i32 = 3;

/// The cost of a move.
#[derive(Clone, Copy, Debug, Default)]
pub struct Prices {
    pub per_move: i32,
    pub per_push: i32,
    /// Pushes past this many in one move are free.
    pub most_pushes: i32,
    /// Per push that the box ends farther from the nearest goal.
    pub retreat: i32,
    /// For a move that the one before did nothing to allow.
    pub jump: i32,
    /// The most that chance adds.
    pub noise: i32,
}

/// What each feature of a position adds to its estimate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Weights {
    /// Per push of the matching bound.
    pub matching: i32,
    /// Per step of the packing order that is still to do.
    pub unpacked: i32,
    /// Per separate free area.
    pub area: i32,
    /// Per loop round walls that boxes block.
    pub blocked_loop: i32,
    /// Per box that bars another from a goal.
    pub hotspot: i32,
}

#[derive(Clone, Copy, Debug)]
pub struct Style {
    techniques: Techniques,
    pub prices: Prices,
    pub weights: Weights,
    /// Whether a cheaper path earns a position a second visit in one iteration.
    pub reopens: bool,
    /// Whether a search ends at the first position with a lower estimate than its root.
    pub staged: bool,
}

impl Style {
    #[inline(always)]
    pub fn uses(&self, technique: Technique) -> bool {
        self.techniques.has(technique)
    }

    fn admissible(techniques: Techniques) -> Self {
        Self {
            techniques: techniques.without(Technique::BoxMacros),
            prices: Prices { per_push: 1, most_pushes: i32::MAX, ..Prices::default() },
            weights: Weights { matching: 1, ..Weights::default() },
            reopens: true,
            staged: false,
        }
    }

    /// Finds a solution of fewest pushes.
    pub fn shortest(techniques: Techniques) -> Self {
        Self::admissible(techniques.preserving(Preserves::Pushes))
    }

    /// Finds a solution if there is one.
    pub fn complete(techniques: Techniques) -> Self {
        let mut style = Self::admissible(techniques.preserving(Preserves::Solvability));
        if style.uses(Technique::Overestimation) {
            (style.weights.matching, style.reopens) = (INFLATION, false);
        }
        style
    }

    /// One try with all techniques. No one set of weights suits every level, so chance picks them.
    pub fn random(techniques: Techniques, round: u64, rng: &mut SmallRng) -> Self {
        let mut style = Self::admissible(techniques);
        if !style.uses(Technique::Overestimation) {
            return style;
        }
        style.staged = true;
        style.techniques = techniques;
        style.prices = Prices {
            per_move: 4,
            per_push: 1,
            most_pushes: rng.random_range(2..=6),
            retreat: rng.random_range(0..=1),
            jump: rng.random_range(4..=8),
            noise: rng.random_range(2..=6),
        };
        style.weights = Weights {
            matching: 0,
            unpacked: rng.random_range(8..=40),
            area: rng.random_range(4..=12),
            blocked_loop: rng.random_range(2..=8),
            hotspot: rng.random_range(1..=6),
        };
        // One round in six follows the matching instead of a packing order.
        if round % 6 == 2 || !style.uses(Technique::GoalMacros) {
            style.weights.matching = rng.random_range(1..=4);
            style.techniques = style.techniques.without(Technique::GoalMacros);
        }
        style
    }
}
