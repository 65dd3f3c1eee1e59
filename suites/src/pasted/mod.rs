//! Boards as people paste them: in other alphabets, behind prefixes, between tags, or in source code.
//!
//! Each line loses its markup and gives up its literals. The pieces that are left make frames, and the
//! rows of a frame are tried in each alphabet.

mod choice;
pub(crate) mod enclosure;
mod frame;
mod literals;
mod markup;

use std::borrow::Cow;
use std::ops::Range;

use sokoban_board::Level;

use crate::ReadError;
use crate::alphabet::{ALPHABETS, Alphabet, SDU, XSB};
use crate::dialect::Dialect;
use crate::drawing::Drawing;
use crate::entry::{Board, Origin};
use frame::Frame;
use literals::Literals;
use markup::Markup;

/// A line of a file, or a part of one, that may be a row.
struct Piece<'a> {
    lines: Range<usize>,
    text: Cow<'a, str>,
    /// Whether it is the whole line, unchanged.
    is_bare: bool,
}

/// A board that was found, valid or not.
pub(crate) struct Pasted {
    pub lines: Range<usize>,
    pub board: Board,
    pub origin: Origin,
    /// The comment or quote mark that it stands behind.
    prefix: String,
    /// Whether it starts on a line that SOK takes for a comment or a title.
    pub is_remark: bool,
    /// Whether it is bare XSB or SDU, of which the text reader knows more.
    pub is_dialect: bool,
}

impl Pasted {
    fn new(lines: Range<usize>, level: Result<Level, ReadError>, prefix: &str) -> Self {
        let board = Board::built(level);
        Self {
            lines,
            board,
            origin: Origin::Embedded,
            prefix: prefix.to_owned(),
            is_remark: false,
            is_dialect: false,
        }
    }

    pub fn is_valid(&self) -> bool {
        !matches!(self.board, Board::Broken(_))
    }

    /// What is left of a title that the text around the board gave it: source code and tags are none.
    pub fn title<'a>(&self, title: &'a str) -> &'a str {
        let prefix = self.prefix.trim();
        let is_behind_prefix = title.starts_with(prefix) || prefix.starts_with([';', '#']);
        let words =
            title.trim_start_matches(|symbol: char| prefix.contains(symbol) && !symbol.is_alphanumeric());
        let is_code = words.contains(['[', ']', '{', '}', '<', '>', '=', '"', '(', ';', ',']);
        match self.origin {
            Origin::Embedded if is_behind_prefix && !is_code && words.contains(char::is_alphanumeric) => {
                words.trim()
            }
            Origin::Embedded => "",
            _ => title,
        }
    }
}

fn xsb(text: String, follows_lines: bool) -> Drawing {
    Drawing { dialect: Dialect::Xsb, text: text.into(), follows_lines }
}

fn is_remark(line: &str) -> bool {
    [";", "::", "Title:"].iter().any(|mark| line.trim_start().starts_with(mark))
}

/// Adds the boards among numbered lines to `found`, in order. A stated alphabet is the only one tried.
pub(crate) fn find<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    stated: Option<&Alphabet>,
    found: &mut Vec<Pasted>,
) {
    let alphabets = stated.map_or(&ALPHABETS[..], std::slice::from_ref);
    let mut finder = Finder { alphabets, frame: None, on_remark: false, frame_on_remark: false, found };
    let (mut markup, mut literals) = (Markup::default(), Literals::default());
    for (number, line) in lines {
        finder.on_remark = is_remark(line);
        let mut read = |text: &str, is_bare| match literals.rows(number, text) {
            Some(rows) => rows.iter().for_each(|row| finder.take(row)),
            None => finder.take(&Piece { lines: number..number + 1, text: text.into(), is_bare }),
        };
        match markup.shown(line) {
            Some(shown) => shown.iter().for_each(|text| read(text, false)),
            None => read(line, true),
        }
    }
    finder.close();
}

pub(crate) fn holds_board(line: &str) -> bool {
    let mut found = Vec::new();
    find([(1, line)].into_iter(), None, &mut found);
    !found.is_empty()
}

struct Finder<'a> {
    alphabets: &'a [Alphabet],
    frame: Option<Frame<'a>>,
    /// [`Pasted::is_remark`] of the present line, and of the frame's first.
    on_remark: bool,
    frame_on_remark: bool,
    found: &'a mut Vec<Pasted>,
}

impl Finder<'_> {
    fn take(&mut self, piece: &Piece<'_>) {
        if let Some(board) = self.one_line_board(piece) {
            self.close();
            self.found.push(Pasted { is_remark: self.on_remark, ..board });
        } else if !self.frame.as_mut().is_some_and(|frame| frame.take(piece)) {
            self.close();
            (self.frame, self.frame_on_remark) = (Frame::open(piece, self.alphabets), self.on_remark);
        }
    }

    /// A valid run-length board, alone or behind a prefix.
    fn one_line_board(&self, piece: &Piece<'_>) -> Option<Pasted> {
        let first_row = &piece.text[..piece.text.find('|')?];
        let is_board = |symbol: char| symbol.is_ascii_digit() || "#*-_() ".contains(symbol);
        let prefix = first_row.trim_end_matches(is_board);
        let mut text = piece.text[prefix.len()..].to_owned();
        // In a literal, spaces before the first row are floor and no indent.
        if !piece.is_bare && prefix.is_empty() {
            text = text.replace(' ', "-");
        }
        let level = xsb(text, false).level(piece.lines.start).ok()?;
        let is_dialect = piece.is_bare && prefix.is_empty();
        self.alphabets
            .contains(XSB)
            .then(|| Pasted { is_dialect, ..Pasted::new(piece.lines.clone(), Ok(level), prefix) })
    }

    fn close(&mut self) {
        let Some(mut frame) = self.frame.take() else { return };
        let Some(rows) = frame.finish() else { return };
        let drawing = xsb(rows.join("\n"), frame.follows_lines);
        let (alphabet, level) = choice::choose(&drawing, frame.lines.start, frame.wall, self.alphabets);
        if level.is_ok() || choice::looks_like_board(&rows, frame.wall, alphabet) {
            self.found.push(Pasted {
                origin: if frame.is_bare { Origin::OtherAlphabet } else { Origin::Embedded },
                is_remark: self.frame_on_remark,
                is_dialect: frame.is_bare && [XSB, SDU].contains(&alphabet),
                ..Pasted::new(frame.lines, level, &frame.prefix)
            });
        }
    }
}
