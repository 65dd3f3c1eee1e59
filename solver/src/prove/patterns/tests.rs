//! The learned penalties, and the search on them, against brute force.

use std::cmp::Reverse;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use rand::SeedableRng;
use rand::seq::SliceRandom;
use sokoban_board::search::{Board, Push};
use sokoban_board::testing::{State, random_level};
use sokoban_board::{Direction, Level};
use sokoban_heuristics::{Detours, UNREACHABLE};

use super::{Endgame, PatternProof, Relaxation, ZoneTable};
use crate::Options;
use crate::run::budget::Budget;
use crate::run::context::Context;
use crate::run::random::Random;
use crate::run::scheduler::{Step, Task};
use crate::run::stats::SharedStats;
use crate::search::cost::Cost;
use crate::search::{BestFirst, Frontier, Incumbent, Problem};

/// Boxes and the player go on `b`, goals and one more wall on `g`.
/// In the first room, the two outer goals cannot both be filled the short way.
const ROOMS: [&str; 4] = [
    "###########\n#    #    #\n# bb # .  #\n# bbb  .  #\n#    # .  #\n######    #\n###########",
    "##########\n#    #   #\n# bbb bb #\n# bb     #\n### #### #\n#ggggg   #\n#gg#######\n####",
    "##########\n#ggg#    #\n#ggg bbb #\n#ggg# bb #\n#####    #\n##########",
    "##########\n#    #   #\n# bb #gg #\n# bbb gg #\n#    #gg #\n##########",
];

/// A level with boxes in each other's way, and goals that may be awkward to fill.
fn tangle(seed: u64) -> Level {
    let (mut text, mut random) =
        (ROOMS[seed as usize % ROOMS.len()].as_bytes().to_vec(), Random::seed_from_u64(seed));
    for (mark, things) in [(b'b', b"@$$$"), (b'g', b"#...")] {
        let mut places: Vec<_> = text.iter_mut().filter(|symbol| **symbol == mark).collect();
        places.shuffle(&mut random);
        for (at, place) in places.into_iter().enumerate() {
            *place = *things.get(at).unwrap_or(&b' ');
        }
    }
    String::from_utf8(text).unwrap().parse().unwrap()
}

/// The least detour that takes these boxes to goals, one step at a time.
fn least_detour(level: &Level, board: &Board<2>, detours: &Detours, start: State) -> Option<u32> {
    let (mut open, mut seen) = (BinaryHeap::from([Reverse((0, start))]), BTreeSet::new());
    while let Some(Reverse((spent, state))) = open.pop() {
        if state.boxes.iter().all(|&cell| level.tile(cell).has_goal()) {
            return Some(spent);
        }
        if seen.insert(state.clone()) {
            for direction in Direction::ALL {
                let Some((next, pushed)) = state.step(level, direction) else { continue };
                let detour = if pushed {
                    detours.of(Push { from: board.grid.square(next.player), direction })
                } else {
                    0
                };
                open.extend((detour != UNREACHABLE).then(|| Reverse((spent + u32::from(detour), next))));
            }
        }
    }
    None
}

#[test]
fn every_penalty_is_true_and_the_search_alone_finds_the_fewest_pushes() {
    let (mut options, mut checked, mut endgames) = (Options::new(), 0, 0);
    options.tunings.zone_table_nodes = 0;
    for (number, level) in (0..100).map(random_level).chain((0..240).map(tangle)).enumerate() {
        if !level.has_matching_decoration() {
            continue;
        }
        let (board, budget, stats) = (Board::<2>::new(&level), Budget::new(&options), SharedStats::default());
        let context = &Context::new(&level, &board, &options, &budget, &stats);
        let Ok((pushes, _)) = BestFirst::solve(context, Cost::PushesAlone, Frontier::Depth) else { continue };
        let incumbent = &Incumbent::new(
            context,
            Cost::PushesThenMoves,
            pushes.clone(),
            board.lurd(&pushes, context.deadline).unwrap(),
        );
        let mut team = Vec::from_iter(PatternProof::team(Problem { context, incumbent }, 1 + number % 3));
        let mut meter = budget.meter();
        while team.iter_mut().all(|proof| proof.step(&mut meter).unwrap() == Step::Worked) {}
        let proof = &team[team.len() - 1];
        let found = [incumbent.bound(), incumbent.value()].map(|value| incumbent.cost.primary(value));
        let (fewest, _) = BestFirst::solve(context, Cost::PushesAlone, Frontier::Breadth).unwrap();
        assert_eq!(found, [fewest.len() as u64; 2], "{level}");
        endgames += u32::from(proof.endgame_detour > 0);
        let penalties = proof.relaxation.penalties();
        for penalty in
            (0..penalties.len()).map(|number| penalties[number]).filter(|penalty| penalty.boxes.len() <= 3)
        {
            let boxes = penalty.boxes.iter().map(|square| board.grid.cell(square)).collect();
            let state = State { boxes, player: board.grid.cell(penalty.area.first().unwrap()) };
            let least = least_detour(&level, &board, &proof.relaxation.detours, state);
            assert!(least.is_none_or(|least| penalty.detour <= least), "{level}");
            checked += u32::from(least.is_some());
        }
    }
    assert!(checked > 20, "only {checked} penalties were short of deadlocks");
    assert!(endgames > 5, "only {endgames} endgames needed a detour");
}

