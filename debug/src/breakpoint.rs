//! Breakpoints, and whether one stops a run.

use vpiac_sim::Cycle;
use vpiac_sim::replay::Calls;

use crate::context::Context;
use crate::expression::{Expression, Unknown};
use crate::map::Map;
use crate::watch::{News, Watch};

pub struct Breakpoint {
    pub number: u32,
    pub trigger: Trigger,
    pub condition: Option<Expression>,
    pub is_enabled: bool,
    pub is_temporary: bool,
    pub hits: u64,
    /// Hits that will be passed over, going forwards.
    pub ignored: u64,
}

pub enum Trigger {
    Instructions(Vec<u32>),
    Cycle(Cycle),
    Watch(Box<Watch>),
}

/// A breakpoint's reason to stop.
pub struct Hit {
    pub number: u32,
    /// A watch's change, or why it has no value.
    pub news: Option<News>,
    /// Why its condition has no value.
    pub trouble: Option<Unknown>,
}

impl Breakpoint {
    pub fn watch(&mut self) -> Option<&mut Watch> {
        if let Trigger::Watch(watch) = &mut self.trigger { Some(watch) } else { None }
    }

    pub fn noun(&self) -> &'static str {
        match &self.trigger {
            Trigger::Watch(watch) if !watch.is_condition => "Watchpoint",
            _ if self.is_temporary => "Temporary breakpoint",
            _ => "Breakpoint",
        }
    }

    /// Whether it is to be [tried](Self::hit) before an instruction.
    pub fn concerns(&self, map: &Map, pc: u32, calls: &Calls) -> bool {
        self.is_enabled
            && match &self.trigger {
                Trigger::Instructions(pcs) => pcs.contains(&pc),
                Trigger::Cycle(_) => false,
                Trigger::Watch(watch) => watch.looks_at(map, pc, calls),
            }
    }

    pub fn needs_values(&self) -> bool {
        self.condition.is_some() || matches!(self.trigger, Trigger::Watch(_))
    }

    /// A condition that has no value stops the run, since it might have held. But where a line has several starts,
    /// those at which a name is out of scope are passed.
    pub fn hit(&mut self, context: Option<&Context>) -> Option<Hit> {
        let (news, context) = match self.watch() {
            Some(watch) => (Some(watch.look(context?)?), watch.view(context?).ok()),
            None => (None, context.copied()),
        };
        let (hit, context) = (Hit { number: self.number, news, trouble: None }, context.as_ref());
        let holds =
            self.condition.as_ref().map(|condition| condition.holds(context.ok_or(Unknown::UNFINISHED)?));
        match holds {
            None | Some(Ok(true)) => Some(hit),
            Some(Ok(false)) => None,
            Some(Err(Unknown::OutOfScope(_))) if !matches!(self.trigger, Trigger::Cycle(_)) => None,
            Some(Err(trouble)) => Some(Hit { trouble: Some(trouble), ..hit }),
        }
    }
}
