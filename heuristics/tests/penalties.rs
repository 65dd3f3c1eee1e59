//! Pattern penalties may never lift the matching bound above what brute force needs.

use sokoban_board::search::{Board, Mode};
use sokoban_board::testing::{labelled_positions, random_level};
use sokoban_heuristics::{Distances, Matcher, Matching, Penalties};

#[test]
fn penalties_raise_the_bound_and_keep_it_admissible() {
    let (mut raised, mut dead) = (0, 0);
    for level in (0..150).map(random_level) {
        let board = Board::<2>::new(&level);
        let distances =
            Distances::new(&board.grid, Mode::Push, board.goals.iter().collect(), || true).unwrap();
        let (mut matcher, mut matching) = (Matcher::new(&distances), Matching::default());
        let mut penalties = Penalties::new(&board, &distances);
        for (position, pushes) in labelled_positions(&level, &board, Mode::Push) {
            if !matcher.solve(&board.grid, position.boxes, position.player(), &mut matching, || true) {
                continue;
            }
            position.boxes.iter().for_each(|square| penalties.study(&position, square));
            let penalty = penalties.of(&position);
            let bound = penalty.map_or(u32::MAX, |penalty| matching.cost() + penalty);
            assert!(
                pushes.is_none_or(|pushes| bound <= pushes),
                "{}",
                board.picture(&level, &position).unwrap()
            );
            raised += u32::from(pushes.is_some() && bound > matching.cost());
            dead += u32::from(penalty.is_none());
        }
    }
    assert!(raised > 0 && dead > 0, "{raised} bounds raised, {dead} deadlocks");
}
