//! `sokoban inspect`.

use std::process::ExitCode;

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use sokoban_board::Cell;
use sokoban_solver::inspect::{inspect, walk};

use crate::input::LevelArgs;
use crate::search_args::LimitArgs;
use crate::terminal::{out, outln};
use crate::view::inspection::{Findings, Reach};

/// Show a level as the solver sees it: dead squares, tunnels, rooms, packing order and lower bound
///
/// The search for the packing order expands 20,000 positions, unless --node-limit says otherwise.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sokoban inspect levels.xsb --level 3
  sokoban inspect levels.xsb --reach 2,5 --json")]
pub struct Args {
    #[command(flatten)]
    level: LevelArgs,
    /// Say whether the player can walk to this square, and how; the top left is 1,1
    #[arg(long, value_name = "ROW,COL", value_parser = parse_cell)]
    reach: Option<Cell>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let picked = args.level.load()?;
    let level = &picked.level;
    if let Some(target) = args.reach {
        let (rows, columns) = (level.height(), level.width());
        ensure!(
            level.index(target).is_some(),
            "--reach: {target} is off the board of {rows} rows and {columns} columns"
        );
    }
    let findings = Findings {
        picked: &picked,
        inspection: inspect(level, &args.limits.options()),
        reach: args.reach.map(|target| Reach { target, steps: walk(level, target) }),
    };
    if args.json { outln!("{}", to_json(&findings)) } else { out!("{}", findings.render()) }?;
    Ok(ExitCode::SUCCESS)
}

fn to_json(findings: &Findings<'_>) -> Value {
    let Findings { picked, inspection, reach } = findings;
    let square = |cell: &Cell| [cell.row + 1, cell.column + 1];
    let squares = |cells: &[Cell]| Vec::from_iter(cells.iter().map(square));
    json!({
        "level": picked.number,
        "title": picked.title,
        "width": picked.level.width(),
        "height": picked.level.height(),
        "boxes": picked.level.boxes().count(),
        "floor": findings.floor(),
        "lower_bound": inspection.lower_bound,
        "dead_squares": squares(&inspection.dead),
        "tunnels": squares(&inspection.tunnels),
        "rooms": Vec::from_iter(inspection.rooms.iter().map(|room| squares(room))),
        "packing_order": inspection.packing_order.as_deref().map(squares),
        "deadlock": inspection.deadlock.as_ref().map(|found| json!({ "rule": found.rule, "boxes": squares(&found.boxes) })),
        "reach": reach.as_ref().map(|reach| {
            json!({ "square": square(&reach.target), "reachable": reach.steps.is_some(), "path": reach.lurd() })
        }),
    })
}

fn parse_cell(text: &str) -> Result<Cell, &'static str> {
    let index = |digits: &str| digits.trim().parse::<usize>().ok()?.checked_sub(1);
    let cell = text
        .split_once(',')
        .and_then(|(row, column)| Some(Cell { row: index(row)?, column: index(column)? }));
    cell.ok_or("expected a row and a column, counted from 1, such as 2,5")
}
