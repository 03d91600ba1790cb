//! Each operation on modulo intervals, against the exact sets.

use std::collections::BTreeSet;

use fastrand::Rng;
use vpiac_analysis::graph::{Operator, Relation, Type};
use vpiac_analysis::modulo::{INFINITY, ModuloInterval};
use vpiac_analysis::symbolic::Symbol;

use crate::support::{Plain, cases, product};

type Set = BTreeSet<i128>;

/// One around a centre, with its members by the definition.
fn around(rng: &mut Rng, centre: i128) -> (ModuloInterval, Set) {
    let (lo, modulus, residue) = (centre + rng.i128(-30..20), rng.i128(1..9), rng.i128(-9..9));
    let hi = lo + rng.choice([0, 3, 10, 40]).unwrap();
    (
        ModuloInterval::new(lo, hi, modulus, residue),
        (lo..=hi).filter(|n| (n - residue) % modulus == 0).collect(),
    )
}

fn small(rng: &mut Rng) -> (ModuloInterval, Set) {
    around(rng, 0)
}

fn members(pieces: impl IntoIterator<Item = ModuloInterval>) -> Set {
    pieces.into_iter().flat_map(|piece| piece.members(1 << 20).unwrap()).collect()
}

fn pairs(a: &Set, b: &Set, f: impl Fn(i128, i128) -> Option<i128>) -> Set {
    a.iter().flat_map(|&x| b.iter().map(move |&y| (x, y))).filter_map(|(x, y)| f(x, y)).collect()
}

/// The least modulo interval around a set.
fn best(set: &Set) -> ModuloInterval {
    let Some((&lo, &hi)) = set.first().zip(set.last()) else { return ModuloInterval::EMPTY };
    let gcd = |mut a: i128, mut b: i128| {
        while b != 0 {
            (a, b) = (b, a % b);
        }
        a
    };
    ModuloInterval::new(lo, hi, set.iter().fold(0, |all, n| gcd(all, n - lo)), lo)
}

#[track_caller]
fn assert_holds(result: ModuloInterval, exact: &Set, what: impl std::fmt::Debug) {
    let is_member = |&n: &i128| {
        let fits = if result.modulus() == 0 {
            n == result.residue()
        } else {
            n.rem_euclid(result.modulus()) == result.residue()
        };
        result.lo() <= n && n <= result.hi() && fits
    };
    assert!(exact.iter().all(is_member), "{what:?} gives {result}, and not all of {exact:?}");
}

#[test]
fn set_operations_are_the_best_possible() {
    for mut rng in cases(3000) {
        let ((a, x), (b, y)) = (small(&mut rng), small(&mut rng));
        assert_eq!((members([a]), a), (x.clone(), best(&x)));
        assert_eq!(members([a.meet(b)]), &x & &y, "{a} {b}");
        assert_eq!(a.hull(b), best(&(&x | &y)), "{a} {b}");
        assert_eq!(members(a.difference(b, 99).unwrap()), &x - &y, "{a} {b}");
        assert_eq!(a.is_subset(b), x.is_subset(&y), "{a} {b}");
        assert!((-40..70).all(|n| a.contains(n) == x.contains(&n)));
        assert_eq!(members(a.expand(rng.i128(1..7), 99).unwrap()), x, "{a}");
        assert_holds(a.widen(b, &[-7, 0, 12]), &(&x | &y), (a, b));
        for relation in Relation::ALL {
            assert_eq!(
                a.satisfying(relation),
                best(&x.iter().copied().filter(|&n| relation.holds(n, 0)).collect())
            );
        }
    }
}

#[test]
fn sums_and_products_lie_between_the_exact_and_the_plain() {
    let mut exact_sums = 0;
    for mut rng in cases(3000) {
        let ((a, x), (b, y)) = (small(&mut rng), small(&mut rng));
        let (sum, reduced) = (pairs(&x, &y, |x, y| Some(x + y)), members(a.sums(b, 99).unwrap()));
        assert_eq!((a + b, a - b), (best(&sum), best(&pairs(&x, &y, |x, y| Some(x - y)))));
        assert!(sum.is_subset(&reduced) && reduced.is_subset(&members([a + b])), "{a} {b}");
        // Theorem 1.
        if !x.is_empty() && !y.is_empty() && a.modulus() * b.modulus() <= b.hi() - b.lo() {
            assert_eq!(reduced, sum, "{a} {b}");
            exact_sums += 1;
        }
        // Theorem 2.
        assert_eq!(a * b, best(&pairs(&x, &y, |x, y| Some(x * y))), "{a} {b}");
        assert!((a * b).is_subset(a.plain_product(b)), "{a} {b}");
        let exponent = rng.u32(..6);
        assert_holds(a.pow(exponent), &x.iter().map(|n| n.pow(exponent)).collect(), (a, exponent));
        let divisor = rng.i128(1..12);
        let quotients: Set = x.iter().map(|n| n.div_euclid(divisor)).collect();
        assert_eq!(members(a.floor_quotients(divisor, 99).unwrap()), quotients, "{a} {divisor}");
    }
    assert!(exact_sums > 500);
}

