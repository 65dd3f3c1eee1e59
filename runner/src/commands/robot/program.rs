//! `sokoban robot program`.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use sokoban_robot::Target;

use super::mission::{MissionArgs, describe, target_parser};
use crate::output::{cannot_write, check_alike};
use crate::terminal::{note, out};

/// Write one Python file to copy to the brick and run
#[derive(clap::Args)]
pub struct Args {
    /// The library on the brick
    #[arg(long, value_parser = target_parser())]
    target: Target,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    out: Option<PathBuf>,
    #[command(flatten)]
    mission: MissionArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let mission = args.mission.load()?;
    let program = mission.program(args.target);
    match &args.out {
        Some(path) => {
            check_alike(path, "py", program.as_bytes())?;
            write_executable(path, &program).with_context(|| cannot_write(path))?;
        }
        None => out!("{program}")?,
    }
    note!("{}", describe(&mission.plan));
    Ok(())
}

/// The brick's file browser starts only files that are executable.
fn write_executable(path: &Path, text: &str) -> io::Result<()> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o777);
    options.write(true).create(true).truncate(true).open(path)?.write_all(text.as_bytes())
}
