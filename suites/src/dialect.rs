//! The two alphabets in which boards are drawn.

use sokoban_board::Tile;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// XSB, with the extra symbols of SOK and of the QUT warehouses.
    Xsb,
    /// The maps of the SDU robot competitions.
    Sdu,
}

impl Dialect {
    pub fn tile(self, symbol: char) -> Option<Tile> {
        Some(match (self, symbol) {
            (Self::Xsb, 'p') | (Self::Sdu, 'M') => Tile::Player,
            (Self::Xsb, 'P' | '!') | (Self::Sdu, 'm') => Tile::PlayerOnGoal,
            (Self::Xsb, 'b') | (Self::Sdu, 'J') => Tile::Box,
            (Self::Xsb, 'B') | (Self::Sdu, 'F' | 'j') => Tile::BoxOnGoal,
            (Self::Xsb, _) => return Tile::from_symbol(symbol),
            (Self::Sdu, 'X') => Tile::Wall,
            (Self::Sdu, 'G') => Tile::Goal,
            (Self::Sdu, '.' | ' ') => Tile::Floor,
            (Self::Sdu, _) => return None,
        })
    }

    /// The symbol to write. Floor gets the one that survives trimming.
    pub fn symbol(self, tile: Tile) -> char {
        match (self, tile) {
            (Self::Xsb, Tile::Floor) => '-',
            (Self::Xsb, _) => tile.symbol(),
            (Self::Sdu, Tile::Floor) => '.',
            (Self::Sdu, Tile::Wall) => 'X',
            (Self::Sdu, Tile::Goal) => 'G',
            (Self::Sdu, Tile::Box) => 'J',
            (Self::Sdu, Tile::BoxOnGoal) => 'F',
            (Self::Sdu, Tile::Player) => 'M',
            (Self::Sdu, Tile::PlayerOnGoal) => 'm',
        }
    }
}
