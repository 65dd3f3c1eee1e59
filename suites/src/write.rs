//! Levels, with titles and solutions, to text in each format.

use std::io::{self, Write};

use sokoban_board::{Cell, Level, Solution, Tile};

use crate::dialect::Dialect;
use crate::{run_length, slc, text, uci};

/// A file format that [`Writer`] writes and [`read`](crate::read) reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain boards, each under a `; title` line.
    Xsb,
    /// Boards with their solutions, as Sokoban programs load them.
    Sok,
    /// XML.
    Slc,
    /// SOK with run-length boards and solutions.
    Rle,
    /// SDU robot maps. A robot on a goal, for which they have no symbol, is written `m`.
    Sdu,
    /// UCI coordinate lists, which have no titles.
    Uci,
}

#[doc(hidden)]
impl Format {
    pub const ALL: [Self; 6] = [Self::Xsb, Self::Sok, Self::Slc, Self::Rle, Self::Sdu, Self::Uci];

    pub fn name(self) -> &'static str {
        ["xsb", "sok", "slc", "rle", "sdu", "uci"][self as usize]
    }

    pub fn holds_solutions(self) -> bool {
        matches!(self, Self::Sok | Self::Rle)
    }
}

/// Writes one file, level by level.
#[derive(Debug)]
pub struct Writer<W: Write> {
    sink: W,
    format: Format,
}

impl<W: Write> Writer<W> {
    pub fn new(mut sink: W, format: Format) -> io::Result<Self> {
        if format == Format::Slc {
            sink.write_all(slc::OPENING.as_bytes())?;
        }
        Ok(Self { sink, format })
    }

    /// Writes a level in one piece. The title may be empty, and always stays one line of text.
    /// Only SOK and run-length files hold the solutions.
    pub fn level(&mut self, title: &str, level: &Level, solutions: &[Solution]) -> io::Result<()> {
        let title = title.replace(acts_on_layout, " ");
        let title = title.trim();
        let comment = if title.is_empty() { String::new() } else { format!("; {title}\n") };
        let text = match self.format {
            Format::Xsb => comment + &plain_board(level) + "\n",
            Format::Sok => sok(title, plain_board(level), solutions.iter().map(Solution::to_string)),
            Format::Rle => {
                let rows: Vec<_> =
                    rows(level, Dialect::Xsb, |_| true).map(|row| run_length::compress(&row)).collect();
                sok(
                    title,
                    rows.join("|") + "\n",
                    solutions.iter().map(|moves| run_length::compress(moves.lurd())),
                )
            }
            Format::Slc => slc::write(title, level),
            Format::Sdu => {
                let header =
                    format!("{:02} {:02} {:02}\n", level.width(), level.height(), level.boxes().count());
                let map: String =
                    rows(level, Dialect::Sdu, |cell| level.is_inside(cell)).map(|row| row + "\n").collect();
                // Robot teams' readers expect the header on the first line.
                header + &map + &title_key(title) + "\n"
            }
            Format::Uci => uci::write(level) + "\n",
        };
        self.sink.write_all(text.as_bytes())
    }

    /// Ends the file, flushes it and gives the sink back.
    pub fn finish(mut self) -> io::Result<W> {
        if self.format == Format::Slc {
            self.sink.write_all(slc::CLOSING.as_bytes())?;
        }
        self.sink.flush()?;
        Ok(self.sink)
    }
}

/// Control characters, line separators, changes of writing direction, and what XML forbids.
fn acts_on_layout(symbol: char) -> bool {
    symbol.is_control()
        || matches!(symbol, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

fn plain_board(level: &Level) -> String {
    rows(level, Dialect::Xsb, |_| false).map(|row| row + "\n").collect()
}

/// Floor is a space, but for `marked` cells and for a row of floor alone, which would pass for a blank line.
fn rows(level: &Level, dialect: Dialect, marked: impl Fn(Cell) -> bool) -> impl Iterator<Item = String> {
    (0..level.height()).map(move |row| {
        let cells = (0..level.width()).map(|column| Cell { row, column });
        let last = cells.clone().rposition(|cell| level.tile(cell) != Tile::Floor);
        let symbol = |cell| match level.tile(cell) {
            Tile::Floor if last.is_some() && !marked(cell) => ' ',
            tile => dialect.symbol(tile),
        };
        cells.take(last.map_or(level.width(), |last| last + 1)).map(symbol).collect()
    })
}

fn title_key(title: &str) -> String {
    if title.is_empty() { String::new() } else { format!("Title: {title}\n") }
}

fn sok(title: &str, board: String, solutions: impl Iterator<Item = String>) -> String {
    let level = if text::is_plain_title(title) {
        format!("{title}\n\n{board}\n")
    } else {
        board + &title_key(title) + "\n"
    };
    solutions.fold(level, |text, moves| text + "Solution\n" + &moves + "\n\n")
}
