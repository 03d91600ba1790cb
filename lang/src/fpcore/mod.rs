//! FPCore 2.0, the format of the FPBench benchmarks, as another way to write [`syntax`](crate::syntax).
//!
//! Every number becomes a `vp_interval`. FPCore has only expressions, so each is split into the statements that
//! must run first and a plain expression that is then left. A core that another calls becomes a function.

mod arguments;
mod arrays;
mod control;
mod core;
mod function;
mod operations;
mod read;
mod writer;

use std::collections::{HashMap, HashSet};

use read::{Shape, Term};
use vpiac_isa::diagnostic::{Checked, Fault, Faults, Severity};
use writer::{Sort, Typed, Writer, binary};

use self::core::{Core, Properties};
use crate::limits;
use crate::scopes::Scopes;
use crate::span::Span;
use crate::syntax::{Binary, Expr, Item, Kind, Statement};
use vpiac_analysis::graph::Operator;

/// Where a core gets its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arguments {
    /// From the program's input, in order. An array's named sizes come before its entries.
    Input,
    /// Each from the core's `:example`, or else from the middle of its bounds in `:pre`.
    Suggested,
    /// The suggested ones if all have one, and else from the input.
    SuggestedOrInput,
}

struct Translator<'a> {
    cores: &'a [Core<'a>],
    /// The first core that has each identifier.
    identified: HashMap<&'a str, usize>,
    /// By core: the sort of its function's result; `None` while that is being translated.
    results: HashMap<usize, Option<Sort>>,
    items: Vec<Item>,
    names: Scopes<Typed>,
    writer: Writer,
    /// The properties that a note has been given of.
    noted: HashSet<String>,
    /// What counts towards [`limits::LEVELS`] here, and towards [`limits::OPERATIONS`] so far.
    depth: usize,
    operations: usize,
    faults: &'a mut Faults,
}

/// A program that prints the value of one core. It means nothing if there are errors among the faults.
pub fn parse(text: &str, name: Option<&str>, arguments: Arguments, faults: &mut Faults) -> Vec<Item> {
    let Some(terms) = faults.check(read::read(text)) else { return Vec::new() };
    let cores: Vec<_> = terms.iter().map(|term| faults.check(Core::new(term))).collect();
    let Some(cores) = cores.into_iter().collect::<Option<Vec<_>>>() else { return Vec::new() };
    let chosen = core::choose(&cores, name, faults);
    let mut translator = Translator {
        cores: &cores,
        identified: cores
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(at, it)| Some((it.identifier?, at)))
            .collect(),
        results: HashMap::new(),
        items: Vec::new(),
        names: Scopes::new([]),
        writer: Writer::default(),
        noted: HashSet::new(),
        depth: 0,
        operations: 0,
        faults,
    };
    let done = chosen.and_then(|chosen| translator.main(&cores[chosen], arguments));
    translator.faults.check(done);
    translator.items
}

