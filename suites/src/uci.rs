//! UCI coordinate lists: a size, then counted `row column` pairs of walls, boxes and goals, then the player.

use std::fmt::Write;

use sokoban_board::{Cell, Level, Tile};

use crate::entry::Board;
use crate::{Cause, Entry};

/// Lists follow each other with nothing between them but their counts to tell where one ends.
pub(crate) fn read(text: &str) -> Vec<Entry> {
    let is_note = |line: &str| line.trim_start().starts_with([';', '`']);
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !is_note(line));
    let mut words =
        lines.flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word))).peekable();
    let mut entries = Vec::new();
    if words.clone().take(3).filter(|(_, word)| word.parse::<usize>().is_ok()).count() < 3 {
        return entries;
    }
    while let Some(&(first_line, _)) = words.peek() {
        let (mut list, mut line) = (String::new(), first_line);
        let walked = walk(
            words.by_ref().map(|(number, word)| {
                line = number;
                list.extend([word, " "]);
                word
            }),
            |_, _, _| Ok(()),
        );
        match walked {
            Ok(()) => entries.push(Entry::new("", first_line, Board::Coordinates(list.into()))),
            Err(cause) => {
                entries.push(Entry::new("", first_line, Board::Broken(cause.at(line).into())));
                break;
            }
        }
    }
    entries
}

/// Hands each tile of one list, with its row and column as written, to `place`.
fn walk<'a>(
    mut words: impl Iterator<Item = &'a str>,
    mut place: impl FnMut(Tile, usize, usize) -> Result<(), Cause>,
) -> Result<(), Cause> {
    let mut number = |part: &str| {
        let word = words.next().ok_or_else(|| Cause::Coordinates(format!("it ends before all of {part}")))?;
        word.parse::<usize>().map_err(|_| {
            Cause::Coordinates(format!(
                "{word:.20} in {part} is not a whole number, so the rest cannot be read"
            ))
        })
    };
    // Files differ on whether width or height comes first, and the coordinates tell both.
    number("the size")?;
    number("the size")?;
    for (tile, part) in [(Tile::Wall, "the walls"), (Tile::Box, "the boxes"), (Tile::Goal, "the goals")] {
        for _ in 0..number(part)? {
            place(tile, number(part)?, number(part)?)?;
        }
    }
    place(Tile::Player, number("the player")?, number("the player")?)
}

pub(crate) fn level(list: &str) -> Result<Level, Cause> {
    let mut rows: Vec<Vec<Tile>> = Vec::new();
    walk(list.split_whitespace(), |tile, row, column| {
        if row.max(column) > Level::MAX_SIDE {
            return Err(Cause::BoardTooLarge);
        }
        if row.min(column) == 0 {
            return Err(Cause::Coordinates(format!("{row} {column}: rows and columns count from 1")));
        }
        rows.resize(rows.len().max(row), Vec::new());
        let tiles = &mut rows[row - 1];
        tiles.resize(tiles.len().max(column), Tile::Floor);
        tiles[column - 1] = match (tiles[column - 1], tile) {
            (Tile::Floor, _) | (Tile::Wall, Tile::Wall) => tile,
            (Tile::Box, Tile::Goal) => Tile::BoxOnGoal,
            (Tile::Goal, Tile::Player) => Tile::PlayerOnGoal,
            _ => return Err(Cause::Coordinates(format!("two things stand at row {row}, column {column}"))),
        };
        Ok(())
    })?;
    Ok(Level::from_rows(&rows)?)
}

pub(crate) fn write(level: &Level) -> String {
    let pair = |cell: Cell| format!("{} {}", cell.row + 1, cell.column + 1);
    let walls = level.cells().filter(|&cell| level.tile(cell) == Tile::Wall);
    let mut text = format!("{} {}\n", level.width(), level.height());
    for cells in [walls.collect::<Vec<_>>(), level.boxes().collect(), level.goals().collect()] {
        let pairs: String = cells.iter().flat_map(|&cell| [" ".to_owned(), pair(cell)]).collect();
        let _ = writeln!(text, "{}{pairs}", cells.len());
    }
    text + &pair(level.player()) + "\n"
}
