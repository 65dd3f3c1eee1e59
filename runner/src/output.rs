//! Files that commands write, which never replace another file unasked.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use sokoban_board::{Level, Solution};
use sokoban_suites::{Format, Writer};

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Whether two paths lead to one file, or would once it is made.
pub fn same_file(a: &Path, b: &Path) -> bool {
    let real = |path: &Path| fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
    real(a).is_some_and(|a| Some(a) == real(b))
}

/// Fails if writing `path` would destroy an input, or any file at all unless `may_replace`.
pub fn check_free<'a>(
    path: &Path,
    may_replace: bool,
    mut inputs: impl Iterator<Item = &'a Path>,
) -> Result<()> {
    let name = path.display();
    ensure!(
        !path.is_file() || !inputs.any(|input| same_file(input, path)),
        "{name} is an input, and is never written over"
    );
    ensure!(!path.is_file() || may_replace, "{name} exists; --overwrite replaces it");
    Ok(())
}

/// Fails if `content` would replace a file other than its like: one with this extension, or that starts alike.
///
/// Otherwise `report --html a.jsonl b.jsonl` would cost a night's results.
pub fn check_alike(path: &Path, extension: &str, content: &[u8]) -> Result<()> {
    if path.is_file() && !path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)) {
        let mut start = Vec::new();
        File::open(path)
            .and_then(|file| file.take(12).read_to_end(&mut start))
            .with_context(|| cannot_write(path))?;
        ensure!(
            content.starts_with(&start),
            "{} holds something else, and was left alone: name a new file or a .{extension} file",
            path.display()
        );
    }
    Ok(())
}

/// Writes a page or a table, which replaces only its like.
pub fn save(path: &Path, extension: &str, content: &[u8]) -> Result<()> {
    check_alike(path, extension, content)?;
    fs::write(path, content).with_context(|| cannot_write(path))
}

/// Makes sure of the disk's word: some file systems tell that they are full only now.
pub fn sync(file: &File, path: &Path) -> Result<()> {
    if path.is_file() { file.sync_data().with_context(|| cannot_write(path)) } else { Ok(()) }
}

/// A SOK file of levels and their solutions, each written as it comes.
pub struct SolutionsFile {
    path: PathBuf,
    writer: Writer<File>,
}

impl SolutionsFile {
    pub fn create(path: &Path) -> Result<Self> {
        let writer = File::create(path).and_then(|file| Writer::new(file, Format::Sok));
        Ok(Self { path: path.to_owned(), writer: writer.with_context(|| cannot_write(path))? })
    }

    pub fn add(&mut self, title: &str, level: &Level, solutions: &[Solution]) -> Result<()> {
        self.writer.level(title, level, solutions).with_context(|| cannot_write(&self.path))
    }

    pub fn finish(self) -> Result<()> {
        sync(&self.writer.finish().with_context(|| cannot_write(&self.path))?, &self.path)
    }
}
