//! Ctrl-C, for commands that have something to finish first.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The exit status of an interrupted command, as shells have it.
pub const STATUS: u8 = 130;

/// A flag that an interrupt sets from now on. If nobody has cleared it, the next ends the process. So does the
/// first, where it cannot be caught.
pub fn catch() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let pending = flag.clone();
    let _ = ctrlc::set_handler(move || {
        if pending.swap(true, Ordering::Relaxed) {
            std::process::exit(STATUS.into());
        }
    });
    flag
}
