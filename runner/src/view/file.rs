//! Saving a page or a table, without losing a file that was named by mistake.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Writes a file. It replaces only its like: a file with this extension, or one that starts alike.
///
/// Otherwise `report --html a.jsonl b.jsonl` would cost a night's results.
pub fn save(path: &Path, extension: &str, content: &[u8]) -> Result<()> {
    let cannot_write = || format!("cannot write {}", path.display());
    if path.is_file() && !path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)) {
        let mut start = Vec::new();
        File::open(path).and_then(|file| file.take(12).read_to_end(&mut start)).with_context(cannot_write)?;
        ensure!(
            content.starts_with(&start),
            "{} holds something else, and was left alone: name a new file or a .{extension} file",
            path.display()
        );
    }
    fs::write(path, content).with_context(cannot_write)
}
