//! The deadlock tables may call no position dead that brute force can finish.

use sokoban_board::Direction;
use sokoban_board::search::{Board, Mode};
use sokoban_board::testing::{labelled_positions, random_level};
use sokoban_deadlock::WindowTables;

#[test]
fn tables_find_deadlocks_and_only_deadlocks() {
    let mut found = 0;
    for level in (0..100).map(random_level) {
        let board = Board::<2>::new(&level);
        let mut tables = WindowTables::new(&board, board.live_squares(Mode::Push));
        for (position, pushes) in labelled_positions(&level, &board, Mode::Push) {
            for square in position.boxes {
                for direction in board.grid.sides_in(square, &position.area).iter().map(Direction::opposite) {
                    let dead = tables.is_dead(position.boxes, square, direction);
                    assert!(!dead || pushes.is_none(), "{}", board.picture(&level, &position).unwrap());
                    found += u32::from(dead);
                }
            }
        }
    }
    assert!(found > 0);
}
