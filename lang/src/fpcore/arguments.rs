//! The values that a core suggests for its own arguments.

use std::collections::HashMap;

use vpiac_isa::literal::{IntervalLiteral, NumberLiteral};

use super::core::{Argument, Core};
use super::operations::is_constant;
use super::read::{Shape, Term};

/// A term without variables: the argument's `:example`, or else the middle of its bounds in `:pre`.
pub fn suggested<'a>(core: &Core<'a>, argument: &Argument) -> Option<Term<'a>> {
    let examples = core.properties.get(":example").and_then(Term::list).unwrap_or_default();
    if let Some((_, [value])) =
        examples.iter().filter_map(Term::form).find(|&(name, _)| name == argument.name)
    {
        return Some(value.clone());
    }
    let mut bounds = Bounds { name: argument.name, lower: Vec::new(), upper: Vec::new() };
    let unknown = core.arguments.iter().map(|argument| (argument.name, None)).collect();
    bounds.gather(core.properties.get(":pre").filter(|_| argument.sizes.is_empty())?, &unknown);

    let at = |shape| Term { shape, span: argument.span };
    let apply = |name, a, b| at(Shape::List(vec![at(Shape::Symbol(name)), a, b]));
    let tightest = |bounds: Vec<Term<'a>>, name| {
        bounds.into_iter().reduce(|a, b| match (&a.shape, &b.shape) {
            (Shape::Number(x), Shape::Number(y)) if is_in_order(x, y) == (name == "fmin") => a,
            (Shape::Number(_), Shape::Number(_)) => b,
            _ => apply(name, a, b),
        })
    };
    let (lower, upper) = (tightest(bounds.lower, "fmax")?, tightest(bounds.upper, "fmin")?);
    let middle = match (&lower.shape, &upper.shape) {
        (Shape::Number(x), Shape::Number(y)) => {
            at(Shape::Number(IntervalLiteral::new(x.clone(), y.clone()).ok()?.midpoint()))
        }
        _ => apply("/", apply("+", lower, upper), at(Shape::Number(2.into()))),
    };
    let is_integer = argument.properties.get(":precision").and_then(Term::symbol) == Some("integer");
    Some(if is_integer { at(Shape::List(vec![at(Shape::Symbol("floor")), middle])) } else { middle })
}

fn is_in_order(a: &NumberLiteral, b: &NumberLiteral) -> bool {
    IntervalLiteral::new(a.clone(), b.clone()).is_ok()
}

/// What is known of the names in scope: a number, or nothing.
type Known<'a> = HashMap<&'a str, Option<NumberLiteral>>;

struct Bounds<'a, 'n> {
    name: &'n str,
    lower: Vec<Term<'a>>,
    upper: Vec<Term<'a>>,
}

impl<'a> Bounds<'a, '_> {
    /// Takes the constant bounds from the comparisons that a condition demands.
    fn gather(&mut self, condition: &'a Term<'a>, known: &Known<'a>) {
        match condition.form() {
            Some(("and", all)) => all.iter().for_each(|one| self.gather(one, known)),
            Some(("!", [.., inner])) => self.gather(inner, known),
            Some((head @ ("let" | "let*"), [bindings, body])) => {
                let mut inner = known.clone();
                for (name, rest) in bindings.list().unwrap_or_default().iter().filter_map(Term::form) {
                    let value = rest
                        .first()
                        .and_then(|value| closed(value, if head == "let" { known } else { &inner }));
                    inner.insert(
                        name,
                        value.and_then(|it| if let Shape::Number(x) = it.shape { Some(x) } else { None }),
                    );
                    if name == self.name {
                        return;
                    }
                }
                self.gather(body, &inner);
            }
            Some((relation @ ("<" | "<=" | ">" | ">=" | "=="), chain)) => {
                let Some(place) = chain.iter().position(|term| term.symbol() == Some(self.name)) else {
                    return;
                };
                for (index, bound) in
                    chain.iter().enumerate().filter_map(|(index, it)| Some((index, closed(it, known)?)))
                {
                    let is_lower = (index < place) == relation.starts_with('<');
                    self.lower.extend((is_lower || relation == "==").then(|| bound.clone()));
                    self.upper.extend((!is_lower || relation == "==").then_some(bound));
                }
            }
            _ => {}
        }
    }
}

/// The term with numbers for its variables, if all are known.
fn closed<'a>(term: &Term<'a>, known: &Known) -> Option<Term<'a>> {
    let shape = match &term.shape {
        Shape::Symbol(name) => match known.get(name) {
            Some(number) => Shape::Number(number.clone()?),
            None => is_constant(name).then(|| term.shape.clone())?,
        },
        Shape::List(terms) => {
            let (head, operands) = terms.split_first()?;
            let operands = operands.iter().map(|operand| closed(operand, known));
            Shape::List([Some(head.clone())].into_iter().chain(operands).collect::<Option<_>>()?)
        }
        other => other.clone(),
    };
    Some(Term { shape, span: term.span })
}
