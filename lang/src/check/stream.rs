//! `cin >> a >> b` and `cout << a << b`.

use vpiac_isa::diagnostic::{Checked, Fault};

use super::Checker;
use super::conversion::numeric;
use crate::span::Span;
use crate::syntax::{self, Binary};
use crate::tree::{Expr, Kind};
use crate::types::{Integer, Type};
use vpiac_analysis::graph::Operator;

fn shift(expr: &syntax::Expr) -> Option<(Operator, &syntax::Expr, &syntax::Expr)> {
    match &expr.kind {
        syntax::Kind::Binary(Binary::Operator(operator), a, b) if operator.is_shift() => {
            Some((*operator, a, b))
        }
        _ => None,
    }
}

impl Checker<'_> {
    /// The expression, if it is input or output. Input that is `tested` is false at the input's end, and no trap.
    pub(super) fn transfer(&mut self, expr: &syntax::Expr, tested: bool) -> Option<Checked<Expr>> {
        let (mut stream, mut items) = (expr, Vec::new());
        while let Some((operator, rest, item)) = shift(stream) {
            items.push((operator, item));
            stream = rest;
        }
        let reads = self.is_predeclared(stream, "cin");
        if items.is_empty() || !reads && !self.is_predeclared(stream, "cout") {
            return None;
        }
        let mut steps = Vec::new();
        for &(operator, item) in items.iter().rev() {
            let step = match (reads, operator) {
                (true, Operator::ShiftRight) => {
                    self.place(item).map(|it| Expr::new(Kind::Read, [it], Type::Void, item.span))
                }
                (false, Operator::ShiftLeft) => self.print(item),
                _ => Err(item
                    .span
                    .error("the arrows before this point the wrong way")
                    .help("write `cin >> x` and `cout << x`")),
            };
            steps.extend(self.faults.check(step));
        }
        if steps.len() < items.len() {
            return Some(Err(Fault::ECHO));
        }
        let span = expr.span;
        let truth = Expr::integer(1, Integer::Bool, span);
        let then = |steps: Vec<Expr>| Expr::new(Kind::Sequence, steps, Type::BOOL, span);
        let guard = |rest, read| {
            Expr::new(
                Kind::And,
                [Expr::new(Kind::More, [], Type::BOOL, span), then(vec![read, rest])],
                Type::BOOL,
                span,
            )
        };
        Some(Ok(match reads && tested {
            true => steps.into_iter().rev().fold(truth, guard),
            false => then(steps.into_iter().chain([truth]).collect()),
        }))
    }

    /// Whether it is one of C++'s ways to choose a number's digits.
    fn is_format(&self, item: &syntax::Expr) -> bool {
        match &item.kind {
            syntax::Kind::Call(name, _) => {
                name.text == "setprecision" && self.names.get(&name.text).is_none()
            }
            _ => ["fixed", "scientific"].iter().any(|name| self.is_predeclared(item, name)),
        }
    }

    pub(super) fn ignore_format(&mut self, span: Span) -> Expr {
        let warning = span.warning("this has no effect, for values print in full");
        self.faults.add(warning.help("the option `--digits` shortens them"));
        Expr::new(Kind::Text(String::new()), [], Type::Void, span)
    }

    /// Input or output cannot be an operand of arithmetic, as it is in `cout << x ^ 2`.
    pub(super) fn refuse_stream(&self, operand: &syntax::Expr, symbol: &str) -> Checked<()> {
        let Some((_, rest, last)) = shift(operand) else { return Ok(()) };
        let stream = std::iter::successors(Some(rest), |it| Some(shift(it)?.1)).last().unwrap_or(rest);
        if self.is_predeclared(stream, "cin") || self.is_predeclared(stream, "cout") {
            let error =
                last.span.error(format!("the arrows take only this, for they bind tighter than `{symbol}`"));
            return Err(error.help("put the whole expression in parentheses"));
        }
        Ok(())
    }

    fn print(&mut self, item: &syntax::Expr) -> Checked<Expr> {
        let text = |text: String| Ok(Expr::new(Kind::Text(text), [], Type::Void, item.span));
        match &item.kind {
            syntax::Kind::Text(string) => text(string.clone()),
            syntax::Kind::Character(character) => text(character.to_string()),
            _ if self.is_predeclared(item, "endl") => text("\n".into()),
            _ if self.is_predeclared(item, "flush") => text(String::new()),
            _ if self.is_format(item) => Ok(self.ignore_format(item.span)),
            syntax::Kind::Conditional(operands) if is_text(item) => {
                let operands =
                    [self.condition(&operands[0])?, self.print(&operands[1])?, self.print(&operands[2])?];
                Ok(Expr::new(Kind::Conditional, operands, Type::Void, item.span))
            }
            _ => {
                let value = self.expression(item)?;
                numeric(&value)?;
                Ok(Expr::new(Kind::Print, [self.settle(value)?], Type::Void, item.span))
            }
        }
    }
}

/// Whether it is a string or a character, or a choice among such.
fn is_text(expr: &syntax::Expr) -> bool {
    match &expr.kind {
        syntax::Kind::Conditional(operands) => is_text(&operands[1]) && is_text(&operands[2]),
        kind => matches!(kind, syntax::Kind::Text(_) | syntax::Kind::Character(_)),
    }
}
