//! Which strategies run, with what shares, and when each joins.

use sokoban_board::search::Mode;
use sokoban_board::search::work::MICROSECOND;
use sokoban_heuristics::shape;

use super::entrant::{Entrant, Entry, Kind};
use super::toolkit::{Race, Toolkit};
use crate::run::context::Context;
use crate::run::scheduler::Search;
use crate::run::shares::{ALL_SHARES, shaped};
use crate::run::strategy::Strategy;
use crate::run::tuning::Tunings;
use crate::{Algorithm, Technique};

/// The lives of one race's entrants, and of one copy's, are numbered apart from all others'.
const LIVES_PER_RACE: u64 = 1 << 24;
const LIVES_PER_COPY: u64 = 1 << 12;

/// Whether the level is also cut into parts. That strategy takes no seat: it runs the scheduler itself.
pub(super) fn has_parts(tunings: &Tunings, boxes: usize) -> bool {
    let is_wanted = tunings.shares[Strategy::Parts as usize][1] > 0 && boxes >= tunings.parts_from_boxes;
    tunings.alone.map_or(is_wanted, |alone| alone == Strategy::Parts)
}

/// The strategies of one race, enough for `threads`. Races are numbered from 0.
pub(super) fn choose<'a, const N: usize>(
    context: &'a Context<'a, N>,
    race: &'a Race<'a, N>,
    number: u64,
    threads: usize,
) -> Vec<Box<dyn Search<Toolkit<'a, N>> + 'a>> {
    let mut entries = entries(context);
    // On an easy level the first to join wins, so later races join in another order, for other solutions.
    if number > 0 {
        let mut joiners =
            Vec::from_iter(entries.iter_mut().filter(|entry| !matches!(entry.kind, Kind::Repair(_))));
        let mut delays = Vec::from_iter(joiners.iter().map(|entry| entry.delay));
        delays.rotate_left(number as usize % joiners.len().max(1));
        joiners.iter_mut().zip(delays).for_each(|(entry, delay)| entry.delay = delay);
    }
    // Threads past the strategies take copies, which vary their weights as any life but the first does.
    let copied =
        Vec::from_iter(entries.iter().copied().filter(|entry| !matches!(entry.kind, Kind::Greedy(_))));
    let copies = (1..)
        .flat_map(|copy| copied.iter().map(move |&entry| Entry { life: copy * LIVES_PER_COPY, ..entry }));
    let missing = if copied.is_empty() { 0 } else { (2 * threads - 1).saturating_sub(entries.len()) };
    entries.extend(copies.take(missing));
    let entrant = |entry: Entry| {
        Entrant::new(context, race, Entry { life: entry.life + number * LIVES_PER_RACE, ..entry })
    };
    entries.into_iter().map(|entry| Box::new(entrant(entry)) as _).collect()
}

fn entries<const N: usize>(context: &Context<N>) -> Vec<Entry> {
    let Context { board, options, tunings, .. } = *context;
    if let Some((strategy, kind)) = tunings.alone.and_then(|alone| Some((alone, Kind::of(alone)?))) {
        return vec![Entry {
            strategy,
            kind,
            shares: [ALL_SHARES; 2],
            long_share: ALL_SHARES,
            delay: 0,
            life: 0,
        }];
    }
    let is_allowed = |kind: &Kind| match kind {
        Kind::Guided(..) => context.uses(Technique::Guidance),
        Kind::Repair(_) => {
            context.uses(Technique::Guidance) && board.goals.len() >= tunings.repair_from_boxes
        }
        Kind::Greedy(_) => options.algorithm != Algorithm::Features && context.uses(Technique::Greedy),
        Kind::Relay(..) => true,
    };
    let shares = shaped(&tunings.shares, &shape(board, context.live(Mode::Push)), tunings.least_share);
    let entry = |(&strategy, shares): (&Strategy, [u64; 2])| {
        let kind = Kind::of(strategy).filter(is_allowed)?;
        let delay = match kind {
            // It pays only in long searches.
            Kind::Repair(_) => tunings.repair_delay * MICROSECOND,
            // Setting a strategy up has a cost, and most levels need only the first few.
            _ => tunings.join_work * MICROSECOND / shares[0].max(1),
        };
        let long_part = if strategy == Strategy::VariedLoosen { tunings.loosen_long_part } else { 100 };
        Some(Entry {
            strategy,
            kind,
            shares,
            long_share: (shares[1] * long_part).div_ceil(100),
            delay,
            life: 0,
        })
    };
    Strategy::ALL.iter().zip(shares).filter_map(entry).collect()
}
