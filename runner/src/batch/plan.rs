//! The suites of a batch, and the levels of them that it tries.

use std::fs;
use std::path::{Path, PathBuf};

use ahash::{AHashMap, AHashSet};
use anyhow::{Context, Result, ensure};
use sokoban_suites::{Cause, ReadError};

use crate::output::same_file;
use crate::selection::{Selection, Shard};
use crate::suite::Suite;
use crate::terminal::{note, safe};

/// A level to try. Tasks sort in the order of their files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Task {
    /// An index into [`Plan::suites`].
    pub suite: usize,
    /// Counted from 1.
    pub level: usize,
}

pub struct Plan {
    pub suites: Vec<Suite>,
    /// Sorted.
    pub tasks: Vec<Task>,
}

impl Plan {
    pub fn new(suites: Vec<Suite>, selection: Option<&Selection>, shard: Option<Shard>) -> Result<Self> {
        let most = suites.iter().map(|suite| suite.entries.len()).max().unwrap_or(0);
        if let Some(missing) = selection.and_then(|levels| levels.first_beyond(most)) {
            anyhow::bail!("--levels: there is no level {missing}; the levels are 1 to {most}");
        }
        let all = suites.iter().enumerate().flat_map(|(index, suite)| {
            (1..=suite.entries.len()).map(move |level| Task { suite: index, level })
        });
        let selected = all.filter(|task| selection.is_none_or(|levels| levels.contains(task.level)));
        // Dealt out in turn, since neighbouring levels tend to be equally hard.
        let Shard { number, count } = shard.unwrap_or(Shard { number: 1, count: 1 });
        let tasks = selected.skip(number - 1).step_by(count).collect();
        Ok(Self { suites, tasks })
    }
}

/// Reads the named files, and all that the named folders hold but for the batch's own `outputs`.
pub fn find_suites(paths: &[PathBuf], outputs: &[&Path]) -> Result<Vec<Suite>> {
    if paths.is_empty() {
        return Ok(vec![Suite::builtin()?]);
    }
    let mut suites = Vec::new();
    for path in paths {
        let before = suites.len();
        if path.is_dir() {
            read_folder(path, outputs, &mut suites)?;
            ensure!(suites.len() > before, "{}: no file in this folder holds a level", path.display());
        } else {
            suites.push(Suite::open(path)?);
        }
    }
    tell_apart(&mut suites)?;
    Ok(suites)
}

fn read_folder(folder: &Path, outputs: &[&Path], suites: &mut Vec<Suite>) -> Result<()> {
    let listed = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = listed.with_context(|| format!("cannot read {}", folder.display()))?;
    paths.retain(|path| !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")));
    paths.retain(|path| !outputs.iter().any(|output| same_file(output, path)));
    paths.sort();
    for path in paths {
        let skip = |reason| note!("warning: skipped {}: {reason}", safe(&path.display().to_string()));
        if path.is_dir() && !path.is_symlink() {
            read_folder(&path, outputs, suites)?;
        } else if !path.is_file() {
            skip("not a plain file");
        } else {
            match Suite::open(&path) {
                Err(error)
                    if error
                        .downcast_ref()
                        .is_some_and(|error: &ReadError| error.cause == Cause::NoLevel) =>
                {
                    skip("no level found");
                }
                suite => suites.push(suite?),
            }
        }
    }
    Ok(())
}

/// A record names its level by suite and number, so suites that share a name go by their paths.
fn tell_apart(suites: &mut [Suite]) -> Result<()> {
    let mut uses = AHashMap::<String, usize>::new();
    for suite in suites.iter() {
        *uses.entry(suite.name.clone()).or_default() += 1;
    }
    let mut names = AHashSet::new();
    for suite in suites {
        if uses[&suite.name] > 1 {
            suite.name = suite.source.clone();
        }
        ensure!(names.insert(suite.name.clone()), "{} is given twice", suite.source);
    }
    Ok(())
}
