//! The worked examples of *Reducing Error on Modulo Interval Arithmetic* and of its companion on applications. Their
//! programs are among the compiler's tests.

use vpiac_analysis::modulo::ModuloInterval;
use vpiac_analysis::symbolic::Symbol;

use crate::support::{P, symbols};

const M: fn(i128, i128, i128, i128) -> ModuloInterval = ModuloInterval::new;
const N: fn(i128) -> ModuloInterval = ModuloInterval::constant;

#[test]
fn the_normal_form_has_its_bounds_as_members() {
    let normal = M(0, 20, 7, -4);
    assert_eq!([normal.lo(), normal.hi(), normal.modulus(), normal.residue()], [3, 17, 7, 3]);
    assert_eq!([M(4, 9, 7, 3), M(4, 10, 7, 3)], [ModuloInterval::EMPTY, N(10)]);
}

#[test]
fn the_subscripts_3i_and_2i_minus_1_never_meet_in_steps_of_4() {
    let i = M(4, 1000, 4, 0);
    assert_eq!([N(3) * i, N(2) * i], [M(12, 3000, 12, 0), M(8, 2000, 8, 0)]);
    assert_eq!(N(3) * i - N(2) * i + N(1), M(-1987, 2993, 4, 1));
}

#[test]
fn division_expands_its_dividend() {
    let x = M(2, 30, 7, 2);
    assert_eq!(x.expand(3, 9).unwrap(), [M(2, 23, 21, 2), M(9, 30, 21, 9), M(16, 16, 21, 16)]);
    assert_eq!(x.floor_quotients(3, 9).unwrap(), [M(0, 7, 7, 0), M(3, 10, 7, 3), M(5, 5, 7, 5)]);
}

#[test]
fn the_plain_sum_has_members_that_the_exact_one_lacks() {
    let (a, b) = (M(2, 10, 4, 2), M(8, 14, 3, 2));
    assert_eq!(a + b, M(10, 24, 1, 0));
    let mut members: Vec<_> =
        a.sums(b, 9).unwrap().into_iter().flat_map(|it| it.members(99).unwrap()).collect();
    members.sort_unstable();
    assert_eq!(members, [10, 13, 14, 16, 17, 18, 20, 21, 24]);
}

#[test]
fn the_sum_that_reduces_error_has_three_pieces() {
    let (a, b) = (M(2, 402, 8, 2), M(22, 604, 6, 4));
    assert_eq!(a + b, M(24, 1006, 2, 0));
    assert_eq!(a.expand(3, 9).unwrap(), [M(2, 386, 24, 2), M(10, 394, 24, 10), M(18, 402, 24, 18)]);
    assert_eq!(a.sums(b, 9).unwrap(), [M(24, 990, 6, 0), M(32, 998, 6, 2), M(40, 1006, 6, 4)]);
}

#[test]
fn the_product_that_reduces_error_multiplies_the_moduli() {
    let (a, b) = (M(0, 32, 8, 0), M(16, 48, 16, 0));
    assert_eq!([a.plain_product(b), a * b], [M(0, 1536, 8, 0), M(0, 1536, 128, 0)]);
}

#[test]
fn a_prime_power_keeps_the_residue() {
    for (x, prime) in [(M(2, 30, 7, 2), 7), (M(-11, 4, 3, 1), 3), (M(-9, 5, 2, 1), 2), (M(-9, -3, 2, 1), 2)] {
        let ends = [x.lo(), x.hi()].map(|end| end.pow(prime));
        let lo = if prime == 2 && x.hi() > 0 { 0 } else { ends[0].min(ends[1]) };
        assert!(x.pow(prime).is_subset(M(lo, ends[0].max(ends[1]), prime.into(), x.residue())), "{x}");
    }
}

#[test]
fn the_quadratic_has_modulus_60_and_residue_25() {
    let (x, shifted) = (M(-47, 37, 6, 1), M(-42, 42, 6, 0));
    assert_eq!(N(5) * x * x + N(10) * x + N(10), M(-9155, 11425, 30, 25));
    assert_eq!(N(5) * x * (x + N(2)) + N(10), M(-9155, 10585, 30, 25));
    assert_eq!(N(5) * shifted * shifted - N(40) * shifted + N(85), M(-10415, 10585, 60, 25));

    let [symbol] = symbols();
    let P(p) = &symbol * &symbol * 5 + &symbol * 10 + 10;
    assert_eq!(p.values(&|_| x), M(-9155, 10585, 60, 25));
    assert_eq!(p.extremes(Symbol::new(0), x), M(25, 10585, 60, 25));
}

/// Theorem 3: the residue shift gives m · gcd(am, 2ar + b).
#[test]
fn other_quadratics_have_at_least_the_modulus_of_the_residue_shift() {
    let gcd =
        |a: i128, b: i128| (1..=a.abs().max(b.abs())).rev().find(|it| a % it == 0 && b % it == 0).unwrap();
    let [x] = symbols();
    for (a, b, m, r) in [(3, 6, 4, 1), (7, -14, 10, 3), (-2, 5, 9, 4), (1, 1, 1, 0), (6, 0, 5, 0)] {
        let values = (&x * &x * a + &x * b + 11).0.values(&|_| M(-100, 100, m, r));
        assert_eq!(values.modulus() % (m * gcd(a * m, 2 * a * r + b)), 0, "{values}");
        assert!(values.contains(a * r * r + b * r + 11));
    }
}

/// The paper takes 0 ∉ [2, 211] to show that the loop is parallel. That does not follow, as the compiler's test shows.
#[test]
fn horners_rule_narrows_the_triangular_subscript() {
    let index = M(1, 20, 1, 0);
    assert_eq!((-index + index * index + N(2) * index).quotient(N(2)) + N(1), M(-7, 220, 1, 0));
    assert_eq!((index * (index - N(1)) + N(2) * index).quotient(N(2)) + N(1), M(2, 211, 1, 0));
    let [i, j] = symbols();
    let p = (&j * &j - &j + &i * 2 + 2).0.scaled(1, 2).unwrap();
    assert_eq!(p.values(&|_| index), M(2, 211, 1, 0));
}
