//! The one table of the portfolio's strategies, behind `--set` and `--stats`.

macro_rules! strategies {
    ($($variant:ident, $name:literal, $summary:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Strategy {
            $(#[doc = $summary] $variant,)*
        }

        impl Strategy {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                [$($name,)*][self as usize]
            }

            pub fn summary(self) -> &'static str {
                [$($summary,)*][self as usize]
            }
        }
    };
}

strategies! {
    Parts, "parts", "Solves parts of the level one at a time, from the start and from others' best positions";
    Repair, "repair", "Undoes the pushes round an unfinished square of its best line, and searches on";
    ReverseRepair, "reverse-repair", "The same with pulls";
    Greedy, "greedy", "Single pushes, best first on the matching bound";
    ReverseGreedy, "reverse-greedy", "Single pulls, best first on the matching bound";
    ReverseLocal, "reverse-local", "Guided pulls near the empty targets, for levels that start nearly solved";
    Local, "local", "The same with pushes";
    TidyPlan, "tidy-plan", "Follows a packing plan, and keeps spare boxes out of the way";
    ReversePlan, "reverse-plan", "Pulls along a plan that was found by pushing";
    Broad, "broad", "Guided pushes; positions vie with those of the same matching bound";
    Loosen, "loosen", "Heads for a loose arrangement that was found by pulling";
    Plan, "plan", "Follows a packing plan, and brings spare boxes near the goals";
    VariedPlans, "varied-plans", "Follows packing plans, and restarts with varied recipes";
    ReverseLoosen, "reverse-loosen", "Pulls toward a loose arrangement that was found by pushing";
    VariedLoosen, "varied-loosen", "Loosens, and restarts with varied recipes";
    Guided, "guided", "Guided pushes; a step backward stays in the stage that it left";
    ReverseGuided, "reverse-guided", "The same with pulls";
    Join, "join", "Guided pushes from the start to a landmark that was found by pulling";
    ReverseJoin, "reverse-join", "Guided pulls from the goals to a landmark that was found by pushing";
    Halfway, "halfway", "Both ends head for each other, keeping the board open";
    VariedReverse, "varied-reverse", "Loosens by pushing, and restarts with varied recipes";
    Bridge, "bridge", "Guided pushes from a landmark of one end to one of the other";
    ReverseBridge, "reverse-bridge", "The same with pulls";
    ReverseBroad, "reverse-broad", "Guided pulls; positions vie with those of the same matching bound";
    Dive, "dive", "Guided pushes from a landmark to the goals";
    ReverseDive, "reverse-dive", "Guided pulls from a landmark to the start";
}
