//! Searches that improve or prove the incumbent, taking turns on one thread or several.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::budget::{Budget, Meter, Stop};
use crate::threads::with_helpers;

/// Turns grow between these numbers of nodes, so that a small level ends soon.
const SHORTEST_TURN: u64 = 128;
const LONGEST_TURN: u64 = 8192;
/// What a node adds to the service of a worker whose share is 1.
const WEIGHT: u64 = 48;

/// A search that can be resumed.
pub(crate) trait Worker: Send {
    fn name(&self) -> &'static str;

    /// Its claim on the nodes, relative to the others', now that it has had `nodes`.
    fn share(&self, nodes: u64) -> u64;

    /// The work, in nodes, that the meter does not show, with that of its tables even before they are built.
    fn overhead(&self) -> u64 {
        0
    }

    /// Does a little work, which counts on the meter. It breaks when it has no more to give.
    fn step(&mut self, meter: &mut Meter) -> Result<ControlFlow<()>, Stop>;

    /// Adds its counters to the statistics.
    fn report(&self);
}

/// The share of an optimizer, which falls when it has long gained nothing.
pub(crate) fn optimizer_share(nodes: u64, since_gain: u64) -> u64 {
    if 2 * since_gain < nodes + 10_000 { 12 } else { 4 }
}

struct Seat<'a> {
    worker: Box<dyn Worker + 'a>,
    nodes: u64,
    /// Nodes, each weighed by the share at its time.
    served: u64,
}

pub(super) struct Turns<'a> {
    pub budget: &'a Budget,
    pub is_done: &'a (dyn Fn() -> bool + Sync),
    pub count_phase: &'a (dyn Fn(&'static str, Duration, u64) + Sync),
}

impl Turns<'_> {
    /// Runs until it is done, a limit is reached or no worker is left.
    /// Turns are counted in nodes, so that one thread repeats exactly.
    pub fn run<'w>(&self, workers: Vec<Box<dyn Worker + 'w>>, threads: usize) {
        let helpers = threads.min(workers.len()).saturating_sub(1);
        let seats = Mutex::new(
            workers
                .into_iter()
                .map(|worker| Seat { served: worker.overhead() * WEIGHT, worker, nodes: 0 })
                .collect(),
        );
        let over = AtomicBool::new(false);
        let serve = || self.serve(&seats, &over);
        with_helpers(helpers, &serve, &mut &serve);
        for seat in seats.into_inner().unwrap_or_else(PoisonError::into_inner) {
            seat.worker.report();
        }
    }

    fn serve(&self, seats: &Mutex<Vec<Seat>>, over: &AtomicBool) {
        let lock = || seats.lock().unwrap_or_else(PoisonError::into_inner);
        let neediest = || {
            let mut seats = lock();
            let at = (0..seats.len()).min_by_key(|&at| seats[at].served)?;
            Some(seats.remove(at))
        };
        while !over.load(Relaxed)
            && !(self.is_done)()
            && let Some(mut seat) = neediest()
        {
            match self.turn(&mut seat) {
                Ok(ControlFlow::Continue(())) => lock().push(seat),
                // Its memory goes to the others.
                Ok(ControlFlow::Break(())) | Err(Stop::Memory) => seat.worker.report(),
                Err(_) => {
                    over.store(true, Relaxed);
                    lock().push(seat);
                }
            }
        }
    }

    fn turn(&self, seat: &mut Seat) -> Result<ControlFlow<()>, Stop> {
        let (started, mut meter) = (Instant::now(), self.budget.meter());
        let length = (seat.nodes / 4).clamp(SHORTEST_TURN, LONGEST_TURN);
        let overhead = seat.worker.overhead();
        let (mut work, mut flow) = (0, Ok(ControlFlow::Continue(())));
        while flow == Ok(ControlFlow::Continue(())) && work < length && !(self.is_done)() {
            flow = seat.worker.step(&mut meter);
            work = meter.nodes + seat.worker.overhead() - overhead;
        }
        seat.nodes += work;
        seat.served += work * WEIGHT / seat.worker.share(seat.nodes);
        (self.count_phase)(seat.worker.name(), started.elapsed(), meter.nodes);
        flow
    }
}
