//! A program's data as doubles. No address changes: a long slot holds its double in its first word.

use vpiac_isa::format::{Element, Precision};
use vpiac_isa::literal::NumberLiteral;
use vpiac_isa::program::Datum;

use crate::baseline::Method;

pub(super) fn translate(data: &[Datum], method: Method) -> Vec<Datum> {
    let mut derived = Vec::new();
    for datum in data {
        match (datum, method) {
            (Datum::Integer(_) | Datum::Zeros(_), _) => derived.push(datum.clone()),
            (Datum::Number(element, x), _) => derived.extend(slot(*element, x.clone())),
            (Datum::Interval(element, x), Method::Double) => {
                derived.extend([x.midpoint(), x.midpoint()].into_iter().flat_map(|x| slot(*element, x)));
            }
            (Datum::Interval(element, x), _) => {
                let (x, _) = x.enclose(Precision::Double);
                derived.extend([&x.lo, &x.hi].into_iter().flat_map(|bound| slot(*element, bound.into())));
            }
        }
    }
    derived
}

fn slot(element: Element, x: NumberLiteral) -> impl Iterator<Item = Datum> {
    let padding = (element == Element::Long).then(|| Datum::Zeros(element.words() - 1));
    std::iter::once(Datum::Number(Element::Double, x)).chain(padding)
}
