//! An expression that is looked at as a run goes, and whether it has changed.

use vpiac_sim::replay::Calls;

use crate::context::Context;
use crate::expression::{Evaluated, Expression, Unknown};
use crate::map::{Map, Start};
use crate::value::Value;

/// A watched value may have so many entries.
const MOST_ENTRIES: u64 = 10_000;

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
    /// Those of the frame at this depth, which the call of this number made. No call made `main`'s.
    Frame {
        function: usize,
        depth: usize,
        call: Option<u64>,
    },
}

pub enum Last {
    /// The run has been entered in its middle, so the next value may not be a new one.
    Unseen,
    /// It has had none.
    Nothing,
    Value(Value, Look),
}

/// Where a watch was last looked at, whether or not it had a value there.
#[derive(Clone, Copy)]
pub struct Look {
    pub pc: u32,
    pub depth: usize,
}

/// What a look has found.
pub enum News {
    Change { old: Option<(Box<Value>, Look)>, new: Value },
    Trouble(Unknown),
}

impl Look {
    fn of(context: &Context) -> Self {
        Self { pc: context.pc, depth: context.calls.depth() }
    }
}

impl Watch {
    /// It is looked at in its frame's callees too, since they may have references to its variables.
    pub fn looks_at(&self, map: &Map, pc: u32, calls: &Calls) -> bool {
        (self.is_fine || map.start(pc) > Start::Nothing) && self.level(calls).is_some()
    }

    /// That of its frame, if it is on the stack.
    pub fn level(&self, calls: &Calls) -> Option<usize> {
        let Sight::Frame { depth, call, .. } = self.sight else { return Some(0) };
        let level = calls.depth().checked_sub(depth)?;
        (call.is_none() || calls.iter().nth(level).map(|it| it.number) == call).then_some(level)
    }

    /// The same moment, seen from its frame.
    pub fn view<'c, 'a>(&self, context: &Context<'c, 'a>) -> Evaluated<Context<'c, 'a>> {
        let level = self.level(context.calls).ok_or(Unknown::Absent("its frame is not on the stack"))?;
        Ok(Context { level, ..*context })
    }

    pub fn value(&self, context: &Context) -> Evaluated {
        let context = Context { is_global: self.sight == Sight::Globals, ..self.view(context)? };
        if self.is_condition {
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
        let value = context.and_then(|context| Some((self.value(context).ok()?, Look::of(context))));
        self.last = value.map_or(Last::Nothing, |(value, look)| Last::Value(value, look));
    }

    /// Where it has no value it keeps the last. An error is told once, until it has had a value again.
    pub fn look(&mut self, context: &Context) -> Option<News> {
        let new = match self.value(context) {
            Ok(new) => new,
            Err(trouble @ Unknown::Wrong(_)) => {
                let is_news = !matches!(std::mem::replace(&mut self.last, Last::Unseen), Last::Unseen);
                return is_news.then_some(News::Trouble(trouble));
            }
            Err(_) => {
                if let Last::Value(_, look) = &mut self.last {
                    *look = Look::of(context);
                }
                return None;
            }
        };
        let is_false = new == Value::Truth(false);
        let old = match std::mem::replace(&mut self.last, Last::Value(new.clone(), Look::of(context))) {
            Last::Value(..) if self.is_condition && is_false => return None,
            Last::Value(old, look) if !old.is_same(&new) => Some((Box::new(old), look)),
            Last::Nothing if !is_false => None,
            _ => return None,
        };
        Some(News::Change { old, new })
    }
}
