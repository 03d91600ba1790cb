//! The values that a core suggests for its own arguments.

use std::collections::HashMap;
use std::rc::Rc;

use vpiac_isa::diagnostic::Checked;
use vpiac_isa::literal::IntervalLiteral;

use super::core::{Argument, Core};
use super::operations::is_constant;
use super::read::{Number, Shape, Term};
use crate::limits;
use crate::scopes::Scopes;

/// The most terms that a bound may be made of. A larger one is not taken for a constant.
const LARGEST_BOUND: usize = 64;
/// The most bounds on one side of an argument that are compared when the core runs. Literals are compared at once.
const MOST_BOUNDS: usize = 8;

/// By argument, a term without variables: its `:example`, or else the middle of its bounds in `:pre`.
pub fn suggested<'a>(core: &Core<'a>) -> Checked<Vec<Option<Term<'a>>>> {
    let examples = core.properties.get(":example").and_then(Term::list).unwrap_or_default();
    let examples: HashMap<_, _> = examples.iter().rev().filter_map(Term::form).collect();
    let arguments = core.arguments.iter().map(|it| (it.name.into(), Meaning::Argument));
    let mut gatherer = Gatherer { names: Scopes::new(arguments), bounds: HashMap::new() };
    core.properties.get(":pre").into_iter().for_each(|condition| gatherer.gather(condition));
    let value = |argument: &Argument| match (examples.get(argument.name), gatherer.bounds.get(argument.name))
    {
        (Some([value]), _) => Ok(Some(value.clone())),
        (_, Some(bounds)) if argument.sizes.is_empty() => middle(argument, bounds),
        _ => Ok(None),
    };
    core.arguments.iter().map(value).collect()
}

fn middle<'a>(argument: &Argument, [lower, upper]: &[Vec<Term<'a>>; 2]) -> Checked<Option<Term<'a>>> {
    let at = |shape| Term { shape, span: argument.span };
    let apply = |name, a, b| at(Shape::List(vec![at(Shape::Symbol(name)), a, b]));
    let tightest = |bounds: &[Term<'a>], name| bounds.iter().cloned().reduce(|a, b| apply(name, a, b));
    let Some((lower, upper)) = tightest(lower, "fmax").zip(tightest(upper, "fmin")) else { return Ok(None) };
    let middle = match (&lower.shape, &upper.shape) {
        (Shape::Number(x), Shape::Number(y)) => {
            let Some(between) = between(x, y) else { return Ok(None) };
            let middle = at(Shape::number(between.midpoint()));
            let length = limits::NUMBER.check_characters(&middle.to_string(), argument.span);
            length.map_err(|error| {
                error.help("it is the middle of the bounds in `:pre`; give an `:example`")
            })?;
            middle
        }
        _ => apply("/", apply("+", lower, upper), at(Shape::number(2.into()))),
    };
    let is_integer = argument.properties.get(":precision").and_then(Term::symbol) == Some("integer");
    Ok(Some(if is_integer { at(Shape::List(vec![at(Shape::Symbol("floor")), middle])) } else { middle }))
}

/// `None` if they are not in order.
fn between(a: &Number, b: &Number) -> Option<IntervalLiteral> {
    IntervalLiteral::new(a.value.clone(), b.value.clone()).ok()
}

enum Meaning {
    Argument,
    Number(Rc<Number>),
    Other,
}

struct Gatherer<'a> {
    names: Scopes<Meaning>,
    /// By argument: the lower ones, and the upper. At most one on each side is a literal.
    bounds: HashMap<&'a str, [Vec<Term<'a>>; 2]>,
}

impl<'a> Gatherer<'a> {
    /// Takes the constant bounds from the comparisons that a condition demands.
    fn gather(&mut self, condition: &Term<'a>) {
        match condition.form() {
            Some(("and", all)) => all.iter().for_each(|one| self.gather(one)),
            Some(("!", [.., inner])) => self.gather(inner),
            Some((head @ ("let" | "let*"), [bindings, body])) => {
                self.names.open();
                self.bind(bindings.list().unwrap_or_default(), head == "let*");
                self.gather(body);
                self.names.close();
            }
            Some((relation @ ("<" | "<=" | ">" | ">=" | "=="), chain)) => {
                let earlier: &[_] = match &relation[..1] {
                    "<" => &[false],
                    ">" => &[true],
                    _ => &[false, true],
                };
                for &is_upper in earlier {
                    self.follow(chain.iter(), is_upper);
                    self.follow(chain.iter().rev(), !is_upper);
                }
            }
            _ => {}
        }
    }

    fn bind(&mut self, bindings: &[Term<'a>], in_turn: bool) {
        let mut pending = Vec::new();
        for (name, rest) in bindings.iter().filter_map(Term::form) {
            let meaning = match rest.first().and_then(|value| self.constant(value)) {
                Some(Term { shape: Shape::Number(x), .. }) => Meaning::Number(x),
                _ => Meaning::Other,
            };
            if in_turn { self.names.declare(name, meaning) } else { pending.push((name, meaning)) }
        }
        pending.into_iter().for_each(|(name, meaning)| self.names.declare(name, meaning));
    }

    /// Bounds each argument of a chain by the last constant before it.
    fn follow<'t>(&mut self, chain: impl Iterator<Item = &'t Term<'a>>, is_upper: bool)
    where
        'a: 't,
    {
        let mut last = None;
        for term in chain {
            let argument =
                term.symbol().filter(|name| matches!(self.names.get(name), Some(Meaning::Argument)));
            match (argument, &last) {
                (Some(name), Some(bound)) => self.add(name, bound, is_upper),
                _ => last = self.constant(term).or(last),
            }
        }
    }

    fn add(&mut self, name: &'a str, bound: &Term<'a>, is_upper: bool) {
        let bounds = &mut self.bounds.entry(name).or_default()[usize::from(is_upper)];
        for old in bounds.iter_mut() {
            if let (Shape::Number(x), Shape::Number(y)) = (&old.shape, &bound.shape) {
                if between(x, y).is_some() != is_upper {
                    *old = bound.clone();
                }
                return;
            }
        }
        if bounds.len() < MOST_BOUNDS {
            bounds.push(bound.clone());
        }
    }

    /// The term with numbers for its variables, if all are known.
    fn constant(&self, term: &Term<'a>) -> Option<Term<'a>> {
        self.closed(term, &mut { LARGEST_BOUND })
    }

    fn closed(&self, term: &Term<'a>, room: &mut usize) -> Option<Term<'a>> {
        *room = room.checked_sub(1)?;
        let shape = match &term.shape {
            Shape::Symbol(name) => match self.names.get(name) {
                Some(Meaning::Number(x)) => Shape::Number(x.clone()),
                None if is_constant(name) => term.shape.clone(),
                _ => return None,
            },
            Shape::List(terms) => {
                let operands = term.form()?.1.iter().map(|operand| self.closed(operand, room));
                Shape::List([Some(terms[0].clone())].into_iter().chain(operands).collect::<Option<_>>()?)
            }
            Shape::Number(_) => term.shape.clone(),
            Shape::Text(_) => return None,
        };
        Some(Term { shape, span: term.span })
    }
}
