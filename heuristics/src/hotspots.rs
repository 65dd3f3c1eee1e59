//! Hotspots: boxes that, while they stand, bar some other box from a target.

use sokoban_board::search::{Bits, Board, Mode, Obstacles, Square, SquareMap, Travel};

/// Squares that building the table may visit. Larger levels get a coarser table, or an empty one.
const MOST_WORK: usize = 400_000;

pub struct Hotspots<const N: usize> {
    /// The squares from which a box loses targets to a box here.
    bars: SquareMap<Bits<N>>,
    barred_by: SquareMap<Bits<N>>,
}

impl<const N: usize> Hotspots<N> {
    /// Gives up, with what it has so far, if `may_go_on` says no.
    pub fn new(board: &Board<N>, mode: Mode, mut may_go_on: impl FnMut() -> bool) -> Self {
        let (grid, targets) = (&board.grid, board.targets(mode));
        let (mut obstacles, mut travel) = (Obstacles::new(grid), Travel::new(grid));
        // Targets reached from the same squares mostly share their way in, so they are searched together.
        let mut classes: Vec<(Bits<N>, Bits<N>)> = Vec::new();
        for target in targets {
            let sources = Board::sources(&mut travel, &obstacles, mode, Bits::of(target)) - targets;
            match classes.iter_mut().find(|class| class.0 == sources) {
                Some(class) => class.1.insert(target),
                None => classes.push((sources, Bits::of(target))),
            }
        }
        let live = classes.iter().fold(Bits::EMPTY, |live, class| live | class.0);
        if classes.len() * live.len() * live.len() > MOST_WORK {
            classes = if live.len() * live.len() > MOST_WORK { Vec::new() } else { vec![(live, targets)] };
        }
        let (mut bars, mut barred_by) = (grid.map(Bits::EMPTY), grid.map(Bits::<N>::EMPTY));
        for blocker in live.iter().take_while(|_| !classes.is_empty() && may_go_on()) {
            obstacles.set_boxes([blocker]);
            for &(sources, class) in &classes {
                bars[blocker] |=
                    sources.without(blocker) - Board::sources(&mut travel, &obstacles, mode, class);
            }
            bars[blocker].iter().for_each(|barred| barred_by[barred].insert(blocker));
        }
        Self { bars, barred_by }
    }

    /// The hotspots among some boxes.
    #[inline]
    pub fn among(&self, boxes: Bits<N>) -> Bits<N> {
        boxes & boxes.iter().fold(Bits::EMPTY, |hot, square| hot | self.barred_by[square])
    }

    /// How many hotspots one more box adds, where `cold` are the boxes that are not hotspots yet.
    #[inline(always)]
    pub fn added_by(&self, square: Square, boxes: Bits<N>, cold: Bits<N>) -> usize {
        let heated = self.barred_by[square] & cold;
        usize::from(self.bars[square].intersects(boxes)) + if heated.is_empty() { 0 } else { heated.len() }
    }
}
