//! Intervals as single doubles.

use vpiac_sim::baseline::{Method, Translation};

use crate::support::{assemble, baseline};

fn output(source: &str, input: &str) -> String {
    baseline(&assemble(source), Method::Double, input).text()
}

#[test]
fn literals_data_and_input_become_midpoints_to_nearest() {
    let source = "x: .interval [1, 2] \n y: .dinterval [0.1] \n round down
        ili v0, [0, 0.2] \n iprint v0
        ild v0, [x] \n iprint v0
        ild v0, double [y] \n ist v0, [x] \n ild v1, [x] \n iprint v1
        iread v0 \n iprint v0
        li f0, 0.1 \n print f0";
    let tenth = "0.10000000000000001";
    assert_eq!(output(source, "[0.05, 0.15]"), format!("{tenth} 1.5 {tenth} {tenth} 0.099999999999999992"));
}

#[test]
fn each_row_does_what_a_programmer_without_intervals_would() {
    let operands = "ili v0, [-4, -2] \n ili v1, 4 \n ili v3, [empty] \n li f1, 1 \n li f2, 2 \n";
    let check = |instructions: &str, show: &str, expected: &str| {
        let code: String =
            instructions.split('|').map(|instruction| format!("{instruction} \n {show} \n")).collect();
        assert_eq!(output(&format!("{operands} {code}"), ""), expected, "{instructions}");
    };
    let interval = "iprint v2";
    check(
        "imov v2, v0 | ineg v2, v1 | iabs v2, v0 | isqr v2, v0 | isqrt v2, v1 | irecip v2, v1",
        interval,
        "-3 -4 3 9 2 0.25",
    );
    check(
        "iadd v2, v0, v1 | isub v2, v0, v1 | imul v2, v0, v1 | idiv v2, v0, v1",
        interval,
        "1 -7 -12 -0.75",
    );
    check(
        "iintersect v2, v0, v1 | ihull v2, v0, v1 | ihull v2, v3, v1 | ihull v2, v0, v3",
        interval,
        "-3 0.5 4 -3",
    );
    check("idivx v2, v4, v0, v1 | idivx v4, v2, v0, v1", interval, "-0.75 nan");
    check("ipoint v2, f2 | ibetween v2, f1, f2 | ifromint v2, 7 | ifree v2", interval, "2 1.5 7 0");
    check("imin v2, v0, v1 | imax v2, v0, v1 | imin v2, v3, v1 | imax v2, v0, v3", interval, "-3 4 nan nan");
    check("isign v2, v0 | isign v2, v1 | isign v2, v3 | isign v2, v5", interval, "-1 1 nan 0");
    check("ipi v2 | ie v2 | iln2 v2", interval, "3.1415926535897931 2.7182818284590451 0.69314718055994529");
    check("iexp2 v2, v0 | ilog2 v2, v1 | ipow v2, v0, v1 | ipown v2, v1, -1", interval, "0.125 2 81 0.25");
    for (x, expected) in [("2.5", "3 2 2 3 2"), ("-1.5", "-1 -2 -1 -2 -2"), ("0.3", "1 0 0 0 0")] {
        let each = ["iceil", "ifloor", "itrunc", "iround", "iroundeven"].map(|name| format!("{name} v2, v4"));
        check(&format!("ili v4, {x} \n {}", each.join("|")), interval, expected);
    }

    let number = "print f0";
    check("iinf f0, v0 | iwid f0, v0 | isup f0, v0 | irad f0, v0 | imid f0, v1", number, "-3 0 -3 0 4");
    check("imag f0, v0 | imig f0, v0", number, "3 3");

    let truth = "print x1";
    check("iempty x1, v0 | iempty x1, v3 | ientire x1, v0 | iinterior x1, v0, v0", truth, "0 1 0 0");
    for (name, expected) in [
        ("iequal", "0 1 0"),
        ("isubset", "0 1 0"),
        ("idisjoint", "1 0 1"),
        ("iless", "1 1 0"),
        ("iprecedes", "1 1 0"),
        ("istrictless", "1 0 0"),
        ("istrictprecedes", "1 0 0"),
    ] {
        check(&format!("{name} x1, v0, v1 | {name} x1, v0, v0 | {name} x1, v1, v0"), truth, expected);
    }
}

#[test]
fn a_midpoint_of_thousands_of_digits_is_kept_short_and_rounds_the_same() {
    // The first lies just above a tie between two doubles, and the second just below it.
    let program = assemble(
        "ili v0, [1e-9000, 0x2.0000000000001p0] \n ili v1, [-1e-9000, 0x2.0000000000001p0] \n iprint v0 \n iprint v1",
    );
    let translation = Translation::new(&program, Method::Double).unwrap();
    assert!(translation.program().numbers.iter().all(|literal| literal.to_string().len() < 100));
    assert_eq!(baseline(&program, Method::Double, "").text(), "1.0000000000000002 1");
}
