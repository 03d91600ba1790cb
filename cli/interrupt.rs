//! Ctrl-C, for commands that have something to finish first.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// The exit status of an interrupted command, as shells have it.
pub const STATUS: u8 = 130;

/// Interrupts within this time are one: a wrapper such as `timeout` signals both the process and its group.
const ECHO: Duration = Duration::from_millis(500);

static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// A flag that an interrupt sets from now on. If nobody has cleared it, the next ends the process. So does the
/// first, where it cannot be caught.
pub fn catch() -> Arc<AtomicBool> {
    let flag = FLAG.get_or_init(|| {
        let flag = Arc::new(AtomicBool::new(false));
        let (pending, mut since) = (flag.clone(), Instant::now());
        let _ = ctrlc::set_handler(move || {
            if !pending.swap(true, Ordering::Relaxed) {
                since = Instant::now();
            } else if since.elapsed() > ECHO {
                std::process::exit(STATUS.into());
            }
        });
        flag
    });
    flag.clone()
}

/// Whether that flag is set.
pub fn is_pending() -> bool {
    FLAG.get().is_some_and(|flag| flag.load(Ordering::Relaxed))
}
