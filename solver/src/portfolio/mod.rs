//! The portfolio: resumable strategies that take short turns, side by side if there are threads.

mod greedy;
mod meeting;
mod worker;

use std::time::Instant;

use sokoban_board::search::{Mode, Position, Push};

use self::greedy::Greedy;
pub(crate) use self::meeting::Link;
use self::meeting::MeetingTable;
pub(crate) use self::worker::{Break, Worker};
use crate::Technique;
use crate::budget::Stop;
use crate::context::Context;
use crate::features::{Recipe, Relay, Tables};

/// A search that can be paused.
pub(crate) trait Strategy<'a, const N: usize>: Send {
    /// Searches until the worker's work reaches `until`.
    fn run(&mut self, worker: &mut Worker<'a, N>, until: u64) -> Result<(), Break<N>>;

    fn bytes(&self) -> usize;

    /// The most promising position reached from the start.
    fn best(&self) -> Option<Position<N>>;
}

pub(crate) fn search<const N: usize>(context: &Context<N>) -> Result<Vec<Push>, Stop> {
    let table = MeetingTable::new(context.board, context.uses(Technique::Meeting));
    let tables = Tables::default();
    let mut worker = Worker::new(context, &table);
    static SPEC: std::sync::OnceLock<String> = std::sync::OnceLock::new();
    let spec = SPEC.get_or_init(|| {
        std::env::var("S").unwrap_or(">20,E50/uamld/uaml/ualXP,F/ualohd/uao/ualhOCX >5 <5".into())
    });
    let mut seats: Vec<(&'static str, u64, Option<Box<dyn Strategy<N>>>)> =
        spec.split_whitespace().map(|name| (name, 0, None)).collect();
    let mut memory = context.budget.reservation();
    let result = loop {
        let Some(index) = (0..seats.len()).min_by_key(|&index| seats[index].1) else {
            break Err(Stop::GaveUp);
        };
        let seat = &mut seats[index];
        let (started, before, nodes) = (Instant::now(), worker.work(), worker.meter.nodes);
        let mut turn = || -> Result<(), Break<N>> {
            if seat.2.is_none() {
                let parts: Vec<&str> = seat.0.split(',').collect();
                let mode = if parts[0].starts_with('>') { Mode::Push } else { Mode::Pull };
                seat.2 = Some(match parts.len() {
                    1 => Box::new(Greedy::new(&mut worker, mode, 1 << (index % 8))?),
                    2 => Box::new(Relay::new(&mut worker, &tables, mode, None, Recipe::parse(parts[1]))?),
                    _ => Box::new(Relay::new(
                        &mut worker,
                        &tables,
                        mode,
                        Some(Recipe::parse(parts[1])),
                        Recipe::parse(parts[2]),
                    )?),
                });
            }
            seat.2.as_mut().unwrap().run(&mut worker, before + (seat.1 / 4).clamp(200, 50_000))
        };
        let result = turn();
        seat.1 +=
            (worker.work() - before) * 10 / seat.0.split(',').next().unwrap()[1..].parse().unwrap_or(10);
        context.count_phase(seat.0, started.elapsed(), worker.meter.nodes - nodes);
        match result {
            Ok(()) => {}
            Err(Break::Met(meeting)) => {
                context.stats().winner = Some(seat.0);
                break table.solution(&meeting).ok_or_else(|| panic!("no path"));
            }
            Err(Break::Dry) => _ = seats.remove(index),
            Err(Break::Stopped(stop)) => break Err(stop),
        }
        memory.resize(
            table.bytes()
                + worker.bytes()
                + seats.iter().flat_map(|seat| &seat.2).map(|s| s.bytes()).sum::<usize>(),
        )?;
    };
    context.stats().figures.push(("work", worker.work()));
    if result.is_err()
        && let Some(best) = seats.iter().flat_map(|seat| &seat.2).find_map(|s| s.best())
    {
        context.show_best(&best);
    }
    result
}
