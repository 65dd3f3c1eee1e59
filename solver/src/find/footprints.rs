//! How often the searches from each end have made each local arrangement of boxes.
//!
//! All that the other end has reached can be finished. So an arrangement that it often makes is likely
//! on a solution, and one that only this end makes is likely a dead end. The board is covered with
//! square tiles that overlap by half, and each tile's arrangements are counted apart.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use sokoban_board::search::{Bits, Layout, Mode, Patch, Square, SquareMap, work};

/// The counts stay in the processor's cache. Arrangements that share a slot only blur them.
const SLOTS: usize = 1 << 19;

pub(super) struct Footprints {
    tiles: Vec<Patch>,
    /// The four tiles that hold each square.
    tiles_at: SquareMap<[u32; 4]>,
    /// By search direction.
    counts: Box<[[AtomicU8; 2]]>,
    logarithms: [f32; 256],
}

impl Footprints {
    /// A tile's side is twice `half`.
    pub fn new(layout: &Layout, half: usize) -> Self {
        work::charge(SLOTS / 32 + 20 * layout.squares());
        let (stride, width) = (layout.stride(), layout.stride() / half + 2);
        let mut tiles = vec![Patch::default(); width * (layout.squares() / stride / half + 2)];
        let mut tiles_at = layout.map([0; 4]);
        for &square in layout.floor_squares() {
            let first = square.index() / stride / half * width + square.index() % stride / half;
            tiles_at[square] = [0, 1, width, width + 1].map(|offset| (first + offset) as u32);
            tiles_at[square].iter().for_each(|&tile| tiles[tile as usize].insert(square));
        }
        let counts = (0..SLOTS).map(|_| Default::default()).collect();
        Self { tiles, tiles_at, counts, logarithms: std::array::from_fn(|count| (1.0 + count as f32).ln()) }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.counts) + self.tiles.iter().map(Patch::bytes).sum::<usize>()
    }

    #[inline(always)]
    fn counts<const N: usize>(&self, tile: usize, boxes: &Bits<N>) -> &[AtomicU8; 2] {
        &self.counts[(self.tiles[tile].hash(boxes, tile as u64) >> 40) as usize % SLOTS]
    }

    /// Counts the arrangements that a box made by going between two squares. For a root, that is all of them.
    #[inline]
    pub fn note<const N: usize>(&self, mode: Mode, boxes: &Bits<N>, from: Square, to: Square) {
        let count = |tile: usize| {
            work::charge(14);
            // A count that two threads raise at once may lose one.
            let count = &self.counts(tile, boxes)[mode as usize];
            count.store(count.load(Relaxed).saturating_add(1), Relaxed);
        };
        if from == Square::OUTSIDE {
            return (0..self.tiles.len()).for_each(count);
        }
        let [left, entered] = [self.tiles_at[from], self.tiles_at[to]];
        let changed = left.into_iter().chain(entered.into_iter().filter(|tile| !left.contains(tile)));
        changed.for_each(|tile| count(tile as usize));
    }

    /// In nats, how much more these boxes look like this end's than like the other's. It is never negative.
    #[inline]
    pub fn strangeness<const N: usize>(&self, mode: Mode, boxes: &Bits<N>) -> f32 {
        work::charge(8 * self.tiles.len());
        let of_tile = |tile| {
            let counts = self.counts(tile, boxes);
            let logarithm = |mode: Mode| self.logarithms[usize::from(counts[mode as usize].load(Relaxed))];
            logarithm(mode) - logarithm(mode.reversed()) + self.logarithms[255]
        };
        (0..self.tiles.len()).map(of_tile).sum()
    }
}

#[test]
fn boxes_look_less_strange_once_the_other_end_has_made_them() {
    let board = sokoban_board::search::Board::<8>::new(&sokoban_board::testing::hall(20, 3));
    let (footprints, [start, goals]) = (Footprints::new(&board.grid, 2), [board.start.boxes, board.goals]);
    let unseen = footprints.strangeness(Mode::Push, &goals);
    footprints.note(Mode::Pull, &goals, Square::OUTSIDE, Square::OUTSIDE);
    let [pushing, pulling] = [Mode::Push, Mode::Pull].map(|mode| footprints.strangeness(mode, &goals));
    assert!(pushing < footprints.strangeness(Mode::Push, &start) && pushing < unseen && unseen < pulling);
}
