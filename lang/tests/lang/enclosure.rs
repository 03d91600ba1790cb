//! The rule of enclosure, the precision of the moment, and comparisons of intervals.

use dashu_ratio::RBig;

use crate::support::{in_main, output, power_of_two, run};

#[test]
fn arithmetic_that_meets_an_interval_is_done_in_intervals() {
    let prelude = "vp_interval id(vp_interval x) { return x; } vp_interval tenth() { return 0.1; }
        vp_interval global = 0.1; vp_ivector table = {0.1}; double one = 1, ten = 10; vector v = {1}; int n = 10;";
    for (statements, truth) in [
        ("X = 0.1;", "1/10"),
        ("X = one / ten;", "1/10"),
        ("X = X + one / ten;", "1/10"),
        ("X += -one / n;", "-1/10"),
        ("X = 1.0 / 3;", "1/3"),
        ("X = -2 / 3.0 / 7;", "-2/21"),
        ("X = id(one / ten);", "1/10"),
        ("X = tenth();", "1/10"),
        ("X = global;", "1/10"),
        ("X = table[0];", "1/10"),
        ("X = n > 0 ? 0.1 : 0.2;", "1/10"),
        ("X = (n++, one / ten);", "1/10"),
        ("X = sqrt(0.01);", "1/10"),
        ("X = pow(ten, -1);", "1/10"),
        ("X = pow(-ten, -one);", "-1/10"),
        ("X = vp_interval(0.1, one / ten);", "1/10"),
        ("X = hull(0.1, 0.1);", "1/10"),
        ("X = (v / ten) * v;", "1/10"),
        ("X = (v / ten)[0];", "1/10"),
        ("X = X.mid() + 0.1;", "1/10"),
        ("X = sin(M_PI / 6) / 5;", "1/10"),
        ("vp_ivector Y = v / ten; X = Y[0];", "1/10"),
        ("vp_ivector Y(2); Y = 0.1; X = Y[1];", "1/10"),
        ("vp_imatrix Y(1, 1, 0.1); X = Y[0][0];", "1/10"),
        ("vp_interval Y[] = {0.1}; X = Y[0];", "1/10"),
        ("vp_cinterval Z(0.3, 0.1); X = Z.im();", "1/10"),
        ("complex z(1, 3); vp_cinterval Z = 1 / z; X = Z.re();", "1/10"),
        ("precision(1); vp_real r = 1; X = r / 10;", "1/10"),
        ("long big = 9007199254740993; interval Y = big; X = Y;", "9007199254740993"),
    ] {
        let ran =
            run(&format!("{prelude}\n{}", in_main(&format!("vp_interval X; {statements} cout << X;"))), "");
        let ([[lo, hi]], truth) = (&ran.rationals()[..], truth.parse::<RBig>().unwrap()) else {
            panic!("{ran:?}")
        };
        assert!(*lo < truth && truth < *hi, "{statements} {}", ran.output);
        let is_short = statements.starts_with("long") || statements.starts_with("precision");
        assert!(is_short || hi - lo < power_of_two(-250), "{statements} {}", ran.output);
    }
}

#[test]
fn variables_casts_and_integers_keep_their_own_meaning() {
    let source = "double d = 0.1; cout << interval(d).width() << interval(double(0.1)).width() << interval(1 / 3 + 7 % 4);";
    assert_eq!(output(&in_main(source)), "00[3, 3]");
}

#[test]
fn a_long_operand_or_destination_raises_the_precision() {
    let source =
        "double a = 1, tiny = 0x1p-100; vp_real zero, r = (a + tiny) - a; double d = (a + tiny) - a + zero;
        cout << (r == tiny) << (d == tiny) << ((a + tiny) - a);";
    assert_eq!(output(&in_main(source)), "110");
}

#[test]
fn values_keep_the_length_that_they_were_computed_at() {
    let source = "vp_real id(vp_real x) { vector local(1); return x; }
        int main() {
            precision(3); vp_real a = 1.0 / 3; vp_vector v = {a};
            precision(1); vp_real b = a; vp_vector w = v;
            cout << a << b << id(a) << v << w << a * 1;
            for (int n = 2; n < 5; n += 2) { precision(n); const vp_vector c = {0.1}; cout << c; }
        }";
    let lengths: Vec<_> = run(source, "").bounds().iter().map(|[x, _]| x.words().len()).collect();
    assert_eq!(lengths, [3, 1, 3, 3, 1, 1, 2, 4]);
}

