//! The portfolio: resumable strategies that take short turns, side by side if there are threads.

mod greedy;
mod lineup;
mod meeting;
mod schedule;
mod sightings;
mod worker;

use sokoban_board::search::{Mode, Position, Push};

pub use self::meeting::{Link, MeetingTable};
use self::schedule::Schedule;
pub(crate) use self::worker::{Break, Worker};
use crate::budget::Stop;
use crate::context::Context;
use crate::features::Tables;
use crate::{Technique, threads};

/// Work done on the calling thread before more are started, which would cost a small level more than it takes.
const SOLO_WORK: u64 = 5_000;

/// A search that can be paused.
pub(crate) trait Strategy<'a, const N: usize>: Send {
    /// Searches until the worker's work reaches `until`. Says whether its best position improved.
    fn run(&mut self, worker: &mut Worker<'a, N>, until: u64) -> Result<bool, Break<N>>;

    fn bytes(&self) -> usize;

    /// The most promising position reached from the start.
    fn best(&self) -> Option<Position<N>>;
}

pub(crate) fn search<const N: usize>(context: &Context<N>) -> Result<Vec<Push>, Stop> {
    let bits = context.arrangement_bits();
    let table = MeetingTable::new(context.board, bits, context.uses(Technique::Meeting));
    let tables = Tables::default();
    let mut worker = Worker::new(context, &table, &tables);
    let schedule = Schedule::new(context, lineup::choose(context, bits));
    schedule.serve(&mut worker, SOLO_WORK);
    // The costly tests wait until now, when it is clear that the level is not a trivial one.
    if !schedule.is_over() && worker.detectors[Mode::Push as usize].examine(&context.board.start).is_some() {
        return Err(Stop::Unsolvable);
    }
    let helpers =
        if schedule.is_over() { 0 } else { context.options.threads.min(schedule.seats()).saturating_sub(1) };
    let help = || schedule.serve(&mut Worker::new(context, &table, &tables), u64::MAX);
    threads::with_helpers(helpers, &help, &mut || schedule.serve(&mut worker, u64::MAX));
    table.solution(&*schedule.finish()?, context.budget)
}
