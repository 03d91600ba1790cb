//! Ctrl-C, for commands that have something to finish first.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The exit status of an interrupted command, as shells have it.
pub const STATUS: u8 = 130;

static PENDING: AtomicBool = AtomicBool::new(false);

/// From now on an interrupt waits to be [taken](take). Where that cannot be arranged, it ends the process as before.
pub fn catch() {
    let _ = ctrlc::set_handler(|| PENDING.store(true, Ordering::Relaxed));
}

/// Whether there has been an interrupt since the last call.
pub fn take() -> bool {
    PENDING.swap(false, Ordering::Relaxed)
}

/// In place of [`catch`]: a flag that an interrupt sets. If nobody has cleared it, the next ends the process.
pub fn flag() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let pending = flag.clone();
    let _ = ctrlc::set_handler(move || {
        if pending.swap(true, Ordering::Relaxed) {
            std::process::exit(STATUS.into());
        }
    });
    flag
}
