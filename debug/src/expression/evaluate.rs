//! The operators.

use std::cmp::Ordering;

use super::{Evaluated, Expression, Node, Real, Unknown, function};
use crate::context::Context;
use crate::value::Value;

pub(super) fn wrong<T>(cause: impl Into<String>) -> Evaluated<T> {
    Err(Unknown::Wrong(cause.into()))
}

impl Expression {
    /// Its value, in which cells have yet to be [read](Context::read).
    pub fn evaluate(&self, context: &Context) -> Evaluated {
        self.root.evaluate(context)
    }

    pub fn holds(&self, context: &Context) -> Evaluated<bool> {
        self.evaluate(context)?.truth()
    }
}

impl Node {
    fn evaluate(&self, context: &Context) -> Evaluated {
        match self {
            Self::Literal(value) => Ok(value.clone()),
            Self::Name(name) => context.name(name),
            Self::MachineName(name) => context.machine_name(name),
            Self::Apply(operator @ ("&&" | "||"), operands) => {
                let first = operands[0].evaluate(context)?.truth()?;
                Ok(Value::Truth(if first == (*operator == "||") {
                    first
                } else {
                    operands[1].evaluate(context)?.truth()?
                }))
            }
            Self::Apply(name, operands) => {
                let values: Vec<_> =
                    operands.iter().map(|it| it.evaluate(context)).collect::<Result<_, _>>()?;
                match &values[..] {
                    _ if name.starts_with(char::is_alphabetic) => function::apply(name, &values, context),
                    [a] => unary(name, a, context),
                    [whole, index] if *name == "[]" => entry(whole, index.to_integer()?, context),
                    _ => binary(name, &values[0], &values[1]),
                }
            }
        }
    }
}

impl Value {
    pub(super) fn real(&self) -> Evaluated<Real> {
        match self {
            &Self::Truth(truth) => Ok(i128::from(truth).into()),
            Self::Exact(x) => Ok(x.clone()),
            Self::Number(x, _) => Ok(Real::from(&**x)),
            Self::Range(_) | Self::Interval(..) => {
                wrong("this needs a number, not an interval; take its `inf`, `sup`, `mid` or `wid`")
            }
            Self::Complex(_) => wrong("this needs a real value; take `re` or `im`"),
            Self::Cells(_) | Self::List(..) => wrong("this needs a scalar; pick an entry with `[ ]`"),
        }
    }

    /// `None` if it is empty. A number is both of its own.
    pub(super) fn bounds(&self) -> Evaluated<Option<[Real; 2]>> {
        Ok(match self {
            Self::Range(bounds) => bounds.clone(),
            Self::Interval(x, _) => (!x.is_empty()).then(|| [&x.lo, &x.hi].map(Real::from)),
            _ => Some(self.real()?).filter(|x| *x != Real::Nan).map(|x| [x.clone(), x]),
        })
    }

    pub fn to_integer(&self) -> Evaluated<i128> {
        self.real()?
            .to_integer()
            .filter(|n| n.unsigned_abs() <= u64::MAX.into())
            .map_or_else(|| wrong("this needs an integer of 64 bits"), Ok)
    }

    fn truth(&self) -> Evaluated<bool> {
        Ok(self.real()?.order(&0.into()) != Some(Ordering::Equal))
    }
}

fn unary(operator: &str, a: &Value, context: &Context) -> Evaluated {
    Ok(match (operator, a) {
        ("!", _) => Value::Truth(!a.truth()?),
        ("-", _) => Value::Exact(-a.real()?),
        ("*", _) => Value::integer(context.machine.word(a.to_integer()?)? as i64),
        ("&", Value::Cells(cells)) => Value::integer(cells.address),
        ("&", _) => return wrong("only an array, a vector, a matrix or a row has an address to take"),
        _ => a.clone(),
    })
}

pub(super) fn entry(whole: &Value, index: i128, context: &Context) -> Evaluated {
    let size = function::size(whole)?;
    match (whole, u64::try_from(index).ok().filter(|&index| index < size)) {
        (Value::Cells(cells), Some(index)) => context.entry(cells, index),
        (Value::List(entries, _), Some(index)) => {
            entries.get(index as usize).cloned().ok_or(Unknown::Absent("it was not printed"))
        }
        _ => wrong(format!("index {index} is out of bounds: the size is {size}")),
    }
}

fn binary(operator: &str, a: &Value, b: &Value) -> Evaluated {
    Ok(Value::Exact(match operator {
        "+" => a.real()? + b.real()?,
        "-" => a.real()? - b.real()?,
        "*" => a.real()? * b.real()?,
        "/" => a.real()? / b.real()?,
        "&" => (a.to_integer()? & b.to_integer()?).into(),
        "%" => {
            a.to_integer()?.checked_rem(b.to_integer()?).map_or_else(|| wrong("division by zero"), Ok)?.into()
        }
        "^" | "**" => {
            a.real()?.power(b.to_integer()?).map_or_else(|| wrong("this power is too large"), Ok)?
        }
        _ => return compare(operator, a, b).map(Value::Truth),
    }))
}

/// An order holds of intervals if it does of every pair of their points, and they are equal if they are one set.
/// No order holds of an empty one, and nothing but `!=` of NaN.
fn compare(operator: &str, a: &Value, b: &Value) -> Evaluated<bool> {
    let Some(([a_lo, a_hi], [b_lo, b_hi])) = a.bounds()?.zip(b.bounds()?) else {
        let is_empty =
            |x: &Value| matches!((x, x.bounds()), (Value::Range(_) | Value::Interval(..), Ok(None)));
        return Ok(operator == if is_empty(a) && is_empty(b) { "==" } else { "!=" });
    };
    let (below, above) = (a_hi.order(&b_lo), a_lo.order(&b_hi));
    Ok(match operator {
        "<" => below.is_some_and(Ordering::is_lt),
        "<=" => below.is_some_and(Ordering::is_le),
        ">" => above.is_some_and(Ordering::is_gt),
        ">=" => above.is_some_and(Ordering::is_ge),
        _ => (a_lo == b_lo && a_hi == b_hi) == (operator == "=="),
    })
}
