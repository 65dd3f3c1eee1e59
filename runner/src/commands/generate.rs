//! `sokoban generate`.

use std::process::ExitCode;

use anyhow::{Context, Result};
use sokoban_suites::Generator;

use crate::terminal::outln;

/// Make random levels that are solvable and not trivial, as XSB
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sokoban generate --seed 7 --count 100 --size 10x10 --boxes 4 > new.xsb
  sokoban generate --size 16x12 --boxes 10 | sokoban replay")]
pub struct Args {
    /// The same seed gives the same levels
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// How many levels to make
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// Width and height, the outer wall included
    #[arg(long, value_name = "WxH", default_value = "10x10", value_parser = parse_size)]
    size: (usize, usize),
    /// Boxes in each level
    #[arg(long, value_name = "B", default_value_t = 4)]
    boxes: usize,
}

pub fn run(Args { seed, count, size: (width, height), boxes }: Args) -> Result<ExitCode> {
    let request = format!("--size {width}x{height} --boxes {boxes}");
    let mut generator = Generator::new(seed, width, height, boxes).with_context(|| request.clone())?;
    for number in 1..=count {
        let level =
            generator.next_level().with_context(|| format!("{request}: level {number} of {count}"))?;
        outln!("; Seed {seed}, level {number}\n{level}")?;
    }
    Ok(ExitCode::SUCCESS)
}

fn parse_size(text: &str) -> Result<(usize, usize), &'static str> {
    let side = |digits: &str| digits.trim().parse().ok();
    let size = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    size.ok_or("expected a width and a height, such as 10x10")
}
