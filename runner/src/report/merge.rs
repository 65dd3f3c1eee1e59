//! Records of many files, merged into runs with one record a level.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use sokoban_suites::MAX_FILE_SIZE;

use super::levels;
use crate::record::{self, Record, RecordOptions};
use crate::selection::Selection;
use crate::terminal::safe;

/// A suite's name and a level's number.
pub type Key = (String, usize);

/// A suite's size, and which of its levels were to be tried.
type Batch = (Option<usize>, Option<Selection>);

pub fn key(record: &Record) -> Key {
    (record.suite.clone(), record.level)
}

#[derive(Default)]
pub struct Run {
    pub label: String,
    /// Those of the first record.
    pub options: RecordOptions,
    /// The first record of each level.
    pub records: BTreeMap<Key, Record>,
    /// Levels that the batch was to try, and that have no record.
    pub missing: BTreeSet<Key>,
    doubled: BTreeSet<Key>,
    /// Doubled levels whose records are of different boards.
    clashing: BTreeSet<Key>,
    other_options: BTreeSet<&'static str>,
    versions: BTreeSet<String>,
    /// For each suite, the sizes and selections that are already counted in `missing`.
    batches: BTreeMap<String, Vec<Batch>>,
}

impl Run {
    /// One run for each set of options, in the order of their first records.
    pub fn read_by_options(paths: &[PathBuf]) -> Result<Vec<Self>> {
        let mut runs: Vec<Self> = Vec::new();
        for record in read(paths)? {
            match runs.iter_mut().find(|run| run.options == record.options) {
                Some(run) => run.add(record),
                None => runs.push(Self::starting_with(record)),
            }
        }
        for index in 0..runs.len() {
            let differences = runs.iter().flat_map(|other| runs[index].options.differences(&other.options));
            let flags: BTreeSet<String> =
                differences.map(|(flag, own, _)| format!("{}={own}", flag.trim_start_matches('-'))).collect();
            let file = paths[0].file_name().unwrap_or_default().to_string_lossy();
            runs[index].label = safe(&match paths.len() {
                _ if runs.len() > 1 => Vec::from_iter(flags).join(" "),
                1 => file.into_owned(),
                files => format!("{file} and {} more", files - 1),
            });
        }
        Ok(runs)
    }

    /// One run, whatever the options of its records.
    pub fn read_as_one(label: &str, paths: &[PathBuf]) -> Result<Self> {
        let mut records = read(paths)?.into_iter();
        let mut run = records.next().map(Self::starting_with).unwrap_or_default();
        records.for_each(|record| run.add(record));
        Ok(Self { label: label.to_owned(), ..run })
    }

    fn starting_with(record: Record) -> Self {
        let mut run = Self { options: record.options.clone(), ..Self::default() };
        run.add(record);
        run
    }

    fn add(&mut self, record: Record) {
        let batch = (record.suite_levels, record.selection.clone());
        let batches = self.batches.entry(record.suite.clone()).or_default();
        if !batches.contains(&batch) {
            batches.push(batch);
            let expected = record.expected_levels().map(|level| (record.suite.clone(), level));
            self.missing.extend(expected.filter(|key| !self.records.contains_key(key)));
        }
        if record.options != self.options {
            self.other_options.extend(self.options.differences(&record.options).iter().map(|other| other.0));
        }
        self.versions.insert(record.version.clone());
        self.missing.remove(&key(&record));
        let Some(first) = self.records.get(&key(&record)) else {
            self.records.insert(key(&record), record);
            return;
        };
        let repeats = if same_board(first, &record) { &mut self.doubled } else { &mut self.clashing };
        repeats.insert(key(&record));
    }

    /// This run's record of the level of `other`, unless the boards differ.
    pub fn counterpart(&self, other: &Record) -> Option<&Record> {
        self.records.get(&key(other)).filter(|record| same_board(record, other))
    }

    /// What is wrong with the run in itself.
    pub fn flaws(&self) -> Vec<String> {
        let kinds = [
            (&self.missing, "missing"),
            (&self.doubled, "doubled (the first record counts)"),
            (&self.clashing, "doubled with a different board (the first record counts)"),
        ];
        let mut flaws: Vec<String> =
            kinds.iter().filter_map(|(keys, flaw)| levels::described(*keys, flaw)).collect();
        if !self.other_options.is_empty() {
            flaws.push(format!(
                "the records differ in {}",
                Vec::from_iter(self.other_options.clone()).join(", ")
            ));
        }
        if self.versions.len() > 1 {
            let versions = safe(&Vec::from_iter(self.versions.clone()).join(", "));
            flaws.push(format!("the records come from several versions: {versions}"));
        }
        flaws.iter().map(|flaw| format!("{}: {flaw}", self.label)).collect()
    }
}

/// Records that give no hash get the benefit of the doubt.
pub fn same_board(one: &Record, other: &Record) -> bool {
    one.board_hash.as_ref().zip(other.board_hash.as_ref()).is_none_or(|(one, other)| one == other)
}

/// The records of all files; at least one. A single file may be empty, as a shard may be.
fn read(paths: &[PathBuf]) -> Result<Vec<Record>> {
    let mut records = Vec::new();
    for path in paths {
        for record in record::read(path)? {
            let place = || format!("{}: {} level {}", path.display(), record.suite, record.level);
            ensure!(record.seconds >= 0.0, "{}: `seconds` is negative", place());
            let fits = record.suite_levels.is_none_or(|levels| levels <= MAX_FILE_SIZE / 16);
            ensure!(fits, "{}: `suite_levels` is more than a file can hold", place());
            records.push(record);
        }
    }
    let names: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
    ensure!(!records.is_empty(), "no result records in {}", names.join(", "));
    Ok(records)
}
