//! The one table of tunings. Work is given in microseconds, as counted and not as timed.

use super::Row;
use crate::run::shares::{Shares, USUAL_SHARES};
use crate::run::strategy::Strategy;

macro_rules! tunings {
    ($($name:ident: $type:ty = $default:literal, $range:expr, $meaning:literal;)*) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Tunings {
            $(#[doc = $meaning] pub(crate) $name: $type,)*
            pub(crate) shares: Shares,
            /// The one strategy to run, in place of the portfolio.
            pub(crate) alone: Option<Strategy>,
        }

        impl Tunings {
            pub(crate) const DEFAULT: Self = Self { $($name: $default,)* shares: USUAL_SHARES, alone: None };
        }

        pub(super) const ROWS: &[Row] = &[$(Row {
            name: stringify!($name),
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
    counted_clock: u8 = 0, 0..=1, "1: the time limit is on one thread's counted work, so that a run repeats exactly";

    // The scheduler
    shortest_turn: u64 = 30, 1..=MILLION, "Work in a search's first turns";
    longest_turn: u64 = 4_000, 1..=MILLION, "Work in a search's longest turns";
    turn_growth: u64 = 25, 1..=1000, "A turn's length, as a percentage of the search's work so far";
    improver_discount: u64 = 4, 1..=100, "A turn that improves a search's best position is charged this many times less";

    // The portfolio
    solo_work: u64 = 750, 0..=BILLION, "Work on one thread before more are started";
    late_work: u64 = 40, 0..=BILLION, "Work for each unit of share, after which a strategy's late share holds";
    stall_grace: u64 = 10_000, 0..=BILLION, "A search is stalled if the later half of its work gained nothing, and is at least this much";
    stalled_part: u64 = 50, 1..=100, "The percentage of its late share that a stalled strategy keeps";
    longest_stall: u64 = 1_000_000, 1..=BILLION, "A strategy that has been stalled for this much work starts afresh, with varied weights";
    least_life: u64 = 32, 0..=BILLION, "A strategy that fills the memory in fewer steps does not start afresh";
    least_race: u64 = 1_000, 0..=BILLION, "A portfolio that fills the memory in fewer expansions does not start afresh";
    join_work: u64 = 60, 0..=MILLION, "A strategy joins when its share of the work so far comes to this much";
    least_share: u64 = 3, 1..=1000, "The least share that a level's shape leaves a strategy, in thousandths";
    greedy_uninspected: u64 = 400, 0..=BILLION, "Greedy expansions before the costly deadlock tests start";
    greedy_footprints: u32 = 90, 0..=1000, "Hundredths of a push that a nat of strangeness counts as in the greedy searches";
    greedy_corral: usize = 2, 0..=100, "Pushes that a corral counts as in the greedy searches";

    // Parts
    parts_from_boxes: usize = 12, 0..=100_000, "Levels with fewer boxes are not cut into parts";
    part_size: usize = 70, 1..=100, "The most boxes in a part, as a percentage of the level's";
    part_patience: u64 = 20_000, 1..=BILLION, "Work for one part in the shortest attempts";
    part_rest: u64 = 300, 1..=BILLION, "Work that each attempt is charged beyond its own";
    first_margin: usize = 3, 1..=100, "The most squares by which an attempt's clusters first reach past their boxes and goals";
    widest_margin: usize = 8, 1..=1000, "The margin at which an attempt gives up";
    part_border: usize = 3, 0..=1000, "Squares of floor that a part keeps round its cluster, beside the margin";
    uncropped_squares: usize = 512, 0..=100_000, "On boards of up to this many squares, a part keeps all the floor";
    most_backing_up: u32 = 6, 0..=16, "An attempt starts up to 2 to this power moves before a best position";
    many_settled: usize = 8, 1..=100_000, "With this many boxes settled, the rest of the level gets most of the work";
    settled_others_share: u64 = 30, 0..=10_000, "The other strategies' work meanwhile, as a percentage of that";
    settled_patience: u64 = 1_500_000, 1..=BILLION, "Work for one part of that rest";
    settled_margin: usize = 3, 1..=100, "The first margin for that rest";

    // Guided search. Weights are in hundredths of a nat.
    guided_stage: u32 = 81, 1..=100_000, "Guided: the score in one stage of progress";
    guided_bound: u32 = 36, 0..=1000, "Guided: the weight of a push of the matching bound";
    guided_off_target: u32 = 36, 0..=1000, "Guided: the weight of a box off target";
    guided_corral: u32 = 81, 0..=1000, "Guided: the weight of a corral near an unfinished square";
    guided_value: u32 = 110, 0..=1000, "Guided: the weight of the learned value";
    guided_greed: u32 = 45, 0..=1000, "Guided: the percentage of a path's best score that counts against it";
    guided_memory: u32 = 55, 0..=100, "Guided: the percentage of a path's surprise that each push keeps";
    guided_staleness: u32 = 243, 0..=10_000, "Guided: how much a push is put off for having been tried often";
    broad_stage: u32 = 5, 1..=100_000, "Broad: the pushes of the matching bound in one stage of progress";
    broad_bound: u32 = 20, 0..=1000, "Broad: the weight of a push of the matching bound";
    broad_off_target: u32 = 15, 0..=1000, "Broad: the weight of a box off target";
    broad_corral: u32 = 20, 0..=1000, "Broad: the weight of a corral near an unfinished square";
    broad_value: u32 = 90, 0..=1000, "Broad: the weight of the learned value";
    broad_greed: u32 = 55, 0..=1000, "Broad: the percentage of a path's best score that counts against it";
    broad_memory: u32 = 62, 0..=100, "Broad: the percentage of a path's surprise that each push keeps";
    broad_staleness: u32 = 165, 0..=10_000, "Broad: how much a push is put off for having been tried often";
    footprint_weight: u32 = 18, 0..=1000, "The weight of a nat by which a position looks more like its own end's than the other's";
    own_footprints: u32 = 50, 0..=1000, "The weight of an end's own footprints, as a percentage of the other end's";
    small_tile: usize = 3, 1..=100, "Half the side of the small tiles in which footprints are counted";
    large_tile: usize = 5, 1..=100, "The same for the large tiles";
    footprint_slots: u32 = 21, 8..=28, "Footprints are counted in at most 2 to this power slots";
    footprint_fewest_slots: u32 = 14, 8..=28, "The power of 2 from which the number of slots grows with the level";
    footprint_doubling: u32 = 10, 2..=1000, "The slots double for so many bits of a level's arrangements";
    footprint_limit_per_slot: usize = 64, 2..=MILLION, "There is at most one slot for this many bytes of the memory limit";
    footprint_bits: u32 = 26, 0..=1000, "With fewer arrangements of the boxes than 2 to this power, no footprints are kept";
    guided_patience: u64 = 5_000, 1..=BILLION, "Work for each box in the shortest guided rounds from end to end";
    landmark_patience: u64 = 500, 1..=BILLION, "The same for rounds that start or end at a landmark";
    guided_growth: u64 = 200, 0..=10_000, "A round from end to end also gets this percentage of the work of all before it";
    landmark_growth: u64 = 30, 0..=10_000, "The same for other rounds";
    landmark_draws: usize = 4, 1..=100, "A round takes the most open of this many landmarks, drawn at random";
    local_value: u32 = 200, 0..=1000, "Local: the weight of the learned value";
    local_corral: u32 = 20, 0..=1000, "Local: the weight of a corral near an unfinished square";
    local_radius: u32 = 2, 1..=100, "In the first local round, boxes move within this many steps of an empty target";
    local_radii: u32 = 4, 1..=100, "Each later round reaches a step farther, and after this many starts over";
    guided_spread: u32 = 200, 100..=1000, "A varied round's weights are up to this percentage of the usual ones, or as much less";
    landmarks: usize = 12, 1..=1000, "The latest landmarks that are kept of each search direction";

    // Repair. Ratings are in hundredths of a nat.
    repair_from_boxes: usize = 28, 0..=100_000, "On levels with fewer boxes no line is repaired";
    repair_delay: u64 = 500, 0..=BILLION, "Work for each unit of share before repair joins";
    repair_patience: u64 = 10_000, 1..=BILLION, "Work without a gain that ends the shortest rounds of repair";
    repair_failures: u64 = 100, 1..=MILLION, "Rounds without a record, after which repair gives up its line";
    repair_centres: u32 = 2, 1..=100, "The most unfinished squares round which moves are undone";
    repair_radius: u32 = 8, 1..=100, "The most steps from such a square within which moves are undone";
    repair_sparing: u32 = 70, 0..=100, "The percentage of rounds that undo only the later of those moves";
    repair_draws: u32 = 7, 1..=100, "The most regions that are drawn, until one loses no more moves than it undoes";
    repair_leads: u32 = 10, 0..=100, "The percentage of rounds that start from another strategy's best position";
    repair_local: u32 = 30, 0..=100, "The percentage of rounds that move only boxes near an empty target";
    repair_footprints: u32 = 50, 0..=1000, "The weight of footprints in repair, as a percentage of the usual one";
    repair_bound: u32 = 25, 0..=1000, "Rating: the weight of a push of the matching bound";
    repair_off_target: u32 = 160, 0..=1000, "Rating: the weight of a box off target";
    repair_value: u32 = 50, 0..=1000, "Rating: the weight of the learned value";
    repair_temperature: u32 = 30, 0..=10_000, "By about how much a line's rating may be worse than that of the one it replaces";
    repair_blame: u16 = 6, 0..=1000, "What a round adds to the blame of each square that stays unfinished";
    repair_fading: u32 = 2, 0..=100, "The percentage of all blame that fades in each round";

    // Feature search
    first_handover: u64 = 3_000, 0..=BILLION, "A scout's work before a follower starts on its unfinished result";
    loosen_handover: u64 = 20_000, 0..=BILLION, "The same in varied loosening, where a good arrangement is worth the wait";
    loosen_long_work: u64 = 30_000, 0..=BILLION, "Work after which `varied-loosen` gets more than its late share, which was fitted on short runs";
    loosen_long_part: u64 = 300, 1..=10_000, "The percentage of its late share that it then gets";
    follower_share: u64 = 200, 1..=10_000, "A follower's work, as a percentage of its scout's";
    plan_patience: u64 = 15_000, 1..=BILLION, "A follower's work in the shortest rounds of `varied-plans`";
    loosen_patience: u64 = 30_000, 1..=BILLION, "A follower's work in the shortest rounds of varied loosening";
    best_cell_turn: u32 = 3, 1..=1000, "One turn in this many goes to the best cell";
    advisor_tries: usize = 6, 1..=100, "An advisor's choices that may be turned down before it gives up";
    first_batch: u16 = 3, 1..=1000, "Unadvised moves kept for a position at first";
    batch_growth: u16 = 4, 2..=100, "The factor by which each later batch of moves is larger";
    exit_share: u8 = 50, 1..=100, "The percentage of its open targets that a box must reach to leave the board";
    exit_horizon: usize = 100, 1..=1000, "The planner treats boxes farther than this from the targets alike";
    near_variation: u64 = 2, 1..=8, "The smaller factor by which a varied recipe's weights go up or down";
    far_variation: u64 = 3, 1..=8, "The larger such factor";
    loosen_noise: u16 = 3, 1..=100, "The range of the random blur on a varied loosener's distances";
    follow_noise: u16 = 12, 1..=100, "The range of the random blur on other varied searches' distances";
    hotspot_squares: usize = 400_000, 0..=BILLION, "Squares that building the table of hotspots may visit";
    wary_unpacked: u64 = 150, 0..=10_000, "Wary follower: the weight of a step of the plan";
    wary_areas: u64 = 150, 0..=10_000, "Wary follower: the weight of a free area";
    wary_links: u64 = 50, 0..=10_000, "Wary follower: the weight of a blocked link";
    wary_out_of_plan: u64 = 50, 0..=10_000, "Wary follower: the weight of a box that the plan will cut off";
    wary_hotspots: u64 = 25, 0..=10_000, "Wary follower: the weight of a hotspot";
    loosen_areas: u64 = 40, 0..=10_000, "Loosener: the weight of a free area";
    loosen_links: u64 = 10, 0..=10_000, "Loosener: the weight of a blocked link";
    loosen_unmoved: u64 = 10, 0..=10_000, "Varied loosener: the weight of a box that has not moved";
    loosen_hotspots: u64 = 5, 0..=10_000, "Loosener: the weight of a hotspot";
    chase_unpacked: u64 = 4, 0..=10_000, "Chaser: the weight of a box that is not in the arrangement";
    chase_areas: u64 = 8, 0..=10_000, "Chaser: the weight of a free area";
    chase_links: u64 = 2, 0..=10_000, "Chaser: the weight of a blocked link";
    chase_hotspots: u64 = 2, 0..=10_000, "Chaser of `loosen`: the weight of a hotspot";
    halfway_areas: u64 = 12, 0..=10_000, "Scout of `halfway`: the weight of a free area";
    halfway_links: u64 = 4, 0..=10_000, "Scout of `halfway`: the weight of a blocked link";

    // Deadlocks
    corral_positions: usize = 200, 1..=MILLION, "Positions that one corral search may generate";
    corral_boxes: usize = 12, 1..=1000, "Boxes in one corral search: those nearest the last move";
    patterns_per_square: usize = 192, 2..=100_000, "Learned patterns listed under one square";
    cache_kib: usize = 6_144, 1..=MILLION, "KiB in each cache of deadlocks";
    cache_parts: usize = 48, 1..=10_000, "A cache of deadlocks takes at most one in this many bytes of the memory limit";
    tests_per_pair: u64 = 4, 0..=MILLION, "Quick tests for each pair of squares before the table of dead pairs is built";
    matching_squares: usize = 200_000, 0..=BILLION, "Targets times squares from which the matching test treats all targets alike";

    // IDA*
    ida_first_turn: u64 = 256, 1..=BILLION, "Positions in the complete search's first turn";
    ida_solo_nodes: u64 = 256, 0..=BILLION, "Positions on one thread before more are started";
    ida_sync_nodes: u64 = 32, 1..=MILLION, "Positions between looks at what the other threads do";
    ida_inflation: i32 = 3, 1..=100, "The factor by which the complete search overestimates";
    ida_boxes_per_share: u64 = 3, 1..=1000, "Rounds get one share, against the complete search's one, for this many boxes";
    ida_most_shares: u64 = 8, 1..=1000, "The most shares that rounds get";
    ida_round_moves: usize = 300_000, 0..=BILLION, "Boxes times squares from which rounds are left out";
    ida_patience: u64 = 200, 1..=MILLION, "Positions that a stage may expand in the shortest rounds";
    ida_setbacks: u32 = 4, 1..=1000, "Stages that may lose patience before a round ends";
    ida_dry_stages: usize = 16, 1..=1000, "Stages that run dry which count as one setback";
    ida_most_back: usize = 6, 1..=1000, "The most stages that a round backs up after a setback";
    ida_matching_round: u64 = 6, 3..=1000, "One round in this many follows the matching instead of a goal order";
    ida_shuffles: usize = 600, 1..=MILLION, "Arrangements tried for a goal order when no box can leave at once";
    ida_order_noise: u32 = 3, 0..=16, "Chance adds up to 2 to this power to a box's rank in a goal order";
    ida_longest_retreat: i32 = 6, 0..=1000, "A box that moves farther from the goals than this pays no more";
    ida_jump_gap: u8 = 2, 0..=7, "Moves that must pass between two jumps to an unrelated box";
    ida_move_price: i32 = 4, 0..=1000, "Rounds: the price of moving a box";
    ida_paid_pushes: i32 = 6, 1..=1000, "Rounds: the most pushes of a move that are paid; from a third of it, by chance";
    ida_retreat_price: i32 = 1, 0..=1000, "Rounds: the most price of a push away from the goals; from 0";
    ida_jump_price: i32 = 8, 0..=1000, "Rounds: the most price of a jump; from a half of it";
    ida_noise: i32 = 6, 0..=1000, "Rounds: the most that chance adds to a price; from a third of it";
    ida_unpacked: i32 = 40, 1..=1000, "Rounds: the most weight of a box to pack; from a fifth of it";
    ida_areas: i32 = 12, 0..=1000, "Rounds: the most weight of a free area; from a third of it";
    ida_links: i32 = 8, 0..=1000, "Rounds: the most weight of a blocked link; from a quarter of it";
    ida_hotspots: i32 = 6, 1..=1000, "Rounds: the most weight of a hotspot; from 1";
    ida_matching: i32 = 4, 1..=1000, "Rounds: the most weight of the matching; from 1";

    // Proofs
    setup_patience: u64 = 10, 0..=1000, "A* waits this percentage of its tables' cost, for each unit of share";
    proof_few_boxes: usize = 8, 0..=1000, "With at most this many boxes, A* keeps a fair share while another bound is ahead";
    proof_hope: u64 = 3, 0..=100, "A* keeps its share while its bound may come within this percentage of the best solution";
    proof_early_work: u64 = 400_000, 0..=BILLION, "Work for which A* has its early share";
    proof_early_share: u64 = 24, 1..=1000, "The early share of A*, and of A* on patterns";
    proof_pushes_share: u64 = 12, 1..=1000, "The late share of A* on pushes alone";
    proof_late_share: u64 = 4, 1..=1000, "The late share of A* on other costs";
    proof_behind_share: u64 = 8, 1..=1000, "The share of A* on few boxes while another bound is ahead";
    pattern_early_work: u64 = 40_000, 0..=BILLION, "Work for which A* on patterns has its early share";
    pattern_start_share: u64 = 8, 1..=1000, "The share of A* on patterns while it raises the start's bound";
    pattern_late_share: u64 = 3, 1..=1000, "The share of A* on patterns past the start";
    pattern_near_gap: u64 = 14, 0..=1000, "A bound that is within this many pushes of the best solution is near";
    pattern_near_share: u64 = 100, 1..=1000, "The share of A* on patterns while its bound is near";
    pattern_stint: u64 = 4_096, 1..=BILLION, "Positions after which a search for detours pauses";
    opening_per_endgame: i64 = 2, 1..=1000, "Positions for the detours of reaching the goals, for each of filling them";

    // The optimizer
    reroute_share: u64 = 12, 1..=1000, "The share of rerouting, if it has gained lately";
    reroute_stalled_share: u64 = 4, 1..=1000, "The same if it has gained nothing in the last half of its work";
    vicinity_share: u64 = 30, 1..=1000, "The share of vicinity search, if it has gained lately";
    vicinity_stalled_share: u64 = 18, 1..=1000, "The same if it has gained nothing in the last half of its work";
    tie_first_share: u64 = 3, 1..=1000, "The first share of annealing, and of vicinity search, while pushes may still be saved";
    tie_share_work: u64 = 45_000, 1..=BILLION, "That share grows by one for so much of its work since a push was last saved";
    tie_most_share: u64 = 40, 1..=1000, "The most to which it grows";
    anneal_share: u64 = 16, 1..=1000, "The share of annealing";
    anneal_work: u64 = 60, 1..=MILLION, "Work for each push of the plan in the first cooling";
    anneal_growth: u64 = 65, 0..=1000, "A cooling also gets this percentage of the work of all before it";
    anneal_hot: u32 = 800, 1..=100_000, "The first temperature, in hundredths of a move";
    anneal_cold: u32 = 60, 1..=100_000, "The last temperature";
    anneal_moves_push: u32 = 8, 1..=100, "When moves come first, the steps that a push is worth at first; at last it is worth one";
    anneal_first_push: u32 = 4, 1..=100, "When pushes come first, the steps that a push is worth at first";
    anneal_last_push: u32 = 30, 1..=100, "The same at last";
    anneal_push_factor: u32 = 16, 1..=100, "The most by which the worth of a push is multiplied, after coolings that ended with more pushes";
    anneal_reach: usize = 32, 1..=10_000, "The most legs that a change reaches across";
    anneal_splits: u32 = 28, 1..=1000, "The relative frequency of changes that split a leg";
    anneal_shifts: u32 = 16, 1..=1000, "The same of those that shift legs";
    anneal_exchanges: u32 = 20, 1..=1000, "The same of those in which two legs swap their boxes";
    anneal_stand_ins: u32 = 10, 1..=1000, "The same of those in which another box goes in a leg's stead";
    anneal_parkings: u32 = 8, 1..=1000, "The same of those that move a box's pause";
    anneal_merges: u32 = 7, 1..=1000, "The same of those that merge two legs";
    anneal_wary: u32 = 30, 0..=100, "The percentage of shifts that also take along the legs that only come close";
    anneal_hope: u32 = 10, 0..=100, "The percentage of changes that are tried in the hope that they shorten other legs' walks";
    rival_share: u64 = 36, 1..=1000, "The share of rival solutions";
    rival_pushes_share: u64 = 70, 1..=1000, "The same while pushes may still be saved";
    rival_delay: u64 = 1_000, 0..=BILLION, "Work for each unit of share before the rivals join";
    rival_patience: u64 = 40_000, 1..=BILLION, "Work for finding a rival, in the shortest attempts";
    rival_work: u64 = 24, 1..=MILLION, "Work for each new push in the first annealing of a rival";
    rival_growth: u64 = 150, 100..=1000, "The work of each later annealing, as a percentage of the last";
    rival_rerouting: u64 = 60, 0..=1000, "The work of rerouting a rival, as a percentage of the annealing that follows";
    rival_push_factor: u32 = 3, 1..=100, "While pushes may still be saved, a rival's are worth this many times the usual steps";
    rival_heat: u32 = 250, 1..=10_000, "Its temperature is then this percentage of the usual one";
    rival_middles: u32 = 40, 0..=100, "The percentage of rivals in which only a stretch in the middle is new";
    rival_proof_lines: u32 = 30, 0..=100, "The percentage of rivals that begin as the proof of pushes does";
    rival_lag: u64 = 200, 0..=10_000, "A rival that costs more thousandths over the best than this is given up";
    rivals_kept: usize = 4, 0..=100, "The best rivals that are kept for crossing";
    reroute_moves_parts: u64 = 6, 1..=1000, "Rerouting's share is divided by this when pushes do not come first";
    reroute_runs: usize = 256, 32..=100_000, "Runs in the widest stretch that is rerouted";
    reroute_boxes: u64 = 6, 1..=100, "The most boxes that are rerouted at once";
    reroute_failures: u64 = 16, 1..=MILLION, "Failed attempts after which one more box is rerouted, and runs are merged";
    reroute_nodes: u64 = 2_000, 1..=BILLION, "Positions in an attempt at rerouting";
    reroute_failure_nodes: u64 = 20, 0..=MILLION, "Positions added to an attempt for each failure since the last gain";
    reroute_most_nodes: u64 = 100_000, 1..=BILLION, "The most positions in an attempt at rerouting";
    reroute_by_time: u32 = 33, 0..=100, "The percentage of boxes that are chosen as near in time, not in place";
    merge_reach: usize = 128, 1..=MILLION, "How many runs apart two may be and still be merged";
    merge_first_effort: u64 = 256, 0..=MILLION, "Runs played, for each push, in merging a new best solution";
    merge_effort: u64 = 64, 0..=MILLION, "Runs played, for each push, in merging during rerouting";
    polish_merge_effort: u64 = 8, 0..=MILLION, "Runs played, for each push, in polishing, beside one for each position generated";
    polish_parts: u64 = 20, 1..=MILLION, "Polishing reroutes one position for this many that the search generated";
    vicinity_width_1: usize = 48, 4..=511, "Pushes in the first windows in which one box may differ";
    vicinity_width_2: usize = 16, 4..=511, "Pushes in the first windows in which two boxes may differ";
    vicinity_width_3: usize = 12, 4..=511, "Pushes in the first windows in which three boxes may differ";
    vicinity_growth: usize = 150, 125..=1000, "The percentage to which windows widen when a sweep gains nothing";
    vicinity_radius_cost: u64 = 10, 1..=1000, "Each box more that may differ gets this many times less work";
}
