//! The best solution so far and the best lower bound, shared by all who work on them.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use sokoban_board::search::Push;

use super::walks::Walks;
use crate::budget::Stop;
use crate::context::Context;
use crate::cost::Cost;

/// It holds its LURD, so that no walks are left to find when time is up.
pub(crate) struct Plan {
    pub pushes: Vec<Push>,
    pub lurd: String,
    pub value: u64,
    /// Who found it, unless it was there from the start.
    pub finder: Option<&'static str>,
}

pub(crate) struct Incumbent {
    pub cost: Cost,
    plan: Mutex<Arc<Plan>>,
    value: AtomicU64,
    bound: AtomicU64,
}

impl Incumbent {
    pub fn new(cost: Cost, pushes: Vec<Push>, lurd: String) -> Self {
        let value = cost.of_lurd(&lurd);
        let plan = Mutex::new(Arc::new(Plan { pushes, lurd, value, finder: None }));
        Self { cost, plan, value: value.into(), bound: 0.into() }
    }

    fn lock(&self) -> MutexGuard<'_, Arc<Plan>> {
        self.plan.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn plan(&self) -> Arc<Plan> {
        self.lock().clone()
    }

    #[inline]
    pub fn value(&self) -> u64 {
        self.value.load(Relaxed)
    }

    #[inline]
    pub fn bound(&self) -> u64 {
        self.bound.load(Relaxed)
    }

    /// Takes note that no solution costs less.
    #[inline]
    pub fn raise(&self, bound: u64) {
        if bound > self.bound() {
            self.bound.fetch_max(bound, Relaxed);
        }
    }

    /// Whether the plan is proved best, ties aside.
    pub fn is_proved(&self) -> bool {
        self.cost.primary(self.bound()) >= self.cost.primary(self.value())
    }

    /// Whether the plan is proved best, ties included.
    pub fn is_settled(&self) -> bool {
        self.bound() >= self.value()
    }

    /// Keeps a solution if, with the cheapest walks, it is better, and says whether.
    pub fn offer<const N: usize>(
        &self,
        context: &Context<N>,
        pushes: Vec<Push>,
        finder: Option<&'static str>,
    ) -> Result<bool, Stop> {
        let lurd = Walks::new(&context.board.grid, self.cost).lurd(context.board, context.budget, &pushes)?;
        let value = self.cost.of_lurd(&lurd);
        let mut plan = self.lock();
        let is_better = value < plan.value;
        if is_better {
            *plan = Arc::new(Plan { pushes, lurd, value, finder });
            self.value.store(value, Relaxed);
        }
        Ok(is_better)
    }
}
