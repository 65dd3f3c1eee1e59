//! Bytes to levels and back.

mod builtin;
mod entry;
mod error;
mod generate;
mod run_length;

pub use builtin::builtin;
#[doc(hidden)]
pub use generate::{GenerateError, Generator};

pub use entry::{Entry, StoredSolution};
pub use error::{Cause, ReadError};
pub use run_length::expand_moves;

/// The largest file that [`read`] accepts, in bytes.
pub const MAX_FILE_SIZE: usize = 256 << 20;

/// Finds the levels of a file, in order, invalid ones included. There is at least one.
pub fn read(bytes: &[u8]) -> Result<Vec<Entry>, ReadError> {
    let text = String::from_utf8_lossy(bytes);
    let (mut entries, mut title, mut open) = (Vec::<Entry>::new(), "", false);
    for (index, line) in text.lines().enumerate() {
        let is_row = line.trim_start().starts_with(['#', '*']);
        if is_row && !open {
            let title = std::mem::take(&mut title).to_owned();
            entries.push(Entry { title, line: index + 1, board: String::new(), solutions: Vec::new() });
        }
        match entries.last_mut() {
            Some(entry) if is_row => entry.board.extend([line, "\n"]),
            _ if line.trim().is_empty() => {}
            _ => title = line.trim_start_matches(';').trim(),
        }
        open = is_row;
    }
    if entries.is_empty() { Err(Cause::NoLevel.into()) } else { Ok(entries) }
}
