//! Fits the strategies' shares to the winners of some runs. `docs/learning.md` has the method.

mod regression;
mod wins;

use std::process::ExitCode;

use sokoban_heuristics::SHAPE;
use sokoban_solver::Tunings;
use sokoban_solver::internals::ALL_SHARES;

use regression::{LATE_SECONDS, Regression, Win};

const USAGE: &str = "usage: fit-shares RESULTS.jsonl... > solver/src/run/shares.in";
/// Of each so many blocks of wins, one is held out for the check. Neighbours in a file are often alike.
const HELD_OUT_ONE_IN: usize = 5;
const BLOCK: usize = 10;
/// These mostly help by handing positions to others, so their shares are not fitted.
const UNFITTED: [&str; 3] = ["parts", "repair", "reverse-repair"];

/// The strategies' names, with their present shares.
fn strategies() -> Vec<(String, [u64; 2])> {
    let table = Tunings::table();
    let share = |name: &str, period: &str| {
        let row = table.lines().find_map(|line| line.strip_prefix(&format!("{name}.{period}\t")));
        row.and_then(|row| row.split('\t').next()?.parse().ok()).unwrap_or(0)
    };
    let names = table.lines().filter_map(|line| Some(line.split_once(".early\t")?.0));
    names.map(|name| (name.to_owned(), [share(name, "early"), share(name, "late")])).collect()
}

fn check(wins: &[Win], strategies: usize) {
    let part = |held_out: bool| {
        let chosen =
            wins.chunks(BLOCK).enumerate().filter(|block| (block.0 % HELD_OUT_ONE_IN == 1) == held_out);
        Vec::from_iter(chosen.flat_map(|block| block.1).cloned())
    };
    let (fitted, held_out) = (part(false), part(true));
    let blind = Vec::from_iter(fitted.iter().map(|win| Win { shape: [0.0; SHAPE.len()], ..win.clone() }));
    let [with, without] = [fitted, blind].map(|wins| Regression::fit(&wins, strategies).bits(&held_out));
    eprintln!("{} wins. On those held out: {with:.3} bits each, and {without:.3} without shapes", wins.len());
}

fn run(paths: &[String]) -> Result<(), String> {
    let (unfitted, fitted): (Vec<_>, Vec<_>) =
        strategies().into_iter().partition(|strategy| UNFITTED.contains(&strategy.0.as_str()));
    let names = Vec::from_iter(fitted.iter().map(|strategy| strategy.0.as_str()));
    let mut wins = Vec::new();
    for path in paths {
        let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
        wins.extend(wins::read(&text, &names).map_err(|error| format!("{path}: {error}"))?);
    }
    if wins.len() < HELD_OUT_ONE_IN * BLOCK {
        return Err(format!("{} wins are too few to fit; the runs need --stats\n{USAGE}", wins.len()));
    }
    check(&wins, names.len());
    let regression = Regression::fit(&wins, names.len());
    let chances = [0.0, LATE_SECONDS].map(|seconds| regression.chances(&[0.0; SHAPE.len()], seconds));
    println!("// Written by fit-shares. The shape is: {}.\n[", SHAPE.join(", "));
    unfitted.iter().for_each(|(name, shares)| println!("    ({name:?}, {shares:?}, [0; {}]),", SHAPE.len()));
    for (at, name) in names.iter().enumerate() {
        let shares = [0, 1].map(|period| (ALL_SHARES as f32 * chances[period][at]).ceil() as u64);
        println!(
            "    ({name:?}, {shares:?}, {:?}),",
            regression.shifts(at).map(|shift| (100.0 * shift).round() as i16)
        );
    }
    println!("]");
    Ok(())
}

fn main() -> ExitCode {
    let result = run(&Vec::from_iter(std::env::args().skip(1)));
    result.inspect_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
