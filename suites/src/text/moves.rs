//! The solutions that stand under a board.

use sokoban_board::{Direction, Solution};

use super::lines::Lines;
use crate::{Entry, StoredSolution, expand_moves};

/// Moves no longer than this could as well be a title, such as `Dull` or `3D`.
const WORD: usize = 8;

/// Reads the solution or saved game that starts at the next line, and says whether one did.
pub(super) fn read(lines: &mut Lines<'_>, entry: &mut Entry) -> bool {
    let mut ahead = *lines;
    let first = ahead.next().unwrap_or("").trim();
    let inline = first.rsplit_once(':').map_or("", |(_, moves)| moves.trim());
    let is_wrapped = ahead.peek().is_some_and(is_moves);
    let (line, opening) = match heading(first) {
        None if is_moves(first) && (!could_be_word(first) || is_wrapped || solves(entry, first)) => {
            (lines.number(), first)
        }
        None => return false,
        Some(_) if resembles_moves(inline) => (lines.number(), inline),
        Some(_) => {
            let is_attached = ahead.peek().is_some_and(|line| resembles_moves(line.trim()));
            if !is_attached && solves(entry, "") {
                (lines.number(), "")
            } else {
                while ahead.next_if(|line| line.trim().is_empty()).is_some() {}
                let line = ahead.number();
                match ahead.next().map(str::trim) {
                    Some(moves) if is_attached || is_moves(moves) => (line, moves),
                    _ => return false,
                }
            }
        }
    };
    let text = wrapped(opening, &mut ahead);
    if heading(first) != Some(Heading::SavedGame) {
        entry.solutions.push(StoredSolution { line, text });
    }
    *lines = ahead;
    true
}

#[derive(PartialEq)]
pub(super) enum Heading {
    Solution,
    SavedGame,
}

/// What a line such as `Solution`, `Best solution (12 pushes)` or `Snapshot 2` announces.
pub(super) fn heading(line: &str) -> Option<Heading> {
    let words =
        line.split(':').next()?.split(|symbol: char| !symbol.is_alphabetic()).filter(|word| !word.is_empty());
    let is_one_of = |names: &[&str]| {
        words.clone().take(3).any(|word| names.iter().any(|name| word.eq_ignore_ascii_case(name)))
    };
    if line.starts_with(';') {
        None
    } else if is_one_of(&["solution"]) {
        Some(Heading::Solution)
    } else {
        is_one_of(&["snapshot", "savegame", "saved"]).then_some(Heading::SavedGame)
    }
}

/// `opening` and the lines over which it goes on.
fn wrapped(opening: &str, lines: &mut Lines<'_>) -> String {
    let mut text = opening.to_owned();
    loop {
        let mut ahead = *lines;
        let Some(line) = ahead.next().map(str::trim) else { return text };
        // A number alone is a count that was wrapped only if moves follow it; otherwise it is the next title.
        let is_fragment = !line.is_empty()
            && line.chars().all(is_count)
            && (line.ends_with(')') || ahead.peek().is_some_and(is_moves));
        if !is_fragment && !resembles_moves(line) {
            return text;
        }
        text += line;
        *lines = ahead;
    }
}

fn is_count(symbol: char) -> bool {
    matches!(symbol, '0'..='9' | '(' | ')')
}

fn is_step(symbol: char) -> bool {
    Direction::from_letter(symbol).is_some()
}

fn is_moves(line: &str) -> bool {
    line.chars().all(|symbol| is_step(symbol) || is_count(symbol) || symbol.is_whitespace())
        && line.contains(is_step)
}

/// Moves with a slip in them are kept, so that replay can name it.
pub(super) fn resembles_moves(line: &str) -> bool {
    let steps = line.matches(is_step).count();
    let others = line.chars().filter(|&symbol| !is_step(symbol) && !is_count(symbol)).count();
    is_moves(line) || steps > 0 && steps >= 2 * others && !line.contains([' ', ':', ';'])
}

/// Walks that end in a push, as in `rrRR`, spell no word.
fn could_be_word(line: &str) -> bool {
    line.len() <= WORD && !(line.contains(char::is_lowercase) && line.ends_with(char::is_uppercase))
}

fn solves(entry: &Entry, moves: &str) -> bool {
    entry
        .level()
        .is_ok_and(|level| expand_moves(moves).is_ok_and(|lurd| Solution::replay(&level, &lurd).is_ok()))
}
