//! A weak bound that even the largest board has time for.

use sokoban_board::search::{Board, Mode, Obstacles, Sides, Travel};

/// The pushes that take each box to its nearest goal, from the start.
pub fn nearest_goals<const N: usize>(board: &Board<N>) -> u64 {
    let (mut travel, mut waiting) = (Travel::new(&board.grid), board.start.boxes - board.goals);
    let goals = board.goals.iter().map(|goal| (goal, Sides::ALL));
    let mut pushes = 0;
    for arrival in travel.explore(&Obstacles::new(&board.grid), Mode::Pull, goals, |_| true) {
        if waiting.contains(arrival.square) {
            waiting.remove(arrival.square);
            pushes += u64::from(arrival.steps);
        }
    }
    pushes
}
