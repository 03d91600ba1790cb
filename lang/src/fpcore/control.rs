//! Bindings, branches and loops. With a `*`, each binding sees those before it.

use vpiac_isa::diagnostic::Checked;

use super::Translator;
use super::read::Term;
use super::writer::{Typed, not};
use crate::span::Span;
use crate::syntax::{Expr, Statement};
use crate::types::Type;

/// A name, and the `N` terms after it.
pub type Binding<'t, const N: usize> = (&'t str, &'t [Term<'t>; N]);

pub fn bindings<'t, const N: usize>(list: &'t Term<'t>) -> Checked<Vec<Binding<'t, N>>> {
    let form = if N == 1 { "`[name value]`" } else { "`[name first next]`" };
    let error = |term: &Term, what| {
        term.span.error(format!("expected {what}")).help(format!("each binding is {form}"))
    };
    let binding = |term: &'t Term<'t>| {
        term.form()
            .and_then(|(name, rest)| Some((name, rest.try_into().ok()?)))
            .ok_or_else(|| error(term, "a binding"))
    };
    list.list().ok_or_else(|| error(list, "a list of bindings"))?.iter().map(binding).collect()
}

impl Translator<'_> {
    /// Gives each name a new variable, with the value of its first term.
    pub(super) fn bind<const N: usize>(
        &mut self,
        bindings: &[Binding<N>],
        in_turn: bool,
    ) -> Checked<Vec<Typed>> {
        let mut variables = Vec::new();
        for &(name, terms) in bindings {
            let value = self.term(&terms[0])?;
            variables.push(self.writer.keep(name, value));
            if in_turn {
                self.names.declare(name, variables[variables.len() - 1].clone());
            }
        }
        if !in_turn {
            bindings
                .iter()
                .zip(&variables)
                .for_each(|((name, _), variable)| self.names.declare(name, variable.clone()));
        }
        Ok(variables)
    }

    /// Gives a loop's variables their next values.
    pub(super) fn update(
        &mut self,
        bindings: &[Binding<2>],
        variables: &[Typed],
        in_turn: bool,
    ) -> Checked<()> {
        let mut pending = Vec::new();
        for (&(name, [_, next]), variable) in bindings.iter().zip(variables) {
            let next = Typed { expr: self.term(next)?.of(variable.sort)?, ..*variable };
            match in_turn {
                true => self.writer.assign(&variable.expr, next.expr),
                false => pending.push((variable, self.writer.keep(name, next))),
            }
        }
        pending.into_iter().for_each(|(variable, next)| self.writer.assign(&variable.expr, next.expr));
        Ok(())
    }

    pub(super) fn choice(&mut self, [condition, yes, no]: [&Term; 3], span: Span) -> Checked<Typed> {
        let condition = self.truth(condition)?;
        let ((then, yes), (otherwise, no)) = (self.block(|it| it.term(yes))?, self.block(|it| it.term(no))?);
        let result = Typed { expr: self.writer.declare("", yes.sort.ty(), None, span), sort: yes.sort };
        let mut arm = |mut statements: Vec<Statement>, value: Typed| {
            let (assignment, ()) =
                self.block(|it| value.of(result.sort).map(|value| it.writer.assign(&result.expr, value)))?;
            statements.extend(assignment);
            Checked::Ok(statements)
        };
        let (then, otherwise) = (arm(then, yes)?, arm(otherwise, no)?);
        self.writer.branch(condition, then, otherwise);
        Ok(result)
    }

    pub(super) fn while_loop(
        &mut self,
        [condition, list, body]: [&Term; 3],
        in_turn: bool,
    ) -> Checked<Typed> {
        let (bindings, span) = (bindings(list)?, condition.span);
        if condition.symbol() == Some("TRUE") && self.names.get("TRUE").is_none() {
            let warning = span.warning("this loop never ends, so the core has no result");
            self.faults.add(warning.help("the run stops at `--max-cycles`"));
        }
        let variables = self.bind(&bindings, in_turn)?;
        let (turn, ()) = self.block(|translator| {
            let goes_on = translator.truth(condition)?;
            translator.writer.branch(not(goes_on), vec![Statement::Break(span)], Vec::new());
            translator.update(&bindings, &variables, in_turn)
        })?;
        self.writer.repeat(None, turn, span);
        self.term(body)
    }

    pub(super) fn for_loop(&mut self, [ranges, list, body]: [&Term; 3], in_turn: bool) -> Checked<Typed> {
        let (ranges, bindings) = (self.ranges(ranges)?, bindings(list)?);
        let variables = self.bind(&bindings, in_turn)?;
        self.over(&ranges, |translator, _| translator.update(&bindings, &variables, in_turn))?;
        self.term(body)
    }

    /// The name and the count of each `[i n]`.
    pub(super) fn ranges<'t>(&mut self, list: &'t Term<'t>) -> Checked<Vec<(&'t str, Expr)>> {
        let range = |(name, [count]): Binding<'t, 1>| {
            let value = self.whole(count)?;
            Ok((name, self.writer.declare("", Type::INT, Some(value), count.span)))
        };
        bindings(list)?.into_iter().map(range).collect()
    }

    /// Nested loops, the first range outermost. `body` gets their counters, as integers.
    pub(super) fn over(
        &mut self,
        ranges: &[(&str, Expr)],
        body: impl FnOnce(&mut Self, &[Expr]) -> Checked<()>,
    ) -> Checked<()> {
        let counters: Vec<_> = ranges
            .iter()
            .map(|(name, count)| self.writer.declare(name, Type::INT, None, count.span))
            .collect();
        let span = ranges.first().map_or(Span::default(), |(_, count)| count.span);
        let (mut statements, ()) = self.block(|translator| {
            for ((name, _), counter) in ranges.iter().zip(&counters) {
                translator.names.declare(name, Typed::number(counter.clone()));
            }
            translator.deeper(ranges.len(), span, |translator| body(translator, &counters))
        })?;
        for ((_, count), counter) in ranges.iter().zip(&counters).rev() {
            (statements, ()) = self.block(|translator| {
                translator.writer.repeat(Some((counter, count)), statements, count.span);
                Ok(())
            })?;
        }
        self.writer.statements.extend(statements);
        Ok(())
    }
}
