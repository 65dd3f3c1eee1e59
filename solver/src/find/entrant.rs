//! A strategy as the scheduler sees it: made on its first turn, and made anew when it is full or long stalled.

use sokoban_board::search::Mode::{self, Pull, Push};
use sokoban_board::search::work::MICROSECOND;

use super::features::{Pairing, Relay};
use super::greedy::Greedy;
use super::guided::{Course, Guided, Repair, Staging};
use super::toolkit::{Break, Race, Runner, Toolkit};
use crate::Technique;
use crate::run::budget::Stop;
use crate::run::context::Context;
use crate::run::gains::GainRecord;
use crate::run::scheduler::{Search, Step};
use crate::run::strategy::Strategy;
use crate::run::tuning::Tunings;

/// The search behind a strategy.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Greedy(Mode),
    Guided(Mode, Staging, Course),
    Repair(Mode),
    Relay(Mode, fn(&Tunings) -> Pairing),
}

impl Kind {
    /// `None` for the parts, which take no seat.
    pub fn of(strategy: Strategy) -> Option<Self> {
        Some(match strategy {
            Strategy::Parts => return None,
            Strategy::Greedy => Self::Greedy(Push),
            Strategy::ReverseGreedy => Self::Greedy(Pull),
            Strategy::Guided => Self::Guided(Push, Staging::Record, Course::EndToEnd),
            Strategy::ReverseGuided => Self::Guided(Pull, Staging::Record, Course::EndToEnd),
            Strategy::Local => Self::Guided(Push, Staging::Record, Course::Local),
            Strategy::ReverseLocal => Self::Guided(Pull, Staging::Record, Course::Local),
            Strategy::Broad => Self::Guided(Push, Staging::Bound, Course::EndToEnd),
            Strategy::ReverseBroad => Self::Guided(Pull, Staging::Bound, Course::EndToEnd),
            Strategy::Join => Self::Guided(Push, Staging::Bound, Course::ToLandmark),
            Strategy::ReverseJoin => Self::Guided(Pull, Staging::Bound, Course::ToLandmark),
            Strategy::Dive => Self::Guided(Push, Staging::Bound, Course::FromLandmark),
            Strategy::ReverseDive => Self::Guided(Pull, Staging::Bound, Course::FromLandmark),
            Strategy::Bridge => Self::Guided(Push, Staging::Bound, Course::BetweenLandmarks),
            Strategy::ReverseBridge => Self::Guided(Pull, Staging::Bound, Course::BetweenLandmarks),
            Strategy::Repair => Self::Repair(Push),
            Strategy::ReverseRepair => Self::Repair(Pull),
            Strategy::TidyPlan => Self::Relay(Push, Pairing::tidy_plan),
            Strategy::Plan => Self::Relay(Push, Pairing::plan),
            Strategy::ReversePlan => Self::Relay(Pull, Pairing::wary_plan),
            Strategy::VariedPlans => Self::Relay(Push, Pairing::varied_plans),
            Strategy::Loosen => Self::Relay(Push, Pairing::wide_loosen),
            Strategy::ReverseLoosen => Self::Relay(Pull, Pairing::loosen),
            Strategy::VariedLoosen => Self::Relay(Push, Pairing::varied_loosen),
            Strategy::VariedReverse => Self::Relay(Pull, Pairing::varied_loosen),
            Strategy::Halfway => Self::Relay(Push, Pairing::halfway),
        })
    }

    /// Each `life` makes other random choices, and all but the first vary the weights.
    fn start<'a, const N: usize>(
        self,
        life: u64,
        tools: &mut Toolkit<'a, N>,
    ) -> Result<Box<dyn Runner<'a, N> + 'a>, Break> {
        Ok(match self {
            Self::Greedy(mode) => Box::new(Greedy::new(tools, mode)?),
            Self::Guided(mode, staging, course) => Box::new(Guided::new(tools, mode, staging, course, life)),
            Self::Repair(mode) => Box::new(Repair::new(tools, mode, life)),
            Self::Relay(mode, pairing) => {
                let pairing = pairing(tools.context.tunings);
                let pairing = if tools.context.uses(Technique::PackingPlan) {
                    pairing
                } else {
                    pairing.without_planner()
                };
                Box::new(Relay::new(tools, mode, pairing, life)?)
            }
        })
    }
}

