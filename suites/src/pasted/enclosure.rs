//! The last resort: a board by the room that its walls shut in, whatever stands outside them.
//!
//! Frames go by the ends of rows, and so miss boards with an unknown outside, and walls that pass for
//! separators. Such a board must still get its number and its error.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use sokoban_board::{Level, Tile};

use super::frame::{NO_WALLS, letters_in_banner};
use super::{Pasted, choice, is_remark, xsb};
use crate::Cause;
use crate::alphabet::{ALPHABETS, Alphabet, XSB};
use crate::entry::Origin;

/// What walls are made of where they are drawn as lines.
const LINES: [char; 13] = ['|', '-', '+', '_', '=', '/', '\\', '│', '─', '┌', '┐', '└', '┘'];
const UPRIGHTS: [char; 2] = ['|', '│'];
/// A rule above the board, the outside, the wall and the floor may each come in long runs.
const MAX_WALLS: usize = 4;
/// The most lines of a paragraph, and bytes of a line, that are looked at together.
const MAX_SIDE: usize = 4 * Level::MAX_SIDE;

#[derive(Clone, Copy)]
enum Walls {
    Of(char),
    Lines,
}

impl Walls {
    fn has(self, symbol: char) -> bool {
        match self {
            Self::Of(wall) => symbol == wall,
            Self::Lines => LINES.contains(&symbol),
        }
    }
}

/// Connected squares with walls all round them.
struct Room {
    walls: Walls,
    /// Rows and columns, in reading order.
    squares: Vec<(usize, usize)>,
}

impl Room {
    /// With the walls above and below.
    fn rows(&self) -> Range<usize> {
        self.squares[0].0 - 1..self.squares[self.squares.len() - 1].0 + 2
    }

    /// Whether it holds what could be a player, a box and a goal, and is no banner or cell of a table.
    fn holds_pieces(&self, grid: &[Vec<char>]) -> bool {
        let mut counts = BTreeMap::new();
        for &(row, column) in self.squares.iter().filter(|&&(row, column)| grid[row][column] != ' ') {
            *counts.entry(grid[row][column]).or_insert(0usize) += 1;
        }
        let count = |symbol| counts.get(&symbol).copied().unwrap_or(0);
        match self.walls {
            Walls::Lines => {
                !grid[self.rows()].iter().flatten().any(|symbol| symbol.is_alphabetic())
                    && counts.keys().all(|&symbol| XSB.tile(symbol).is_some())
                    && count(Tile::Player.symbol()) == 1
                    && count(Tile::Box.symbol()) > 0
            }
            Walls::Of(wall) => {
                let has_letters_for_floor = counts
                    .iter()
                    .any(|(symbol, count)| symbol.is_alphanumeric() && 2 * count > self.squares.len());
                (3..=6).contains(&counts.len())
                    && counts.values().any(|&count| count == 1)
                    && (wall.is_ascii_digit() || has_letters_for_floor || !self.is_banner(grid))
            }
        }
    }

    /// A plain rectangle around words.
    fn is_banner(&self, grid: &[Vec<char>]) -> bool {
        let columns = BTreeSet::from_iter(self.squares.iter().map(|&(_, column)| column));
        let rows = self.squares.chunk_by(|a, b| a.0 == b.0);
        let texts = Vec::from_iter(
            rows.map(|own| String::from_iter(own.iter().map(|&(row, column)| grid[row][column]))),
        );
        let in_words: usize = texts.iter().map(|text| letters_in_banner(text)).sum();
        let symbols = texts.iter().flat_map(|text| text.chars()).filter(|symbol| symbol.is_alphanumeric());
        self.squares.len() == columns.len() * texts.len() && in_words > 0 && 2 * in_words >= symbols.count()
    }
}

/// Adds the boards among numbered lines to `found`, in no order.
pub(crate) fn find<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    stated: Option<&Alphabet>,
    found: &mut Vec<Pasted>,
) {
    let alphabets = stated.map_or(&ALPHABETS[..], std::slice::from_ref);
    let (mut start, mut paragraph) = (0, Vec::new());
    for (number, line) in lines.filter(|(_, line)| line.len() <= MAX_SIDE && !line.trim().is_empty()) {
        if number != start + paragraph.len() || paragraph.len() == MAX_SIDE {
            found.extend(boards(start, &paragraph, alphabets));
            paragraph.clear();
            start = number;
        }
        paragraph.push(line);
    }
    found.extend(boards(start, &paragraph, alphabets));
}

