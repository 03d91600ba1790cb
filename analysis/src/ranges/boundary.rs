//! What calls tell a procedure of its parameters, and what it tells them of its results. In both, the symbols 0, 1
//! and so on are the parameters.

use super::point::{Fact, Known, Point};
use super::solution::Solution;
use crate::graph::{Operand, Value};
use crate::modulo::ModuloInterval;
use crate::ssa::Routine;
use crate::symbolic::{Polynomial, Range, Side};

/// The most parameters that are compared with one another.
const MOST_COMPARED: usize = 8;
/// The most symbolic bounds on one side of a result.
const MOST_BOUNDS: usize = 2;

/// What holds at every call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub values: Vec<ModuloInterval>,
    pub nonnegative: Vec<Polynomial>,
}

/// What holds of each result at every return.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exit(pub Vec<Fact>);

impl Entry {
    pub fn any(routine: &Routine) -> Self {
        let values = routine.values[..routine.parameters].iter().map(|parameter| parameter.ty.values());
        Self { values: values.collect(), nonnegative: Vec::new() }
    }

    /// Weakens an entry to admit one more call. A first call keeps those of the guesses that hold there.
    pub fn admit(entry: &mut Option<Self>, point: &Point, arguments: &[Operand]) {
        let actual: Vec<_> = arguments.iter().map(|&argument| point.polynomial(argument)).collect();
        let first =
            || Self { values: vec![ModuloInterval::EMPTY; actual.len()], nonnegative: guesses(&actual) };
        let Self { values, nonnegative } = entry.get_or_insert_with(first);
        values
            .iter_mut()
            .zip(arguments)
            .for_each(|(all, &argument)| *all = all.hull(point.sharpest_of(argument)));
        nonnegative.retain(|p| {
            let given = p.compose(|x| Some(actual[x.index()].clone()));
            given.is_some_and(|given| point.comparer().has_sign(&given, Side::Lower))
        });
    }
}

/// That one parameter is at least another, or is greater; and that one is the polynomial in others that its
/// argument is, as the size n · n is.
fn guesses(arguments: &[Polynomial]) -> Vec<Polynomial> {
    let (arguments, mut guesses) = (&arguments[..arguments.len().min(MOST_COMPARED)], Vec::new());
    let parameter = |index| Polynomial::symbol(Value::new(index));
    for (index, argument) in arguments.iter().enumerate() {
        for other in (0..arguments.len()).filter(|&other| other != index) {
            let gap = parameter(index).minus(&parameter(other));
            guesses.extend(gap.iter().filter_map(|gap| gap.offset(-1)).chain(gap.clone()));
        }
        let passed = |x| arguments.iter().position(|other| other.as_symbol() == Some(x)).map(parameter);
        let same = argument
            .compose(passed)
            .filter(|same| same.last_symbol().is_some() && same.as_symbol().is_none());
        guesses.extend(
            same.and_then(|same| parameter(index).minus(&same))
                .into_iter()
                .flat_map(|zero| [zero.negated(), zero]),
        );
    }
    guesses
}

impl Exit {
    /// `None` if no run returns.
    pub fn new(solution: &Solution) -> Option<Self> {
        let routine = solution.subject.routine;
        let (block, results) = routine.exit()?;
        let (point, is_parameter) = (solution.end(block)?, |x: Value| x.index() < routine.parameters);
        let fact = |&result: &Operand| {
            let p = point.polynomial(result);
            let same = point
                .comparer()
                .unfold(&p, &|x| !is_parameter(x))
                .filter(|same| same.symbols().all(is_parameter));
            let bounds = |side| {
                point.comparer().project((&p, side), &is_parameter, &|x| !is_parameter(x), MOST_BOUNDS)
            };
            let range = same.map_or_else(|| Range::from_sides(bounds), |same| Range::exactly(&same));
            Fact { values: point.sharpest_of(result), range }
        };
        Some(Self(results.iter().map(fact).collect()))
    }

    /// What is known of the results of a call.
    pub fn results(&self, arguments: &[Polynomial], results: &[Value]) -> Vec<Known> {
        let known = |(fact, &result): (&Fact, &Value)| {
            let range = fact.range.map(|bound| bound.compose(|x| Some(arguments[x.index()].clone())));
            let polynomial = range.exact().cloned().unwrap_or_else(|| Polynomial::symbol(result));
            Known { polynomial, fact: Fact { values: fact.values, range } }
        };
        self.0.iter().zip(results).map(known).collect()
    }
}
