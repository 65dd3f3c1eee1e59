//! Rapid random restarts: short searches with the lossy techniques, each with other weights and orders.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use sokoban_board::search::{Board, KeySet, Mode, Position};
use sokoban_heuristics::Hotspots;

use super::crew::Crew;
use super::deepening::{End, Pass};
use super::packing::Planner;
use super::step::Move;
use super::style::Style;
use super::table::Table;
use super::worker::Worker;
use crate::Technique;
use crate::budget::Stop;
use crate::context::Context;
use crate::luby::luby;

/// Above this many boxes times squares, following every box everywhere takes too long for one position.
const MOST_TRAVEL: usize = 300_000;
/// On wider bitboards the table of hotspots takes too much memory.
const MOST_HOTSPOT_WORDS: usize = 8;
/// The positions that a stage may expand in the shortest rounds.
const PATIENCE: u64 = 200;
/// The stages that may lose patience before a round ends, and the dry ones that count as much as one.
const SETBACKS: u32 = 4;
const DRY_PER_SETBACK: usize = 16;
/// The mistake that led to a setback is taken to lie within so many stages.
const MOST_BACK: usize = 6;

#[derive(Default)]
pub struct Rounds<const N: usize> {
    hotspots: OnceLock<Hotspots<N>>,
    started: AtomicU64,
    /// Set by the first round that finds a solution or meets a limit.
    end: OnceLock<Result<Vec<Move>, Stop>>,
}

impl<const N: usize> Rounds<N> {
    /// Whether the level is small enough for rounds.
    pub fn suit(board: &Board<N>) -> bool {
        board.goals.len() * board.grid.squares() <= MOST_TRAVEL
    }

    /// Runs rounds on all threads until they have expanded about `allowance` positions.
    /// Without restarts there is one round, which goes on until it runs dry.
    pub fn run(&mut self, crew: &Crew<N>, allowance: u64) -> Result<Option<Vec<Move>>, Stop> {
        let Context { budget, options, .. } = crew.context;
        let (until, restarts) =
            (budget.nodes().saturating_add(allowance), crew.context.uses(Technique::Restarts));
        crew.side_by_side(|| {
            let table = Table::new(budget, options.memory_limit / 4 / options.threads);
            while self.end.get().is_none() && budget.nodes() < until {
                let number = self.started.fetch_add(1, Relaxed);
                if number > 0 && !restarts {
                    break;
                }
                if let Some(end) =
                    crew.with_worker(|worker| self.round(crew.context, worker, &table, number)).transpose()
                {
                    self.end.get_or_init(|| end);
                }
            }
        });
        self.end.take().transpose()
    }

    /// Descends in stages, each a search from the best position so far for one with a lower estimate.
    fn round(
        &self,
        context: &Context<N>,
        worker: &mut Worker<N>,
        table: &Table,
        number: u64,
    ) -> Result<Option<Vec<Move>>, Stop> {
        let Context { board, budget, options, .. } = context;
        let mut rng = SmallRng::seed_from_u64(options.seed.rotate_left(32) ^ number);
        let style = Style::random(options.techniques, number, &mut rng);
        let plan = || Planner::new(board).plan(&mut rng, &mut worker.meter);
        let order = style.uses(Technique::GoalMacros).then(plan).transpose()?;
        let hotspots = (style.weights.hotspot > 0 && N <= MOST_HOTSPOT_WORDS).then(|| {
            self.hotspots.get_or_init(|| Hotspots::new(board, Mode::Push, || budget.check().is_ok()))
        });
        worker.tally.add(Technique::Restarts, number > 0);
        let (patience, mut setbacks) = match style.uses(Technique::Restarts) {
            true => (PATIENCE * luby(number + 1), SETBACKS),
            false => (u64::MAX, u32::MAX),
        };
        // The root of each stage, with the length of the path to it.
        let mut stages: Vec<(Position<N>, usize)> = vec![(board.start, 0)];
        let (mut path, mut shunned) = (Vec::new(), KeySet::default());
        while let Some(&(position, length)) =
            stages.last().filter(|_| setbacks > 0 && self.end.get().is_none())
        {
            path.truncate(length);
            table.clear();
            let Some(root) = worker.root(&style, position)? else { break };
            let mut pass = Pass::first(&style, table, &root);
            (pass.order, pass.shunned, pass.salt) = (order.as_ref(), Some(&shunned), rng.random::<u64>() | 1);
            pass.hotspots = hotspots;
            match pass.deepen(patience, |pass| worker.explore(pass, &root, None))? {
                End::Found(moves) => {
                    let reached =
                        moves.iter().fold(position, |position, step| step.apply(&board.grid, &position));
                    path.extend(moves);
                    if reached.boxes == board.goals {
                        return Ok(Some(path));
                    }
                    worker.tally.add(Technique::Overestimation, true);
                    stages.push((reached, path.len()));
                }
                end => {
                    shunned.insert(position.key(&board.grid));
                    let back = if matches!(end, End::Dry) {
                        1
                    } else {
                        rng.random_range(1..=stages.len().min(MOST_BACK))
                    };
                    stages.truncate(stages.len() - back);
                    setbacks -=
                        u32::from(matches!(end, End::Tired) || shunned.len().is_multiple_of(DRY_PER_SETBACK));
                }
            }
        }
        Ok(None)
    }
}