/// For each state that can be reached and solved, the least detour in the zone from the start to it, and from it on.
fn zone_detours(level: &Level, board: &Board<2>, relaxation: &Relaxation<2>) -> Vec<(State, [u32; 2])> {
    let (mut open, mut before) = (BinaryHeap::from([Reverse((0, State::start(level)))]), BTreeMap::new());
    let mut origins = BTreeMap::<State, Vec<(u32, State)>>::new();
    while let Some(Reverse((spent, state))) = open.pop() {
        let Entry::Vacant(entry) = before.entry(state.clone()) else { continue };
        entry.insert(spent);
        for direction in Direction::ALL {
            let Some((next, pushed)) = state.step(level, direction) else { continue };
            let push = Push { from: board.grid.square(next.player), direction };
            let detour = if pushed { relaxation.detours.of(push) } else { 0 };
            if detour != UNREACHABLE {
                let detour = if relaxation.ends.contains(push.from) { detour.into() } else { 0 };
                origins.entry(next.clone()).or_default().push((detour, state.clone()));
                open.push(Reverse((spent + detour, next)));
            }
        }
    }
    let is_solved = |state: &&State| state.boxes.iter().all(|&cell| level.tile(cell).has_goal());
    open.extend(before.keys().filter(is_solved).map(|state| Reverse((0, state.clone()))));
    let mut detours = Vec::new();
    while let Some(Reverse((rest, state))) = open.pop() {
        if let Some(spent) = before.remove(&state) {
            let origins = origins.remove(&state).unwrap_or_default();
            open.extend(origins.into_iter().map(|(detour, origin)| Reverse((rest + detour, origin))));
            detours.push((state, [spent, rest]));
        }
    }
    detours
}

#[test]
fn the_zone_table_never_overestimates_however_far_it_has_grown() {
    let (options, mut raised) = (Options::new(), 0);
    for level in (0..60).map(random_level).chain((0..24).map(tangle)).filter(Level::has_matching_decoration) {
        let (board, budget, stats) = (Board::<2>::new(&level), Budget::new(&options), SharedStats::default());
        let (context, meter) =
            (&Context::new(&level, &board, &options, &budget, &stats), &mut budget.meter());
        let Ok((relaxation, _)) = Relaxation::of_start(context) else { continue };
        let mut endgame = Endgame::new(context, &relaxation);
        let truths = zone_detours(&level, &board, &relaxation);
        while !truths.is_empty() && endgame.advance(meter).unwrap() {}
        let least = endgame.detour();
        let mut table = ZoneTable::new(context, relaxation.ends, endgame, usize::MAX).unwrap();
        for steps in [0, 3, 30, 30_000] {
            (0..steps).for_each(|_| table.grow(meter).unwrap());
            for (state, [spent, rest]) in &truths {
                let position = state.position(&level, &board);
                let bound = table.detour(position.boxes, position.player(), *spent);
                assert!(bound <= spent + rest, "{level}");
                raised += u32::from(bound > least.max(*spent));
            }
        }
    }
    assert!(raised > 1_000, "the table raised only {raised} bounds");
}
