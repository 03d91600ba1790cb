//! Breakpoints, and whether one stops a run.

use vpiac_sim::Cycle;

use crate::context::Context;
use crate::expression::{Evaluated, Expression, Unknown};
use crate::map::{Map, Start};
use crate::value::Value;

/// A watched value may have so many entries.
const MOST_ENTRIES: u64 = 10_000;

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

pub struct Watch {
    pub expression: Expression,
    /// Whether it waits for the expression to come true, and not for any change.
    pub is_condition: bool,
    pub sight: Sight,
    /// Whether it is looked at before every instruction, and not just before statements.
    pub is_fine: bool,
    pub last: Last,
}

/// Which variables a watch's names mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sight {
    /// Whichever are in scope.
    Innermost,
    Globals,
    /// Those of this function, at this depth of calls.
    Frame(usize, usize),
}

pub enum Last {
    /// The run has been entered in its middle, so the next value may not be a new one.
    Unseen,
    /// It has had none.
    Nothing,
    /// With the instruction before which it was last seen.
    Value(Value, u32),
}

/// A breakpoint's reason to stop.
pub struct Hit {
    pub number: u32,
    /// A watch's old value and where that was last seen, and its new one.
    pub change: Option<(Option<(Value, u32)>, Value)>,
    /// Why its condition has no value.
    pub trouble: Option<Unknown>,
}

impl Watch {
    fn looks_at(&self, map: &Map, pc: u32, depth: usize) -> bool {
        (self.is_fine || map.start(pc) > Start::Nothing) && self.has_sight(map, pc, depth)
    }

    fn has_sight(&self, map: &Map, pc: u32, depth: usize) -> bool {
        match self.sight {
            Sight::Frame(function, at) => {
                at == depth && map.symbols.is_some_and(|it| it.function_at(pc) == Some(function))
            }
            _ => true,
        }
    }

    pub fn value(&self, context: &Context) -> Evaluated {
        let level = match self.sight {
            Sight::Frame(_, depth) => context.calls.depth().checked_sub(depth),
            _ => Some(0),
        };
        let context =
            Context { level: level.unwrap_or(0), is_global: self.sight == Sight::Globals, ..*context };
        if !context
            .frame()
            .is_some_and(|it| self.has_sight(context.map, it.pc, context.calls.depth() - it.level))
            && matches!(self.sight, Sight::Frame(..))
        {
            return Err(Unknown::Absent("its frame is not on the stack"));
        } else if self.is_condition {
            return self.expression.holds(&context).map(Value::Truth);
        }
        match context.read(self.expression.evaluate(&context)?, &mut { MOST_ENTRIES })? {
            value if value.is_abridged() => Err(Unknown::Wrong(format!(
                "a watch takes {MOST_ENTRIES} entries; watch a row, or `wid` or `mag`"
            ))),
            value => Ok(value),
        }
    }

    /// Takes the value of the moment for the one that it has had.
    pub fn rebase(&mut self, context: Option<&Context>) {
        let value = context.and_then(|context| Some((self.value(context).ok()?, context.pc)));
        self.last = value.map_or(Last::Nothing, |(value, pc)| Last::Value(value, pc));
    }

    /// Where it has no value it keeps the last. An error is told once, until it has had a value again.
    fn hit(&mut self, number: u32, context: &Context) -> Option<Hit> {
        let new = match self.value(context) {
            Ok(new) => new,
            Err(trouble @ Unknown::Wrong(_)) => {
                let is_news = !matches!(std::mem::replace(&mut self.last, Last::Unseen), Last::Unseen);
                return is_news.then_some(Hit { number, change: None, trouble: Some(trouble) });
            }
            Err(_) => return None,
        };
        let is_false = new == Value::Truth(false);
        let old = match std::mem::replace(&mut self.last, Last::Value(new.clone(), context.pc)) {
            Last::Value(old, pc) if !old.is_same(&new) && !(self.is_condition && is_false) => Some((old, pc)),
            Last::Nothing if !is_false => None,
            _ => return None,
        };
        Some(Hit { number, change: Some((old, new)), trouble: None })
    }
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
    pub fn concerns(&self, map: &Map, pc: u32, depth: usize) -> bool {
        self.is_enabled
            && match &self.trigger {
                Trigger::Instructions(pcs) => pcs.contains(&pc),
                Trigger::Cycle(_) => false,
                Trigger::Watch(watch) => watch.looks_at(map, pc, depth),
            }
    }

    pub fn needs_values(&self) -> bool {
        self.condition.is_some() || matches!(self.trigger, Trigger::Watch(_))
    }

    /// A condition that has no value stops the run, since it might have held. But where a line has several starts,
    /// those at which a name is out of scope are passed.
    pub fn hit(&mut self, context: Option<&Context>) -> Option<Hit> {
        let number = self.number;
        let hit = match self.watch() {
            Some(watch) => watch.hit(number, context?)?,
            None => Hit { number, change: None, trouble: None },
        };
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
