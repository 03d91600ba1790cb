//! All 24 types: each is read, printed, mixed with every other, and given to the functions.

use crate::support::{Ran, compiled, in_main, run, simulate, words};

type Complex = (f64, f64);

#[derive(Clone, Copy)]
struct Type {
    complex: bool,
    interval: bool,
    long: bool,
    axes: usize,
}

/// The paper's names, by "complex" and "interval".
const NAMES: [[[&str; 3]; 2]; 2] = [
    [["real", "vector", "matrix"], ["interval", "ivector", "imatrix"]],
    [["complex", "cvector", "cmatrix"], ["cinterval", "civector", "cimatrix"]],
];

fn all() -> impl Iterator<Item = Type> {
    (0..24).map(|n| Type { complex: n & 1 != 0, interval: n & 2 != 0, long: n & 4 != 0, axes: n / 8 })
}

impl Type {
    fn name(self) -> String {
        let name = NAMES[usize::from(self.complex)][usize::from(self.interval)][self.axes];
        format!("{}{name}", if self.long { "vp_" } else { "" })
    }

    /// Every size is 2.
    fn read(self, variable: &str) -> String {
        format!("{} {variable}{}; cin >> {variable};\n", self.name(), ["", "(2)", "(2, 2)"][self.axes])
    }

    fn entries(self, values: [Complex; 4]) -> Vec<Complex> {
        values[..1 << self.axes].iter().map(|&(re, im)| (re, if self.complex { im } else { 0.0 })).collect()
    }

    fn parts(self, entries: &[Complex]) -> Vec<f64> {
        entries
            .iter()
            .flat_map(|&(re, im)| [re, im].into_iter().take(1 + usize::from(self.complex)))
            .collect()
    }

    fn input(self, values: [Complex; 4]) -> String {
        self.parts(&self.entries(values)).iter().map(|part| format!("{part} ")).collect()
    }
}

fn add(a: Complex, b: Complex) -> Complex {
    (a.0 + b.0, a.1 + b.1)
}

fn times(a: Complex, b: Complex) -> Complex {
    (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0)
}

fn over(a: Complex, b: Complex) -> Complex {
    times(a, (b.0 / (b.0 * b.0 + b.1 * b.1), -b.1 / (b.0 * b.0 + b.1 * b.1)))
}

fn exp(z: Complex) -> Complex {
    (z.0.exp() * z.1.cos(), z.0.exp() * z.1.sin())
}

fn log(z: Complex) -> Complex {
    (z.0.hypot(z.1).ln(), z.1.atan2(z.0))
}

fn sinh(z: Complex) -> Complex {
    (z.0.sinh() * z.1.cos(), z.0.cosh() * z.1.sin())
}

fn cosh(z: Complex) -> Complex {
    (z.0.cosh() * z.1.cos(), z.0.sinh() * z.1.sin())
}

fn sin(z: Complex) -> Complex {
    over(sinh((-z.1, z.0)), (0.0, 1.0))
}

fn cos(z: Complex) -> Complex {
    cosh((-z.1, z.0))
}

#[track_caller]
fn assert_near(ran: &Ran, expected: &[f64], source: &str) {
    assert_eq!((&ran.end, ran.bounds().len()), (&Ok(0), expected.len()), "{source}");
    for (index, (bounds, expected)) in ran.rationals().iter().zip(expected).enumerate() {
        let bounds = bounds.each_ref().map(|bound| bound.to_f64().value());
        assert!(
            bounds.iter().all(|it| (it - expected).abs() < 1e-12),
            "{index}: {bounds:?}, not {expected}\n{source}"
        );
    }
}

const FIRST: [Complex; 4] = [(0.75, 0.5), (0.25, -0.125), (0.5, 0.375), (0.625, -0.75)];
const SECOND: [Complex; 4] = [(3.0, -1.0), (-2.0, 5.0), (7.0, 4.0), (-6.0, -8.0)];

