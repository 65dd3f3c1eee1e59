//! Shares a thread between the parts and the portfolio.
//!
//! A part's own portfolio lives on the stack, so the scheduler cannot pause it. Instead it pauses itself, and
//! runs the scheduler for as long as the others are owed.

use std::time::{Duration, Instant};

use sokoban_board::search::work;

use crate::find::toolkit::Break;
use crate::run::budget::Budget;

/// Runs the other strategies for about so much work, and says whether the search goes on.
pub(in crate::find) type Others<'a> = &'a mut dyn FnMut(u64) -> bool;

#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    pub work: u64,
    pub nodes: u64,
    pub time: Duration,
}

pub(super) struct Pace<'a> {
    others: Others<'a>,
    budget: &'a Budget,
    /// The others' work, as a percentage of that on the parts.
    pub others_share: u64,
    /// The work that the others are owed.
    debt: i64,
    started: Instant,
    /// The counts when the parts last took the thread.
    resumed: Effort,
    /// Summed over the parts' turns.
    pub spent: Effort,
}

impl<'a> Pace<'a> {
    /// The others wait until they are owed `head_start`.
    pub fn new(others: Others<'a>, budget: &'a Budget, others_share: u64, head_start: u64) -> Self {
        let (resumed, spent) =
            (Effort { work: work::done(), nodes: budget.nodes(), time: Duration::ZERO }, Effort::default());
        Self {
            others,
            budget,
            others_share,
            debt: -(head_start as i64),
            started: Instant::now(),
            resumed,
            spent,
        }
    }

    fn counts(&self) -> Effort {
        Effort { work: work::done(), nodes: self.budget.nodes(), time: self.started.elapsed() }
    }

    pub fn pause(&mut self) -> Result<(), Break> {
        self.rest(0)
    }

    /// Pauses as if the parts had done some more work.
    pub fn rest(&mut self, extra: u64) -> Result<(), Break> {
        let now = self.counts();
        let work = now.work - self.resumed.work;
        self.spent.work += work;
        self.spent.nodes += now.nodes - self.resumed.nodes;
        self.spent.time += now.time - self.resumed.time;
        self.debt += ((work + extra) * self.others_share / 100) as i64;
        let before = work::done();
        let goes_on = self.debt <= 0 || (self.others)(self.debt as u64);
        self.debt -= (work::done() - before) as i64;
        self.resumed = self.counts();
        self.budget.check()?;
        self.budget.nodes_left()?;
        if goes_on { Ok(()) } else { Err(Break::Dry) }
    }
}
