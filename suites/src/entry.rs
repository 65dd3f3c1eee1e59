//! One level of a file, with what the file says about it.

use sokoban_board::Level;

use crate::drawing::Drawing;
use crate::{ReadError, expand_moves, uci};

/// A level as a file holds it. It stays text until [`Entry::level`] is called, so that long files take little memory.
#[derive(Clone, Debug)]
pub struct Entry {
    pub(crate) title: String,
    pub(crate) line: usize,
    pub(crate) board: Board,
    pub(crate) solutions: Vec<StoredSolution>,
}

#[derive(Clone, Debug)]
pub(crate) enum Board {
    Drawn(Drawing),
    Coordinates(Box<str>),
    Broken(Box<ReadError>),
}

impl Entry {
    pub(crate) fn new(title: &str, line: usize, board: Board) -> Self {
        Self { title: title.to_owned(), line, board, solutions: Vec::new() }
    }

    /// The title, or an empty string. It is the file's own text, and may hold any character.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The line on which the board starts, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Builds the level, or says why the board is not one.
    pub fn level(&self) -> Result<Level, ReadError> {
        match &self.board {
            Board::Drawn(drawing) => drawing.level(self.line),
            Board::Coordinates(text) => uci::level(text).map_err(|cause| cause.at(self.line)),
            Board::Broken(error) => Err(ReadError::clone(error)),
        }
    }

    /// The solutions that stand under the board. They have not been replayed.
    pub fn solutions(&self) -> &[StoredSolution] {
        &self.solutions
    }
}

/// Moves that a file offers as a solution.
#[derive(Clone, Debug)]
pub struct StoredSolution {
    pub(crate) line: usize,
    pub(crate) text: String,
}

impl StoredSolution {
    /// The line on which the moves start, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The moves, one letter each, for [`Solution::replay`](sokoban_board::Solution::replay).
    pub fn lurd(&self) -> Result<String, ReadError> {
        expand_moves(&self.text).map_err(|error| error.cause.at(self.line))
    }
}
