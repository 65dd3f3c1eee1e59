//! The walking bound against brute force.

use std::collections::{BTreeSet, VecDeque};

use sokoban_board::search::{Board, Mode};
use sokoban_board::testing::{State, pushes_to_finish, random_level};
use sokoban_board::{Direction, Level};
use sokoban_heuristics::WalkBound;

/// The fewest steps without a push that finish, however many pushes go with them.
fn least_walking(level: &Level, start: &State) -> Option<u32> {
    let (mut queue, mut seen) = (VecDeque::from([(start.clone(), 0)]), BTreeSet::new());
    while let Some((state, steps)) = queue.pop_front() {
        if state.is_solved(level) {
            return Some(steps);
        }
        if seen.insert(state.clone()) {
            for (next, pushed) in
                Direction::ALL.into_iter().filter_map(|direction| state.step(level, direction))
            {
                if pushed { queue.push_front((next, steps)) } else { queue.push_back((next, steps + 1)) }
            }
        }
    }
    None
}

#[test]
fn the_bound_is_never_too_high_and_sometimes_exact() {
    let mut exact = 0;
    for level in (0..40).map(random_level) {
        let board = Board::<2>::new(&level);
        let bound = WalkBound::new(&board.grid, board.goals.iter());
        let states = pushes_to_finish(&level, Mode::Push);
        for state in states.keys().filter(|state| !state.is_solved(&level)).step_by(states.len() / 5 + 1) {
            let steps =
                bound.steps(state.position(&level, &board).boxes.iter(), board.grid.square(state.player));
            let least = least_walking(&level, state).unwrap();
            assert!(steps <= least, "{state:?}\n{level}");
            exact += u32::from(steps > 0 && steps == least);
        }
    }
    assert!(exact > 0);
}
