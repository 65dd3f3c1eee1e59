//! The file that a command reads, one level of it, and a solution to that level.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use sokoban_board::{Level, Solution};
use sokoban_suites::{Cause, Entry, MAX_FILE_SIZE, StoredSolution};

use crate::exit::Failure;
use crate::terminal::note;

/// The levels of one file.
pub struct Suite {
    /// The name in records: the file's, without folder or extension.
    pub name: String,
    /// The name in messages: the path as it was given.
    pub source: String,
    pub entries: Vec<Entry>,
}

impl Suite {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::read("stdin", "stdin", io::stdin());
        }
        let source = path.display().to_string();
        let file = File::open(path).with_context(|| format!("cannot read {source}"))?;
        let too_large = file.metadata().is_ok_and(|about| about.len() > MAX_FILE_SIZE as u64);
        ensure!(!too_large, "{source}: {}", Cause::FileTooLarge);
        Self::read(&path.file_stem().unwrap_or_default().to_string_lossy(), &source, file)
    }

    pub fn builtin() -> Result<Self> {
        Self::read("builtin", "the built-in suite", sokoban_suites::builtin().as_bytes())
    }

    fn read(name: &str, source: &str, reader: impl Read) -> Result<Self> {
        let mut bytes = Vec::new();
        let read = reader.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes);
        read.with_context(|| format!("cannot read {source}"))?;
        let entries = sokoban_suites::read(&bytes).with_context(|| source.to_owned())?;
        Ok(Self { name: name.to_owned(), source: source.to_owned(), entries })
    }

    /// Level `number`, counted from 1.
    pub fn pick(&self, number: usize) -> Result<Picked> {
        let entry = number.checked_sub(1).and_then(|index| self.entries.get(index)).ok_or_else(|| {
            anyhow!("{}: there is no level {number}; the levels are 1 to {}", self.source, self.entries.len())
        })?;
        let place = format!("{}: level {number}", self.source);
        let level = entry.level().with_context(|| place.clone())?;
        Ok(Picked { number, title: self.title(number), level, place, stored: entry.solutions().to_vec() })
    }

    /// The title of an existing level; its number if it has none.
    pub fn title(&self, number: usize) -> String {
        match self.entries[number - 1].title() {
            "" => number.to_string(),
            title => title.to_owned(),
        }
    }
}

/// A valid level of a file.
pub struct Picked {
    /// Counted from 1.
    pub number: usize,
    /// The file's own text: print it through [`crate::terminal::safe`].
    pub title: String,
    pub level: Level,
    /// The file and the level's number, for messages.
    pub place: String,
    pub stored: Vec<StoredSolution>,
}

impl Picked {
    /// Replays moves from the command line.
    pub fn replay_given(&self, moves: &str) -> Result<Solution> {
        self.replay(&sokoban_suites::expand_moves(moves).context("--solution")?, "the solution")
    }

    /// Replays one of [`Self::stored`].
    pub fn replay_stored(&self, stored: &StoredSolution) -> Result<Solution> {
        let lurd = stored.lurd().with_context(|| self.place.clone())?;
        self.replay(&lurd, &format!("the solution on line {}", stored.line()))
    }

    fn replay(&self, lurd: &str, name: &str) -> Result<Solution> {
        Solution::replay(&self.level, lurd)
            .map_err(|error| Failure(format!("{}: {name} does not replay: {error}", self.place)).into())
    }
}

#[derive(clap::Args)]
pub struct FileArgs {
    /// A file of levels in any known format; `-` or a pipe is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: Option<PathBuf>,
}

impl FileArgs {
    pub fn open(&self) -> Result<Suite> {
        match &self.file {
            Some(path) => Suite::open(path),
            None if io::stdin().is_terminal() => bail!("name a file of levels, or pipe one in"),
            None => Suite::open(Path::new("-")),
        }
    }
}

#[derive(clap::Args)]
pub struct LevelArgs {
    #[command(flatten)]
    pub file: FileArgs,
    /// The level's number in the file, counted from 1
    #[arg(short, long, value_name = "N")]
    pub level: Option<usize>,
}

impl LevelArgs {
    /// Reads the file and picks the level.
    pub fn load(&self) -> Result<Picked> {
        self.pick(&self.file.open()?)
    }

    /// The level that was asked for, or else the first, with a note if there are others.
    pub fn pick(&self, suite: &Suite) -> Result<Picked> {
        if self.level.is_none() && suite.entries.len() > 1 {
            note!("The file holds {} levels. Taking the first; --level picks another.", suite.entries.len());
        }
        suite.pick(self.level.unwrap_or(1))
    }
}

#[derive(clap::Args)]
pub struct SolutionArgs {
    /// Moves to use in place of those in the file, plain or run-length
    #[arg(long, value_name = "LURD")]
    pub solution: Option<String>,
}

impl SolutionArgs {
    /// The given solution, or else the first in the file, replayed.
    pub fn pick(&self, picked: &Picked) -> Result<Option<Solution>> {
        match &self.solution {
            Some(moves) => picked.replay_given(moves).map(Some),
            None => picked.stored.first().map(|stored| picked.replay_stored(stored)).transpose(),
        }
    }
}
