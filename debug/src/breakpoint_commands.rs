//! Setting, changing and listing breakpoints.

use vpiac_sim::Cycle;

use crate::Checked;
use crate::breakpoint::{Breakpoint, Trigger};
use crate::command::{count, split_word};
use crate::context::register;
use crate::expression::{Expression, Unknown};
use crate::session::Session;
use crate::value::Value;
use crate::watch::{Last, Sight, Watch};

/// What stands before the word `if`, and the text after it.
fn split_condition(text: &str) -> (&str, Option<&str>) {
    let is_word = |&(at, _): &(usize, &str)| {
        (at == 0 || text[..at].ends_with(char::is_whitespace))
            && !text[at + 2..].starts_with(|it: char| it.is_alphanumeric() || matches!(it, '_' | '.'))
    };
    text.match_indices("if")
        .find(is_word)
        .map_or((text, None), |(at, _)| (text[..at].trim(), Some(&text[at + 2..])))
}

impl Session<'_> {
    pub(crate) fn set_break(&mut self, text: &str, is_temporary: bool) -> Checked {
        let (place, condition) = split_condition(text);
        let condition = condition.map(|text| self.parse(text)).transpose()?;
        let cycle = place
            .strip_prefix('@')
            .or(Some(split_word(place)).filter(|it| it.0 == "cycle" && !it.1.is_empty()).map(|it| it.1));
        let trigger = match (place, cycle, condition.clone()) {
            ("", _, Some(condition)) => return self.add_watch(condition, true, None, is_temporary),
            ("", ..) => Trigger::Instructions(
                self.map
                    .resolve(&format!("*{}", self.frame().pc), 0)
                    .or(Err("the run is past its last instruction"))?,
            ),
            (_, Some(cycle), _) => Trigger::Cycle(Cycle(count(cycle)?)),
            _ => Trigger::Instructions(self.map.resolve(place, self.source())?),
        };
        condition.iter().try_for_each(|condition| self.check_scope(condition, &trigger))?;
        self.add(trigger, condition, is_temporary);
        Ok(())
    }

    /// At some place of the breakpoint's, all the condition's names must mean something.
    fn check_scope(&self, condition: &Expression, trigger: &Trigger) -> Checked {
        let (Trigger::Instructions(pcs), Some(symbols)) = (trigger, self.map.symbols) else { return Ok(()) };
        let is_variable = |name: &str| symbols.variables().iter().any(|it| it.name == name);
        let missing = |&pc: &u32| {
            let mut names = condition.names().0.into_iter();
            names.find(|name| {
                is_variable(name) && self.map.variable(name, pc).is_none() && !self.map.is_built_in(pc)
            })
        };
        match pcs.iter().map(missing).collect::<Option<Vec<_>>>() {
            Some(names) => {
                Err(format!("`{}` is not in scope before {}", names[0], self.map.position(pcs[0])))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn set_watch(&mut self, text: &str) -> Checked {
        let (expression, condition) = split_condition(text);
        let (expression, condition) =
            (self.parse(expression)?, condition.map(|text| self.parse(text)).transpose()?);
        self.add_watch(expression, false, condition, false)
    }

    fn add_watch(
        &mut self,
        expression: Expression,
        is_condition: bool,
        condition: Option<Expression>,
        is_temporary: bool,
    ) -> Checked {
        let ((names, machine_names), frame) = (expression.names(), self.own_frame());
        let is_variable =
            |name: &&str| self.map.data_names().any(|it| it == *name) || register(name).is_none();
        let variables: Vec<_> = names.iter().copied().filter(is_variable).collect();
        let is_fine = self.map.symbols.is_none()
            || variables.is_empty()
            || variables.len() < names.len()
            || machine_names.iter().any(|it| register(it).is_some());
        let in_scope: Option<Vec<_>> =
            variables.iter().map(|name| self.map.variable(name, frame.pc)).collect();
        let sight = match self.map.symbols.zip(in_scope) {
            Some((symbols, found)) if found.iter().all(|&it| symbols.variables()[it].is_global) => {
                Sight::Globals
            }
            Some((symbols, _)) => symbols.function_at(frame.pc).map_or(Sight::Innermost, |function| {
                let calls = self.timeline.calls();
                let call = calls.iter().nth(frame.level).map(|call| call.number);
                Sight::Frame { function, depth: calls.depth() - frame.level, call }
            }),
            None => Sight::Innermost,
        };
        let mut watch = Watch { expression, is_condition, sight, is_fine, last: Last::Nothing };
        if let Err(Unknown::Wrong(cause)) =
            self.look(|context| watch.value(context.ok_or(Unknown::UNFINISHED)?))
        {
            return Err(cause);
        }
        self.look(|context| watch.rebase(context));
        let holds = matches!(watch.last, Last::Value(Value::Truth(true), _));
        self.add(Trigger::Watch(Box::new(watch)), condition, is_temporary);
        if holds && is_condition {
            say!(self.out, "It holds already, so it must first turn false.");
        }
        Ok(())
    }

    fn add(&mut self, trigger: Trigger, condition: Option<Expression>, is_temporary: bool) {
        self.breakpoints_made += 1;
        let number = self.breakpoints_made;
        let breakpoint =
            Breakpoint { number, trigger, condition, is_enabled: true, is_temporary, hits: 0, ignored: 0 };
        say!(self.out, "{}", self.describe(&breakpoint));
        self.breakpoints.push(breakpoint);
    }

    fn describe(&self, breakpoint: &Breakpoint) -> String {
        let trigger = match &breakpoint.trigger {
            Trigger::Instructions(pcs) => {
                let mut positions: Vec<_> = pcs.iter().map(|&pc| self.map.position(pc)).collect();
                positions.dedup();
                format!("at {}", positions.join(" and "))
            }
            Trigger::Cycle(cycle) => format!("at cycle {cycle}"),
            Trigger::Watch(watch) => {
                let frame = match (watch.sight, self.map.symbols) {
                    (Sight::Frame { function, call: Some(_), .. }, Some(symbols)) => {
                        format!(", in one call of {}", symbols.functions()[function].name)
                    }
                    _ => String::new(),
                };
                format!("{} {}{frame}", if watch.is_condition { "when" } else { "on" }, watch.expression.text)
            }
        };
        let condition = breakpoint.condition.as_ref().map_or(String::new(), |it| format!(" if {}", it.text));
        format!("{} {} {trigger}{condition}", breakpoint.noun(), breakpoint.number)
    }

    fn index_of(&self, number: &str) -> Checked<usize> {
        let index = self.breakpoints.iter().position(|it| Ok(it.number) == number.parse());
        index.ok_or_else(|| {
            if number.is_empty() {
                "give a breakpoint's number".into()
            } else {
                format!("there is no breakpoint {number}")
            }
        })
    }

    /// The numbers that a list such as `1 3-5` names; all, if it is empty.
    fn chosen(&self, text: &str) -> Checked<Vec<u32>> {
        let numbers = || self.breakpoints.iter().map(|it| it.number);
        let mut chosen = if text.is_empty() { numbers().collect() } else { Vec::new() };
        for word in text.split([' ', ',']).filter(|word| !word.is_empty()) {
            match word.split_once('-') {
                Some((first, last)) => {
                    let range = count(first)?..=count(last)?;
                    chosen.extend(numbers().filter(|&number| range.contains(&number.into())));
                }
                None => chosen.push(self.breakpoints[self.index_of(word)?].number),
            }
        }
        Ok(chosen)
    }

    pub(crate) fn delete(&mut self, text: &str) -> Checked {
        let chosen = self.chosen(text)?;
        self.breakpoints.retain(|it| !chosen.contains(&it.number));
        Ok(())
    }

    pub(crate) fn clear(&mut self, text: &str) -> Checked {
        let pcs =
            if text.is_empty() { vec![self.frame().pc] } else { self.map.resolve(text, self.source())? };
        let before = self.breakpoints.len();
        self.breakpoints.retain(
            |it| !matches!(&it.trigger, Trigger::Instructions(own) if own.iter().any(|pc| pcs.contains(pc))),
        );
        if self.breakpoints.len() < before {
            Ok(())
        } else {
            Err(format!("there is no breakpoint at {}", self.map.position(pcs[0])))
        }
    }

    pub(crate) fn enable(&mut self, text: &str, is_enabled: bool) -> Checked {
        let chosen = self.chosen(text)?;
        self.breakpoints
            .iter_mut()
            .filter(|it| chosen.contains(&it.number))
            .for_each(|it| it.is_enabled = is_enabled);
        self.rebase_watches();
        Ok(())
    }

    pub(crate) fn set_condition(&mut self, text: &str) -> Checked {
        let (number, text) = split_word(text);
        let (index, condition) =
            (self.index_of(number)?, (!text.is_empty()).then(|| self.parse(text)).transpose()?);
        condition
            .iter()
            .try_for_each(|condition| self.check_scope(condition, &self.breakpoints[index].trigger))?;
        self.breakpoints[index].condition = condition;
        say!(self.out, "{}", self.describe(&self.breakpoints[index]));
        Ok(())
    }

    pub(crate) fn ignore(&mut self, text: &str) -> Checked {
        let (number, hits) = split_word(text);
        let index = self.index_of(number)?;
        self.breakpoints[index].ignored = count(hits)?;
        Ok(())
    }

    pub(crate) fn list_breakpoints(&mut self) -> Checked {
        if self.breakpoints.is_empty() {
            say!(self.out, "There are no breakpoints.");
        }
        for breakpoint in &self.breakpoints {
            let notes = [
                (!breakpoint.is_enabled).then(|| "; disabled".into()),
                (breakpoint.hits > 0).then(|| format!("; hits: {}", breakpoint.hits)),
                (breakpoint.ignored > 0).then(|| format!("; to ignore: {}", breakpoint.ignored)),
            ];
            say!(
                self.out,
                "{}{}",
                self.describe(breakpoint),
                notes.into_iter().flatten().collect::<String>()
            );
        }
        Ok(())
    }
}
