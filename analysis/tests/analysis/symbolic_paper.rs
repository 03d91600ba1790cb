//! The worked examples of *Symbolic Range Propagation*. Its two programs are among the compiler's tests.

use vpiac_analysis::graph::Relation;
use vpiac_analysis::symbolic::{Comparer, Range, Side, Symbol, replacement_order};

use crate::support::{P, number, symbols};

const X: fn() -> Symbol = || Symbol::new(0);

fn range<const L: usize, const U: usize>(lower: [P; L], upper: [P; U]) -> Range {
    Range::new(lower.map(|it| it.0), upper.map(|it| it.0))
}

fn order(p: &P, ranges: &Vec<Range>) -> Vec<usize> {
    replacement_order(&p.0, ranges, &|_| true, 99).into_iter().map(|(x, _)| x.index()).collect()
}

#[test]
fn xy_plus_1_is_greater_than_y() {
    let [x, y] = symbols();
    let ranges = vec![range([y.clone()], [number(10)]), range([number(1)], [])];
    let (comparer, d) = (Comparer::new(&ranges), &x * &y - &y + 1);
    let replaced =
        Side::BOTH.map(|side| side.orient(&comparer.by_monotonicity(&side.orient(&d.0), X(), &ranges[0])[0]));
    assert_eq!(replaced.map(P), [&y * &y - &y + 1, &y * 9 + 1]);
    assert_eq!(comparer.values(&d.0).lo(), 1);
    assert_eq!(comparer.compare(&(&x * &y + 1).0, &y.0), Some(Relation::Greater));
}

#[test]
fn monotonicity_is_tighter_than_substitution() {
    let [x, y] = symbols();
    let ranges = vec![range([number(1)], [y.clone()]), range([number(1)], [])];
    let (comparer, P(d)) = (Comparer::new(&ranges), &x * &x - &x);
    assert_eq!(comparer.by_substitution(&d, X(), &ranges[0]).map(P), Some(number(1) - &y));
    assert_eq!(comparer.by_monotonicity(&d, X(), &ranges[0]), [number(0).0]);
    assert_eq!(comparer.by_monotonicity(&d.negated(), X(), &ranges[0]), [(&y - &y * &y).0]);
    assert_eq!(d.divided_difference(X(), &(&x + 1).0).map(P), Some(&x * 2));
}

#[test]
fn a_min_in_the_range_becomes_a_max_in_the_result() {
    let [x, y] = symbols();
    let ranges = vec![range([number(1)], [number(10), y.clone()]), range([], [])];
    let lower =
        [&x * &x - &x, number(0) - &x].map(|f| Comparer::new(&ranges).by_monotonicity(&f.0, X(), &ranges[0]));
    assert_eq!(Range::new(lower.concat(), []), range([number(0), number(0) - &y], []));
}

/// Only x ≥ 5 makes x² rise, so y² is no bound on it: y may be −10.
#[test]
fn monotonicity_must_hold_all_the_way_to_the_bound() {
    let [x, y] = symbols();
    let ranges = vec![range([number(5), y], []), range([], [])];
    assert_eq!(Comparer::new(&ranges).by_monotonicity(&(&x * &x).0, X(), &ranges[0]), [number(25).0]);
}

#[test]
fn x_is_replaced_before_y() {
    for swapped in [false, true] {
        let [mut x, mut y] = symbols();
        if swapped {
            std::mem::swap(&mut x, &mut y);
        }
        let mut ranges = vec![range([number(1)], [y.clone()]), range([number(1)], [])];
        ranges.rotate_left(swapped.into());
        assert_eq!(order(&(&x - &y), &ranges), [swapped, !swapped].map(usize::from));
        assert_eq!(Comparer::new(&ranges).compare(&x.0, &y.0), Some(Relation::AtMost));
    }
}

/// The graph of Figure 4, as the text describes it.
#[test]
fn a_cycle_is_gone_round_twice() {
    let [t, u, v, w, x, y, z] = symbols();
    let below = |bound: P| range([], [bound]);
    let ranges =
        vec![below(u.clone()), below(v), below(w), below(u + &x), below(y), below(x + z), range([], [])];
    let names: String = order(&t, &ranges).into_iter().map(|index| &"tuvwxyz"[index..=index]).collect();
    assert_eq!(names, "tuvwuvwxyxyz");
}

#[test]
fn the_comparison_from_trfd() {
    let [n, i, k] = symbols();
    let ranges =
        vec![range([number(1)], []), range([number(0)], [&n - 1]), range([number(0)], [&n - &i - 2])];
    let half = ((&i + 1) * (&n * &n + &n)).0.scaled(1, 2).unwrap();
    assert_eq!(
        Comparer::new(&ranges).compare(&(P(half) + i + k + 2).0, &number(0).0),
        Some(Relation::Greater)
    );
}

/// Section 3.3, with n ≥ 1.
#[test]
fn the_steps_of_figure_5() {
    let [n] = symbols();
    let ranges = vec![range([number(1)], [])];
    let comparer = Comparer::new(&ranges);
    assert!(comparer.is_bound(&(&n + 1).0, Side::Upper, &(&n * 2).0));
    assert!(!Comparer::new(&vec![range([], [])]).is_bound(&(&n + 1).0, Side::Upper, &(&n * 2).0));

    let (mut x, next) = (range([number(1)], [number(2)]), range([number(1)], [number(4)]));
    assert!(x.widen(|side, bound| comparer.is_bound(&next[side][0], side, bound)));
    assert_eq!(x, range([number(1)], []));
    assert!(x.narrow(&range([number(1)], [&n * 2]), 1));
    assert_eq!(x, range([number(1)], [&n * 2]));
    assert!(!x.narrow(&range([number(0)], [&n * 3]), 1));
}

#[test]
fn what_would_blow_up_is_none() {
    let sum = symbols::<12>().into_iter().fold(number(1), |sum, x| sum + x).0;
    assert_eq!(sum.times(&sum), None);
    let [P(x)] = symbols();
    assert_eq!((0..4).try_fold(x, |power, _| power.times(&power)), None);
    assert_eq!((0..3).try_fold(number(1 << 20).0, |power, _| power.times(&power)), None);
}