/// Whether `wall` shuts in the pieces of a level.
pub(super) fn shuts_in_pieces(rows: &[String], wall: char) -> bool {
    let grid = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.chars())));
    rooms(&grid, Walls::Of(wall)).iter().any(|room| room.holds_pieces(&grid))
}

/// The boards of a paragraph that starts on line `start`.
fn boards(start: usize, paragraph: &[&str], alphabets: &[Alphabet]) -> Vec<Pasted> {
    if paragraph.len() < 3 {
        return Vec::new();
    }
    let grid = Vec::from_iter(paragraph.iter().map(|line| Vec::from_iter(line.trim_end().chars())));
    let mut rooms = Vec::from_iter(possible_walls(&grid).into_iter().flat_map(|walls| rooms(&grid, walls)));
    rooms.retain(|room| room.holds_pieces(&grid));
    // Floor shuts in pieces too, but less than the walls around it do.
    rooms.sort_by_key(|room| Reverse(room.squares.len()));
    let (mut is_taken, mut boards) = (vec![false; grid.len()], Vec::new());
    for room in rooms {
        let rows = room.rows();
        if is_taken[rows.clone()].contains(&true) {
            continue;
        }
        is_taken[rows.clone()].fill(true);
        let lines = start + rows.start..start + rows.end;
        let level = match room.walls {
            Walls::Of(wall) => {
                let drawing = xsb(without_margin(&grid[rows.clone()], wall), true);
                choice::choose(&drawing, lines.start, wall, alphabets).1
            }
            Walls::Lines => Err(Cause::WallsOfLines.at(lines.start)),
        };
        boards.push(Pasted {
            origin: Origin::OtherAlphabet,
            is_remark: is_remark(paragraph[rows.start]),
            ..Pasted::new(lines, level, "")
        });
    }
    boards
}

/// The symbols that stand three in a row, as in the top of a board, and lines if there are upright ones.
fn possible_walls(grid: &[Vec<char>]) -> Vec<Walls> {
    let mut symbols = Vec::new();
    for three in grid.iter().flat_map(|row| row.windows(3)).filter(|three| three[1..] == three[..2]) {
        let may_be_wall = three[0] == '|' || !three[0].is_whitespace() && !NO_WALLS.contains(three[0]);
        if may_be_wall && symbols.len() < MAX_WALLS && !symbols.contains(&three[0]) {
            symbols.push(three[0]);
        }
    }
    let has_uprights = grid.iter().flatten().any(|symbol| UPRIGHTS.contains(symbol));
    // Of two rooms of one size the first is taken, and one symbol can be stated where lines cannot.
    symbols.into_iter().map(Walls::Of).chain(has_uprights.then_some(Walls::Lines)).collect()
}

fn rooms(grid: &[Vec<char>], walls: Walls) -> Vec<Room> {
    let mut is_new =
        Vec::from_iter(grid.iter().map(|row| Vec::from_iter(row.iter().map(|&own| !walls.has(own)))));
    let mut rooms = Vec::new();
    for (row, column) in (0..grid.len()).flat_map(|row| (0..grid[row].len()).map(move |column| (row, column)))
    {
        if !std::mem::take(&mut is_new[row][column]) {
            continue;
        }
        let (mut squares, mut next, mut is_shut) = (vec![(row, column)], 0, true);
        while let Some(&(row, column)) = squares.get(next) {
            let (above, left) = (row.wrapping_sub(1), column.wrapping_sub(1));
            for (row, column) in [(above, column), (row + 1, column), (row, left), (row, column + 1)] {
                match is_new.get_mut(row).and_then(|row| row.get_mut(column)) {
                    Some(is_new) => squares.extend(std::mem::take(is_new).then_some((row, column))),
                    None => is_shut = false,
                }
            }
            next += 1;
        }
        if is_shut {
            squares.sort_unstable();
            rooms.push(Room { walls, squares });
        }
    }
    rooms
}

/// The rows from their leftmost wall on.
fn without_margin(rows: &[Vec<char>], wall: char) -> String {
    let left = rows.iter().filter_map(|row| row.iter().position(|&symbol| symbol == wall)).min().unwrap_or(0);
    rows.iter().flat_map(|row| row.iter().skip(left).chain(&['\n'])).collect()
}
