//! The portfolio against brute force, and within its limits.

use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sokoban_board::Level;
use sokoban_board::testing::{least_pushes, random_level};
use sokoban_solver::{Algorithm, Cancel, Options, Status, Technique, solve};

/// The goals can only be filled in some orders.
const GOAL_ROOM: &str = "\
##############
#...##   #   #
#...## $   $ #
#...     $ $ #
#..       $  #
# ## $ $ ## ##
#      $  $  #
#### $ $ # @ #
   #     #####
   #######";

fn patient() -> Options {
    Options::new().time_limit(Duration::from_secs(3600))
}

/// An open hall with a box every `spacing` squares, each diagonally beside its goal.
fn hall(side: usize, spacing: usize) -> Level {
    let mut rows = vec![vec![' '; side]; side];
    for row in (1..side - 2).step_by(spacing) {
        for column in (1..side - 2).step_by(spacing) {
            rows[row][column] = '$';
            rows[row + 1][column + 1] = '.';
        }
    }
    rows[0][0] = '@';
    let wall = "#".repeat(side + 2);
    let rows: Vec<String> = rows.iter().map(|row| format!("#{}#\n", String::from_iter(row))).collect();
    format!("{wall}\n{}{wall}", rows.concat()).parse().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn verdicts_agree_with_brute_force(seed: u64, threads in 1..4usize, off in proptest::sample::subsequence(Technique::ALL, 0..12)) {
        let level = random_level(seed);
        let expected = if least_pushes(&level).is_some() { Status::Solved } else { Status::Unsolvable };
        for algorithm in [Algorithm::Auto, Algorithm::Features] {
            let options = off.iter().fold(patient().threads(threads).algorithm(algorithm), |options, &off| options.disable(off));
            prop_assert_eq!(solve(&level, &options).status, expected, "{:?}\n{}", algorithm, level);
        }
    }
}

#[test]
fn a_goal_room_is_packed_by_plan() {
    let outcome =
        solve(&GOAL_ROOM.parse().unwrap(), &patient().algorithm(Algorithm::Features).node_limit(20_000));
    assert_eq!(outcome.status, Status::Solved);
    assert!(outcome.stats.winner.is_some());
}

#[test]
fn one_thread_repeats_exactly_and_stops_at_the_node_limit() {
    let [first, second] = [(); 2].map(|()| solve(&hall(20, 3), &patient().node_limit(25)));
    assert_eq!((first.status, first.nodes), (Status::GaveUp, 25));
    assert_eq!(
        (first.generated, &first.stats.best_position),
        (second.generated, &second.stats.best_position)
    );
    assert!(first.stats.best_position.is_some());
}

#[test]
fn limits_and_cancellation_end_the_search() {
    let (level, cancel) = (hall(20, 3), Cancel::new());
    cancel.cancel();
    assert_eq!(solve(&level, &patient().threads(2).cancelled_by(&cancel)).status, Status::Cancelled);
    assert_eq!(solve(&level, &patient().time_limit(Duration::ZERO)).status, Status::Timeout);
    let outcome = solve(&level, &patient().memory_limit(10_000));
    assert_eq!(outcome.status, Status::Memory);
    assert!(outcome.peak_memory <= 10_000);
}

#[test]
fn easy_levels_are_solved_at_every_width() {
    for side in [8, 14, 20, 26, 36] {
        assert_eq!(
            solve(&hall(side, side / 3 + 1), &patient().threads(2).disable(Technique::Polish)).status,
            Status::Solved,
            "side {side}"
        );
    }
}
