//! The probe that all formats share.

use std::io::{self, Write};
use std::ops::{ControlFlow, Range};

use vpiac_sim::Cycle;
use vpiac_sim::probe::{Contents, Control, Event, Probe, Tick};

use crate::format::Turn;
use crate::{Format, Record, Selection};

/// With more room than this, a cycle and the file's end are sure to fit, and are not measured.
const AMPLE: u64 = 1 << 20;

/// Writes a run's cycles. It stops the run at the end of its window, when it is full, or when writing fails.
#[derive(Debug)]
pub struct Tracer<F, W> {
    format: F,
    out: W,
    selection: Selection,
    /// Bytes that may still be written.
    room: u64,
    state: State,
    is_empty: bool,
    events: Vec<Event>,
    turns: Vec<Turn>,
    /// The current cycle's text, until it is known to fit.
    draft: Vec<u8>,
    /// What closes the file if it does not.
    ending: Vec<u8>,
}

#[derive(Debug)]
enum State {
    New,
    Open,
    /// This cycle did not fit.
    Full(Cycle),
    Failed(io::Error),
}

impl<F: Format, W: Write> Tracer<F, W> {
    /// A tracer of every cycle. It writes once for each, so `out` should be buffered.
    pub fn new(format: F, out: W) -> Self {
        Self {
            format,
            out,
            selection: Selection::default(),
            room: u64::MAX,
            state: State::New,
            is_empty: true,
            events: Vec::new(),
            turns: Vec::new(),
            draft: Vec::with_capacity(1 << 14),
            ending: Vec::new(),
        }
    }

    /// Keeps to a selection.
    pub fn select(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// Keeps to these cycles.
    pub fn within(mut self, window: Range<Cycle>) -> Self {
        self.selection.cycles = window;
        self
    }

    /// Stops before the cycle that would make the finished trace longer than this. A trace of no cycles is
    /// written whatever its size.
    pub fn at_most(self, bytes: u64) -> Self {
        Self { room: bytes, ..self }
    }

    /// The first cycle that was left out for want of room, if one was.
    pub fn cut_at(&self) -> Option<Cycle> {
        if let State::Full(cycle) = self.state { Some(cycle) } else { None }
    }

    /// Whether nothing has been selected so far.
    pub fn is_empty(&self) -> bool {
        self.is_empty
    }

    /// Ends the trace, flushes the writer and gives it back, unless a write has failed.
    pub fn finish(mut self) -> io::Result<W> {
        self.begin()?;
        match self.state {
            State::Failed(error) => return Err(error),
            State::Full(_) => self.out.write_all(&self.ending)?,
            State::New | State::Open => self.format.end(&mut self.out)?,
        }
        self.out.flush().map(|()| self.out)
    }

    fn begin(&mut self) -> io::Result<()> {
        if let State::New = self.state {
            self.state = State::Open;
            self.format.begin(&self.selection, &mut self.draft)?;
            self.send_draft()?;
        }
        Ok(())
    }

    fn send_draft(&mut self) -> io::Result<()> {
        self.room = self.room.saturating_sub(self.draft.len() as u64);
        self.out.write_all(&self.draft).map(|()| self.draft.clear())
    }

    fn write(&mut self, tick: Tick) -> io::Result<()> {
        self.begin()?;
        if let Some(code) = &mut self.selection.code {
            code.follow(&tick);
        }
        let record = Record { tick, events: &self.events, selection: &self.selection, turns: &self.turns };
        if !self.selection.cycles.contains(&tick.cycle) {
            self.format.follow(&record);
            return Ok(());
        }

        let is_tight = self.room < AMPLE;
        if is_tight {
            self.ending.clear();
            self.format.end(&mut self.ending)?;
        }
        self.format.follow(&record);
        self.format.cycle(&record, &mut self.draft)?;
        let length = self.draft.len();
        if is_tight {
            self.format.end(&mut self.draft)?;
            if self.draft.len() as u64 > self.room {
                self.state = State::Full(tick.cycle);
                return Ok(());
            }
            self.draft.truncate(length);
        }
        self.is_empty = self.is_empty && length == 0 && !record.is_selected();
        self.send_draft()
    }

    fn is_taking(&self) -> bool {
        matches!(self.state, State::New | State::Open)
    }
}

impl<F: Format, W: Write> Probe for Tracer<F, W> {
    fn event(&mut self, event: Event) {
        self.events.push(event);
    }

    fn worked(&mut self, control: Control, contents: Contents) {
        self.format.datapath(control, contents);
    }

    fn turn(&mut self, age: usize) {
        self.turns.push(Turn { age: age as u64, first: self.events.len() });
    }

    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        if self.is_taking()
            && let Err(error) = self.write(tick)
        {
            self.state = State::Failed(error);
        }
        self.events.clear();
        self.turns.clear();
        let goes_on = self.is_taking() && tick.cycle + 1 < self.selection.cycles.end;
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}
