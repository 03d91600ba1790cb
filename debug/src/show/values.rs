//! Expressions and variables.

use vpiac_isa::assembler::Named;
use vpiac_lang::symbols::{Spot, Storage, Variable};

use crate::Checked;
use crate::command::{count, split_word};
use crate::expression::{Evaluated, Expression, Unknown};
use crate::session::Session;
use crate::value::Style;

pub struct Display {
    number: u32,
    expression: Expression,
    is_hex: bool,
}

/// Whether the text starts with `/x`, and what follows any format.
fn split_format(text: &str) -> Checked<(bool, &str)> {
    match text.strip_prefix('/').map(split_word) {
        None => Ok((false, text)),
        Some((format @ ("x" | "d"), rest)) => Ok((format == "x", rest)),
        Some((format, _)) => {
            Err(format!("there is no format `/{format}`; `/x` is hexadecimal, and `/d` decimal"))
        }
    }
}

pub(super) fn text_of(value: Evaluated, style: Style) -> String {
    match value {
        Ok(value) => value.render(style),
        Err(absent @ Unknown::Absent(_)) => absent.to_string(),
        Err(cause) => format!("<{cause}>"),
    }
}

impl Session<'_> {
    pub(crate) fn print(&mut self, text: &str) -> Checked {
        let (is_hex, text) = split_format(text)?;
        let expression = self.parse(if text.is_empty() { "$" } else { text })?;
        let line = match self.value(|context| expression.evaluate(context)) {
            Ok(value) => self.remember(value, Style { is_hex, ..self.style }),
            Err(absent @ Unknown::Absent(_)) => absent.to_string(),
            Err(cause) => return Err(cause.to_string()),
        };
        say!(self.out, "{line}");
        Ok(())
    }

    pub(crate) fn display(&mut self, text: &str) -> Checked {
        if text.is_empty() {
            self.show_displays();
            return Ok(());
        }
        let (is_hex, text) = split_format(text)?;
        let expression = self.parse(text)?;
        self.displays_made += 1;
        self.displays.push(Display { number: self.displays_made, expression, is_hex });
        self.show_display(self.displays.len() - 1, true);
        Ok(())
    }

    pub(crate) fn show_displays(&mut self) {
        (0..self.displays.len()).for_each(|index| self.show_display(index, false));
    }

    /// One that is out of scope is left out, unless it `is_new`.
    fn show_display(&mut self, index: usize, is_new: bool) {
        let Display { number, ref expression, is_hex } = self.displays[index];
        let expression = expression.clone();
        let value = self.value(|context| expression.evaluate(context));
        if is_new || !matches!(value, Err(Unknown::OutOfScope(_))) {
            say!(
                self.out,
                "{number}: {} = {}",
                expression.text,
                text_of(value, Style { is_hex, ..self.style })
            );
        }
    }

    pub(crate) fn undisplay(&mut self, text: &str) -> Checked {
        let numbers: Vec<_> = text.split_whitespace().map(count).collect::<Checked<_>>()?;
        if let Some(number) =
            numbers.iter().find(|&&number| self.displays.iter().all(|it| u64::from(it.number) != number))
        {
            return Err(format!("there is no display {number}"));
        }
        self.displays.retain(|it| !numbers.is_empty() && !numbers.contains(&it.number.into()));
        Ok(())
    }

    pub(crate) fn list_displays(&mut self) -> Checked {
        if self.displays.is_empty() {
            say!(self.out, "There are no displays.");
        }
        for Display { number, expression, is_hex } in &self.displays {
            say!(self.out, "{number}: {}{}", if *is_hex { "/x " } else { "" }, expression.text);
        }
        Ok(())
    }

    pub(crate) fn show_locals(&mut self) -> Checked {
        if self.map.symbols.is_some() {
            return self.show_variables(|it| !it.is_global && !it.is_parameter, "locals");
        }
        let is_register = |named: &Named| matches!(named, Named::XReg(_) | Named::FReg(_) | Named::VReg(_));
        let names: Vec<_> = self
            .map
            .names
            .iter()
            .filter(|(_, named)| is_register(named))
            .map(|(name, _)| name.clone())
            .collect();
        if names.is_empty() {
            say!(self.out, "No register has a name.");
        }
        for name in names {
            let value = self.value(|context| context.name(&name));
            say!(self.out, "{name} = {}", text_of(value, self.style));
        }
        Ok(())
    }

    /// Those in scope that are of a kind, in the order of their declarations.
    pub(crate) fn show_variables(&mut self, is_of_kind: fn(&Variable) -> bool, kind: &str) -> Checked {
        let variables =
            self.map.symbols.ok_or("only a compiled program has variables; try `info locals`")?.variables();
        let mut chosen = self.map.visible(self.own_frame().pc).to_vec();
        chosen.retain(|&index| is_of_kind(&variables[index]));
        chosen.sort_unstable();
        if chosen.is_empty() {
            say!(self.out, "There are no {kind} here.");
        }
        for index in chosen {
            let (name, value) = (&variables[index].name, self.value(|context| context.variable(index)));
            let is_hidden = self.map.variable(name, self.own_frame().pc) != Some(index);
            say!(
                self.out,
                "{name}{} = {}",
                if is_hidden { " (hidden)" } else { "" },
                text_of(value, self.style)
            );
        }
        Ok(())
    }

    pub(crate) fn what_is(&mut self, name: &str) -> Checked {
        let expression = self.parse(name)?;
        let ([name], frame) = (&expression.names().0[..], self.own_frame()) else {
            return Err("give one name".into());
        };
        let Some((symbols, index)) = self.map.symbols.zip(self.map.variable(name, frame.pc)) else {
            let meaning = match self.map.names.get(*name) {
                Some(Named::XReg(register)) => format!("the integer register {register}"),
                Some(Named::FReg(register)) => format!("the number register {register}"),
                Some(Named::VReg(register)) => format!("the interval register {register}"),
                Some(_) => "a constant, or the address of data".into(),
                None => return Err(format!("no variable `{name}` is in scope here")),
            };
            say!(self.out, "{name} is {meaning}");
            return Ok(());
        };
        let spot = |spot: &Spot| match *spot {
            Spot::XReg(register) => register.to_string(),
            Spot::FReg(register) => register.to_string(),
            Spot::VReg(register) => register.to_string(),
            Spot::Stack(..) => "the stack".into(),
            Spot::Constant(n) => format!("the constant {n}"),
        };
        let place = match self.map.locate(index, frame.pc, frame.level > 0) {
            Ok(Storage::Parts(parts)) if symbols.variables()[index].format.axes == 0 => {
                format!(", in {}", parts.iter().map(spot).collect::<Vec<_>>().join(" and "))
                    .replace(", in the constant", ", the constant")
            }
            Ok(_) => ", in main memory".into(),
            Err(_) => String::new(),
        };
        say!(self.out, "{name} is {}{place}", symbols.variables()[index].ty);
        Ok(())
    }
}
