//! Squares as text, two columns wide so that boards keep their shape on a terminal.

use crossterm::style::{Color, Stylize};
use sokoban_board::{Cell, Game, Level, Tile};

/// Colours of the 256-colour palette.
const FLOOR: u8 = 230;
const INK: u8 = 16;

/// Draws squares in colour, or in XSB symbols where colours are off.
#[derive(Clone, Copy)]
pub struct Pen {
    pub colours: bool,
}

impl Pen {
    /// A square of a level in play.
    pub fn square(self, level: &Level, game: &Game<'_>, cell: Cell) -> String {
        let start = level.tile(cell);
        let (plain, text, ink, paper) = match (start.has_goal(), game.has_box(cell), game.player() == cell) {
            _ if start == Tile::Wall => ("##", "██", 60, 60),
            _ if start == Tile::Floor && !level.is_inside(cell) => return "  ".to_owned(),
            (false, true, _) => (" $", "[]", 94, 214),
            (true, true, _) => (" *", "[]", 22, 78),
            (false, _, true) => (" @", "••", 231, 27),
            (true, _, true) => (" +", "••", 231, 31),
            (true, ..) => (" .", "()", 28, FLOOR),
            (false, ..) => ("  ", "  ", INK, FLOOR),
        };
        if self.colours { paint(text, ink, paper) } else { plain.to_owned() }
    }

    /// A square that bears a label in place of what it holds.
    pub fn label(self, label: &str, paper: u8) -> String {
        let text = format!("{label:>2}");
        if self.colours { paint(&text, INK, paper) } else { text }
    }
}

fn paint(text: &str, ink: u8, paper: u8) -> String {
    text.with(Color::AnsiValue(ink)).on(Color::AnsiValue(paper)).to_string()
}
