//! `generate`, `inspect`, `replay` and the built-in suite, through the command line.

mod common;

use std::collections::HashSet;

use common::{Folder, Ran};
use serde_json::{Value, json};
use sokoban_board::Level;
use sokoban_solver::Options;

const TWO_ROOMS: &str = "\
#########
#@  #   #
# $    .#
#   #   #
#########
";

fn sokoban(arguments: &str, input: &str) -> Ran {
    Folder::with(&[]).pipe(input, arguments)
}

fn stdout(arguments: &str, input: &str) -> String {
    sokoban(arguments, input).ok().out
}

fn inspect(arguments: &str, level: &str) -> Value {
    sokoban(&format!("inspect --json {arguments}"), level).json()
}

/// The fewest pushes that a solution found for any of the levels takes, after checking that they differ.
fn solve_all(xsb: &str, count: usize) -> Option<usize> {
    let entries = sokoban_suites::read(xsb.as_bytes()).unwrap();
    let levels: HashSet<Level> = entries.iter().map(|entry| entry.level().unwrap()).collect();
    assert_eq!(levels.len(), count);
    let options = Options::new().time_limit(std::time::Duration::from_secs(600));
    let solve =
        |level| sokoban_solver::solve(level, &options).solution.unwrap_or_else(|| panic!("\n{level}"));
    levels.iter().map(|level| solve(level).pushes()).min()
}

#[test]
fn the_built_in_levels_are_solved() {
    // The crowded ones are slow in a debug build; .ci/checks/builtin-suite solves them too.
    let (uncrowded, _) = sokoban_suites::builtin().split_once("; Stocktaking").unwrap();
    assert_eq!(solve_all(uncrowded, 30), Some(3));
}

#[test]
fn generated_levels_are_distinct_solvable_and_not_trivial() {
    let command = "generate --seed 3 --count 25 --size 10x9 --boxes 4";
    let xsb = stdout(command, "");
    assert!(solve_all(&xsb, 25) >= Some(8));
    assert_eq!(xsb, stdout(command, ""));
}

#[test]
fn impossible_levels_are_refused() {
    sokoban("generate --size 4x9", "").refuses(2, "each side must be from 5 to 255");
    sokoban("generate --size 9x256", "").refuses(2, "each side must be from 5 to 255");
    sokoban("generate --size 9", "").refuses(2, "such as 10x10");
    sokoban("generate --boxes 0", "").refuses(2, "at least one box");
    sokoban("generate --size 6x6 --boxes 5", "").refuses(2, "this size takes at most 4");
    sokoban("generate --size 5x5 --boxes 2", "").refuses(2, "try a larger size or fewer boxes");
}

#[test]
fn inspect_describes_a_level() {
    let found = inspect("", TWO_ROOMS);
    assert_eq!(
        json!([found["width"], found["height"], found["floor"], found["boxes"]]),
        json!([9, 5, 19, 1])
    );
    assert_eq!(found["lower_bound"], 5);
    assert_eq!(found["tunnels"], json!([[3, 5]]));
    let sizes = found["rooms"].as_array().unwrap().iter().map(|room| room.as_array().unwrap().len());
    assert_eq!(Vec::from_iter(sizes), [9, 9]);
    assert_eq!(found["deadlock"], Value::Null);
    let drawn = "\
Dead squares (x): 13
       2   4   6   8
  1 ##################
  2 ##x@ x x## x x x##
  3 ## x $         .##
  4 ## x x x## x x x##
  5 ##################
";
    assert!(stdout("inspect", TWO_ROOMS).contains(drawn));
    assert_eq!(found["dead_squares"].as_array().unwrap().len(), 13);
}

#[test]
fn inspect_packs_a_dead_end_from_the_back() {
    let level = "######\n#    #\n# $$ #####\n#@ $  ...#\n#    #####\n######";
    assert_eq!(inspect("", level)["packing_order"], json!([[4, 9], [4, 8], [4, 7]]));
    assert!(stdout("inspect", level).contains(" 3 2 1##"));
}

#[test]
fn inspect_finds_walks_round_boxes() {
    let reach = |square| inspect(&format!("--reach {square}"), TWO_ROOMS)["reach"].take();
    assert_eq!(reach("3,6"), json!({ "square": [3, 6], "reachable": true, "path": "rrdrr" }));
    assert_eq!(reach("2,2")["path"], "");
    assert_eq!(reach("3,3")["reachable"], false);
    assert_eq!(reach("1,1")["reachable"], false);
    assert!(stdout("inspect --reach 2,4", "#####\n#@$.#\n#####").contains("column 4: boxes bar the way"));
    sokoban("inspect --reach 6,1", TWO_ROOMS).refuses(2, "off the board");
    sokoban("inspect --reach 0,1", TWO_ROOMS).refuses(2, "counted from 1");
}

#[test]
fn inspect_names_the_rule_and_the_boxes_of_a_deadlock() {
    for (level, rule, boxes) in [
        ("######\n#$ @.#\n# $ .#\n######", "dead-squares", json!([[2, 2]])),
        ("########\n# $$ ..#\n#@ $  .#\n#      #\n########", "freeze", json!([[2, 3], [2, 4]])),
        ("######\n#@.#$#\n######", "out-of-reach", json!([[2, 5]])),
    ] {
        let found = inspect("", level);
        assert_eq!(found["deadlock"], json!({ "rule": rule, "boxes": boxes }));
        assert_eq!(found["lower_bound"], Value::Null);
        let drawn = stdout("inspect", level);
        assert!(drawn.contains(rule));
        assert_eq!(drawn.matches("!$").count(), boxes.as_array().unwrap().len());
    }
}

#[test]
fn replay_into_a_pipe_prints_each_push() {
    let frames = "\
\\u{1b}[31mred

move 0/2   push 0/1
############
## @   $ .##
############

move 2/2   push 1/1
############
##     @ *##
############
";
    assert_eq!(stdout("replay", "; \u{1b}[31mred\n######\n#@ $.#\n######\n"), frames);
}

#[test]
fn replay_prefers_the_given_solution_then_the_stored_one() {
    let stored = "######\n#@ $.#\n######\n\nSolution\nrlrR\n";
    assert!(stdout("replay", stored).contains("move 4/4"));
    assert!(stdout("replay --solution 2(rl)rR", stored).contains("move 6/6"));
    sokoban("replay --solution rRR", stored).refuses(1, "move 3");
    sokoban("replay", "#####\n#$@.#\n#####").refuses(1, "the level is unsolvable");
    sokoban("replay --speed 0", stored).refuses(2, "0.25 to 1000");
}
