//! What makes a level, and what replay accepts.

use sokoban_board::{Cell, Level, LevelError, ReplayError, Solution};

fn parse(rows: &str) -> Result<Level, LevelError> {
    rows.replace('|', "\n").parse()
}

#[test]
fn faults_are_named() {
    assert_eq!(parse("#####|# $.#|#####"), Err(LevelError::NoPlayer));
    assert_eq!(parse("######|#@$.@#|######"), Err(LevelError::SecondPlayer(Cell { row: 1, column: 4 })));
    assert_eq!(parse("######|#@$..#|######"), Err(LevelError::Unbalanced { boxes: 1, goals: 2 }));
    assert_eq!(parse("#####|#@$.#|### #"), Err(LevelError::Open(Cell { row: 2, column: 3 })));
    assert_eq!(parse(&format!("@{}", "#".repeat(255))), Err(LevelError::TooLarge { width: 256, height: 1 }));
}

#[test]
fn margins_are_dropped() {
    assert_eq!(parse("|  #####  |  #@$.#|  #####|").unwrap().to_string(), "#####\n#@$.#\n#####\n");
}

#[test]
fn boxes_frozen_on_goals_can_be_the_outer_wall() {
    let level = parse("#**##|#@$.#|#####").unwrap();
    assert!(!level.is_inside(Cell { row: 0, column: 1 }));
    assert!(level.has_matching_decoration());
    assert!(!parse("#######|#@$ #.#|#######").unwrap().has_matching_decoration());
}

#[test]
fn replay_corrects_case_and_names_the_first_bad_move() {
    let level = parse("######|#@ $.#|######").unwrap();
    let solution = Solution::replay(&level, "R\nr").unwrap();
    assert_eq!((solution.lurd(), solution.moves(), solution.pushes()), ("rR", 2, 1));
    for (lurd, error) in [
        ("ru", ReplayError::IntoWall { number: 2, letter: 'u' }),
        ("rRR", ReplayError::BlockedBox { number: 3, letter: 'R' }),
        ("rx", ReplayError::NotLurd { number: 2, letter: 'x' }),
        ("r", ReplayError::Unfinished { moves: 1, boxes_left: 1 }),
    ] {
        assert_eq!(Solution::replay(&level, lurd), Err(error));
    }
}