#[test]
fn an_interval_is_made_from_its_bounds_in_either_order() {
    let source = "double a = 2, b = -1; interval X(a, b), Y(b, a), Z(3, 1), U(0, INFINITY), H(Z, -INFINITY);
        cout << X << Y << Z << U << H << X.inf() << X.sup() << X.mid() << X.rad() << X.width() << X.mag() << X.mig();";
    assert_eq!(output(&in_main(source)), "[-1, 2][-1, 2][1, 3][0, inf][-inf, 3]-120.51.5320");
}

#[test]
fn a_bound_that_goes_to_a_double_is_still_a_bound() {
    let source = "vp_interval X = 1.0 / 3, tiny = 1e-400; vp_cinterval Z(X, 0); vp_ivector V = {X};
        double lo = X.inf(), hi = sup(X), most = Z.mag(), least = mig(Z); vector upper = V.sup();
        cout << interior(X, interval(lo, hi)) << (least < X && X < most) << (X < upper[0]) << (double(tiny.mag()) > 0);";
    assert_eq!(output(&in_main(source)), "1111");
}

#[test]
fn a_power_holds_all_that_c_would_give() {
    for (power, expected) in [
        ("interval(-2), interval(3)", "[-8, -8]"),
        ("interval(-2), interval(1.5, 2.5)", "[4, 4]"),
        ("interval(-2), interval(1.25, 1.75)", "[empty]"),
        ("interval(-2, 1), interval(2, 3)", "[-8, 8]"),
        ("interval(0), interval(0)", "[1, 1]"),
        ("interval(-1, 2), 2", "[0, 4]"),
        ("vp_cinterval(0), interval(0, 1)", "([0, 1], [0, 0])"),
        ("cinterval(0), interval(0)", "([1, 1], [0, 0])"),
        ("cinterval(0), interval(1, 2)", "([0, 0], [0, 0])"),
    ] {
        assert_eq!(output(&in_main(&format!("cout << pow({power});"))), expected, "{power}");
    }
}

#[test]
fn a_comparison_is_decided_only_if_all_points_agree() {
    let sets = [(0, 0), (0, 1), (1, 1), (1, 2), (2, 3), (0, 3)];
    type Relation = (&'static str, fn(&i32, &i32) -> bool);
    let relations: [Relation; 6] =
        [("<", i32::lt), ("<=", i32::le), (">", i32::gt), (">=", i32::ge), ("==", i32::eq), ("!=", i32::ne)];
    for (symbol, holds) in relations {
        let source = in_main(&format!("vp_interval X, Y; cin >> X >> Y;\ncout << (X {symbol} Y);"));
        for (x, y) in sets.into_iter().flat_map(|x| sets.map(|y| (x, y))) {
            let truths: Vec<_> = (x.0..=x.1).flat_map(|a| (y.0..=y.1).map(move |b| holds(&a, &b))).collect();
            let ran = run(&source, &format!("[{}, {}] [{}, {}]", x.0, x.1, y.0, y.1));
            match ran.end {
                Ok(_) => assert!(truths.iter().all(|&it| it == (ran.output == "1")), "{x:?} {symbol} {y:?}"),
                Err((line, cause)) => {
                    assert!(truths.contains(&true) && truths.contains(&false), "{x:?} {symbol} {y:?}");
                    assert!(line == 2 && cause.contains("more precision") && cause.contains("`subset`"));
                }
            }
        }
    }
}

#[test]
fn predicates_speak_of_every_entry() {
    let source = "ivector X = {interval(1, 2), interval(3, 4)}, Y = X + interval(-1, 1), Z = {X[0], 9};
        cout << subset(X, Y) << subset(Y, X) << interior(X, Y) << interior(X, X) << disjoint(X, Z) << disjoint(X, Y)
             << empty(intersect(X, Z)) << equal(X, X) << subset(1.5, X[0]) << (X != Z) << (Z.mid() == Z.mid());";
    assert_eq!(output(&in_main(source)), "10101011111");
}
