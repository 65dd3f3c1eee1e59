//! `sokoban robot plan`.

use anyhow::Result;
use serde::Serialize;
use sokoban_robot::Command;

use super::mission::{MissionArgs, describe};
use crate::terminal::{note, outln};

/// Print the commands of the fastest plan
#[derive(clap::Args)]
pub struct Args {
    /// How to list the plan
    #[arg(long, value_enum, default_value = "commands")]
    format: Format,
    /// Print the solution, the commands and the predicted time as one JSON object
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    mission: MissionArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// turn, forward and deposit
    Commands,
    /// One word per intersection: straight, left, right or about-turn; and deposit
    Relative,
}

#[derive(Serialize)]
struct Report<'a> {
    solution: &'a str,
    commands: &'a [Command],
    predicted_ms: u64,
    optimal: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let plan = args.mission.load()?.plan;
    if args.json {
        let report = Report {
            solution: plan.solution().lurd(),
            commands: plan.commands(),
            predicted_ms: plan.predicted_ms(),
            optimal: plan.is_optimal(),
        };
        return outln!("{}", serde_json::to_string(&report)?);
    }
    match args.format {
        Format::Commands => plan.commands().iter().try_for_each(|command| outln!("{command}")),
        Format::Relative => plan.relative().iter().try_for_each(|word| outln!("{word}")),
    }?;
    note!("{}", describe(&plan));
    Ok(())
}
