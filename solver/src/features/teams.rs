//! The recipes that the portfolio runs, paired as scouts and followers.
//!
//! They were picked for covering the most levels together, not for doing best alone.

use sokoban_heuristics::Feature::{Areas, Distance, Hotspots, Links, OutOfPlan, Unmoved, Unpacked};

use super::advisors::Advisor::{Best, ClearWay, Explore, Improve, LeadOut, Park};
use super::recipe::{Drift, Purpose, Recipe, Weighing, blend, in_order};
use super::relay::Team;

const PLANNER: Recipe = Recipe {
    purpose: Purpose::Evacuate(50),
    factors: in_order(&[Unpacked, Areas, Unmoved, Links]),
    cell: &[Unpacked, Areas, Unmoved, Links],
    advisors: &[Improve(Unpacked), Improve(Areas), Improve(Links), Explore, Park],
    weighing: Weighing::RecentDetours,
    short_sighted: false,
};

const PACKER: Recipe = Recipe {
    purpose: Purpose::Follow(Drift::Toward),
    factors: in_order(&[Unpacked, Areas, Links, OutOfPlan, Hotspots]),
    cell: &[Unpacked, Areas, OutOfPlan],
    advisors: &[
        Improve(Unpacked),
        Improve(Areas),
        Improve(Links),
        Improve(Hotspots),
        LeadOut,
        ClearWay,
        Explore,
    ],
    weighing: Weighing::RecentDetours,
    short_sighted: false,
};

/// It will put off a step of the plan to keep the board open.
const WARY_PACKER: Recipe = Recipe {
    factors: blend(&[
        (Unpacked, 150),
        (Areas, 150),
        (Links, 50),
        (OutOfPlan, 50),
        (Hotspots, 25),
        (Distance, 1),
    ]),
    advisors: &[
        Improve(Unpacked),
        Improve(Areas),
        Improve(Links),
        Improve(Hotspots),
        LeadOut,
        ClearWay,
        Explore,
        Best,
    ],
    ..PACKER
};

const LOOSENER: Recipe = Recipe {
    purpose: Purpose::Loosen,
    factors: blend(&[(Areas, 40), (Links, 10), (Hotspots, 5), (Distance, 1)]),
    cell: &[Areas, Unmoved, Links],
    advisors: &[Best],
    weighing: Weighing::RecentDetours,
    short_sighted: false,
};

/// It also wants every box off the square that it began on.
const THOROUGH_LOOSENER: Recipe = Recipe {
    factors: blend(&[(Areas, 40), (Links, 10), (Unmoved, 10), (Hotspots, 5), (Distance, 1)]),
    cell: &[Areas, Unmoved],
    advisors: &[Improve(Areas), Improve(Links), Improve(Unmoved), Best, Explore],
    ..LOOSENER
};

const CHASER: Recipe = Recipe {
    purpose: Purpose::Approach,
    factors: blend(&[(Unpacked, 4), (Areas, 8), (Links, 2), (Distance, 1)]),
    cell: &[Unpacked, Areas],
    advisors: &[],
    weighing: Weighing::Nothing,
    short_sighted: false,
};

const fn team(scout: Recipe, follower: Recipe) -> Team {
    Team { scout: Some(scout), follower, patience: None }
}

impl Team {
    pub const PLAN: Self = team(PLANNER, PACKER);
    pub const TIDY_PLAN: Self = team(
        PLANNER,
        Recipe { purpose: Purpose::Follow(Drift::Away), weighing: Weighing::Detours, ..PACKER },
    );
    pub const WARY_PLAN: Self = team(PLANNER, WARY_PACKER);
    pub const VARIED_PLAN: Self = Self { patience: Some(100_000), ..Self::WARY_PLAN };

    pub const LOOSEN: Self = team(LOOSENER, CHASER);
    pub const WIDE_LOOSEN: Self = team(
        LOOSENER,
        Recipe {
            factors: blend(&[(Unpacked, 4), (Areas, 8), (Links, 2), (Hotspots, 2), (Distance, 1)]),
            cell: &[Unpacked, Areas, Unmoved],
            ..CHASER
        },
    );
    pub const VARIED_LOOSEN: Self = Self { patience: Some(60_000), ..team(THOROUGH_LOOSENER, CHASER) };

    /// The scout heads for the other end too, keeping the board open on the way.
    pub const HALFWAY: Self = team(
        Recipe { factors: blend(&[(Areas, 12), (Links, 4), (Distance, 1)]), cell: &[Areas, Links], ..CHASER },
        CHASER,
    );

    /// For boards where a position has too many moves to list.
    pub const NEARBY: Self = Self {
        scout: None,
        follower: Recipe {
            factors: in_order(&[Areas, Unpacked]),
            cell: &[Unpacked, Areas],
            advisors: &[Improve(Unpacked), Best],
            short_sighted: true,
            ..PACKER
        },
        patience: None,
    };

    pub fn without_planner(self) -> Self {
        Self { scout: self.scout.filter(|scout| !matches!(scout.purpose, Purpose::Evacuate(_))), ..self }
    }
}
