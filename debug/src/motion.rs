//! The commands that move through a run, and what they say when they stop.

use vpiac_sim::replay::Halt;
use vpiac_sim::{Cycle, End};

use crate::Checked;
use crate::breakpoint::Hit;
use crate::command::count;
use crate::map::Start;
use crate::search::{Goal, Stop};
use crate::session::Session;
use crate::watch::News;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forwards,
    Backwards,
}

/// How far one step goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// To a breakpoint.
    Free,
    /// To where something starts, inside calls too.
    Into(Start),
    Over(Start),
}

fn times(text: &str) -> Checked<u64> {
    if text.is_empty() {
        Ok(1)
    } else {
        count(text).and_then(|n| if n > 0 { Ok(n) } else { Err("the count must be at least 1".into()) })
    }
}

impl Session<'_> {
    fn depth(&self) -> usize {
        self.timeline.calls().depth() - self.level
    }

    fn check_room(&self, direction: Direction) -> Checked {
        match (direction, self.timeline.outcome()) {
            (Direction::Forwards, Some(_)) => {
                Err("the run has ended; go back with a `reverse-` command, `goto` or `run`".into())
            }
            (Direction::Backwards, None) if self.timeline.now() == Cycle(0) => {
                Err("the run is at its start".into())
            }
            _ => Ok(()),
        }
    }

    fn search(&mut self, goal: Goal, direction: Direction) -> Stop {
        self.level = 0;
        // A breakpoint on the very first instruction has not been stopped at yet.
        let is_starting = std::mem::take(&mut self.is_fresh) && matches!(goal, Goal::Nowhere);
        match direction {
            Direction::Forwards => self.search_forwards(goal, is_starting),
            Direction::Backwards => self.search_backwards(&goal),
        }
    }

    pub(crate) fn go(&mut self, stride: Stride, direction: Direction, text: &str) -> Checked {
        let mut remaining = times(text)?;
        self.check_room(direction)?;
        loop {
            let goal = match stride {
                Stride::Free => Goal::Nowhere,
                Stride::Into(start) => Goal::Step(start),
                Stride::Over(start) => Goal::Next(start, self.depth()),
            };
            let stop = self.search(goal, direction);
            remaining -= 1;
            if remaining == 0 || stop.halt != Halt::Found || stride != Stride::Free && !stop.hits.is_empty() {
                self.report(
                    stop,
                    direction,
                    matches!(stride, Stride::Into(Start::Nothing) | Stride::Over(Start::Nothing)),
                );
                return Ok(());
            }
        }
    }

    /// Goes to cycle 0, and on to a goal if there is one.
    pub(crate) fn restart(&mut self, goal: Option<Goal>) -> Checked {
        self.timeline.seek(Cycle(0));
        (self.level, self.is_fresh) = (0, false);
        self.rebase_watches();
        let shows_instruction = goal.is_none();
        let stop = goal
            .map_or(Stop { halt: Halt::Found, hits: Vec::new() }, |goal| self.search_forwards(goal, true));
        self.report(stop, Direction::Forwards, shows_instruction);
        Ok(())
    }

    pub(crate) fn start(&mut self) -> Checked {
        let main = self.map.symbols.map(|_| self.map.resolve("main", 0)).transpose()?;
        self.restart(Some(main.map_or(Goal::Step(Start::Line), |pcs| Goal::Reach(pcs, 0))))
    }

    pub(crate) fn advance(&mut self, text: &str) -> Checked {
        let goal = match text {
            "" => Goal::Beyond(self.frame().pc, self.depth()),
            _ => Goal::Reach(self.map.resolve(text, self.source())?, self.depth()),
        };
        self.check_room(Direction::Forwards)?;
        let stop = self.search(goal, Direction::Forwards);
        self.report(stop, Direction::Forwards, false);
        Ok(())
    }

    pub(crate) fn finish(&mut self, direction: Direction) -> Checked {
        let (depth, pc) = (self.depth(), self.frame().pc);
        if depth == 0 {
            return Err("this is the outermost frame, which no call made".into());
        }
        self.check_room(direction)?;
        let stop = self.search(Goal::Out(depth), direction);
        let has_returned =
            direction == Direction::Forwards && stop.halt == Halt::Found && self.depth() < depth;
        self.report(stop, direction, false);
        let function =
            self.map.symbols.and_then(|symbols| Some(&symbols.functions()[symbols.function_at(pc)?]));
        if let Some((storage, format)) =
            function.filter(|_| has_returned).and_then(|it| it.returned().zip(it.result))
            && let Ok(value) = self.value(|context| context.stored(&storage, format, 0))
        {
            let text = self.remember(value, self.style);
            say!(self.out, "It returned {text}");
        }
        Ok(())
    }

    pub(crate) fn step_cycles(&mut self, direction: Direction, text: &str) -> Checked {
        let (now, cycles) = (self.timeline.now().0, times(text)?);
        self.check_room(direction)?;
        self.go_to(Cycle(if direction == Direction::Forwards {
            now.saturating_add(cycles)
        } else {
            now.saturating_sub(cycles)
        }))
    }

    pub(crate) fn goto(&mut self, text: &str) -> Checked {
        self.go_to(match text {
            "start" | "begin" => Cycle(0),
            "end" => Cycle::NEVER,
            _ => Cycle(count(text)?),
        })
    }

    /// No breakpoint stops it.
    fn go_to(&mut self, cycle: Cycle) -> Checked {
        (self.level, self.is_fresh) = (0, false);
        let (mut halt, from) = (Halt::Reached, self.timeline.now());
        if cycle <= from {
            self.timeline.seek(cycle);
        } else {
            halt = self.timeline.scan(cycle, &mut |_| false);
        }
        self.rebase_watches();
        // A run may end without another cycle.
        let is_stuck = cycle > from && self.timeline.now() == from;
        if halt != Halt::Interrupted && !is_stuck && cycle != Cycle::NEVER && self.timeline.now() > Cycle(0) {
            self.show_units()?;
        }
        self.report(Stop { halt, hits: Vec::new() }, Direction::Forwards, true);
        Ok(())
    }

    fn report(&mut self, Stop { halt, hits }: Stop, direction: Direction, shows_instruction: bool) {
        hits.iter().for_each(|hit| self.report_hit(hit));
        self.breakpoints.retain(|it| !(it.is_temporary && hits.iter().any(|hit| hit.number == it.number)));
        match halt {
            Halt::Interrupted => say!(self.out, "Interrupted."),
            Halt::Ended if direction == Direction::Backwards => say!(self.out, "The run is at its start."),
            _ => {}
        }
        self.listed = None;
        if self.show_end() {
            self.show_frame(shows_instruction);
        }
        self.show_displays();
    }

    /// Says how the run has ended, if it has. False if there is no more to say of where.
    pub(crate) fn show_end(&mut self) -> bool {
        let Some(outcome) = self.timeline.outcome() else { return true };
        match outcome.end {
            End::Exit(status) => say!(
                self.out,
                "The program has exited with status {status}, after {} cycles.",
                outcome.cycles
            ),
            End::Trap { ref fault, .. } => say!(self.out, "Trap: {fault}"),
            End::CycleLimit { .. } => {
                say!(self.out, "Stopped at the limit of {} cycles (--max-cycles).", outcome.cycles)
            }
            End::Stopped => say!(self.out, "Stopped, since the program's output is closed."),
        }
        !matches!(outcome.end, End::Exit(_))
    }

    fn report_hit(&mut self, hit: &Hit) {
        let Some(breakpoint) = self.breakpoints.iter_mut().find(|it| it.number == hit.number) else { return };
        let name = format!("{} {}", breakpoint.noun(), hit.number);
        match (breakpoint.watch(), &hit.news) {
            (_, Some(News::Trouble(trouble))) => say!(self.out, "{name} cannot be tested: {trouble}"),
            (Some(watch), Some(News::Change { old, new })) => {
                let since = old.as_ref().map_or(String::new(), |(_, look)| {
                    let has_returned = self.timeline.calls().depth() < look.depth;
                    let caller = if has_returned { " or in the statement that called it" } else { "" };
                    format!(", after {}{caller}", self.map.position(look.pc))
                });
                if watch.is_condition {
                    say!(self.out, "{name}: {} has come true{since}", watch.expression.text);
                } else {
                    say!(self.out, "{name}: {} has changed{since}", watch.expression.text);
                    old.iter().for_each(|(old, _)| say!(self.out, "Old value = {}", old.render(self.style)));
                    say!(self.out, "New value = {}", new.render(self.style));
                }
            }
            _ if hit.trouble.is_none() => self.out += &format!("{name}, "),
            _ => {}
        }
        hit.trouble.iter().for_each(|trouble| say!(self.out, "{name} cannot be tested: {trouble}"));
    }
}
