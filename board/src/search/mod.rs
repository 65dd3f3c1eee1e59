//! The rules as the search sees them: bitboards, positions, pushes and pulls.
//!
//! Internal: any release may change it.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod bits;
mod board;
mod grid;
mod key_map;
pub(crate) mod layout;
mod obstacles;
mod position;
mod ring;
mod square;
mod travel;
mod walk;

pub use bits::Bits;
pub use board::{Board, BoardTask, with_board};
pub use grid::Grid;
pub use key_map::{KeyHasher, KeyMap, KeySet};
pub use layout::Layout;
pub use obstacles::{Obstacles, Placement};
pub use position::{Mode, Position, Push};
pub use square::{Sides, Square, SquareMap};
pub use travel::{Arrival, Travel};
pub use walk::Walker;
