//! The functions that an expression may call.

use std::cmp::Ordering;

use vpiac_lang::symbols::{Entry, Format};

use super::evaluate::{entry, wrong};
use super::{Evaluated, Real};
use crate::context::Context;
use crate::value::{Cells, Value};

/// Each with the number of its arguments.
pub const FUNCTIONS: [(&str, usize); 24] = [
    ("inf", 1),
    ("sup", 1),
    ("mid", 1),
    ("wid", 1),
    ("width", 1),
    ("rad", 1),
    ("mag", 1),
    ("mig", 1),
    ("abs", 1),
    ("min", 2),
    ("max", 2),
    ("empty", 1),
    ("isnan", 1),
    ("subset", 2),
    ("re", 1),
    ("im", 1),
    ("size", 1),
    ("rows", 1),
    ("cols", 1),
    ("length", 1),
    ("number_at", 1),
    ("interval_at", 1),
    ("double_at", 1),
    ("dinterval_at", 1),
];

pub(super) fn size(whole: &Value) -> Evaluated<u64> {
    match whole {
        Value::Cells(cells) => Ok(cells.sizes[0]),
        &Value::List(_, size) => Ok(size),
        _ => wrong("only an array, a vector or a matrix has entries"),
    }
}

pub(super) fn apply(name: &str, arguments: &[Value], context: &Context) -> Evaluated {
    let a = &arguments[0];
    Ok(match (name, a) {
        ("inf", Value::Interval(x, precision)) => Value::number(x.lo.clone(), *precision),
        ("sup", Value::Interval(x, precision)) => Value::number(x.hi.clone(), *precision),
        ("wid" | "width" | "rad" | "mag", _) => Value::Exact(greatest(name, a, context)?),
        ("inf" | "sup" | "mid" | "mig", _) => Value::Exact(measure(name, a)?),
        ("abs", _) => Value::Exact(a.real()?.abs()),
        ("min", _) => Value::Exact(a.real()?.min(arguments[1].real()?)),
        ("max", _) => Value::Exact(a.real()?.max(arguments[1].real()?)),
        ("empty" | "isnan", _) => Value::Truth(a.bounds()?.is_none()),
        ("subset", _) => Value::Truth(match (a.bounds()?, arguments[1].bounds()?) {
            (Some([lo, hi]), Some([least, most])) => {
                [least.order(&lo), hi.order(&most)].iter().all(|it| it.is_some_and(Ordering::is_le))
            }
            (inner, _) => inner.is_none(),
        }),
        ("re" | "im", Value::Complex(parts)) => parts[usize::from(name == "im")].clone(),
        ("re" | "im", _) => return wrong(format!("`{name}` needs a complex value")),
        ("size" | "rows", _) => Value::integer(size(a)?),
        ("cols", Value::Cells(Cells { sizes, .. })) if sizes.len() > 1 => Value::integer(sizes[1]),
        ("cols", _) => Value::integer(size(&entry(a, 0, context)?)?),
        ("length", Value::Number(x, _)) => Value::integer(x.words().len() as u64),
        ("length", Value::Interval(x, _)) => {
            Value::integer(x.lo.words().len().max(x.hi.words().len()) as u64)
        }
        ("length", _) => return wrong("`length` needs one of the machine's numbers or intervals"),
        _ => {
            let entry = Entry::Numeric {
                complex: false,
                interval: name.contains("interval"),
                long: !name.starts_with('d'),
            };
            context.cells(Cells {
                address: a.to_integer()?,
                sizes: Vec::new(),
                format: Format { entry, axes: 0 },
            })?
        }
    })
}

/// The greatest measure of any entry or part.
fn greatest(name: &str, a: &Value, context: &Context) -> Evaluated<Real> {
    match a {
        Value::Complex(parts) if name != "mag" => {
            Ok(measure(name, &parts[0])?.max(measure(name, &parts[1])?))
        }
        Value::Cells(_) | Value::List(..) => (0..size(a)?).try_fold(Real::from(0), |most, index| {
            Ok(most.max(greatest(name, &entry(a, index.into(), context)?, context)?))
        }),
        _ => measure(name, a),
    }
}

/// NaN for an empty interval.
fn measure(name: &str, a: &Value) -> Evaluated<Real> {
    let Some([lo, hi]) = a.bounds()? else { return Ok(Real::Nan) };
    Ok(match name {
        "inf" => lo,
        "sup" => hi,
        "mid" => (lo + hi) / 2.into(),
        "rad" => (hi - lo) / 2.into(),
        "mag" => hi.max(-lo),
        "mig" => lo.max(-hi).max(0.into()),
        _ => hi - lo,
    })
}
