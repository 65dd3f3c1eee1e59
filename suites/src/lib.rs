//! Bytes to levels and back: XSB, SOK, run-length text, SLC, SDU robot maps and UCI coordinates.
//!
//! Read a file, solve its levels and print the solutions:
//!
//! ```
//! use std::time::Duration;
//!
//! use sokoban_solver::{Options, solve};
//!
//! let file = b"; Corridor\n######\n#@$ .#\n######\n";
//! let options = Options::new().time_limit(Duration::from_secs(10));
//! for entry in sokoban_suites::read(file)? {
//!     let outcome = solve(&entry.level()?, &options);
//!     match &outcome.solution {
//!         Some(solution) => println!("{}: {solution}", entry.title()),
//!         None => println!("{}: {:?}", entry.title(), outcome.status),
//!     }
//! #   assert_eq!(outcome.solution.unwrap().lurd(), "RR");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Write a level in another format:
//!
//! ```
//! use sokoban_suites::{Format, Writer};
//!
//! let entries = sokoban_suites::read(b"; Short\n5#|#@$.#|5#\n")?;
//! let mut writer = Writer::new(Vec::new(), Format::Xsb)?;
//! writer.level(entries[0].title(), &entries[0].level()?, &[])?;
//! assert_eq!(writer.finish()?, b"; Short\n#####\n#@$.#\n#####\n\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builtin;
mod decode;
mod dialect;
mod drawing;
mod entry;
mod error;
mod generate;
mod run_length;
mod slc;
mod text;
mod uci;
mod write;

pub use builtin::builtin;
pub use entry::{Entry, StoredSolution};
#[doc(hidden)]
pub use error::Cause;
pub use error::ReadError;
#[doc(hidden)]
pub use generate::{GenerateError, Generator};
#[doc(hidden)]
pub use run_length::expand_moves;
pub use write::{Format, Writer};

/// The largest file that [`read`] accepts, in bytes.
#[doc(hidden)]
pub const MAX_FILE_SIZE: usize = 256 << 20;

/// Finds the levels of a file, in order, invalid ones included. There is at least one.
///
/// The encoding and the format are told by the content.
pub fn read(bytes: &[u8]) -> Result<Vec<Entry>, ReadError> {
    if bytes.len() > MAX_FILE_SIZE {
        return Err(Cause::FileTooLarge.into());
    }
    let text = decode::decode(bytes);
    let mut entries = if slc::is_xml(&text) { slc::read(&text)? } else { text::read(&text) };
    if entries.is_empty() {
        entries = uci::read(&text);
    }
    if entries.is_empty() { Err(Cause::NoLevel.into()) } else { Ok(entries) }
}
