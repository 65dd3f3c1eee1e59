//! The limits on time, nodes and memory, shared by all threads of one search.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Mutex, PoisonError};

use sokoban_board::search::{Clock, Deadline, Interrupted, work};
use web_time::Instant;

use super::options::Options;
use super::outcome::Status;
use super::watch::Watch;

/// Expansions between two reports to the budget.
const REPORT_INTERVAL: u64 = 16;
/// Positions generated between two reports to a watch, which takes a lock.
const WATCH_INTERVAL: u64 = 1024;
/// Giving memory back is part of the time limit, and takes up to 60 ms a GiB.
const BYTES_FREED_PER_NANOSECOND: u64 = 18;

/// Why a search ended without a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Unsolvable,
    Timeout,
    Memory,
    GaveUp,
    Cancelled,
}

impl From<Interrupted> for Stop {
    fn from(cause: Interrupted) -> Self {
        match cause {
            Interrupted::Timeout => Self::Timeout,
            Interrupted::Cancelled => Self::Cancelled,
        }
    }
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Unsolvable => Self::Unsolvable,
            Stop::Timeout => Self::Timeout,
            Stop::Memory => Self::Memory,
            Stop::GaveUp => Self::GaveUp,
            Stop::Cancelled => Self::Cancelled,
        }
    }
}

pub(crate) struct Budget {
    pub deadline: Deadline,
    node_limit: u64,
    memory_limit: usize,
    /// Whether the clock reads counted work. No further threads are started then.
    pub is_counted: bool,
    helpers_work: AtomicU64,
    /// The most threads that have searched at once.
    threads: AtomicU64,
    nodes: AtomicU64,
    generated: AtomicU64,
    memory: AtomicUsize,
    peak_memory: AtomicUsize,
    watch: Option<Watch>,
}

impl Budget {
    /// Starts the clock.
    pub fn new(options: &Options) -> Self {
        let is_counted = options.tunings.counted_clock == 1;
        let clock = if is_counted { Clock::Counted(work::done()) } else { Clock::Wall(Instant::now()) };
        Self {
            deadline: Deadline::new(clock, options.time_limit, options.cancel.0.clone()),
            node_limit: options.node_limit,
            memory_limit: options.memory_limit,
            is_counted,
            helpers_work: AtomicU64::new(0),
            threads: AtomicU64::new(1),
            nodes: AtomicU64::new(0),
            generated: AtomicU64::new(0),
            memory: AtomicUsize::new(0),
            peak_memory: AtomicUsize::new(0),
            watch: options.watch.clone(),
        }
    }

    /// Whether there is time left. It is cheap.
    #[inline(always)]
    pub fn check(&self) -> Result<(), Stop> {
        Ok(self.deadline.check()?)
    }

    /// What made the deadline pass.
    #[cold]
    pub fn why_stopped(&self) -> Stop {
        self.deadline.cause().into()
    }

    /// Call it before a proof is believed: tables and tests that the deadline cut short prove nothing.
    pub fn check_uninterrupted(&self) -> Result<(), Stop> {
        if self.deadline.was_noticed() { Err(self.why_stopped()) } else { Ok(()) }
    }

    pub fn memory_limit(&self) -> usize {
        self.memory_limit
    }

