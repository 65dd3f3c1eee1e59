//! The one table of tunings. Work is counted and not timed, in units of about a microsecond.

use std::ops::RangeInclusive;

/// One row of the table.
pub(crate) struct Row {
    field: &'static str,
    pub default: u64,
    pub range: RangeInclusive<u64>,
    pub meaning: &'static str,
    pub set: fn(&mut Tunings, u64),
}

impl Row {
    pub fn name(&self) -> String {
        self.field.replace('_', "-")
    }
}

macro_rules! tunings {
    ($($name:ident: $type:ty = $default:literal, $range:expr, $meaning:literal;)*) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Tunings {
            $(#[doc = $meaning] pub(crate) $name: $type,)*
            /// Changed shares: a strategy, 0 for early or 1 for late, and the share.
            pub(crate) shares: Vec<(&'static str, usize, u64)>,
            /// The only strategies to run, unless there are none.
            pub(crate) strategies: Vec<&'static str>,
        }

        impl Tunings {
            pub(crate) const DEFAULT: Self = Self { $($name: $default,)* shares: Vec::new(), strategies: Vec::new() };
        }

        pub(crate) const ROWS: &[Row] = &[$(Row {
            field: stringify!($name),
            default: $default,
            range: $range,
            meaning: $meaning,
            set: |tunings, value| tunings.$name = value as $type,
        },)*];
    };
}

const MILLION: u64 = 1_000_000;
const BILLION: u64 = 1_000_000_000;

tunings! {
    counted_clock: u8 = 0, 0..=1, "1: the time limit is on counted work, and threads are simulated, so that a run repeats exactly";

    // The scheduler
    shortest_slice: u64 = 30, 1..=MILLION, "Microseconds of work in a task's first time slices";
    longest_slice: u64 = 4_000, 1..=MILLION, "Microseconds of work in a task's longest time slices";
    progress_discount: u64 = 5, 1..=100, "The factor by which a time slice is charged less if it improves its task's best position";

    // The portfolio
    solo_work: u64 = 750, 0..=BILLION, "Microseconds of work on one thread before more are started";
    late_work: u64 = 47, 0..=BILLION, "Milliseconds of the portfolio's work after which the late shares hold";
    stall_grace: u64 = 10_000, 0..=BILLION, "Microseconds of work without a gain after which a search is stalled, if that is half of all its work";
    stalled_percent: u64 = 50, 1..=100, "The percentage of its late share that a stalled strategy keeps";
    longest_stall: u64 = 1_000_000, 1..=BILLION, "Microseconds of work without a gain after which a stalled strategy restarts with varied weights";
    soft_limit_mib: usize = 140, 1..=4_000, "MiB that the strategies may hold in their first minute of work, before the largest that is not gaining restarts";
    join_work: u64 = 500, 0..=MILLION, "Microseconds of work that a strategy's share must have come to before it joins";
    least_share: u64 = 3, 1..=1000, "Thousandths of the work that a strategy keeps, whatever the level's shape";
    pool_positions: usize = 12, 1..=1000, "The latest subgoals, and best positions, that are kept of each search direction";
    greedy_uninspected: u64 = 400, 0..=BILLION, "Greedy search: expansions before the costly deadlock tests start";
    greedy_footprints: u32 = 90, 0..=1000, "Greedy search: hundredths of a push for each nat of the footprints' penalty";

    // Parts
    part_percent: usize = 70, 1..=100, "The most boxes in a part, as a percentage of the level's";
    part_patience: u64 = 20_000, 1..=BILLION, "Microseconds of work for one part in the shortest attempts";
    part_overhead: u64 = 300, 1..=BILLION, "Microseconds of work that each attempt is charged beyond its own";

    // Guided search
    policy_weight: u32 = 135, 0..=1000, "The percentage of the learned policy's surprise that counts";
    guided_stage: u32 = 81, 1..=100_000, "Guided: hundredths of a nat of score in one stage of progress";
    guided_bound: u32 = 36, 0..=1000, "Guided: hundredths of a nat for each push of the matching bound";
    guided_off_target: u32 = 36, 0..=1000, "Guided: hundredths of a nat for each box off target";
    guided_corral: u32 = 81, 0..=1000, "Guided: hundredths of a nat for each corral near an unfinished square";
    guided_value: u32 = 110, 0..=1000, "Guided: the percentage of the learned value that counts";
    guided_greed: u32 = 45, 0..=1000, "Guided: the percentage of a path's best score that counts against it";
    guided_memory: u32 = 55, 0..=100, "Guided: the percentage of a path's surprise that each push keeps";
    guided_novelty: u32 = 243, 0..=10_000, "Guided: hundredths of a nat by which a push is put off when its tries grow by a factor of e";
    broad_stage: u32 = 5, 1..=100_000, "Broad: pushes of the matching bound in one stage of progress";
    broad_bound: u32 = 17, 0..=1000, "Broad: hundredths of a nat for each push of the matching bound";
    broad_off_target: u32 = 13, 0..=1000, "Broad: hundredths of a nat for each box off target";
    broad_corral: u32 = 22, 0..=1000, "Broad: hundredths of a nat for each corral near an unfinished square";
    broad_value: u32 = 104, 0..=1000, "Broad: the percentage of the learned value that counts";
    broad_greed: u32 = 55, 0..=1000, "Broad: the percentage of a path's best score that counts against it";
    broad_memory: u32 = 62, 0..=100, "Broad: the percentage of a path's surprise that each push keeps";
    broad_novelty: u32 = 165, 0..=10_000, "Broad: hundredths of a nat by which a push is put off when its tries grow by a factor of e";
    blocked_weight: u32 = 150, 0..=10_000, "Hundredths of a nat for the square root of the targets that placed boxes cut off";
    footprint_weight: u32 = 18, 0..=1000, "The percentage of the footprints' penalty that counts in a guided search";
    own_footprint_percent: u32 = 55, 0..=1000, "The weight of an end's own footprints, as a percentage of the other end's";
    small_tile: usize = 3, 1..=100, "Squares in half the side of the small tiles in which footprints are counted";
    large_tile: usize = 5, 1..=100, "Squares in half the side of the large tiles in which footprints are counted";
    footprint_bits: u32 = 26, 0..=1000, "With fewer arrangements of the boxes than 2 to this power, no footprints are kept";
    guided_patience: u64 = 5_000, 1..=BILLION, "Microseconds of work for each box in the first guided round from end to end";
    subgoal_patience: u64 = 800, 1..=BILLION, "Microseconds of work for each box in the first round that heads for a subgoal";
    guided_growth: u64 = 200, 0..=10_000, "The percentage of all earlier rounds' work that a round from end to end also gets";
    subgoal_growth: u64 = 30, 0..=10_000, "The percentage of all earlier rounds' work that a round toward a subgoal also gets";
    subgoal_draws: usize = 4, 1..=100, "Subgoals that a round draws at random, to take the most open";
    neural_policy: u32 = 300, 0..=1000, "Neural: the percentage of the learned policy's surprise that counts";
    neural_memory: u32 = 70, 0..=100, "Neural: the percentage of a path's surprise that each push keeps";
    guided_spread: u32 = 200, 100..=1000, "The percentage of the usual weights that a varied round's may reach, or fall short by as a factor";

    // Repair
    repair_patience: u64 = 10_000, 1..=BILLION, "Microseconds of work without a gain that end the shortest rounds of repair";
    repair_radius: u32 = 8, 1..=100, "The most steps from an unfinished square within which repair undoes moves";
    repair_temperature: u32 = 30, 0..=10_000, "Hundredths of a nat by which a repaired line may typically rate worse than the one it replaces";
    repair_blame: u16 = 6, 0..=1000, "Hundredths of a nat that a round adds to the blame of each square that stays unfinished";

    // Feature search
    first_handover: u64 = 3_000, 0..=BILLION, "Microseconds of a scout's work before a follower starts on its unfinished result";
    loosen_handover: u64 = 20_000, 0..=BILLION, "Microseconds of the scout's work before the follower of `varied-loosen` starts";
    follower_percent: u64 = 200, 1..=10_000, "A follower's work, as a percentage of its scout's";
    plan_patience: u64 = 15_000, 1..=BILLION, "Microseconds of the follower's work in the shortest rounds of `varied-plans`";
    loosen_patience: u64 = 30_000, 1..=BILLION, "Microseconds of the follower's work in the shortest rounds of `varied-loosen`";
    loosen_areas: u64 = 40, 0..=10_000, "Loosener: the steps of distance that a free area counts as";
    loosen_links: u64 = 10, 0..=10_000, "Loosener: the steps of distance that a blocked link counts as";
    loosen_unmoved: u64 = 10, 0..=10_000, "Varied loosener: the steps of distance that an unmoved box counts as";
    loosen_hotspots: u64 = 5, 0..=10_000, "Loosener: the steps of distance that a hotspot counts as";
    approach_unpacked: u64 = 4, 0..=10_000, "A loosener's follower: the pushes that a box outside the arrangement counts as";
    approach_areas: u64 = 8, 0..=10_000, "A loosener's follower: the pushes that a free area counts as";
    approach_links: u64 = 2, 0..=10_000, "A loosener's follower: the pushes that a blocked link counts as";

    // Deadlocks
    corral_positions: usize = 200, 1..=MILLION, "Positions that one corral search may generate";
    corral_boxes: usize = 12, 1..=1000, "Boxes in one corral search: those nearest the last move";
    patterns_per_square: usize = 192, 2..=100_000, "Learned patterns listed under one square";
    cache_kib: usize = 6_144, 1..=MILLION, "KiB in each cache of deadlocks";
    tests_per_pair: u64 = 4, 0..=MILLION, "Quick tests for each pair of squares before the table of dead pairs is built";
    matching_squares: usize = 200_000, 0..=BILLION, "Targets times squares from which the matching test treats all targets alike";

    // IDA*
    ida_solo_nodes: u64 = 256, 0..=BILLION, "Positions on one thread before more are started";
    ida_sync_nodes: u64 = 32, 1..=MILLION, "Positions between looks at what the other threads do";
    ida_inflation: i32 = 3, 1..=100, "The factor by which the complete search overestimates";
    ida_patience: u64 = 200, 1..=MILLION, "Positions that a stage may expand in the shortest rounds";
    ida_setbacks: u32 = 4, 1..=1000, "Stages that may run out of positions before a round ends";

    // Proofs. Shares are relative to each other and to the optimizer's.
    break_ties: u8 = 1, 0..=1, "0: the search ends once the objective's first count is proved";
    setup_patience: u64 = 10, 0..=1000, "The percentage of its tables' cost that A* waits, for each unit of the others' shares";
    proof_early_share: u64 = 24, 1..=1000, "The relative share of A*, and of A* on patterns, at first";
    proof_pushes_share: u64 = 12, 1..=1000, "The relative share of A* on pushes alone, later";
    proof_late_share: u64 = 4, 1..=1000, "The relative share of A* on other costs, later";
    pattern_start_share: u64 = 8, 1..=1000, "The relative share of A* on patterns while it raises the start's bound";
    pattern_late_share: u64 = 3, 1..=1000, "The relative share of A* on patterns past the start";
    pattern_near_gap: u64 = 14, 0..=1000, "Pushes between the bound and the best solution within which the bound is near";
    pattern_near_share: u64 = 100, 1..=1000, "The relative share of A* on patterns while its bound is near";
    zone_table_nodes: u32 = 1_000, 0..=BILLION, "Nodes of A* on patterns before the zone table grows, as most searches end sooner";

    // The optimizer
    reroute_share: u64 = 12, 1..=1000, "The relative share of rerouting, if it has gained lately";
    vicinity_share: u64 = 30, 1..=1000, "The relative share of vicinity search, if it has gained lately";
    anneal_share: u64 = 16, 1..=1000, "The relative share of annealing";
    anneal_work: u64 = 60, 1..=MILLION, "Microseconds of work for each push of the plan in the first cooling";
    anneal_growth: u64 = 65, 0..=1000, "The percentage of all earlier coolings' work that a cooling also gets";
    anneal_hot: u32 = 800, 1..=100_000, "Hundredths of a move in a cooling's first temperature";
    anneal_cold: u32 = 60, 1..=100_000, "Hundredths of a move in a cooling's last temperature";
    rival_share: u64 = 36, 1..=1000, "The relative share of rival solutions";
    rival_pushes_share: u64 = 70, 1..=1000, "The relative share of rival solutions while pushes may still be saved";
    rival_delay: u64 = 1_000, 0..=BILLION, "Microseconds of the others' work, for each unit of their shares, before the rivals join";
    rival_patience: u64 = 40_000, 1..=BILLION, "Microseconds of work for finding a rival, in the shortest attempts";
    rival_work: u64 = 24, 1..=MILLION, "Microseconds of work for each new push in the first annealing of a rival";
    reroute_nodes: u64 = 2_000, 1..=BILLION, "Positions in an attempt at rerouting";
    polish_parts: u64 = 20, 1..=MILLION, "Positions that the search generated for each one that polishing may expand";
}
