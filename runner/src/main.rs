//! The `sokoban` command line.

mod commands;
mod exit;
mod input;
mod interrupt;
mod memory;
mod record;
mod report;
mod search_args;
mod selection;
mod terminal;
mod view;

use std::process::ExitCode;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
#[command(name = "sokoban", version, about)]
enum Command {
    Completions(commands::completions::Args),
    Convert(commands::convert::Args),
    Generate(commands::generate::Args),
    Inspect(commands::inspect::Args),
    Optimize(commands::optimize::Args),
    Replay(commands::replay::Args),
    Report(commands::report::Args),
    Robot(commands::robot::Args),
    Run(commands::run::Args),
    Solve(commands::solve::Args),
    Verify(commands::verify::Args),
}

fn main() -> ExitCode {
    let status = dispatch(Command::parse()).unwrap_or_else(|error| exit::report(&error));
    if interrupt::happened() { ExitCode::from(exit::INTERRUPTED) } else { status }
}

fn dispatch(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::Completions(args) => commands::completions::run(args),
        Command::Convert(args) => commands::convert::run(args),
        Command::Generate(args) => commands::generate::run(args),
        Command::Inspect(args) => commands::inspect::run(args),
        Command::Optimize(args) => commands::optimize::run(args),
        Command::Replay(args) => commands::replay::run(args),
        Command::Report(args) => commands::report::run(args),
        Command::Robot(args) => commands::robot::run(args),
        Command::Run(args) => commands::run::run(args),
        Command::Solve(args) => commands::solve::run(args),
        Command::Verify(args) => commands::verify::run(args),
    }
}
