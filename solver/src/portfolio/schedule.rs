//! Whose turn it is. Turns are counted in work and not in seconds, so that one thread repeats exactly.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::Strategy;
use super::lineup::Entrant;
use super::meeting::Meeting;
use super::worker::{Break, Worker};
use crate::Technique;
use crate::budget::{Reservation, Stop};
use crate::context::Context;

const SHORTEST_TURN: u64 = 200;
const LONGEST_TURN: u64 = 30_000;
/// A turn that improves a strategy's best position is charged this many times less.
const IMPROVER_DISCOUNT: u64 = 4;
/// The clock from which the late shares hold: about a quarter of a second.
const LATE: u64 = 200_000;

struct Seat<'a, const N: usize> {
    entrant: Entrant,
    /// Made on its first turn.
    strategy: Option<Box<dyn Strategy<'a, N> + 'a>>,
    memory: Reservation<'a>,
    work: u64,
    /// The work divided by the share. The seat with the least goes next.
    clock: u64,
}

struct State<'a, const N: usize> {
    /// The seats that no thread is running.
    waiting: Vec<Seat<'a, N>>,
    table_memory: Reservation<'a>,
    ending: Option<Result<Box<Meeting<N>>, Stop>>,
    ran_out_of_memory: bool,
}

pub(super) struct Schedule<'a, const N: usize> {
    context: &'a Context<'a, N>,
    state: Mutex<State<'a, N>>,
}

impl<'a, const N: usize> Schedule<'a, N> {
    pub fn new(context: &'a Context<'a, N>, lineup: Vec<Entrant>) -> Self {
        let seat = |entrant: Entrant| Seat {
            clock: entrant.delay,
            entrant,
            strategy: None,
            memory: context.budget.reservation(),
            work: 0,
        };
        let waiting = lineup.into_iter().map(seat).collect();
        let state = State {
            waiting,
            table_memory: context.budget.reservation(),
            ending: None,
            ran_out_of_memory: false,
        };
        Self { context, state: Mutex::new(state) }
    }

    fn state(&self) -> MutexGuard<'_, State<'a, N>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn seats(&self) -> usize {
        self.state().waiting.len()
    }

    pub fn is_over(&self) -> bool {
        self.state().ending.is_some()
    }

    /// Runs turns until the search is over, no seat is free, or the worker has done this much work.
    pub fn serve(&self, worker: &mut Worker<'a, N>, most_work: u64) {
        while worker.work() < most_work {
            let Some(mut seat) = self.next_seat() else { return };
            let result = self.take_turn(&mut seat, worker);
            let mut state = self.state();
            match result {
                Ok(()) => state.seat_again(seat, worker),
                Err(Break::Dry) => {}
                Err(Break::Stopped(Stop::Memory)) => state.ran_out_of_memory = true,
                Err(Break::Stopped(stop)) => {
                    state.ending.get_or_insert(Err(stop));
                    state.waiting.push(seat);
                }
                Err(Break::Met(meeting)) => {
                    let met_halfway = !self.context.board.is_finished(meeting.mode, &meeting.position);
                    self.context.count(Technique::Meeting, met_halfway.into());
                    state.ending = Some(Ok(meeting));
                    self.context.stats().winner = Some(seat.entrant.name);
                }
            }
        }
    }

    fn next_seat(&self) -> Option<Seat<'a, N>> {
        let mut state = self.state();
        let next = (0..state.waiting.len()).min_by_key(|&index| state.waiting[index].clock)?;
        state.ending.is_none().then(|| state.waiting.remove(next))
    }

    fn take_turn(&self, seat: &mut Seat<'a, N>, worker: &mut Worker<'a, N>) -> Result<(), Break<N>> {
        let (started, work, nodes) = (Instant::now(), worker.work(), worker.meter.nodes);
        // Memory is only counted between turns, so a turn must not be able to take much of it.
        let longest = LONGEST_TURN.min((self.context.options.memory_limit / (400 * (N + 4))) as u64);
        let until = work + (seat.work / 4).min(longest).max(SHORTEST_TURN);
        let result = match &mut seat.strategy {
            Some(strategy) => strategy.run(worker, until),
            unmade => {
                seat.entrant.make(worker).and_then(|strategy| unmade.insert(strategy).run(worker, until))
            }
        };
        let spent = worker.work() - work;
        let discount = if matches!(result, Ok(true)) { IMPROVER_DISCOUNT } else { 1 };
        seat.work += spent;
        seat.clock += 1 + spent * 10 / (seat.entrant.shares[usize::from(seat.clock > LATE)] * discount);
        worker.meter.report();
        self.context.count_phase(seat.entrant.name, started.elapsed(), worker.meter.nodes - nodes);
        result.map(drop)
    }

    /// How the search ended, once no thread serves it any more.
    pub fn finish(self) -> Result<Box<Meeting<N>>, Stop> {
        let mut state = self.state();
        let ending = state.ending.take().unwrap_or(Err(if state.ran_out_of_memory {
            Stop::Memory
        } else {
            Stop::GaveUp
        }));
        if ending.is_err() {
            let board = self.context.board;
            let reached = state.waiting.iter().filter_map(|seat| seat.strategy.as_ref()?.best());
            let best = reached.min_by_key(|position| (position.boxes - board.goals).len());
            self.context.show_best(&best.unwrap_or(board.start));
        }
        ending
    }
}

impl<'a, const N: usize> State<'a, N> {
    /// Counts the memory after a turn. While it does not fit, the largest strategy gives way to the others.
    fn seat_again(&mut self, mut seat: Seat<'a, N>, worker: &mut Worker<'a, N>) {
        let bytes = seat.strategy.as_ref().map_or(0, |strategy| strategy.bytes());
        while seat
            .memory
            .resize(bytes)
            .and(self.table_memory.resize(worker.table.bytes()))
            .and(worker.count_memory())
            .is_err()
        {
            self.ran_out_of_memory = true;
            match (0..self.waiting.len()).max_by_key(|&index| self.waiting[index].memory.bytes()) {
                Some(largest) if self.waiting[largest].memory.bytes() > bytes => {
                    drop(self.waiting.remove(largest))
                }
                _ => return,
            }
        }
        self.waiting.push(seat);
    }
}
