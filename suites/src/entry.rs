//! One level of a file, with what the file says about it.

use sokoban_board::Level;

use crate::{Cause, ReadError, expand_moves};

/// A level as a file holds it.
#[derive(Clone, Debug)]
pub struct Entry {
    pub(crate) title: String,
    pub(crate) line: usize,
    pub(crate) board: String,
    pub(crate) solutions: Vec<StoredSolution>,
}

impl Entry {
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
        self.board.parse().map_err(|error| Cause::Level(error).at(self.line))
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
