//! A trap names its line, and the value at fault.

use crate::support::{in_main, run};

#[track_caller]
fn assert_traps(before: &str, statement: &str, input: &str, cause: &str) {
    let ran = run(&in_main(&format!("{before}\n{statement}\ncout << \"passed\";")), input);
    assert!(matches!(&ran.end, Err((2, said)) if said.contains(cause)), "{statement}: {ran:?}");
}

#[test]
fn shapes_that_do_not_match() {
    for (statement, cause) in [
        ("u + v;", "the vectors differ in size: 2 and 3"),
        ("u = 2 * u - sin(v);", "the vectors differ in size: 2 and 3"),
        ("subset(v, u);", "the vectors differ in size: 3 and 2"),
        ("A - B;", "the matrices differ in their rows: 2 and 4"),
        ("A + matrix(2, 7);", "the matrices differ in their columns: 3 and 7"),
        ("u * v;", "cannot multiply a vector of size 2 by a vector of size 3"),
        ("A * u;", "cannot multiply a matrix of 3 columns by a vector of size 2"),
        ("v * A;", "cannot multiply a vector of size 3 by a matrix of 2 rows"),
        ("A * B;", "cannot multiply a matrix of 3 columns by a matrix of 4 rows"),
        ("vp_ivector w(3) = {1, 2};", "the vectors differ in size: 3 and 2"),
        ("A[0] = u;", "a row of size 3 cannot be given a vector of size 2"),
    ] {
        assert_traps("vp_ivector u(2), v(3); vp_imatrix A(2, 3), B(4, 3);", statement, "", cause);
    }
}

#[test]
fn indices_and_sizes() {
    for (statement, cause) in [
        ("a[n];", "index 5 is out of bounds: the size is 5"),
        ("a[-n] = 1;", "index -5 is out of bounds"),
        ("a[LONG_MIN] = 1;", "index -9223372036854775808 is out of bounds"),
        ("a[LONG_MAX] = 1;", "index 9223372036854775807 is out of bounds"),
        ("v[3] = 1;", "index 3 is out of bounds: the size is 3"),
        ("A[2][0] = 1;", "index 2 is out of bounds: the matrix has 2 rows"),
        ("cout << A[1][n];", "index 5 is out of bounds: the size is 3"),
        ("vector w(-n);", "a size cannot be -5"),
        ("int b[n - 6];", "a size cannot be -1"),
        ("vp_matrix M(1000 * n, 1000);", "out of memory: there is no room for 5000000 entries"),
        ("matrix M(INT_MAX, INT_MAX);", "out of memory"),
        ("vector w(LONG_MAX);", "out of memory"),
    ] {
        assert_traps("int n = 5, a[5]; vector v(3); cmatrix A(2, 3);", statement, "", cause);
    }
}

#[test]
fn input_that_is_short_or_malformed() {
    for (statement, input, cause) in [
        ("cin >> v;", "1 2", "the input ended"),
        ("cin >> v;", "1 two 3", "two"),
        ("cin >> n;", "", "the input ended"),
        ("cin >> n;", "1.5", "1.5"),
        ("cin >> n;", "3000000000", "the input 3000000000 does not fit `int`"),
        ("cin >> X;", "[2, 1]", "[2, 1]"),
        ("cin >> v;", "[1, 2] 3 4", "[1, 2]"),
        ("cin >> z;", "(1)", "expected a pair"),
    ] {
        assert_traps("int n; vector v(3); interval X; complex z;", statement, input, cause);
    }
}

#[test]
fn what_cpp_leaves_undefined() {
    for (statement, cause) in [
        ("n + 1;", "2147483647 + 1 overflows `int`"),
        ("n++;", "overflows `int`"),
        ("n * n;", "2147483647 * 2147483647 overflows `int`"),
        ("-m;", "overflows `long`"),
        ("abs(m);", "overflows `long`"),
        ("m / (zero - 1);", "-9223372036854775808 / -1 overflows `long`"),
        ("n % zero;", "division by zero"),
        ("1 / 0;", "division by zero"),
        ("1 << n;", "a shift by 2147483647 bits is outside 0 to 31"),
        ("n = 3e9;", "3000000000 does not fit `int`"),
        ("m = NAN;", "not finite"),
        ("assert(zero > 0);", "the assertion failed"),
        ("assert(zero && \"not {} yet\");", "the assertion failed: not {} yet"),
        ("precision(zero);", "precision 0 is outside 1 to 32"),
        ("intersect(interval(0), 1) < 2;", "is empty"),
    ] {
        assert_traps("int zero, n = INT_MAX; long m = LONG_MIN;", statement, "", cause);
    }
}

/// Each would else be empty or lose a bound, and then pass for a narrow enclosure.
#[test]
fn numbers_that_no_interval_holds() {
    for (statement, cause) in [
        ("vp_interval(-r, r);", "an infinite number or a NaN cannot become an interval"),
        ("interval(1, X.sup() + 1);", "cannot become an interval"),
        ("hull(interval(1), X.sup());", "cannot become an interval"),
        ("X = 1 / nan;", "cannot become an interval"),
        ("civector v = cvector(2, complex(1, nan));", "cannot become an interval"),
        ("interval(nan, nan);", "no interval has these bounds"),
        ("interval(r, r);", "no interval has these bounds"),
        ("interval(1, nan);", "no interval has these bounds"),
        ("interval(sqrt(-1), 2);", "no interval has these bounds"),
    ] {
        assert_traps("interval X(0, INFINITY); vp_real r = X.mag(); double nan = NAN;", statement, "", cause);
    }
}

#[test]
fn what_a_call_has_a_reference_into_keeps_its_size() {
    for (parameters, change, call) in [
        ("double &x", "a[1] = vector(9);", "f(a[1][0]);"),
        ("vector &w, double &x", "w = vector(9);", "vector v(4); f(v, v[0]);"),
        ("const vector &row", "M = matrix(3, 3);", "f(M[1]);"),
        ("double &x, int n", "if (n) f(M[0][1], 0); else return; M = matrix(3, 3);", "f(M[0][0], 1);"),
    ] {
        let source = |change| {
            let main = in_main(&format!("a[1] = vector(4); {call} a[1] = M[0]; M = matrix(1, 1);"));
            format!("vector a[2]; matrix M(2, 2); void f({parameters}) {{\n{change} }}\n{main}")
        };
        let cause = "4 entries cannot become 9 while a call has a reference to one of them";
        assert_eq!(run(&source(change), "").end, Err((2, cause.into())));
        assert_eq!(run(&source("M = M * M; a[1] = a[1] * 2;"), "").end, Ok(0));
    }
}

#[test]
fn calls_that_go_wrong() {
    for (source, line, cause) in [
        ("int f(int n) {\nreturn 1 + f(n); }\nint main() { f(1); }", 1, "calls nest too deeply"),
        (
            "int f(int n) { if (n) return 1;\n}\nint main() { f(0); }",
            2,
            "`f` came to its end without returning",
        ),
        (
            "void f(vector &v) {\nv = vector(3); }\nint main() { matrix A(2, 2); f(A[0]); }",
            2,
            "a row of size 2",
        ),
        ("int main() {\nint a[10000000]; a[0] = 1; }", 1, "out of memory"),
    ] {
        let ran = run(source, "");
        assert!(
            matches!(&ran.end, Err((at, said)) if *at == line && said.contains(cause)),
            "{source}: {ran:?}"
        );
    }
}
