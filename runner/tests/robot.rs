//! `sokoban robot plan`, `profile`, `program` and `simulate`, as users run them.

use std::fs;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use serde_json::{Value, json};
use tempfile::TempDir;

/// A corridor, T-junctions, corners and a dead end.
const MAP: &str = "\
##########
#@   $ . #
#### ### #
#### $ . #
#### #####
##########
";
const SOLUTION: &str = "rrrRRllddduRR";

/// A folder that holds a map and a profile.
struct Bench(TempDir);

impl Bench {
    fn new(map: &str, profile: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("map.xsb"), map).unwrap();
        fs::write(folder.path().join("robot.toml"), profile).unwrap();
        Self(folder)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sokoban"));
        command.current_dir(&self.0).arg("robot").args(arguments.split_whitespace());
        command
    }

    fn run(&self, arguments: &str) -> Assert {
        self.command(arguments).assert()
    }

    fn text(&self, arguments: &str) -> String {
        String::from_utf8(self.run(arguments).success().get_output().stdout.clone()).unwrap()
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{arguments} --json"))).unwrap()
    }
}

fn assert_refused(run: Assert, code: i32, expected: &str) {
    let message = String::from_utf8_lossy(&run.code(code).stdout("").get_output().stderr).into_owned();
    assert!(message.contains(expected), "{message}");
}

fn simulate(profile: &str, flags: &str) -> Value {
    Bench::new(MAP, profile)
        .json(&format!("simulate map.xsb --profile robot.toml --solution {SOLUTION} {flags}"))
}

#[test]
fn a_given_solution_is_listed_in_each_format() {
    let bench = Bench::new("######\n#@ $.#\n######\n", "");
    assert_eq!(bench.text("plan map.xsb --solution 2r"), "turn 1\nforward 2\ndeposit\n");
    assert_eq!(bench.text("plan map.xsb --solution rR --format relative"), "right\nstraight\ndeposit\n");
    let commands =
        json!([{"op": "turn", "quarters": -1}, {"op": "forward", "intersections": 2}, {"op": "deposit"}]);
    assert_eq!(
        bench.json("plan map.xsb --solution rR --heading down"),
        json!({"solution": "rR", "commands": commands, "predicted_ms": 3906, "optimal": false})
    );
}

#[test]
fn the_search_takes_the_way_with_the_fewest_turns_and_stops() {
    let bench = Bench::new("#######\n#@    #\n#     #\n#   $.#\n#######\n", "");
    for (heading, quarters) in [("down", 1), ("right", 2), ("up", 3)] {
        let plan = bench.json(&format!("plan map.xsb --heading {heading}"));
        assert_eq!((&plan["solution"], &plan["optimal"]), (&json!("ddrrR"), &json!(true)));
        assert_eq!(plan["predicted_ms"], 5 * 1064 + quarters * 352 + 2 * 150 + 1276);
    }
}

#[test]
fn an_unsolvable_map_has_no_plan() {
    assert_refused(Bench::new("#####\n#$@.#\n#####\n", "").run("plan map.xsb"), 1, "the map is unsolvable");
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let bench = Bench::new(MAP, "[speeds]\ncruise = -4");
    assert_refused(bench.run("plan map.xsb --profile robot.toml"), 2, "robot.toml: `speeds.cruise` is -4");
    assert_refused(bench.run("plan map.xsb --profile fats"), 2, "cannot read the profile fats");
    assert_refused(bench.run("plan map.xsb --solution ru"), 1, "move 2 (u) walks into a wall");
    assert_refused(bench.run("simulate map.xsb --runs 0"), 2, "--runs");
    let program = format!("program map.xsb --solution {SOLUTION} --target ev3dev -o nowhere/f.py");
    assert_refused(bench.run(&program), 2, "cannot write nowhere/f.py");
    let mut no_python = bench.command(&format!("simulate map.xsb --solution {SOLUTION}"));
    assert_refused(no_python.env("PATH", bench.0.path()).assert(), 2, "which the simulator needs");
}

#[test]
fn a_printed_profile_gives_the_same_program() {
    let printed = Bench::new(MAP, "").text("profile fast");
    let bench = Bench::new(MAP, &printed);
    let program = |name| {
        bench.text(&format!("program map.xsb --target pybricks --solution {SOLUTION} --profile {name}"))
    };
    assert_eq!(program("robot.toml"), program("fast"));
    assert_ne!(program("robot.toml"), program("default"));
}

#[test]
fn both_targets_finish_near_the_predicted_time() {
    for target in ["ev3dev", "pybricks"] {
        let report = simulate("", &format!("--runs 3 --target {target}"));
        assert_eq!((&report["finished"], &report["failures"]), (&json!(3), &json!([])));
        let ratio =
            1000.0 * report["median_seconds"].as_f64().unwrap() / report["predicted_ms"].as_f64().unwrap();
        assert!((0.9..1.1).contains(&ratio), "{report}");
    }
}

#[test]
fn a_robot_of_another_build_finishes() {
    let profile = "
        geometry = { wheel_diameter_mm = 56, wheel_base_mm = 120, square_mm = 250, sensor_ahead_mm = 50 }
        ports = { left_motor = 'B', right_motor = 'A', left_sensor = 3, right_sensor = 2, motors_reversed = true }";
    assert_eq!(simulate(profile, "--runs 2 --heading left")["failures"], json!([]));
}

#[test]
fn the_seed_alone_decides_the_noise() {
    let report = simulate("", "--runs 3 --seed 5 --jobs 1");
    assert_eq!(report, simulate("", "--runs 3 --seed 5 --jobs 2"));
    assert_ne!(report, simulate("", "--runs 3 --seed 6"));
}

#[test]
fn runs_are_lost_with_steering_off() {
    let report = simulate("control = { kp = 0, kd = 0 }", "--runs 4");
    assert_eq!((&report["finished"], &report["median_seconds"]), (&json!(0), &Value::Null), "{report}");
}

#[test]
fn each_fault_ends_in_a_safe_stop_that_names_the_command() {
    for (fault, target, cause) in [
        ("covered-sensor", "ev3dev", "the left sensor stays dark"),
        ("covered-sensor", "pybricks", "the left sensor stays dark"),
        ("stalled-motor", "ev3dev", "the left motor stalled"),
        ("stalled-motor", "pybricks", "the left motor stalled"),
        ("unplugged-sensor", "pybricks", "No such device"),
        ("stop-button", "ev3dev", "the stop button was pressed"),
        ("stop-button", "pybricks", "interrupted"),
    ] {
        let failure = &simulate("", &format!("--runs 1 --fault {fault} --target {target}"))["failures"][0];
        assert!(failure["cause"].as_str().unwrap().contains(cause), "{failure}");
        assert_eq!((&failure["command"], &failure["action"]), (&json!(2), &json!("forward 5")));
        assert_eq!(failure["safe_stop"], true);
        assert!(failure["seconds"].as_f64().unwrap() < 3.5, "{failure}");
    }
}

#[test]
fn a_map_that_is_already_solved_needs_no_commands() {
    let bench = Bench::new("#####\n#@* #\n#####\n", "");
    let report = bench.command("simulate map.xsb --runs 1 --html run.html --solution=").assert().success();
    report.stdout("1 of 1 simulated runs finished, in a median of 0.0 s. Predicted: 0.0 s.\n");
}
