//! Comparisons under random dictionaries, against every point that the ranges allow.

use fastrand::Rng;
use vpiac_analysis::graph::Relation;
use vpiac_analysis::modulo::ModuloInterval;
use vpiac_analysis::symbolic::{Comparer, Dictionary, Polynomial, Range, Side, Symbol};

use crate::support::{Plain, cases, number, product};

const SYMBOLS: [usize; 3] = [0, 1, 2];

/// Its symbolic bounds may be fractions, and may form cycles.
#[derive(Debug)]
struct Sample {
    values: Vec<ModuloInterval>,
    /// A symbol, a side, and a bound over its denominator.
    bounds: Vec<(usize, Side, Plain, i128)>,
}

impl Dictionary for Sample {
    fn values(&self, x: Symbol) -> ModuloInterval {
        self.values[x.index()]
    }

    fn range(&self, x: Symbol) -> Range {
        Range::from_sides(|side| {
            let own = self.bounds.iter().filter(|bound| (bound.0, bound.1) == (x.index(), side));
            own.map(|(.., bound, denominator)| bound.polynomial().scaled(1, *denominator).unwrap()).collect()
        })
    }
}

impl Sample {
    fn new(rng: &mut Rng) -> Self {
        let values = SYMBOLS.map(|_| {
            ModuloInterval::new(
                rng.i128(-7..3),
                rng.i128(5..9),
                rng.choice([1, 1, 2, 3]).unwrap(),
                rng.i128(0..3),
            )
        });
        let mut bounds = Vec::new();
        for _ in 0..rng.usize(..6) {
            let x = rng.usize(..3);
            let (others, degree) =
                (SYMBOLS.into_iter().filter(|&y| y != x).collect::<Vec<_>>(), rng.usize(1..3));
            let (bound, denominator) =
                (Plain::random(rng, &others, degree), rng.choice([1, 1, 1, 2, 3]).unwrap());
            let sides = &Side::BOTH[rng.choice([0..1, 0..1, 1..2, 1..2, 0..2]).unwrap()];
            bounds.extend(sides.iter().map(|&side| (x, side, bound.clone(), denominator)));
        }
        Self { values: values.into(), bounds }
    }

    fn points(&self) -> Vec<Vec<i128>> {
        let mut points =
            product(&self.values.iter().map(|it| it.members(99).unwrap().collect()).collect::<Vec<_>>());
        points.retain(|point| {
            self.bounds.iter().all(|(x, side, bound, denominator)| {
                let slack = point[*x] * denominator - bound.at(point);
                if *side == Side::Lower { slack >= 0 } else { slack <= 0 }
            })
        });
        points
    }
}

/// The numerator of its value at a point.
fn at(p: &Polynomial, point: &[i128]) -> i128 {
    p.numerator().compose(|x| Some(number(point[x.index()]).0)).unwrap().as_constant().unwrap()
}

#[test]
fn what_is_proved_holds_at_every_point() {
    let (mut symbolic_proofs, mut projections) = (0, 0);
    for mut rng in cases(1500) {
        let sample = Sample::new(&mut rng);
        let (comparer, points) = (Comparer::new(&sample), sample.points());
        let plain = Plain::random(&mut rng, &SYMBOLS, 3);
        let (p, exact): (_, Vec<_>) =
            (plain.polynomial(), points.iter().map(|point| plain.at(point)).collect());
        let Some((&lo, &hi)) = exact.iter().min().zip(exact.iter().max()) else { continue };
        let values = comparer.values(&p);
        assert!(values.lo() <= lo && hi <= values.hi(), "{plain:?} in {values} under {sample:?}");
        let crude = p.values(&|x| sample.values(x));
        for (n, relation) in
            [lo - 9, lo, lo + 1, hi - 1, hi, hi + 9].into_iter().flat_map(|n| Relation::ALL.map(|it| (n, it)))
        {
            if comparer.proves(&p.offset(-n).unwrap(), relation) {
                assert!(
                    exact.iter().all(|&it| relation.holds(it, n)),
                    "{plain:?} {relation:?} {n} under {sample:?}"
                );
                symbolic_proofs += usize::from(
                    !(crude - ModuloInterval::constant(n)).satisfying(relation.negated()).is_empty(),
                );
            }
        }
        let x = Symbol::new(rng.usize(..3));
        let mut lower = comparer.project((&p, Side::Lower), &|y| y != x, &|_| true, 3);
        lower.extend(comparer.by_substitution(&p, x, &sample.range(x)));
        projections += lower.len();
        for (bound, (point, value)) in
            lower.iter().flat_map(|bound| points.iter().zip(&exact).step_by(7).map(move |it| (bound, it)))
        {
            assert!(
                at(bound, point) <= value * bound.denominator(),
                "{plain:?} {bound:?} at {point:?} under {sample:?}"
            );
        }
    }
    assert!(symbolic_proofs > 500 && projections > 500, "{symbolic_proofs} {projections}");
}

#[test]
fn the_algebra_agrees_with_the_values() {
    for mut rng in cases(1000) {
        let [a, b] = [(); 2].map(|()| Plain::random(&mut rng, &SYMBOLS, 2));
        let (p, q, x, point) =
            (a.polynomial(), b.polynomial(), Symbol::new(0), SYMBOLS.map(|_| rng.i128(-9..9)));
        let with = |n| [n, point[1], point[2]];
        assert_eq!(at(&p.times(&q).unwrap(), &point), a.at(&point) * b.at(&point));
        assert_eq!(at(&p.substitute(x, &q).unwrap(), &point), a.at(&with(b.at(&point))));
        let slope = at(&p.divided_difference(x, &q).unwrap(), &point);
        assert_eq!(slope * (point[0] - b.at(&point)), a.at(&point) - a.at(&with(b.at(&point))));
        let (cubic, n) = (Plain::random(&mut rng, &SYMBOLS, 3), point[0].abs());
        let sum = cubic.polynomial().sum_below(x).unwrap();
        assert_eq!(at(&sum, &with(n)), sum.denominator() * (0..n).map(|k| cubic.at(&with(k))).sum::<i128>());
        let divisor = rng.i128(1..7);
        let floor = p.scaled(1, divisor).unwrap().floor().unwrap();
        assert_eq!(at(&floor, &point).div_euclid(floor.denominator()), a.at(&point).div_euclid(divisor));
        assert_eq!(at(&p.primitive().unwrap(), &point) < 0, a.at(&point) < 0);
    }
}