#[test]
fn every_two_types_mix() {
    for left in all() {
        let (mut source, mut input, mut expected) = (left.read("a"), left.input(FIRST), Vec::new());
        for right in all() {
            source += &format!("{{ {}", right.read("b"));
            input += &right.input(SECOND);
            let (a, b) = (left.entries(FIRST), right.entries(SECOND));
            let entrywise = |f: fn(Complex, Complex) -> Complex| -> Vec<_> {
                (0..a.len().max(b.len())).map(|i| f(a[i % a.len()], b[i % b.len()])).collect()
            };
            let (is_scaled, mut results) = (left.axes.min(right.axes) == 0, Vec::new());
            if is_scaled || left.axes == right.axes {
                results.push(("+", entrywise(add)));
                results.push(("-", entrywise(|a, b| add(a, (-b.0, -b.1)))));
            }
            results.extend((right.axes == 0).then(|| ("/", entrywise(over))));
            let (rows, columns) = (a.len() / 2, b.len() / 2);
            let dot = |at: usize| {
                let term = |k: usize| times(a[at / columns * 2 + k], b[k * columns + at % columns]);
                add(term(0), term(1))
            };
            results.push((
                "*",
                if is_scaled { entrywise(times) } else { (0..rows * columns).map(dot).collect() },
            ));
            for (operator, entries) in results {
                let ty = Type {
                    complex: left.complex | right.complex,
                    interval: left.interval | right.interval,
                    long: left.long | right.long,
                    axes: entries.len().ilog2() as usize,
                };
                // Only a variable of just its type can be swapped with the result.
                source +=
                    &format!("{{ auto c = a {operator} b; {} d; swap(c, d); cout << d; }}\n", ty.name());
                expected.extend(ty.parts(&entries));
            }
            source += "}\n";
        }
        assert_near(&run(&in_main(&source), &input), &expected, &source);
    }
}