/// Near zero, where C's division changes its rounding, and near the ends of each type.
#[test]
fn every_operator_of_c_holds_its_results() {
    for mut rng in cases(4000) {
        let ty = Type { bits: rng.choice([6, 8, 32, 64]).unwrap(), signed: rng.u8(..4) > 0 };
        let mut operand = || {
            let centre = rng.choice([0, 0, 0, ty.least(), ty.greatest(), ty.greatest() / 3]).unwrap();
            let (interval, set) = around(&mut rng, centre);
            (interval.meet(ty.values()), set.into_iter().filter(|&n| ty.wrap(n) == n).collect::<Set>())
        };
        let ((a, x), (b, y)) = (operand(), operand());
        for operator in Operator::ALL {
            let exact = a.operate(operator, b, ty);
            let fitted = if operator.wraps(ty) { exact.wrap(ty) } else { exact.meet(ty.values()) };
            assert_holds(fitted, &pairs(&x, &y, |x, y| operator.evaluate(ty, x, y)), (a, operator, b, ty));
            assert!(fitted.is_subset(ty.values()));
        }
        let varying = x.iter().fold(0, |all, n| all | (n ^ a.lo())) & ((1 << ty.bits) - 1);
        assert!(
            varying.count_ones() <= a.varying_bits(ty) && x.len() as u128 <= 1 << a.width(ty),
            "{a} {ty:?}"
        );
    }
}

#[test]
fn what_is_unbounded_or_huge_stays_sound() {
    let huge = [0, 1, -1, 1 << 62, -(1 << 63), 3 << 100, -(5 << 122), 1 << 126];
    for mut rng in cases(4000) {
        let mut operand = || {
            let member = rng.choice(huge).unwrap() - rng.i128(0..3);
            let [lo, hi] = [-INFINITY, INFINITY]
                .map(|end| if rng.bool() { end } else { member + end.signum() * rng.i128(0..99) });
            (ModuloInterval::new(lo, hi, rng.choice([1, 2, 6, 1 << 64, 3 << 90]).unwrap(), member), member)
        };
        let ((a, x), (b, y)) = (operand(), operand());
        let results = [
            (a + b, x.checked_add(y)),
            (a - b, x.checked_sub(y)),
            (a * b, x.checked_mul(y)),
            (a.plain_product(b), x.checked_mul(y)),
            (a.pow(2), x.checked_pow(2)),
            (a.quotient(b), x.checked_div(y)),
            (a.remainder(b), x.checked_rem(y)),
            (a.hull(b), Some(y)),
            (a.meet(b), Some(x).filter(|&x| b.contains(x))),
            (a.without(y), Some(x).filter(|&x| x != y)),
        ];
        for (index, (result, exact)) in results.into_iter().enumerate() {
            assert_holds(result, &exact.into_iter().filter(|&n| n > -INFINITY).collect(), (index, a, b));
        }
    }
}

#[test]
fn a_polynomial_holds_its_values_and_has_their_modulus() {
    for mut rng in cases(1500) {
        let (plain, (ranges, sets)) =
            (Plain::random(&mut rng, &[0, 1], 4), (0..2).map(|_| small(&mut rng)).unzip());
        let (ranges, sets): (Vec<_>, Vec<Set>) = (ranges, sets);
        let (divisor, points) = (
            rng.choice([1, 1, 2, 6]).unwrap(),
            product(&sets.iter().map(|set| set.iter().copied().collect()).collect::<Vec<_>>()),
        );
        let exact: Set = points
            .iter()
            .map(|point| plain.at(point))
            .filter(|n| n % divisor == 0)
            .map(|n| n / divisor)
            .collect();
        let values = plain.polynomial().scaled(1, divisor).unwrap().values(&|x| ranges[x.index()]);
        assert_holds(values, &exact, (&plain, &ranges));
        if divisor == 1 && sets.iter().all(|set| set.len() > 4) {
            assert_eq!(values.modulus(), best(&exact).modulus(), "{plain:?} {ranges:?}");
        }
        let single = Plain::random(&mut rng, &[0], 4);
        let exact: Set = sets[0].iter().map(|&n| single.at(&[n])).collect();
        let (tight, best) = (single.polynomial().extremes(Symbol::new(0), ranges[0]), best(&exact));
        assert!(
            exact.is_empty() || (tight.lo(), tight.hi()) == (best.lo(), best.hi()),
            "{single:?} {} {tight}",
            ranges[0]
        );
    }
}
