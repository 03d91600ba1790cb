//! The probe that all formats share.

use std::io::{self, Write};
use std::ops::{ControlFlow, Range};

use vpiac_sim::Cycle;
use vpiac_sim::probe::{Event, Probe, Tick};

/// A way to write cycles.
pub trait Format {
    /// Writes one cycle. The calls come in order, without gaps, from any first cycle.
    fn cycle(&mut self, tick: &Tick, events: &[Event], out: &mut dyn Write) -> io::Result<()>;

    /// Sees every cycle of the run, even those that are not written. One that is comes here first.
    fn follow(&mut self, _tick: &Tick) {}
}

impl<F: Format + ?Sized> Format for Box<F> {
    fn cycle(&mut self, tick: &Tick, events: &[Event], out: &mut dyn Write) -> io::Result<()> {
        (**self).cycle(tick, events, out)
    }

    fn follow(&mut self, tick: &Tick) {
        (**self).follow(tick);
    }
}

/// Writes a run's cycles. It stops the run at the end of its window, or when writing fails.
#[derive(Debug)]
pub struct Tracer<F, W> {
    format: F,
    out: W,
    window: Range<Cycle>,
    events: Vec<Event>,
    error: Option<io::Error>,
}

impl<F: Format, W: Write> Tracer<F, W> {
    /// A tracer of every cycle. It makes many small writes, so `out` should be buffered.
    pub fn new(format: F, out: W) -> Self {
        Self { format, out, window: Cycle(0)..Cycle::NEVER, events: Vec::new(), error: None }
    }

    /// Keeps to these cycles.
    pub fn within(self, window: Range<Cycle>) -> Self {
        Self { window, ..self }
    }

    /// Flushes the writer and gives it back, unless a write has failed.
    pub fn finish(mut self) -> io::Result<W> {
        self.error.map_or_else(|| self.out.flush(), Err).map(|()| self.out)
    }
}

impl<F: Format, W: Write> Probe for Tracer<F, W> {
    fn event(&mut self, event: Event) {
        self.events.push(event);
    }

    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        self.format.follow(&tick);
        if self.error.is_none() && self.window.contains(&tick.cycle) {
            self.error = self.format.cycle(&tick, &self.events, &mut self.out).err();
        }
        self.events.clear();
        let done = self.error.is_some() || tick.cycle + 1 >= self.window.end;
        if done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
