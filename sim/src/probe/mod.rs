//! Observers. They watch each tick, and cannot change it.

mod callers;
mod event;
mod statistics;
mod tick;

use std::ops::ControlFlow;

pub use callers::Callers;
pub use event::{Event, Unit, Wide};
pub use statistics::Statistics;
pub use tick::{HostEffect, Stall, Tick};

pub use crate::datapath::{Contents, Control, Field};

/// An observer of a run. The simulators are generic over it, so `()` costs nothing.
pub trait Probe {
    /// A unit acts in the current cycle. Reads come before the shifts that they feed, and writes last.
    #[inline(always)]
    fn event(&mut self, _event: Event) {}

    /// The coprocessor's datapath is about to work. It is not called while the datapath is idle or held.
    #[inline(always)]
    fn control(&mut self, _control: Control<'_>) {}

    /// The datapath has done what [`control`](Self::control) announced.
    #[inline(always)]
    fn worked(&mut self, _control: Control<'_>, _contents: Contents<'_>) {}

    /// The events that follow in this cycle belong to the instruction that was issued `age` cycles ago. A pipeline
    /// says this in every cycle for each instruction in it. The coprocessor has one at a time, and never does.
    #[inline(always)]
    fn turn(&mut self, _age: usize) {}

    /// Every cycle from this one until the next call has the same [`Tick`], but for its number. A probe that
    /// only counts can do so here, once for a long stall.
    #[inline(always)]
    fn stretch(&mut self, _first: Tick) {}

    /// Whether it wants [`host`](Self::host). Unless it does, the effects are not worked out.
    #[inline(always)]
    fn follows_host(&self) -> bool {
        false
    }

    /// The instruction that the host issues in the current cycle has an effect. This follows its
    /// [`stretch`](Self::stretch).
    #[inline(always)]
    fn host(&mut self, _effect: HostEffect) {}

    /// The current cycle is complete. Breaking ends the run with [`End::Stopped`](crate::End::Stopped).
    #[inline(always)]
    fn tick(&mut self, _tick: Tick) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl Probe for () {}

impl<P: Probe + ?Sized> Probe for &mut P {
    #[inline(always)]
    fn event(&mut self, event: Event) {
        (**self).event(event);
    }

    #[inline(always)]
    fn turn(&mut self, age: usize) {
        (**self).turn(age);
    }

    #[inline(always)]
    fn control(&mut self, control: Control<'_>) {
        (**self).control(control);
    }

    #[inline(always)]
    fn worked(&mut self, control: Control<'_>, contents: Contents<'_>) {
        (**self).worked(control, contents);
    }

    #[inline(always)]
    fn stretch(&mut self, first: Tick) {
        (**self).stretch(first);
    }

    #[inline(always)]
    fn follows_host(&self) -> bool {
        (**self).follows_host()
    }

    #[inline(always)]
    fn host(&mut self, effect: HostEffect) {
        (**self).host(effect);
    }

    #[inline(always)]
    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        (**self).tick(tick)
    }
}

/// Both watch, and either may stop the run.
impl<A: Probe, B: Probe> Probe for (A, B) {
    #[inline(always)]
    fn event(&mut self, event: Event) {
        self.0.event(event);
        self.1.event(event);
    }

    #[inline(always)]
    fn control(&mut self, control: Control<'_>) {
        self.0.control(control);
        self.1.control(control);
    }

    #[inline(always)]
    fn worked(&mut self, control: Control<'_>, contents: Contents<'_>) {
        self.0.worked(control, contents);
        self.1.worked(control, contents);
    }

    #[inline(always)]
    fn turn(&mut self, age: usize) {
        self.0.turn(age);
        self.1.turn(age);
    }

    #[inline(always)]
    fn stretch(&mut self, first: Tick) {
        self.0.stretch(first);
        self.1.stretch(first);
    }

    #[inline(always)]
    fn follows_host(&self) -> bool {
        self.0.follows_host() || self.1.follows_host()
    }

    #[inline(always)]
    fn host(&mut self, effect: HostEffect) {
        self.0.host(effect);
        self.1.host(effect);
    }

    #[inline(always)]
    fn tick(&mut self, tick: Tick) -> ControlFlow<()> {
        let (first, second) = (self.0.tick(tick), self.1.tick(tick));
        first?;
        second
    }
}
