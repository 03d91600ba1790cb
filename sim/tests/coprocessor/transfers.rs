//! Loads, stores, conversions, and values in and out.

use vpiac_isa::format::{Interval, Precision, Rounding};
use vpiac_sim::{End, Fault};

use crate::bench::{MACHINE, attempt, hex, ihex, run, run_on};
use crate::operands::cases;
use crate::oracle::{Context, Dyadic, Outward, is_finite};

#[test]
fn a_long_slot_keeps_any_value_whatever_the_precision() {
    for mut draw in cases("st", 200) {
        let (a, (x, _)) = (draw.number(), draw.interval_pair("add"));
        let setup = format!("li f0, {}\n ili v0, {}", hex(&a), ihex(&x));
        let ran = draw.run(&setup, "st f0, [0]\n ist v0, [NUMBER]\n ld f1, [0]\n ild v1, [NUMBER]");
        ran.has_number(1, &a);
        ran.has_interval(1, &x);
    }
}

#[test]
fn a_doubles_slot_has_ieee_754s_bits() {
    for mut draw in cases("st double", 600) {
        draw.precision = Precision::Double;
        let (a, (x, _)) = (draw.number(), draw.interval_pair("add"));
        let setup = format!("li f0, {}\n ili v0, {}", hex(&a), ihex(&x));
        let code = "ist v0, double [1]\n ild v1, double [1]\n clrflags\n st f0, double [0]\n ld f1, double [0]\n ld x1, [0]";
        let (ran, want) = (draw.run(&setup, code), draw.context().mov(&a));
        ran.has_rounded(1, &want);
        assert_eq!(ran.x[1] as u64, want.0.to_f64().unwrap().to_bits(), "{}", ran.source);
        ran.has_interval(1, &Outward(Precision::Double).operation("mov", &x, &x));
    }
}

#[test]
fn integers_are_rounded_on_their_way_in() {
    for mut draw in cases("fromint", 400) {
        let near_power = (1i64 << draw.rng.u32(..64)).wrapping_add(draw.rng.i64(-2..=2));
        let choices = [0, -1, i64::MIN, i64::MAX, near_power, near_power.wrapping_neg(), draw.rng.i64(..)];
        let n = draw.rng.choice(choices).unwrap();
        let ran = draw.run("", &format!("mov x1, {n}\n ifromint v0, x1\n clrflags\n fromint f0, x1"));
        let round =
            |mode| Context(draw.precision, if n == 0 { Rounding::Up } else { mode }).sum(&Dyadic::integer(n));
        ran.has_rounded(0, &round(draw.rounding));
        ran.has_interval(0, &Interval { lo: round(Rounding::Down).0, hi: round(Rounding::Up).0 });
    }
}

#[test]
fn integers_are_truncated_on_their_way_out() {
    for mut draw in cases("toint", 500) {
        let exponent = if draw.rng.bool() { draw.rng.i64(-2..66) } else { 63 };
        let a = if draw.rng.u8(0..5) == 0 { draw.number() } else { draw.at(exponent) };
        let whole = |Dyadic { m, e }| {
            if e >= 0 { m << e as usize } else { m / (dashu_int::IBig::ONE << -e as usize) }
        };
        let want = is_finite(&a).then(|| i64::try_from(whole(Dyadic::of(&a))).ok()).flatten();
        let ran = attempt(&format!("li f0, {}\n toint x1, f0", hex(&a)));
        match want {
            Some(n) => assert_eq!((ran.outcome.end, ran.x[1]), (End::Exit(0), n), "{}", ran.source),
            None => {
                assert_eq!(ran.outcome.end, End::Trap { pc: 1, fault: Fault::NotAnInteger }, "{}", ran.source)
            }
        }
    }
}

#[test]
fn a_literal_is_rounded_each_time_that_it_runs() {
    let ran = run(
        "prec double\n again: round x1\n li f0, 0.1\n print f0\n print \" \"\n add x1, x1, 1\n blt x1, 3, again",
    );
    assert_eq!(ran.output, "0.10000000000000001 0.099999999999999992 0.10000000000000001 ");
}

#[test]
fn what_is_printed_reads_back() {
    for mut draw in cases("print", 150) {
        let a = draw.number();
        let a = draw.context().mov(&a).0;
        let text = draw.run(&format!("li f0, {}", hex(&a)), "print f0").output;
        run_on(&MACHINE, &format!("prec {}\n read f0", draw.precision), &text, &mut ()).has_number(0, &a);
    }
}

#[test]
fn flags_are_sticky_until_cleared() {
    let ran = run(
        "li f0, 1\n div f1, f0, f2\n flags x1\n sub f1, f1, f1\n flags x2\n clrflags\n flags x3\n li f0, 0.1\n flags x4",
    );
    assert_eq!(ran.x[1..5], [8, 24, 0, 1]);
}

#[test]
fn words_that_are_no_value_trap() {
    for (data, code, fault) in [
        (".double 1.5", "ld f0, [0]", Fault::NotANumber(0)),
        (".int 0x80002000, 1", "ld f0, [0]", Fault::NotANumber(0)),
        (".number 1\n .int 7", "dot f0, 2, [0], [0]", Fault::NotANumber(33)),
        (".number 2, 1", "ild v0, [0]", Fault::NotAnInterval(0)),
        (".number 0x1.00000000000000001p0, 1", "idot v0, 1, [0], [0]", Fault::NotAnInterval(0)),
        (".double inf, inf", "ild v0, double [0]", Fault::NotAnInterval(0)),
        (".double nan, 1", "ild v0, double [0]", Fault::NotAnInterval(0)),
    ] {
        assert_eq!(attempt(&format!("{data}\n{code}")).outcome.end, End::Trap { pc: 0, fault }, "{data}");
    }
}