impl Translator<'_> {
    /// Counts operations. The limit is reported once, and nothing is translated after it or after too many errors.
    fn spend(&mut self, operations: usize, span: Span) -> Checked<()> {
        if self.operations > limits::OPERATIONS.most || self.faults.overflowed() {
            return Err(Fault::ECHO);
        }
        self.operations = self.operations.saturating_add(operations);
        limits::OPERATIONS.check(self.operations, span)
    }

    fn deeper<T>(
        &mut self,
        levels: usize,
        span: Span,
        translate: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        limits::LEVELS.check(self.depth + levels, span)?;
        self.depth += levels;
        let result = translate(self);
        self.depth -= levels;
        result
    }

    fn term(&mut self, term: &Term) -> Checked<Typed> {
        const DIGITS_TO_AN_OPERATION: usize = 64;
        let span = term.span;
        self.spend(1, span)?;
        match (&term.shape, term.form()) {
            (Shape::Number(x), _) => {
                self.spend(x.text().len() / DIGITS_TO_AN_OPERATION, span)?;
                Ok(Typed::number(Expr { kind: Kind::Number(x.text().into()), span }))
            }
            (Shape::Symbol(name), _) => match self.names.get(name) {
                Some(Typed { expr, sort }) => Ok(Typed { expr: Expr { span, ..expr.clone() }, sort: *sort }),
                None => self.constant(name, span),
            },
            (_, Some((head, rest))) => {
                self.names.open();
                let value = self.deeper(1, span, |translator| translator.form(head, rest, span));
                self.names.close();
                value
            }
            _ => Err(span
                .error("this is not an expression")
                .help("a list starts with its operation, as in `(+ x 1)`")),
        }
    }

    fn form(&mut self, head: &str, rest: &[Term], span: Span) -> Checked<Typed> {
        let in_turn = head.ends_with('*');
        let three = || operations::require(head, 3, rest, span).map(|()| [0, 1, 2].map(|index| &rest[index]));
        match (head, rest) {
            ("let" | "let*", [list, body]) => {
                self.bind::<1>(&control::bindings(list)?, in_turn).and_then(|_| self.term(body))
            }
            ("if", _) => self.choice(three()?, span),
            ("while" | "while*", _) => self.while_loop(three()?, in_turn),
            ("for" | "for*", _) => self.for_loop(three()?, in_turn),
            ("tensor", [ranges, entry]) => self.tensor(ranges, None, entry),
            ("tensor*", _) => {
                three().and_then(|[ranges, list, entry]| self.tensor(ranges, Some(list), entry))
            }
            ("array", entries) => self.array(entries, span),
            ("ref", [array, indices @ ..]) => self.entry(array, indices, span),
            ("size", [array, axis]) => self.measure(array, Some(axis), span),
            ("dim", [array]) => self.measure(array, None, span),
            ("cast" | "#", [inner]) => self.term(inner),
            ("digits", [significand, exponent, base]) => {
                let power = self.power(base, exponent, span)?;
                let times = Binary::Operator(Operator::Multiply);
                Ok(Typed { expr: binary(times, self.number(significand)?, power, span), sort: Sort::NUMBER })
            }
            ("!", _) => {
                let (properties, inner) = Properties::split(rest);
                operations::require(head, 1, inner, span).and_then(|()| self.annotated(properties, &inner[0]))
            }
            ("let" | "let*" | "tensor" | "size" | "ref", _) => {
                operations::require(head, 2, rest, span).and(Err(Fault::ECHO))
            }
            ("dim" | "cast" | "#", _) => operations::require(head, 1, rest, span).and(Err(Fault::ECHO)),
            ("digits", _) => three().and(Err(Fault::ECHO)),
            _ => match self.identified.get(head) {
                Some(&index) => self.call_core(index, head, rest, span),
                None => self.operation(head, rest, span),
            },
        }
    }

    fn number(&mut self, term: &Term) -> Checked<Expr> {
        self.term(term)?.of(Sort::NUMBER)
    }

    fn truth(&mut self, term: &Term) -> Checked<Expr> {
        self.term(term)?.of(Sort::Truth)
    }

    /// Translates each term, and reports the errors of all.
    fn all<T>(&mut self, terms: &[Term], translate: fn(&mut Self, &Term) -> Checked<T>) -> Checked<Vec<T>> {
        let mut check = |term| {
            let result = translate(self, term);
            self.faults.check(result)
        };
        terms.iter().map(&mut check).collect::<Vec<_>>().into_iter().collect::<Option<_>>().ok_or(Fault::ECHO)
    }

    fn annotated(&mut self, properties: Properties, term: &Term) -> Checked<Typed> {
        self.note(properties);
        self.term(term)
    }

    /// Says once of each format or rounding that it is ignored.
    fn note(&mut self, properties: Properties) {
        for (key, usual) in [(":precision", "binary64"), (":round", "nearestEven")] {
            let Some(value) = properties.get(key).filter(|value| value.symbol() != Some(usual)) else {
                continue;
            };
            let property = format!("{key} {}", value.symbol().unwrap_or("(...)"));
            if self.noted.insert(property.clone()) {
                let note = value.span.error(format!("`{property}` is ignored")).with_severity(Severity::Note);
                self.faults.add(
                    note.help("a core is evaluated in intervals, and `compare` sets binary64 beside that"),
                );
            }
        }
    }

    /// Gathers the statements that `write` makes. The names that it gives end with them.
    fn block<T>(&mut self, write: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<(Vec<Statement>, T)> {
        let outer = std::mem::take(&mut self.writer.statements);
        self.names.open();
        let result = write(self);
        self.names.close();
        let statements = std::mem::replace(&mut self.writer.statements, outer);
        result.map(|result| (statements, result))
    }

    /// Translates something that sees none of the names in scope.
    fn apart<T>(&mut self, translate: impl FnOnce(&mut Self) -> T) -> T {
        let names = std::mem::replace(&mut self.names, Scopes::new([]));
        let result = translate(self);
        self.names = names;
        result
    }
}
