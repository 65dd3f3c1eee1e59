//! `--solutions`: levels end in any order, and are written in the order of their files.

use std::collections::BTreeMap;

use anyhow::Result;
use sokoban_board::Solution;

use super::{Plan, Task};
use crate::output::SolutionsFile;

pub struct OrderedSolutions<'a> {
    plan: &'a Plan,
    file: SolutionsFile,
    /// The tasks that are not yet written.
    ahead: &'a [Task],
    /// Levels that ended before their turn.
    waiting: BTreeMap<Task, Option<Solution>>,
}

impl<'a> OrderedSolutions<'a> {
    /// `resumed` holds the levels of an earlier run, which are written again.
    pub fn new(plan: &'a Plan, file: SolutionsFile, resumed: BTreeMap<Task, Option<Solution>>) -> Self {
        Self { plan, file, ahead: &plan.tasks, waiting: resumed }
    }

    pub fn add(&mut self, task: Task, solution: Option<Solution>) -> Result<()> {
        self.waiting.insert(task, solution);
        self.write_waiting()
    }

    /// Writes the rest, leaving out the levels that were not tried.
    pub fn finish(mut self) -> Result<()> {
        self.ahead = &[];
        self.write_waiting()?;
        self.file.finish()
    }

    fn write_waiting(&mut self) -> Result<()> {
        while let Some(first) = self.waiting.first_entry() {
            let task = *first.key();
            match self.ahead.split_first() {
                Some((&due, _)) if due < task => break,
                Some((&due, rest)) if due == task => self.ahead = rest,
                _ => {}
            }
            let (suite, solution) = (&self.plan.suites[task.suite], first.remove());
            if let Ok(level) = suite.entries[task.level - 1].level() {
                self.file.add(&suite.solution_title(task.level), &level, solution.as_slice())?;
            }
        }
        Ok(())
    }
}
