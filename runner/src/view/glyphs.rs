//! Squares as text, at least two columns wide so that boards keep their shape on a terminal.

use crossterm::style::{Color, Stylize};
use sokoban_board::{Cell, Game, Level, Tile};

use crate::terminal::colours;

/// Colours of the 256-colour palette.
const FLOOR: u8 = 230;
const INK: u8 = 16;

/// Draws squares in colour, or in XSB symbols where colours are off.
#[derive(Clone, Copy)]
pub struct Pen {
    colours: bool,
    width: usize,
}

impl Pen {
    /// A pen whose squares are `width` columns wide, or two if that is more.
    pub fn new(width: usize) -> Self {
        Self { colours: colours(), width: width.max(2) }
    }

    pub fn width(self) -> usize {
        self.width
    }

    /// A square of a level in play.
    pub fn square(self, level: &Level, game: &Game<'_>, cell: Cell) -> String {
        let start = level.tile(cell);
        let (plain, text, ink, paper) = match (start.has_goal(), game.has_box(cell), game.player() == cell) {
            _ if start == Tile::Wall => ("#", "█", 60, 60),
            _ if start == Tile::Floor && !level.is_inside(cell) => return " ".repeat(self.width),
            (false, true, _) => ("$", "[]", 94, 214),
            (true, true, _) => ("*", "[]", 22, 78),
            (false, _, true) => ("@", "••", 231, 27),
            (true, _, true) => ("+", "••", 231, 31),
            (true, ..) => (".", "()", 28, FLOOR),
            (false, ..) => ("", "", INK, FLOOR),
        };
        let text = if self.colours { text } else { plain };
        self.paint(&text.repeat(if start == Tile::Wall { self.width } else { 1 }), ink, paper)
    }

    /// A square that bears a label in place of what it holds.
    pub fn label(self, label: &str, paper: u8) -> String {
        self.paint(label, INK, paper)
    }

    fn paint(self, text: &str, ink: u8, paper: u8) -> String {
        let text = format!("{text:>0$}", self.width);
        if self.colours {
            text.with(Color::AnsiValue(ink)).on(Color::AnsiValue(paper)).to_string()
        } else {
            text
        }
    }
}
