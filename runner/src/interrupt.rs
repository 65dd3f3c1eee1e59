//! Ctrl-C, SIGTERM and SIGHUP as a request to stop searching.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use sokoban_solver::Cancel;

use crate::exit;

static CANCEL: OnceLock<Cancel> = OnceLock::new();
static SIGNALLED: AtomicBool = AtomicBool::new(false);

/// The switch that the first signal throws; a second one ends the program at once.
///
/// Until this is first called, signals end the program as usual: call it after the input is read.
pub fn cancel() -> &'static Cancel {
    CANCEL.get_or_init(|| {
        let cancel = Cancel::new();
        let switch = cancel.clone();
        // If no handler can be set, signals keep ending the program, which loses no finished record.
        let _ = ctrlc::set_handler(move || {
            if SIGNALLED.swap(true, Ordering::SeqCst) {
                std::process::exit(exit::INTERRUPTED.into());
            }
            switch.cancel();
        });
        cancel
    })
}

/// Whether a signal has come. The program then ends with [`exit::INTERRUPTED`], whatever the command returns.
pub fn happened() -> bool {
    SIGNALLED.load(Ordering::SeqCst)
}
