//! `sokoban report`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use crate::exit::{self, Failure};
use crate::report::{Report, csv, text};
use crate::terminal::{note, out};
use crate::{output, view};

/// Merge, sum and compare results files
///
/// Records with the same options are one run, so shards merge. Runs with other options are shown
/// side by side.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sokoban report shard-*.jsonl
  sokoban report bfs.jsonl astar.jsonl --html algorithms.html
  sokoban report new.jsonl --baseline old.jsonl --fail-on-lost")]
pub struct Args {
    /// Results files, as written by `run --out`
    #[arg(required = true, value_name = "R.jsonl")]
    results: Vec<PathBuf>,
    /// Compare with these results; repeat it for each shard
    #[arg(long, value_name = "B.jsonl")]
    baseline: Vec<PathBuf>,
    /// Exit with status 1 if a level that the baseline solves is lost
    #[arg(long, requires = "baseline")]
    fail_on_lost: bool,
    /// Write a self-contained page with plots and a table of the levels
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write a row for each level, for a spreadsheet
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let report = Report::read(&args.results, &args.baseline)?;
    if let Some(path) = &args.html {
        view::report::write(path, &report)?;
    }
    if let Some(path) = &args.csv {
        output::save(path, "csv", &csv::table(&report)?)?;
    }
    // A closed pipe must not hide a lost level.
    out!("{}", text::render(&report))
        .or_else(|error| if exit::is_closed_pipe(&error) { Ok(()) } else { Err(error) })?;
    for warning in report.warnings() {
        note!("warning: {warning}");
    }
    match report.comparisons().find_map(|comparison| comparison.failure()) {
        Some(failure) if args.fail_on_lost => Err(Failure(failure).into()),
        _ => Ok(ExitCode::SUCCESS),
    }
}
