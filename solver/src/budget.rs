//! The limits on time, nodes and memory, shared by all threads of one search.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::time::{Duration, Instant};

use crate::{Cancel, Options, Status};

/// Why a search ended without a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Unsolvable,
    Timeout,
    Memory,
    GaveUp,
    Cancelled,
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
    started: Instant,
    time_limit: Duration,
    node_limit: u64,
    memory_limit: usize,
    cancel: Cancel,
    /// Expansions between looks at the clock.
    interval: u64,
    is_large: bool,
    timed_out: AtomicBool,
    nodes: AtomicU64,
    generated: AtomicU64,
    memory: AtomicUsize,
    peak_memory: AtomicUsize,
}

impl Budget {
    /// Starts the clock for a level of this many cells.
    pub fn new(options: &Options, cells: usize) -> Self {
        Self {
            started: Instant::now(),
            time_limit: options.time_limit,
            node_limit: options.node_limit,
            memory_limit: options.memory_limit,
            cancel: options.cancel.clone(),
            interval: (4096 / cells).clamp(1, 16) as u64,
            is_large: cells > 600,
            timed_out: AtomicBool::new(false),
            nodes: AtomicU64::new(0),
            generated: AtomicU64::new(0),
            memory: AtomicUsize::new(0),
            peak_memory: AtomicUsize::new(0),
        }
    }

    /// Looks at the clock and the cancel switch.
    pub fn check(&self) -> Result<(), Stop> {
        if self.cancel.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.started.elapsed() + self.time_to_free() >= self.time_limit {
            // Memory that is freed later must not bring the search back to life.
            self.timed_out.store(true, Relaxed);
            Err(Stop::Timeout)
        } else if self.timed_out.load(Relaxed) {
            Err(Stop::Timeout)
        } else {
            Ok(())
        }
    }

    /// The limit that ended some work which only heard that it might not go on.
    pub fn why_stopped(&self) -> Stop {
        self.check().err().unwrap_or(Stop::Timeout)
    }

    /// Giving memory back is part of the time limit, and takes up to 60 ms a GiB.
    fn time_to_free(&self) -> Duration {
        Duration::from_nanos(self.memory.load(Relaxed) as u64 / 18)
    }

    /// A check for the middle of an expansion, which is long only on a large level.
    #[inline(always)]
    pub fn check_on_large_level(&self) -> Result<(), Stop> {
        if self.is_large { self.check() } else { Ok(()) }
    }

    pub fn meter(&self) -> Meter<'_> {
        Meter { budget: self, nodes: 0, generated: 0, reported: (0, 0), next_check: 0 }
    }

    /// An empty share of the memory limit.
    pub fn reservation(&self) -> Reservation<'_> {
        Reservation { budget: self, bytes: 0 }
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    pub fn generated(&self) -> u64 {
        self.generated.load(Relaxed)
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
            self.check()?;
        }
        self.nodes += 1;
        Ok(())
    }

    #[cold]
    fn check(&mut self) -> Result<(), Stop> {
        self.report();
        self.budget.check()?;
        let allowed = self.budget.node_limit.saturating_sub(self.budget.nodes());
        self.next_check = self.nodes + allowed.min(self.budget.interval);
        if allowed == 0 { Err(Stop::GaveUp) } else { Ok(()) }
    }

    /// Call it before another searcher takes the thread, so that the node limit stays exact.
    pub fn report(&mut self) {
        self.budget.nodes.fetch_add(self.nodes - self.reported.0, Relaxed);
        self.budget.generated.fetch_add(self.generated - self.reported.1, Relaxed);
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
        let Budget { memory, peak_memory, memory_limit, .. } = self.budget;
        let new_total = |total: usize| (total - self.bytes).saturating_add(bytes);
        let fits = |total| Some(new_total(total)).filter(|total| total <= memory_limit);
        let before = memory.fetch_update(Relaxed, Relaxed, fits).map_err(|_| Stop::Memory)?;
        peak_memory.fetch_max(new_total(before), Relaxed);
        self.bytes = bytes;
        Ok(())
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        self.budget.memory.fetch_sub(self.bytes, Relaxed);
    }
}
