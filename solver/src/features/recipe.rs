//! A search's character as a value: how it ranks positions, files them in cells, and takes advice.

use sokoban_heuristics::{Feature, Features};

use super::advisors::Advisor;

/// What a search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Take the boxes off the board one by one. Reversed, that is a packing plan.
    /// A box may leave once it can reach this share, in percent, of the targets that it could alone.
    Evacuate(u8),
    /// Spread the boxes out, well connected.
    Loosen,
    /// Follow a plan, step by step.
    Follow,
    /// Bring the boxes to an arrangement, in any order.
    Approach,
}

#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub purpose: Purpose,
    /// A position's score is its features times these.
    pub weights: [u64; Feature::COUNT],
    /// The features that name a cell.
    pub cell: Vec<Feature>,
    pub advisors: Vec<Advisor>,
    /// What a move weighs that no advisor nominated.
    pub detour: u32,
}

impl Recipe {
    #[inline(always)]
    pub fn score(&self, features: &Features) -> u64 {
        self.weights.iter().zip(features.0).map(|(weight, value)| weight * u64::from(value)).sum()
    }

    pub fn cell_key(&self, features: &Features) -> u64 {
        self.cell.iter().fold(1, |key, &feature| {
            (key << 11 ^ u64::from(features[feature])).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(31)
        })
    }

    pub fn uses(&self, feature: Feature) -> bool {
        self.weights[feature as usize] > 0
    }

    /// TUNING: purpose/order/cell/advisors/detour
    pub fn parse(text: &str) -> Self {
        let parts: Vec<&str> = text.split('/').collect();
        let feature = |c| match c {
            'u' => Feature::Unpacked,
            'a' => Feature::Areas,
            'l' => Feature::Links,
            'o' => Feature::OutOfPlan,
            'h' => Feature::Hotspots,
            'm' => Feature::Unmoved,
            'd' => Feature::Distance,
            _ => panic!("{c}"),
        };
        let purpose = match &parts[0][..1] {
            "E" => Purpose::Evacuate(parts[0][1..].parse().unwrap()),
            "L" => Purpose::Loosen,
            "F" => Purpose::Follow,
            _ => Purpose::Approach,
        };
        let mut weights = [0; Feature::COUNT];
        if parts[1].contains('.') {
            for term in parts[1].split('.') {
                weights[feature(term.chars().next().unwrap()) as usize] = term[1..].parse().unwrap();
            }
        } else {
            let mut weight = 1u64;
            for c in parts[1].chars().rev() {
                weights[feature(c) as usize] = weight;
                weight <<= if c == 'd' { 16 } else { 8 };
            }
        }
        let advisors = parts[3]
            .chars()
            .map(|c| match c {
                'B' => Advisor::Best,
                'C' => Advisor::ClearWay,
                'X' => Advisor::Explore,
                'O' => Advisor::LeadOut,
                'P' => Advisor::Park,
                c => Advisor::Improve(feature(c)),
            })
            .collect();
        Self {
            purpose,
            weights,
            cell: parts[2].chars().map(feature).collect(),
            advisors,
            detour: parts.get(4).map_or(1, |d| d.parse().unwrap()),
        }
    }
}