/// A strategy's place in one race.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub strategy: Strategy,
    pub kind: Kind,
    /// Early in the search, and late.
    pub shares: [u64; 2],
    /// Takes the late share's place in a long search.
    pub long_share: u64,
    pub delay: u64,
    pub life: u64,
}

pub(super) struct Entrant<'a, const N: usize> {
    context: &'a Context<'a, N>,
    race: &'a Race<'a, N>,
    entry: Entry,
    /// In this life.
    steps: u64,
    gains: GainRecord,
    runner: Option<Box<dyn Runner<'a, N> + 'a>>,
}

impl<'a, const N: usize> Entrant<'a, N> {
    pub fn new(context: &'a Context<'a, N>, race: &'a Race<'a, N>, entry: Entry) -> Self {
        Self { context, race, entry, steps: 0, gains: GainRecord::default(), runner: None }
    }

    /// A greedy search cannot, as its visited positions are marked in the meeting table.
    fn can_start_afresh(&self) -> bool {
        self.runner.is_some() && !matches!(self.entry.kind, Kind::Greedy(_))
    }

    /// Frees the search, and says whether another can follow.
    fn start_afresh(&mut self) -> bool {
        let can = self.can_start_afresh();
        self.report();
        (self.entry.life, self.steps, self.runner) = (self.entry.life + 1, 0, None);
        self.gains.note_gain();
        can
    }
}

impl<'a, const N: usize> Search<Toolkit<'a, N>> for Entrant<'a, N> {
    fn name(&self) -> &'static str {
        self.entry.strategy.name()
    }

    fn share(&mut self, work: u64) -> u64 {
        let (tunings, [early, late]) = (self.context.tunings, self.entry.shares);
        if work < early * tunings.late_work * MICROSECOND {
            return early;
        }
        if let Some((mode, best)) = self.runner.as_ref().and_then(|runner| runner.best()) {
            self.race.leads.add(mode, best);
        }
        if self.gains.is_stalled(work, tunings.longest_stall) && self.can_start_afresh() {
            self.start_afresh();
        }
        let is_stalled = self.gains.is_stalled(work, tunings.stall_grace) && self.can_start_afresh();
        let late = if work > tunings.loosen_long_work * MICROSECOND { self.entry.long_share } else { late };
        if is_stalled { (late * tunings.stalled_part).div_ceil(100) } else { late }
    }

    fn delay(&self) -> u64 {
        self.entry.delay
    }

    fn step(&mut self, tools: &mut Toolkit<'a, N>) -> Result<Step, Stop> {
        self.steps += 1;
        let result = match &mut self.runner {
            Some(runner) => runner.step(tools),
            unmade => self
                .entry
                .kind
                .start(self.entry.life, tools)
                .and_then(|runner| unmade.insert(runner).step(tools)),
        };
        match result {
            Ok(true) => {
                self.gains.note_gain();
                Ok(Step::Improved)
            }
            Ok(false) => Ok(Step::Worked),
            Err(Break::Met) => Ok(Step::Finished),
            Err(Break::Exhausted(mode)) => {
                self.context.budget.check_uninterrupted()?;
                self.race.note_exhausted(mode);
                Ok(Step::Finished)
            }
            Err(Break::Dry) => Ok(if self.start_afresh() { Step::Worked } else { Step::Retired }),
            Err(Break::Stopped(stop)) => Err(stop),
        }
    }

    fn bytes(&self) -> usize {
        self.runner.as_ref().map_or(0, |runner| runner.bytes())
    }

    /// One that had no room to search would have none the next time either.
    fn shed(&mut self) -> bool {
        let had_room = self.steps > self.context.tunings.least_life;
        self.start_afresh() && had_room
    }

    fn report(&self) {
        if self.race.table.meeting().is_none()
            && let Some((Push, position)) = self.runner.as_ref().and_then(|runner| runner.best())
        {
            self.race.note_position((position.boxes - self.context.board.goals).len(), position);
        }
    }
}
