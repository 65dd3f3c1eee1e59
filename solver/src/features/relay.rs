//! A feature-space strategy: a scout works from one end, and a follower heads for what it found.

use std::sync::OnceLock;

use sokoban_board::search::{Bits, Mode, Position};
use sokoban_heuristics::{
    Aim, Distances, Exchanges, Feature, Hotspots, Plan, UNREACHABLE, tune, walking_distances,
};

use super::engine::Engine;
use super::moves::Exits;
use super::recipe::{Purpose, Recipe};
use crate::budget::Stop;
use crate::context::Context;
use crate::portfolio::{Break, Strategy, Worker};

/// Tables that all feature searches of a level share, built on first use.
#[derive(Default)]
pub(crate) struct Tables<const N: usize> {
    hotspots: [OnceLock<Hotspots<N>>; 2],
}

pub(crate) struct Relay<'a, const N: usize> {
    tables: &'a Tables<N>,
    /// The follower's direction.
    mode: Mode,
    recipe: Recipe,
    scout: Option<Engine<'a, N>>,
    follower: Option<Engine<'a, N>>,
    /// The scout's score that the follower is heading for.
    followed: Option<u64>,
    scout_work: u64,
    follower_work: u64,
    /// The scout's work at which the follower may next be started afresh.
    next_handover: u64,
    grid: &'a sokoban_board::search::Grid<N>,
}

impl<'a, const N: usize> Relay<'a, N> {
    pub fn new(
        worker: &mut Worker<'a, N>,
        tables: &'a Tables<N>,
        mode: Mode,
        scout: Option<Recipe>,
        recipe: Recipe,
    ) -> Result<Self, Break<N>> {
        let board = worker.context.board;
        let mut relay = Self {
            tables,
            mode,
            recipe,
            scout: None,
            follower: None,
            followed: None,
            scout_work: 0,
            follower_work: 0,
            next_handover: tune(12, 20000) as u64,
            grid: &board.grid,
        };
        match scout {
            Some(recipe) => relay.scout = Some(relay.launch(worker, mode.reversed(), recipe, &[])?),
            None => {
                relay.follower =
                    Some(relay.launch(worker, mode, relay.recipe.clone(), &[board.targets(mode)])?)
            }
        }
        Ok(relay)
    }