    pub fn meter(&self) -> Meter<'_> {
        Meter { budget: self, nodes: 0, generated: 0, reported: (0, 0), next_check: 0 }
    }

    /// Holds `bytes` for as long as the result lives. Call it before they are allocated.
    pub fn reserve(&self, bytes: usize) -> Result<Reservation<'_>, Stop> {
        let mut reservation = self.reservation();
        reservation.resize(bytes).map(|()| reservation)
    }

    /// An empty share of the memory limit.
    pub fn reservation(&self) -> Reservation<'_> {
        Reservation { budget: self, bytes: 0 }
    }

    /// Holds `wanted` bytes in place of `held`, if they fit.
    fn exchange(&self, held: usize, wanted: usize) -> Result<(), Stop> {
        let new_total = |total: usize| (total - held).saturating_add(wanted);
        let fits = |total| Some(new_total(total)).filter(|&total| total <= self.memory_limit);
        let total = new_total(self.memory.fetch_update(Relaxed, Relaxed, fits).map_err(|_| Stop::Memory)?);
        self.peak_memory.fetch_max(total, Relaxed);
        self.deadline.set_margin(total as u64 / BYTES_FREED_PER_NANOSECOND);
        Ok(())
    }

    fn release(&self, held: usize) {
        self.memory.fetch_sub(held, Relaxed);
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    /// The positions that may still be expanded, if any.
    pub fn nodes_left(&self) -> Result<u64, Stop> {
        Some(self.node_limit.saturating_sub(self.nodes())).filter(|&left| left > 0).ok_or(Stop::GaveUp)
    }

    pub fn generated(&self) -> u64 {
        self.generated.load(Relaxed)
    }

    pub fn generated_per_thread(&self) -> u64 {
        self.generated() / self.threads.load(Relaxed)
    }

    pub(super) fn note_threads(&self, threads: usize) {
        self.threads.fetch_max(threads as u64, Relaxed);
    }

    fn add_generated(&self, count: u64) {
        let before = self.generated.fetch_add(count, Relaxed);
        if let Some(watch) = &self.watch
            && before % WATCH_INTERVAL + count >= WATCH_INTERVAL
        {
            watch.show_generated(before + count);
        }
    }

    /// The work of the further threads that have ended.
    pub fn helpers_work(&self) -> u64 {
        self.helpers_work.load(Relaxed)
    }

    pub(super) fn add_helpers_work(&self, work: u64) {
        self.helpers_work.fetch_add(work, Relaxed);
    }

    pub fn peak_memory(&self) -> usize {
        self.peak_memory.load(Relaxed)
    }
}

/// One searcher's counts, passed on to the budget now and then, and when dropped.
pub(crate) struct Meter<'a> {
    budget: &'a Budget,
    pub nodes: u64,
    pub generated: u64,
    reported: (u64, u64),
    next_check: u64,
}

impl Meter<'_> {
    /// Counts a position about to be expanded, unless a limit forbids it.
    #[inline(always)]
    pub fn expand(&mut self) -> Result<(), Stop> {
        if self.nodes >= self.next_check {
            self.check_node_limit()?;
        }
        self.check_deadline()?;
        self.nodes += 1;
        Ok(())
    }

    #[inline(always)]
    pub fn check_deadline(&self) -> Result<(), Stop> {
        self.budget.check()
    }

    #[cold]
    fn check_node_limit(&mut self) -> Result<(), Stop> {
        self.report();
        self.next_check = self.nodes + self.budget.nodes_left()?.min(REPORT_INTERVAL);
        Ok(())
    }

    /// Call it before another searcher takes the thread, so that the node limit stays exact.
    pub fn report(&mut self) {
        self.budget.nodes.fetch_add(self.nodes - self.reported.0, Relaxed);
        self.budget.add_generated(self.generated - self.reported.1);
        self.reported = (self.nodes, self.generated);
        self.next_check = self.nodes;
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.report();
    }
}

/// Bytes held against the memory limit, and given back when dropped.
#[must_use = "the bytes are given back when it is dropped"]
pub(crate) struct Reservation<'a> {
    budget: &'a Budget,
    bytes: usize,
}

impl Reservation<'_> {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Holds `bytes` from now on. If they do not fit, it holds what it did before.
    pub fn resize(&mut self, bytes: usize) -> Result<(), Stop> {
        self.budget.exchange(self.bytes, bytes)?;
        self.bytes = bytes;
        Ok(())
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        self.budget.release(self.bytes);
    }
}

/// The same for tables that several threads fill.
pub(crate) struct SharedReservation<'a> {
    budget: &'a Budget,
    bytes: Mutex<usize>,
}

impl<'a> SharedReservation<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, bytes: Mutex::new(0) }
    }

    /// Holds what `measure` gives from now on. No other thread resizes it meanwhile.
    pub fn resize(&self, measure: impl FnOnce() -> usize) -> Result<(), Stop> {
        let mut held = self.bytes.lock().unwrap_or_else(PoisonError::into_inner);
        let wanted = measure();
        self.budget.exchange(*held, wanted).map(|()| *held = wanted)
    }
}

impl Drop for SharedReservation<'_> {
    fn drop(&mut self) {
        self.budget.release(*self.bytes.get_mut().unwrap_or_else(PoisonError::into_inner));
    }
}
