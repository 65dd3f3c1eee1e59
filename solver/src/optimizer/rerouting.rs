//! Large-neighbourhood search for fewer pushes: loosen a few boxes at random and reroute them, again and again.

use std::ops::{ControlFlow, Range};

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use sokoban_board::Cell;
use sokoban_board::search::{Layout, Position, Push};

use super::merge::Merger;
use super::reroute::Reroute;
use super::stretch::{boxes_after, runs};
use crate::Technique;
use crate::budget::{Meter, Stop};
use crate::context::Context;
use crate::cost::Cost;
use crate::exact::{Team, Worker, optimizer_share};

const MOST_RUNS: usize = 256;

/// A run's pushes, its box and the cells where it starts and ends.
struct Run {
    pushes: Range<usize>,
    owner: usize,
    ends: [Cell; 2],
}

fn describe(layout: &Layout, plan: &[Push]) -> Vec<Run> {
    let (mut owners, mut start) = (layout.map(None), 0);
    let describe = |(number, run): (usize, &[Push])| {
        let ends = [run[0].from, run[run.len() - 1].to(layout)];
        let owner = owners[ends[0]].take().unwrap_or(number);
        owners[ends[1]] = Some(owner);
        start += run.len();
        Run { pushes: start - run.len()..start, owner, ends: ends.map(|end| layout.cell(end)) }
    };
    runs(layout, plan).enumerate().map(describe).collect()
}

/// It takes changes that save nothing too: they open the way for those that do.
pub(super) struct Rerouter {
    plan: Vec<Push>,
    runs: Vec<Run>,
    random: SmallRng,
    /// Attempts since the last gain.
    failures: u64,
}

impl Rerouter {
    pub fn new<const N: usize>(context: &Context<N>, plan: Vec<Push>, seed: u64) -> Self {
        let random = SmallRng::seed_from_u64(context.options.seed.wrapping_add(seed));
        Self { runs: describe(&context.board.grid, &plan), plan, random, failures: 0 }
    }

    pub fn into_plan(self) -> Vec<Push> {
        self.plan
    }

    /// Makes one attempt of at most `most_nodes`, and gives the pushes saved.
    pub fn attempt<const N: usize>(
        &mut self,
        context: &Context<N>,
        meter: &mut Meter,
        most_nodes: u64,
    ) -> Result<usize, Stop> {
        meter.expand()?;
        if self.plan.is_empty() {
            return Ok(0);
        }
        let (board, grid) = (context.board, &context.board.grid);
        let (window, loose) = self.choose();
        let runs = &self.runs[window];
        let span = runs[0].pushes.start..runs[runs.len() - 1].pushes.end;
        let before = &self.plan[..span.start];
        let player = before.last().map_or(board.player, |push| push.from);
        let reroute = Reroute {
            start: Position::new(grid, boxes_after(grid, board.start.boxes, before), player),
            runs: runs
                .iter()
                .map(|run| (&self.plan[run.pushes.clone()], loose.contains(&run.owner)))
                .collect(),
            next: self.plan.get(span.end).copied(),
            eager: self.random.random(),
        };
        self.failures += 1;
        let most_nodes = most_nodes.min(2000 + 20 * self.failures);
        let found = match reroute.search(context, meter, most_nodes) {
            Err(Stop::Memory) => None,
            found => found?,
        };
        let Some(pushes) = found else { return Ok(0) };
        let length = self.plan.len();
        self.plan.splice(span, pushes);
        if self.failures.is_multiple_of(16) {
            self.plan = Merger::new(context, 64 * length as u64).merge(&self.plan);
        }
        self.runs = describe(grid, &self.plan);
        if self.plan.len() < length {
            self.failures = 0;
        }
        Ok(length - self.plan.len())
    }

    /// Some runs in a row, and a few of their boxes that have to do with each other.
    fn choose(&mut self) -> (Range<usize>, Vec<usize>) {
        let random = &mut self.random;
        let count = random.random_range(1..=(2 + self.failures / 16).min(6)) as usize;
        let width = (MOST_RUNS >> random.random_range(0..=count.min(5))).min(self.runs.len());
        let middle = random.random_range(0..self.runs.len());
        let start = middle.saturating_sub(width / 2).min(self.runs.len() - width);
        let runs = &self.runs[start..start + width];
        let mut loose = vec![self.runs[middle].owner];
        while loose.len() < count {
            let (own, others): (Vec<usize>, Vec<usize>) =
                (0..width).partition(|&at| loose.contains(&runs[at].owner));
            let anchor = own[random.random_range(0..own.len())];
            let (by_time, place) = (random.random_ratio(1, 3), runs[anchor].ends[random.random_range(0..2)]);
            let remoteness = |&at: &usize| {
                let apart =
                    runs[at].ends.map(|end| end.row.abs_diff(place.row) + end.column.abs_diff(place.column));
                (1 + if by_time { at.abs_diff(anchor) } else { apart[0].min(apart[1]) })
                    * random.random_range(8..32)
            };
            let Some(nearest) = others.into_iter().min_by_key(remoteness) else { break };
            loose.push(runs[nearest].owner);
        }
        (start..start + width, loose)
    }
}

/// A [`Rerouter`] that offers its gains to the incumbent.
pub(crate) struct Rerouting<'a, const N: usize> {
    team: Team<'a, N>,
    rerouter: Rerouter,
    /// The incumbent's value when last looked at.
    seen: u64,
    saved: u64,
    since_gain: u64,
}

impl<'a, const N: usize> Rerouting<'a, N> {
    pub fn new(team: Team<'a, N>, seed: u64) -> Self {
        let plan = team.incumbent.plan();
        Self {
            team,
            rerouter: Rerouter::new(team.context, plan.pushes.clone(), seed),
            seen: u64::MAX,
            saved: 0,
            since_gain: 0,
        }
    }
}

impl<const N: usize> Worker for Rerouting<'_, N> {
    fn name(&self) -> &'static str {
        "rerouting"
    }

    fn share(&self, nodes: u64) -> u64 {
        let share = optimizer_share(nodes, self.since_gain);
        if self.team.incumbent.cost == Cost::PushesThenMoves { share } else { share / 2 }
    }

    fn step(&mut self, meter: &mut Meter) -> Result<ControlFlow<()>, Stop> {
        let (Team { context, incumbent }, rerouter) = (self.team, &mut self.rerouter);
        let length = rerouter.plan.len();
        if self.seen != incumbent.value() {
            let plan = incumbent.plan();
            if plan.pushes.len() < length || self.seen == u64::MAX {
                rerouter.plan = Merger::new(context, 256 * length as u64).merge(&plan.pushes);
                (rerouter.runs, rerouter.failures) = (describe(&context.board.grid, &rerouter.plan), 0);
                incumbent.offer(context, rerouter.plan.clone(), Some("rerouting"))?;
            }
            self.seen = plan.value;
        }
        let before = meter.nodes;
        let saved = rerouter.attempt(context, meter, 100_000)?;
        self.since_gain += meter.nodes - before;
        if saved > 0 {
            (self.saved, self.since_gain) = (self.saved + saved as u64, 0);
            incumbent.offer(context, rerouter.plan.clone(), Some("rerouting"))?;
        }
        Ok(if incumbent.is_proved() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }

    fn report(&self) {
        self.team.context.count(Technique::Rerouting, self.saved);
    }
}