    fn launch(
        &self,
        worker: &mut Worker<'a, N>,
        mode: Mode,
        recipe: Recipe,
        arrangements: &[Bits<N>],
    ) -> Result<Engine<'a, N>, Break<N>> {
        let context = worker.context;
        let aim = self.aim(context, mode, &recipe, arrangements)?;
        let exits = match recipe.purpose {
            Purpose::Evacuate(_) => Some(Exits {
                distances: context.distances(mode)?,
                used: Bits::EMPTY,
                exchanges: Exchanges::default(),
            }),
            _ => None,
        };
        let mut engine = Engine::new(mode, recipe, aim, exits);
        for root in context.board.roots(mode) {
            if worker.detectors[mode as usize].examine(&root).is_none() {
                engine.start_at(worker, &root)?;
            }
        }
        Ok(engine)
    }

    fn aim(
        &self,
        context: &'a Context<'a, N>,
        mode: Mode,
        recipe: &Recipe,
        arrangements: &[Bits<N>],
    ) -> Result<Aim<'a, N>, Stop> {
        let (board, grid) = (context.board, &context.board.grid);
        let may_go_on = || context.budget.check().is_ok();
        let hotspots = recipe.uses(Feature::Hotspots).then(|| {
            self.tables.hotspots[mode as usize].get_or_init(|| Hotspots::new(board, mode, may_go_on))
        });
        let origins = board.targets(mode.reversed());
        let mut aim =
            Aim { plan: None, hotspots, to_leave: Bits::EMPTY, potentials: grid.map(0), distances: None };
        let away_from = |squares: Bits<N>, aim: &mut Aim<N>| {
            let distances = walking_distances(grid, squares);
            let farthest = grid.floor.iter().map(|square| distances[square]).max().unwrap_or(0);
            grid.floor.iter().for_each(|square| aim.potentials[square] = farthest - distances[square]);
        };
        match recipe.purpose {
            Purpose::Evacuate(_) => {
                aim.to_leave = origins;
                away_from(origins, &mut aim);
                // Of the boxes that can leave, those nearest the targets go first, and those in corners last.
                let distances = context.distances(mode)?;
                for square in origins {
                    let rows = sokoban_board::Direction::ALL
                        .map(|side| distances.row(distances.stance(square, side)));
                    let each = (0..origins.len())
                        .map(|target| rows.iter().map(|row| row[target]).min().unwrap_or(0))
                        .filter(|&distance| distance != UNREACHABLE);
                    let mean = each.clone().map(usize::from).sum::<usize>() * 2 / each.count().max(1);
                    let walls =
                        sokoban_board::Direction::ALL.map(|side| !grid.is_floor(grid.next(square, side)));
                    let corner = (walls[0] || walls[2])
                        && (walls[1] || walls[3])
                        && !grid.may_split(square, &grid.floor);
                    aim.potentials[square] +=
                        (300 - mean.min(200) - if corner { tune(13, 100) as usize } else { 0 }) as u16;
                }
            }
            Purpose::Loosen => {
                aim.to_leave = origins;
                away_from(origins, &mut aim);
            }
            Purpose::Follow => {
                aim.plan = Some(Plan::new(board, mode, arrangements));
                match tune(14, 0) {
                    0 => away_from(board.targets(mode), &mut aim),
                    1 => aim.potentials = walking_distances(grid, board.targets(mode)),
                    _ => {}
                }
            }
            Purpose::Approach => {
                aim.plan = Some(Plan::new(board, mode, &arrangements[..1]));
                aim.distances = Some(
                    Distances::new(grid, mode, arrangements[0].iter().collect(), may_go_on)
                        .ok_or(Stop::Timeout)?,
                );
            }
        }
        Ok(aim)
    }

    /// Starts the follower afresh, if the scout has got further since.
    fn hand_over(&mut self, worker: &mut Worker<'a, N>) -> Result<(), Break<N>> {
        let Some(scout) = &self.scout else { return Ok(()) };
        self.next_handover = self.scout_work * 2;
        if scout.best_score() != self.followed {
            self.followed = scout.best_score();
            let arrangements = without_stopovers(scout.best_path().map(|(boxes, _)| boxes));
            if tune(20, 0) > 0 {
                eprintln!(
                    "handover at {} nodes {} work: {:?} stages {}",
                    scout.len(),
                    self.scout_work,
                    scout.best_features(),
                    arrangements.len()
                );
                self.dump(worker, &arrangements);
            }
            self.follower = None;
            self.follower = Some(self.launch(worker, self.mode, self.recipe.clone(), &arrangements)?);
        }
        Ok(())
    }

    fn dump(&self, worker: &Worker<'a, N>, arrangements: &[Bits<N>]) {
        let (level, grid) = (worker.context.level, self.grid);
        let mut text = String::new();
        for cell in level.cells() {
            if cell.column == 0 {
                text.push('\n');
            }
            if !level.is_inside(cell) {
                text.push_str(if level.tile(cell) == sokoban_board::Tile::Wall { "###" } else { "   " });
                continue;
            }
            let square = grid.square(cell);
            match arrangements.iter().position(|a| a.contains(square)) {
                Some(i) => text.push_str(&format!(
                    "{i:2}{}",
                    if arrangements[i..].iter().all(|a| a.contains(square)) { ' ' } else { 'p' }
                )),
                None => text.push_str(if level.tile(cell).has_box() { " $ " } else { "   " }),
            }
        }
        if tune(20, 0) > 1 {
            eprintln!("{text}");
        }
    }
}

/// Leaves out each arrangement in which a box only pauses between two of its own moves.
fn without_stopovers<const N: usize>(path: impl Iterator<Item = Bits<N>>) -> Vec<Bits<N>> {
    let mut arrangements: Vec<Bits<N>> = Vec::new();
    for boxes in path {
        while let [.., before, _] = arrangements[..]
            && (boxes - before).len() <= 1
        {
            arrangements.pop();
        }
        if arrangements.last() != Some(&boxes) {
            arrangements.push(boxes);
        }
    }
    arrangements
}

impl<'a, const N: usize> Strategy<'a, N> for Relay<'a, N> {
    fn run(&mut self, worker: &mut Worker<'a, N>, until: u64) -> Result<(), Break<N>> {
        while worker.work() < until {
            let before = worker.work();
            match (&mut self.scout, &mut self.follower) {
                (None, None) => return Err(Break::Dry),
                (Some(scout), follower)
                    if follower.is_none() || self.scout_work * tune(15, 2) as u64 <= self.follower_work =>
                {
                    let finished = match scout.step(worker) {
                        Err(Break::Dry) => true,
                        result => result.map(|()| scout.is_done())?,
                    };
                    self.scout_work += worker.work() - before;
                    if finished || self.scout_work >= self.next_handover {
                        self.hand_over(worker)?;
                    }
                    self.scout.take_if(|_| finished);
                }
                (_, follower) => {
                    match follower.as_mut().map(|follower| follower.step(worker)) {
                        Some(Err(Break::Dry)) => *follower = None,
                        Some(result) => result?,
                        None => {}
                    }
                    self.follower_work += worker.work() - before;
                }
            }
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.scout.iter().chain(&self.follower).map(Engine::bytes).sum()
    }

    fn best(&self) -> Option<Position<N>> {
        let engine = if self.mode == Mode::Push { &self.follower } else { &None };
        if tune(20, 0) > 0 {
            eprintln!(
                "follower {:?} {:?}",
                self.follower.as_ref().map(|e| e.best_features()),
                self.follower.as_ref().map(|e| e.len())
            );
        }
        engine.as_ref()?.best_path().next().map(|(boxes, player)| Position::new(self.grid, boxes, player))
    }
}
