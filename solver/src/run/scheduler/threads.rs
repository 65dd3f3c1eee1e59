//! The scheduler on several threads, real or simulated.

use sokoban_board::search::work;

use super::{Scheduler, ThreadState};
use crate::run::threads::Pool;

impl<'a, T: ThreadState<'a>> Scheduler<'a, T> {
    /// Runs the job to its end on up to `threads`, of which this is one. Each other needs a `new_state`.
    pub fn serve_on(&self, threads: usize, own: &mut T, new_state: &(dyn Fn() -> Option<T> + Sync)) {
        let helpers = threads.min(self.waiting()).saturating_sub(1);
        self.budget.note_threads(1 + helpers);
        if helpers > 0 && self.budget.is_counted {
            return self.simulate(own, &mut Vec::from_iter((0..helpers).map_while(|_| new_state())));
        }
        match Pool::new(helpers, self.budget) {
            Some(pool) => pool.in_place_scope(|scope| {
                scope.spawn_broadcast(|_, _| {
                    new_state().iter_mut().for_each(|state| self.serve(state, u64::MAX))
                });
                self.serve(own, u64::MAX);
            }),
            None => self.serve(own, u64::MAX),
        }
    }

    /// Runs the slices of several threads in order on this one, each thread with its own count of work.
    /// The counted clock then reads what so many cores would have taken, and the run repeats exactly.
    fn simulate(&self, own: &mut T, helpers: &mut [T]) {
        let mut threads = Vec::from_iter([own].into_iter().chain(helpers).map(|state| (work::done(), state)));
        while self.waiting() > 0
            && let Some((clock, state)) = threads.iter_mut().min_by_key(|thread| thread.0)
        {
            let first_free = self.state().waiting.iter().map(|entry| entry.busy_until).min();
            work::set_done(first_free.unwrap_or(0).max(*clock));
            if let Some(entry) = self.take_next(work::done()) {
                self.run(entry, state);
            }
            *clock = work::done();
        }
    }
}
