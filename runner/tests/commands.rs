//! `solve`, `verify`, `optimize`, `convert` and `completions`, as a user runs them.

mod common;

use common::{Folder, HALL, NO_PLAYER, STUCK, corridor, json_lines};
use serde_json::json;

const BEND: &str = "######\n#    #\n#@$  #\n###  #\n  # .#\n  ####\n";

fn folder() -> Folder {
    let suite = format!("{}\n; Stuck\n{STUCK}\n{NO_PLAYER}\n{HALL}", corridor(2));
    Folder::with(&[("four.xsb", &suite)])
}

#[test]
fn solve_prints_the_moves_alone() {
    assert_eq!(folder().run("solve four.xsb").ends(0, "holds 4 levels").out, "RR\n");
    assert_eq!(folder().pipe(&corridor(3), "solve").ok().out, "RRR\n");
    assert_eq!(folder().pipe("####\n#@*#\n####", "solve -").ok().out, "\n");
}

#[test]
fn solve_tells_failure_from_bad_input() {
    let folder = folder();
    assert_eq!(folder.run("solve four.xsb --level 2").ends(1, "unsolvable").out, "");
    folder.run("solve four.xsb --level 3").ends(2, "four.xsb: level 3: line 10: no player");
    folder.run("solve four.xsb --level 4 --node-limit 3").ends(1, "gave-up");
    folder.run("solve four.xsb --level 4 --algorithm bfs --time-limit 0.01").ends(1, "timeout");
    folder.run("solve four.xsb --level 5").ends(2, "the levels are 1 to 4");
    folder.run("solve four.xsb --level 0").ends(2, "no level 0");
    folder.run("solve absent.xsb").ends(2, "cannot read absent.xsb");
    folder.pipe("words", "solve").ends(2, "stdin: no level found");
    for flag in ["--time-limit=0", "--time-limit=nan", "--memory-limit=1K", "--threads=0", "--disable=magic"]
    {
        folder.run(&format!("solve four.xsb {flag}")).ends(2, flag.split('=').next().unwrap());
    }
}

#[test]
fn a_record_is_whole_in_itself() {
    let ran =
        folder().run("solve four.xsb --json --threads 1 --time-limit 2.5 --disable freeze,corrals --seed 7");
    let record = &json_lines(&ran.ok().out)[0];
    let expected = json!({
        "format": 1, "suite": "four", "level": 1, "title": "1", "status": "solved", "solution": "RR", "moves": 2,
        "pushes": 2, "optimal": false, "algorithm": "auto", "board": corridor(2), "board_hash": "788c8ca27ebcbe55",
        "suite_levels": 4, "version": env!("CARGO_PKG_VERSION"), "stats": null,
        "options": {
            "time_limit": 2.5, "memory_limit": null, "node_limit": null, "threads": 1, "objective": "any",
            "algorithm": "auto", "disable": ["corrals", "freeze"], "seed": 7,
        },
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&record[key], value, "{key}");
    }
    assert!(["seconds", "nodes", "generated", "peak_memory"].iter().all(|key| record[key].is_number()));
}

#[test]
fn stats_go_to_standard_error_and_into_the_record() {
    let ran = folder().pipe(BEND, "solve --json --stats").ends(0, "generated");
    assert!(json_lines(&ran.out)[0]["stats"]["techniques"].is_object());
}

#[test]
fn box_moves_give_square_direction_and_count() {
    assert_eq!(
        folder().pipe(BEND, "solve --format pushes --algorithm bfs").ok().out,
        "3,3 right 2\n3,5 down 2\n"
    );
}

#[test]
fn verify_names_the_first_bad_move() {
    let folder = folder();
    folder.run("verify four.xsb --solution 2r").ok().prints("level 1: ok, 2 moves, 2 pushes");
    folder.run("verify four.xsb --solution Ru").ends(1, "move 2 (u) walks into a wall");
    folder.run("verify four.xsb --solution R").ends(1, "left off their goals");
    folder.run("verify four.xsb --solution 99999999R").ends(2, "10 million moves");
    folder.run("verify four.xsb --level 1").ends(2, "no solution found");
    folder.run("verify four.xsb").ends(2, "level 3: line 10: no player");
}

#[test]
fn verify_goes_through_all_solutions_of_a_file() {
    let sok = format!("{0}Solution\nRRR\n\n{0}Solution\nRR\n\n{0}", corridor(2));
    let ran =
        folder().pipe(&sok, "verify").ends(1, "level 1: the solution on line 5 does not replay: move 3");
    assert_eq!(ran.out, "level 2: ok, 2 moves, 2 pushes\n1 ok, 1 bad, 1 without a solution\n");
    folder().pipe(&sok, "verify --level 2").ok();
}

#[test]
fn optimize_shortens_given_and_stored_solutions() {
    let sok = format!("Bend\n{BEND}Solution\nudRRlrurDD\n\n{}Solution\nRlrR\n", corridor(2));
    let folder = Folder::with(&[("long.sok", &sok)]);
    let ran = folder.run("optimize long.sok --objective moves --solutions short.sok").ok();
    assert_eq!(ran.out, "RRurDD\nRR\n");
    folder.run("verify short.sok").ok().prints("level 1: ok, 6 moves, 4 pushes\nlevel 2: ok, 2 moves");
    folder.run("optimize long.sok --solutions short.sok").ends(2, "short.sok exists");
    folder.run("optimize long.sok --solutions long.sok --overwrite").ends(2, "is an input");

    let record = &json_lines(&folder.run("optimize long.sok --level 2 --solution RlrlrR --json").ok().out)[0];
    assert_eq!(
        [&record["original_moves"], &record["moves"], &record["options"]["objective"]],
        [&json!(6), &json!(2), &json!("pushes")]
    );
    folder.run("optimize long.sok --level 2 --solution R").ends(1, "does not replay");
    folder.run("optimize long.sok --objective any").ends(2, "pushes, moves");
}

#[test]
fn convert_writes_each_format() {
    let sok = format!("Short\n{}Solution\nrrr\n", corridor(3));
    let converted = ["xsb", "sok", "slc", "rle", "sdu", "uci"].map(|format| {
        let text = folder().pipe(&sok, &format!("convert --to {format}")).ok().out;
        folder().pipe(&text, "convert --to xsb").ok().prints(&corridor(3));
        format!("== {format}\n{text}")
    });
    insta::assert_snapshot!(converted.concat());
}

#[test]
fn convert_goes_on_past_a_bad_level() {
    let ran = folder().run("convert four.xsb --to rle").ends(2, "level 3: line 10: no player");
    assert_eq!(ran.out.matches("#|#@").count(), 2);
}

#[test]
fn every_command_has_examples_and_completions() {
    let script = folder().run("completions bash").ok().prints("--time-limit").out;
    for command in ["solve", "run", "verify", "optimize", "convert", "completions"] {
        folder().run(&format!("{command} --help")).ok().prints("Examples:");
        assert!(script.contains(command));
    }
}