#[test]
fn functions_go_entry_by_entry_under_both_spellings() {
    type Function<T> = (&'static str, fn(T) -> T);
    let on_all: [Function<Complex>; 16] = [
        ("Sqrt(a)", |z| exp(times(log(z), (0.5, 0.0)))),
        ("exp(a)", exp),
        ("Log(a)", log),
        ("sin(a)", sin),
        ("Sin(a)", sin),
        ("cos(a)", cos),
        ("tan(a)", |z| over(sin(z), cos(z))),
        ("sinh(a)", sinh),
        ("cosh(a)", cosh),
        ("tanh(a)", |z| over(sinh(z), cosh(z))),
        ("pow(a, a)", |z| exp(times(log(z), z))),
        ("pow(2, a)", |z| exp(times(log((2.0, 0.0)), z))),
        ("pow(a, -2)", |z| over((1.0, 0.0), times(z, z))),
        ("sqr(a)", |z| times(z, z)),
        ("conj(a)", |z| (z.0, -z.1)),
        ("-a", |z| (-z.0, -z.1)),
    ];
    let to_real: [Function<Complex>; 8] = [
        ("abs(-a)", |z| (z.0.hypot(z.1), 0.0)),
        ("arg(a)", |z| (z.1.atan2(z.0), 0.0)),
        ("a.re()", |z| (z.0, 0.0)),
        ("a.im()", |z| (z.1, 0.0)),
        ("a.mag()", |z| (z.0.hypot(z.1), 0.0)),
        ("a.mig()", |z| (z.0.hypot(z.1), 0.0)),
        ("a.mid().im()", |z| (z.1, 0.0)),
        ("re(a.width() + a.sup() - a.inf() + a.rad())", |_| (0.0, 0.0)),
    ];
    let on_reals: [Function<f64>; 23] = [
        ("exp2(a)", f64::exp2),
        ("exp10(a)", |x| 10_f64.powf(x)),
        ("expm1(a)", f64::exp_m1),
        ("log2(a)", f64::log2),
        ("log10(a)", f64::log10),
        ("log1p(a)", f64::ln_1p),
        ("asin(a)", f64::asin),
        ("acos(a)", f64::acos),
        ("Atan(a)", f64::atan),
        ("atan2(a, 2)", |x| x.atan2(2.0)),
        ("asinh(a)", f64::asinh),
        ("acosh(a + 1)", |x| (x + 1.0).acosh()),
        ("atanh(a)", f64::atanh),
        ("fma(a, 3, a)", |x| 4.0 * x),
        ("hypot(a, 2)", |x| x.hypot(2.0)),
        ("min(a, 0.5)", |x| x.min(0.5)),
        ("max(0.5, a)", |x| x.max(0.5)),
        ("sign(a - 0.5)", |x| f64::from(i8::from(x > 0.5) - i8::from(x < 0.5))),
        ("floor(1 - 6 * a)", |x| (1.0 - 6.0 * x).floor()),
        ("ceil(4 - 6 * a)", |x| (4.0 - 6.0 * x).ceil()),
        ("trunc(3 - 6 * a)", |x| (3.0 - 6.0 * x).trunc()),
        ("round(4 - 6 * a)", |x| (4.0 - 6.0 * x).round()),
        ("nearbyint(4 - 6 * a)", |x| (4.0 - 6.0 * x).round_ties_even()),
    ];
    for ty in all() {
        let (entries, real) = (ty.entries(FIRST), Type { complex: false, ..ty });
        let (mut source, mut expected) = (ty.read("a"), Vec::new());
        let mut print = |text: &str, result: Type, f: &dyn Fn(Complex) -> Complex| {
            source += &format!("cout << {text};\n");
            expected.extend(result.parts(&entries.iter().map(|&z| f(z)).collect::<Vec<_>>()));
        };
        on_all.iter().for_each(|(text, f)| print(text, ty, f));
        to_real.iter().for_each(|(text, f)| print(text, real, f));
        on_reals.iter().filter(|_| !ty.complex).for_each(|(text, f)| print(text, ty, &|z| (f(z.0), 0.0)));
        assert_near(
            &simulate(&compiled(&in_main(&source)).program, words(1), &ty.input(FIRST)),
            &expected,
            &source,
        );
    }
}

/// Two complex intervals of 32 words fill the register file.
#[test]
fn no_type_runs_out_of_registers() {
    for ty in all().filter(|ty| ty.long && ty.axes < 2) {
        let scalar = Type { axes: 0, ..ty };
        let source = format!(
            "{0} f({0} x, {1} y, {0} z) {{ return (x + z / y) * y; }}\n{2}",
            ty.name(),
            scalar.name(),
            in_main(&format!(
                "{}{} {} s = b / 7, t = s * s; cout << f(a / 3, s + t, a * t) + sqrt(s) * a << s - t << pow(t, 3) << abs(s);",
                ty.read("a"),
                scalar.read("b"),
                scalar.name()
            ))
        );
        let s = over(scalar.entries(SECOND)[0], (7.0, 0.0));
        let (t, root) = (times(s, s), exp(times(log(s), (0.5, 0.0))));
        let factor = add(add(over(add(s, t), (3.0, 0.0)), t), root);
        let mut entries: Vec<_> = ty.entries(FIRST).into_iter().map(|a| times(a, factor)).collect();
        entries.extend([add(s, (-t.0, -t.1)), times(t, times(t, t))]);
        let expected = [ty.parts(&entries), vec![s.0.hypot(s.1)]].concat();
        for count in [4, 15, 31, 32] {
            let ran = simulate(
                &compiled(&source).program,
                words(count),
                &(ty.input(FIRST) + &scalar.input(SECOND)),
            );
            assert_near(&ran, &expected, &source);
        }
    }
}

#[test]
fn values_start_at_zero_and_what_is_printed_reads_back() {
    for ty in all() {
        let source = in_main(&format!(
            "{} z{}; cout << z; {} cout << a;",
            ty.name(),
            ["", "(2)", "(2, 2)"][ty.axes],
            ty.read("a")
        ));
        let (zeros, entries) = (ty.entries([(0.0, 0.0); 4]), ty.entries(FIRST));
        let first = run(&source, &ty.input(FIRST));
        assert_near(&first, &ty.parts(&[zeros.clone(), entries.clone()].concat()), &source);
        let echo = in_main(&format!("{}{} cout << b;", ty.read("a"), ty.read("b")));
        let spaced = run(&source.replace("cout << z", "cout << z << endl"), &ty.input(FIRST)).output;
        assert_near(&run(&echo, &spaced), &ty.parts(&entries), &echo);
    }
}

#[test]
fn vectors_and_matrices_print_as_lists() {
    let source = "cimatrix A = {{1, cinterval(interval(1, 2), 3)}, {0, -0.5}}; vector v = {1, 2.5}, none;
        cout << A << endl << v << none << A.rows() << transpose(A)[1] << v.size();";
    let expected = "{{([1, 1], [0, 0]), ([1, 2], [3, 3])},\n {([0, 0], [0, 0]), ([-0.5, -0.5], [0, 0])}}
{1, 2.5}{}2{([1, 2], [3, 3]), ([-0.5, -0.5], [0, 0])}2";
    assert_eq!(run(&in_main(source), "").output, expected);
}

#[test]
fn each_entry_of_a_product_is_one_exact_dot_product() {
    for ty in all().filter(|ty| ty.axes == 2) {
        let (name, vector) = (ty.name(), Type { axes: 1, ..ty }.name());
        let source = in_main(&format!(
            "{name} A = {{{{0x1p400, 1, -0x1p400}}}}, B(3, 1); {vector} v(3); B = 1; v = 1; cout << A * B << A * v << A[0] * v << A[0] * B;"
        ));
        assert_near(&run(&source, ""), &ty.parts(&[(1.0, 0.0); 4]), &source);
    }
}
