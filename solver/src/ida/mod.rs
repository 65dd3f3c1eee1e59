//! Iterative-deepening A*.

use sokoban_board::search::Push;

use crate::budget::Stop;
use crate::context::Context;

pub(crate) fn search<const N: usize>(_context: &Context<N>) -> Result<Vec<Push>, Stop> {
    unimplemented!("IDA* is not built yet")
}
