//! Exit statuses. A command returns one of these, or an error, which means bad usage or input.

use std::process::ExitCode;
use std::{fmt, io};

use crate::terminal::{note, safe_lines};

/// Not solved, or a solution does not replay.
pub const FAILED: u8 = 1;
pub const BAD_INPUT: u8 = 2;
pub const INTERRUPTED: u8 = 130;

/// An error that ends the program with [`FAILED`] in place of [`BAD_INPUT`].
#[derive(Debug)]
pub struct Failure(pub String);

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Failure {}

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>())
        .any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Prints the error that ended a command, and gives its status.
pub fn report(error: &anyhow::Error) -> ExitCode {
    if is_closed_pipe(error) {
        return ExitCode::SUCCESS;
    }
    note!("error: {}", safe_lines(&format!("{error:#}")));
    ExitCode::from(if error.is::<Failure>() { FAILED } else { BAD_INPUT })
}
