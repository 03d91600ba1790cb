//! A line that shows how far a long run has come. It is drawn on standard error, and only if that is a terminal.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use vpiac_sim::Cycle;

use crate::render::grouped;

/// How long a run goes on before the line is drawn, and from one drawing to the next.
const DELAY: Duration = Duration::from_secs(1);
const PERIOD: Duration = Duration::from_millis(100);

pub struct Progress {
    /// What is running.
    label: &'static str,
    start: Instant,
    due: Instant,
    line: Option<ProgressBar>,
}

impl Progress {
    /// `None` if nobody would see it.
    pub fn new(label: &'static str) -> Option<Self> {
        let start = Instant::now();
        io::stderr().is_terminal().then_some(Self { label, start, due: start + DELAY, line: None })
    }

    pub fn show(&mut self, cycles: Cycle) {
        let now = Instant::now();
        if now < self.due {
            return;
        }
        self.due = now + PERIOD;
        let line = self.line.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{wide_msg}").expect("the template is well formed");
            ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear)
        });
        let (label, seconds) = (self.label, (now - self.start).as_secs());
        line.set_message(format!("{label}: {} cycles in {seconds} s; Ctrl-C stops it", grouped(cycles.0)));
    }

    /// Makes way for something else on the screen, and stays away for a while.
    pub fn hide(&mut self) {
        (self.line, self.due) = (None, Instant::now() + DELAY);
    }
}
