//! Trains the guided search's networks on levels with solutions. `docs/learning.md` has the method.

mod beam;
mod choices;
mod contests;
mod course;
mod descent;
mod lesson;
mod model;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::process::ExitCode;

use sokoban_board::Solution;
use sokoban_board::search::Mode;

use course::Course;
use lesson::Example;

const USAGE: &str = "usage: sokoban-trainer SOLVED.sok FOLDER [SEED [POLICY-PASSES [VALUE-ROUNDS]]]";

fn read(path: &str) -> Result<Vec<Example>, Box<dyn std::error::Error>> {
    let mut examples = Vec::new();
    for entry in sokoban_suites::read(&std::fs::read(path)?)? {
        if let Some(stored) = entry.solutions().first() {
            let level = entry.level()?;
            examples.extend(Example::new(&level, &Solution::replay(&level, &stored.lurd()?)?));
        }
    }
    if examples.is_empty() { Err("no level has a solution to learn from".into()) } else { Ok(examples) }
}

fn run(arguments: &[String]) -> Result<(), String> {
    let [solved, folder, numbers @ ..] = arguments else { return Err(USAGE.into()) };
    let number = |at: usize, default: usize| {
        numbers
            .get(at)
            .map_or(Ok(default), |text| text.parse().map_err(|_| format!("{text} is no number\n{USAGE}")))
    };
    let course =
        Course { seed: number(0, 0)? as u64, policy_passes: number(1, 14)?, value_rounds: number(2, 10)? };
    let examples = &read(solved).map_err(|error| format!("{solved}: {error}"))?;
    std::fs::create_dir_all(folder).map_err(|error| format!("{folder}: {error}"))?;
    let train = |mode, direction: &str| {
        course.run(examples, mode).into_iter().zip(["policy", "value"]).try_for_each(|(bytes, name)| {
            let path = Path::new(folder).join(format!("{direction}-{name}.bin"));
            std::fs::write(&path, bytes).map_err(|error| format!("{}: {error}", path.display()))
        })
    };
    std::thread::scope(|scope| {
        let pulls = scope.spawn(|| train(Mode::Pull, "pull"));
        train(Mode::Push, "push")?;
        pulls.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn main() -> ExitCode {
    run(&Vec::from_iter(std::env::args().skip(1))).map_or_else(
        |message| {
            eprintln!("{message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
