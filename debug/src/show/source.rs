//! Where a run is: lines, instructions and frames.

use std::ops::Range;

use vpiac_isa::program::Place;

use super::values::text_of;
use crate::Checked;
use crate::command::count;
use crate::context::{Context, Frame, frames};
use crate::expression::Unknown;
use crate::map::Start;
use crate::session::Session;
use crate::value::Style;

/// Lines of a listing.
const PAGE: u32 = 10;
/// Frames of a backtrace, unless more are asked for.
const FRAMES: u64 = 50;
/// Digits of an argument in it.
const BRIEF_DIGITS: u32 = 6;

impl Session<'_> {
    fn heading(&self, frame: Frame, arguments: &str) -> String {
        let routine = self
            .map
            .routine(frame.pc, frame.caller)
            .map_or(String::new(), |name| format!("{name}{arguments} at "));
        format!("{routine}{}", self.map.position(frame.pc))
    }

    /// The selected frame's line; and its instruction, if that is asked for or is inside a statement.
    pub(crate) fn show_frame(&mut self, shows_instruction: bool) {
        let (frame, own) = (self.frame(), self.own_frame());
        say!(self.out, "{}, cycle {}", self.heading(frame, ""), self.timeline.now());
        let place = self.map.place(frame.pc);
        place.inspect(|&place| say!(self.out, "{}", self.map.quote(place)));
        let is_inside = self.map.start(frame.pc) == Start::Nothing
            && frame.level == 0
            && self.timeline.outcome().is_none();
        if place.is_none()
            || self.map.symbols.is_some()
                && !self.map.is_built_in(frame.pc)
                && (shows_instruction || is_inside)
        {
            self.show_instructions(frame.pc..frame.pc + 1, false);
        }
        if own.level != frame.level {
            say!(self.out, "called from {}", self.heading(own, ""));
            self.map.place(own.pc).inspect(|&place| say!(self.out, "{}", self.map.quote(place)));
        }
    }

    /// By its number, or so many frames `outwards` for each of a count.
    pub(crate) fn select_frame(&mut self, text: &str, outwards: Option<i128>) -> Checked {
        let (given, depth) =
            ((!text.is_empty()).then(|| count(text)).transpose()?, self.timeline.calls().depth());
        self.level = match (outwards, given) {
            (None, None) => self.level,
            (None, Some(level)) if level <= depth as u64 => level as usize,
            (None, Some(_)) => return Err(format!("the frames are 0 to {depth}")),
            (Some(1), _) if self.level == depth => return Err("this is the outermost frame".into()),
            (Some(-1), _) if self.level == 0 => return Err("this is the innermost frame".into()),
            (Some(sign), _) => {
                (self.level as i128 + sign * i128::from(given.unwrap_or(1))).clamp(0, depth as i128) as usize
            }
        };
        self.listed = None;
        self.out += &format!("#{:<2} ", self.level);
        self.show_frame(false);
        Ok(())
    }

    pub(crate) fn backtrace(&mut self, text: &str) -> Checked {
        let (calls, most) =
            (self.timeline.calls(), if text.is_empty() { FRAMES } else { count(text)? } as usize);
        let shown: Vec<_> = frames(self.timeline.pc(), &calls).take(most).collect();
        let style =
            Style { digits: Some(self.style.digits.unwrap_or(u32::MAX).min(BRIEF_DIGITS)), is_hex: false };
        let arguments: Vec<_> =
            self.look(|context| shown.iter().map(|frame| arguments(context, frame, style)).collect());
        for (&frame, arguments) in shown.iter().zip(arguments) {
            say!(self.out, "#{:<2} {}", frame.level, self.heading(frame, &arguments));
        }
        if shown.len() <= calls.depth() {
            say!(self.out, "... {} more; `backtrace N` shows N", calls.depth() + 1 - shown.len());
        }
        Ok(())
    }

    pub(crate) fn list(&mut self, text: &str) -> Checked {
        let around =
            |place: Place| (Place { line: place.line.saturating_sub(PAGE / 2).max(1), ..place }, None);
        let here = self.map.place(self.frame().pc).or(self.map.place(self.frame().pc.wrapping_sub(1)));
        let (first, last) = match (text, text.split_once(','), self.listed) {
            ("", _, Some((place, next))) => (Place { line: next, ..place }, None),
            ("-", _, Some((Place { line: 1, .. }, _))) => {
                return Err("the listing is at the start of the file".into());
            }
            ("-", _, Some((place, _))) => (
                Place { line: place.line.saturating_sub(PAGE).max(1), ..place },
                Some(u64::from(place.line) - 1),
            ),
            ("" | "-" | ".", ..) => around(here.ok_or("the program has no source here; try `disassemble`")?),
            (_, Some((first, last)), _) => (
                self.line_of(first.trim())?,
                Some(last.trim()).filter(|it| !it.is_empty()).map(count).transpose()?,
            ),
            _ => around(self.line_of(text)?),
        };
        let lines = self.map.lines[first.source as usize].len() as u64;
        let last = last.unwrap_or(u64::from(first.line + PAGE - 1)).min(lines) as u32;
        if last < first.line {
            return Err(format!(
                "there is nothing to list: {} has {lines} lines",
                self.map.program.sources[first.source as usize].name
            ));
        }
        for place in (first.line..=last).map(|line| Place { line, ..first }) {
            say!(
                self.out,
                "{} {}",
                if Some(place) == self.map.place(self.frame().pc) { "=>" } else { "  " },
                self.map.quote(place)
            );
        }
        self.listed = Some((first, last + 1));
        Ok(())
    }

    fn line_of(&self, text: &str) -> Checked<Place> {
        let of_code = || {
            self.map
                .place(self.map.resolve(text, self.source())?[0])
                .ok_or("the program has no source".to_owned())
        };
        self.map.line(text, self.source())?.map_or_else(of_code, Ok)
    }

    /// A function if it is named; a line's instructions; or else those around the frame's.
    pub(crate) fn disassemble(&mut self, text: &str) -> Checked {
        let length = self.map.program.code.len() as u32;
        let function =
            self.map.symbols.and_then(|symbols| symbols.functions().iter().find(|it| it.name == text));
        let number =
            |text: &str| count(text.trim().trim_start_matches('*')).map(|pc| pc.min(length.into()) as u32);
        let range = match (function, text.split_once(',')) {
            (Some(function), _) => function.code.clone(),
            (_, Some((first, end))) => number(first)?..number(end)?,
            _ if text.is_empty() => self.frame().pc.saturating_sub(PAGE / 2)..self.frame().pc + PAGE,
            _ => self.map.resolve(text, self.source()).map(|pcs| pcs[0]..pcs[0] + PAGE)?,
        };
        if range.start >= range.end.min(length) {
            return Err(format!("there is nothing to show: the program has {length} instructions"));
        }
        self.show_instructions(range, true);
        Ok(())
    }

    /// `is_annotated` adds the labels, and a compiled program's lines.
    pub(super) fn show_instructions(&mut self, range: Range<u32>, is_annotated: bool) {
        let (current, mut quoted) = (self.frame().pc, None);
        for (pc, text) in range.map_while(|pc| Some((pc, self.map.instruction(pc)?))) {
            let place =
                self.map.place(pc).filter(|_| self.map.symbols.is_some() && !self.map.is_built_in(pc));
            if is_annotated {
                self.map.label(pc).inspect(|label| say!(self.out, "{label}:"));
                if std::mem::replace(&mut quoted, place) != place {
                    place.inspect(|&place| say!(self.out, "{}", self.map.quote(place)));
                }
            }
            say!(self.out, "{} {:>6}  {text}", if pc == current { "=>" } else { "  " }, format!("*{pc}"));
        }
    }

    pub(crate) fn show_functions(&mut self) -> Checked {
        let (sources, labels) = (&self.map.program.sources, &self.map.program.labels);
        match self.map.symbols {
            Some(symbols) => symbols
                .functions()
                .iter()
                .for_each(|it| say!(self.out, "{} at {}:{}", it.name, sources[0].name, it.line)),
            None if labels.is_empty() => say!(self.out, "The program has no labels."),
            None => labels
                .iter()
                .for_each(|it| say!(self.out, "{} at {}", it.name, self.map.position(it.target.0))),
        }
        Ok(())
    }

    pub(crate) fn show_program(&mut self) -> Checked {
        self.show_end();
        let (timeline, (read, printed)) = (&self.timeline, self.timeline.traffic());
        say!(self.out, "cycle         {}", timeline.now());
        say!(self.out, "instructions  {} issued", timeline.instructions());
        say!(self.out, "host          {}", self.cite(timeline.pc()));
        match timeline.in_flight() {
            Some((pc, since)) => say!(self.out, "unit          {}, since cycle {since}", self.cite(pc)),
            None => say!(self.out, "unit          idle"),
        }
        say!(self.out, "input         {read} read\noutput        {printed} printed");
        Ok(())
    }

    /// An instruction and its place.
    pub(super) fn cite(&self, pc: u32) -> String {
        self.map
            .instruction(pc)
            .map_or("the end".into(), |text| format!("`{text}` ({})", self.map.position(pc)))
    }
}

/// A function's, in brief.
fn arguments(context: Option<&Context>, frame: &Frame, style: Style) -> String {
    let Some((context, symbols)) = context.and_then(|it| Some((it, it.map.symbols?))) else {
        return String::new();
    };
    if context.map.is_built_in(frame.pc) {
        return String::new();
    }
    let (context, visible) = (Context { level: frame.level, ..*context }, context.map.visible(frame.pc));
    let parameters =
        visible.iter().rev().filter(|&&index| symbols.variables()[index].is_parameter).map(|&index| {
            let text = match context.variable(index) {
                Err(Unknown::Absent(_)) => "<not available>".into(),
                value => text_of(value, style),
            };
            format!("{} = {text}", symbols.variables()[index].name)
        });
    format!("({})", parameters.collect::<Vec<_>>().join(", "))
}
