//! Pairs of squares where two boxes, alone on the board, cannot both reach targets.

use bitvec::vec::BitVec;
use sokoban_board::search::{Bits, Board, Mode, Position, Square, SquareMap};

/// The table grows with the square of the floor, and is built in one go, so large boards go without.
const MOST_WORD_PAIRS: usize = 320_000;

pub struct DeadPairs<const N: usize> {
    partners: SquareMap<Bits<N>>,
}

impl<const N: usize> DeadPairs<N> {
    /// About how many positions [`DeadPairs::new`] visits, if it is worth building at all.
    pub fn cost(live: Bits<N>) -> Option<u64> {
        let pairs = live.len() * live.len() / 2;
        (pairs.saturating_mul(N) <= MOST_WORD_PAIRS && N <= 16).then_some(pairs as u64)
    }

    /// Searches away from every pair of targets. What that never meets is dead.
    pub fn new(board: &Board<N>, mode: Mode, live: Bits<N>) -> Self {
        let (grid, targets) = (&board.grid, board.targets(mode));
        let mut partners = grid.map(grid.floor);
        let mut numbers = grid.map(0);
        live.iter().enumerate().for_each(|(number, square)| numbers[square] = number);
        let count = live.len();
        // A position is known by its two boxes and the sides of each that the player can reach.
        let mut seen: BitVec = BitVec::repeat(false, count * count * 8);
        let mut is_new = |position: &Position<N>| {
            let mut boxes = position.boxes.iter();
            let (Some(a), Some(b)) = (boxes.next(), boxes.next()) else { return false };
            let side = |square, offset| {
                grid.sides_in(square, &position.area).iter().next().map(|side| side.index() + offset)
            };
            let side = side(a, 0).or_else(|| side(b, 4)).unwrap_or(0);
            partners[a].remove(b);
            partners[b].remove(a);
            !seen.replace((numbers[a] * count + numbers[b]) * 8 + side, true)
        };
        let (mut stack, mut pushes) = (Vec::new(), Vec::new());
        for (a, b) in targets.iter().flat_map(|a| targets.iter().filter(move |&b| a < b).map(move |b| (a, b)))
        {
            let boxes = Bits::of(a).with(b);
            stack.extend(
                grid.parts(grid.floor - boxes)
                    .map(|area| Position { boxes, area, box_key: 0 })
                    .filter(&mut is_new),
            );
            while let Some(position) = stack.pop() {
                position.list_pushes(grid, mode.reversed(), live, position.boxes, &mut pushes);
                stack.extend(
                    pushes
                        .drain(..)
                        .map(|push| position.after(grid, mode.reversed(), push))
                        .filter(&mut is_new),
                );
            }
        }
        grid.floor.iter().for_each(|square| partners[square].remove(square));
        Self { partners }
    }

    /// The squares where a second box would be dead together with one on `square`.
    #[inline(always)]
    pub fn partners(&self, square: Square) -> Bits<N> {
        self.partners[square]
    }
}
