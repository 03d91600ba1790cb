//! A program's data as the bits of doubles. No address changes: a long slot holds its double in its first word.

use vpiac_isa::format::{Element, Precision};
use vpiac_isa::program::Datum;

use crate::baseline::Method;
use crate::baseline::assembly::nearest;
use crate::baseline::binary64::Binary64;

pub(super) fn translate(data: &[Datum], method: Method) -> Vec<Datum> {
    let mut derived = Vec::new();
    for datum in data {
        match (datum, method) {
            (Datum::Integer(_) | Datum::Zeros(_), _) => derived.push(datum.clone()),
            (Datum::Number(element, x), _) => derived.extend(slot(*element, nearest(x))),
            (Datum::Interval(element, x), Method::Double) => {
                let midpoint = nearest(&x.midpoint());
                derived.extend(slot(*element, midpoint).chain(slot(*element, midpoint)));
            }
            (Datum::Interval(element, x), _) => {
                let (x, _) = x.enclose(Precision::Double);
                derived.extend(
                    [&x.lo, &x.hi].into_iter().flat_map(|x| slot(*element, Binary64::from_rounded(x))),
                );
            }
        }
    }
    derived
}

fn slot(element: Element, x: Binary64) -> impl Iterator<Item = Datum> {
    let padding = (element == Element::Long).then(|| Datum::Zeros(element.words() - 1));
    std::iter::once(Datum::Integer(x.0.cast_signed())).chain(padding)
}
