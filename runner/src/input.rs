//! The file that a command reads, one level of it, and a solution to that level.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::ops::RangeInclusive;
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
        let (entry, place) = (self.entry(number)?, self.place(number));
        let level = entry.level().with_context(|| place.clone())?;
        Ok(Picked { number, title: self.title(number), level, place, stored: entry.solutions().to_vec() })
    }

    pub fn entry(&self, number: usize) -> Result<&Entry> {
        number.checked_sub(1).and_then(|index| self.entries.get(index)).ok_or_else(|| {
            anyhow!("{}: there is no level {number}; the levels are 1 to {}", self.source, self.entries.len())
        })
    }

    /// The file and a level's number, for messages.
    pub fn place(&self, number: usize) -> String {
        format!("{}: level {number}", self.source)
    }

    /// The title of an existing level in a solutions file, which may hold only part of the suite.
    pub fn solution_title(&self, number: usize) -> String {
        let title = self.title(number);
        if title == number.to_string() { format!("{} {number}", self.name) } else { title }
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
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref()
    }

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
        let suite = self.file.open()?;
        suite.pick(self.number(&suite)?)
    }

    /// The level that was asked for, or else the first, with a note if there are others.
    pub fn number(&self, suite: &Suite) -> Result<usize> {
        if self.level.is_none() && suite.entries.len() > 1 {
            note!("The file holds {} levels. Taking the first; --level picks another.", suite.entries.len());
        }
        let number = self.level.unwrap_or(1);
        suite.entry(number).map(|_| number)
    }
}

#[derive(clap::Args)]
pub struct SolutionArgs {
    /// Moves to use in place of those in the file, plain or run-length
    #[arg(long, value_name = "LURD")]
    pub solution: Option<String>,
}

impl SolutionArgs {
    /// The levels to go through: the one that was asked for, or else all. There is a solution among them.
    pub fn levels(&self, input: &LevelArgs, suite: &Suite) -> Result<RangeInclusive<usize>> {
        let numbers = match (&self.solution, input.level) {
            (None, None) => 1..=suite.entries.len(),
            _ => input.number(suite).map(|number| number..=number)?,
        };
        if self.solution.is_none()
            && numbers.clone().all(|number| suite.entries[number - 1].solutions().is_empty())
        {
            // A broken board is the likelier cause, and the more useful one to hear of.
            numbers.clone().try_for_each(|number| suite.pick(number).map(drop))?;
            let place = input.level.map_or_else(|| suite.source.clone(), |number| suite.place(number));
            bail!("{place}: no solution found; --solution gives one");
        }
        Ok(numbers)
    }

    /// The given solution, or else all in the file, replayed.
    pub fn all(&self, picked: &Picked) -> Vec<Result<Solution>> {
        match &self.solution {
            Some(moves) => vec![picked.replay_given(moves)],
            None => picked.stored.iter().map(|stored| picked.replay_stored(stored)).collect(),
        }
    }

    /// The given solution, or else the first in the file, replayed.
    pub fn pick(&self, picked: &Picked) -> Result<Option<Solution>> {
        self.all(picked).into_iter().next().transpose()
    }
}
