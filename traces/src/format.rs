//! What a format is given, and what it must do.

use std::io::{self, Write};

use vpiac_sim::probe::{Contents, Control, Event, Tick};

use crate::Selection;

/// A way to write cycles. After any cycle, what it has written and its [`end`](Self::end) make a whole file.
pub trait Format {
    /// Writes what comes before the first cycle. It is called once, even if no cycle follows.
    fn begin(&mut self, _selection: &Selection, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    /// Sees the coprocessor's datapath in each cycle in which that works, before the cycle is [followed](Self::follow).
    fn datapath(&mut self, _control: Control, _contents: Contents) {}

    /// Sees every cycle of the run, from the first. One that is in the window comes here first.
    fn follow(&mut self, _record: &Record) {}

    /// Writes what is selected of one cycle, which may be nothing. Every cycle of the window comes, in order.
    fn cycle(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()>;

    /// Writes what would close the file now. More cycles may still come, since this is also how it is measured.
    fn end(&self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

impl<F: Format + ?Sized> Format for Box<F> {
    fn begin(&mut self, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
        (**self).begin(selection, out)
    }

    fn datapath(&mut self, control: Control, contents: Contents) {
        (**self).datapath(control, contents);
    }

    fn follow(&mut self, record: &Record) {
        (**self).follow(record);
    }

    fn cycle(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        (**self).cycle(record, out)
    }

    fn end(&self, out: &mut dyn Write) -> io::Result<()> {
        (**self).end(out)
    }
}

/// One cycle, whole.
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    /// What the host did.
    pub tick: Tick,
    /// What the units did, whether or not they are selected.
    pub events: &'a [Event],
    /// What the trace keeps to.
    pub selection: &'a Selection,
    pub(crate) turns: &'a [Turn],
}

/// From its `first` event on, a cycle works for the instruction of this `age`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub age: u64,
    pub first: usize,
}

impl Record<'_> {
    /// Whether the cycle is charged to selected code.
    pub fn is_in_code(&self) -> bool {
        self.selection.code.as_ref().is_none_or(|code| code.is_charged(&self.tick))
    }

    /// Whether it is, and something selected acts in it. The host acts in every cycle.
    pub fn is_selected(&self) -> bool {
        self.is_in_code() && (self.selection.units.has_host() || self.selected_events().next().is_some())
    }

    /// The events of the selected units.
    pub fn selected_events(&self) -> impl Iterator<Item = &Event> {
        self.events.iter().filter(|event| self.selection.units.has(event.unit()))
    }

    /// Those of them that work for the instruction in flight that was issued `age` cycles ago.
    pub(crate) fn selected_events_for(&self, age: u64) -> impl Iterator<Item = &Event> {
        let is_its =
            move |n| self.turns.iter().rfind(|turn| turn.first <= n).is_none_or(|turn| turn.age == age);
        let events = self.events.iter().enumerate().filter(move |&(n, _)| is_its(n));
        events.map(|(_, event)| event).filter(|event| self.selection.units.has(event.unit()))
    }
}
