//! Iterative-deepening A*.

use sokoban_board::search::Push;

use crate::budget::Stop;
use crate::context::Context;

pub(crate) fn search<const N: usize>(_context: &Context<N>) -> Result<Vec<Push>, Stop> {
    unimplemented!("IDA* is not built yet")
}

/// A solution of fewest pushes, or `None` once it is proved that none has fewer than `known`.
/// `proved` hears of each better lower bound.
#[allow(dead_code)]
pub(crate) fn shortest<const N: usize>(
    _context: &Context<N>,
    _known: Option<u32>,
    _proved: &mut dyn FnMut(u32),
) -> Result<Option<Vec<Push>>, Stop> {
    unimplemented!("IDA* is not built yet")
}
