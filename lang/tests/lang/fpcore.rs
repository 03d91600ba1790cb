//! FPCore: its forms, where arguments come from, and the FPBench suite.

use std::collections::BTreeMap;
use std::fs;

use vpiac_lang::{Arguments, compile_fpcore};
use vpiac_sim::Cycle;

use crate::support::{Ran, power_of_two, shared, simulate, words};

#[track_caller]
fn evaluate(text: &str, name: Option<&str>, arguments: Arguments, input: &str) -> Ran {
    let compiled =
        compile_fpcore("test.fpcore", text, name, arguments).unwrap_or_else(|errors| panic!("{errors}"));
    simulate(&compiled.program, words(2), input)
}

#[track_caller]
fn assert_encloses(ran: &Ran, truths: &str, text: &str) {
    assert_eq!((&ran.end, ran.bounds().len()), (&Ok(0), truths.split(' ').count()), "{text}");
    for ([lo, hi], truth) in ran.rationals().into_iter().zip(truths.split(' ').map(|it| it.parse().unwrap()))
    {
        assert!(lo <= truth && truth <= hi && hi - lo < power_of_two(-100), "{text}: {}", ran.output);
    }
}

#[test]
fn each_form_has_its_meaning() {
    for (body, truths) in [
        ("(- (/ 1 3) 0.1 1/5 0x1p-2)", "-13/60"),
        ("(digits 3 -2 10)", "3/100"),
        ("(let ([x 1]) (let ([x 2] [y x]) (array x y)))", "2 1"),
        ("(let ([x 1]) (let* ([x 2] [y x]) (array x y)))", "2 2"),
        ("(while (< i 5) ([i 0 (+ i 1)] [s 0 (+ s i)]) s)", "10"),
        ("(while* (< i 5) ([i 0 (+ i 1)] [s 0 (+ s i)]) s)", "15"),
        ("(while (< a 9) ([a 0 b] [b 1 (+ a b)]) (array a b))", "13 21"),
        ("(for ([i 3] [j 2]) ([s 0 (+ (* s 10) i j)]) s)", "11223"),
        ("(tensor ([i 2] [j 2]) (/ (+ i j 1)  3))", "1/3 2/3 2/3 1"),
        ("(tensor* ([i 3]) ([p 1 (* p 2)]) (+ p i))", "2 5 10"),
        ("(let ([A (array (array 1 2 3) (array 4 5 6))]) (array (ref A 1 2) (size A 1) (dim A)))", "6 3 2"),
        ("(if (and (< 1 2 3) (not (!= 1 2 1)) (or TRUE (< PI PI))) 1 0)", "1"),
        ("(if (>= 3 2 2.5) 1 (! :precision binary32 (cast 2)))", "2"),
        (
            "(array (cbrt -8) (fdim 1 3) (copysign 2 -1) (fmod 7 -4) (remainder 7 4) (hypot 3 4))",
            "-2 0 -2 3 -1 5",
        ),
        (
            "(array (pow -2 3) (pow 4 0.5) (pow -2 (+ 1 1)) (fma 2 3 4) (fmin 1 2) (floor -0.5))",
            "-8 2 4 10 1 -1",
        ),
        (
            "(array (sin PI_2) (log E) (* SQRT2 SQRT1_2) (* LOG10E LN10) (exp LN2) (* M_2_PI PI))",
            "1 1 1 1 2 2",
        ),
        ("(let ([sin 1] [cout 2] [PI 3] [t* 4]) (+ sin cout PI t* (sin 0)))", "10"),
    ] {
        assert_encloses(
            &evaluate(&format!("(FPCore () {body})"), None, Arguments::Suggested, ""),
            truths,
            body,
        );
    }
}

#[test]
fn arguments_come_from_the_input_the_example_or_the_bounds() {
    for (properties, arguments, truths) in [
        (":example ([x 1] [y 2]) :pre (< 4 x 5)", Arguments::Input, "7 1/10"),
        (":example ([y 2] [x (/ 1 3)]) :pre (< 4 x 5)", Arguments::Suggested, "1/3 2"),
        (":example ([y 2]) :pre (< 4 x 5)", Arguments::Suggested, "9/2 2"),
        (":pre (and (<= 0.1 x) (> 0.2 x) (< x 9) (>= 3 y -1) (< x y))", Arguments::Suggested, "3/20 1"),
        (":pre (let ([a 4]) (and (== x a) (< (- a) y (* 2 a))))", Arguments::Suggested, "4 2"),
        (":pre (< 0 x 1)", Arguments::SuggestedOrInput, "7 1/10"),
    ] {
        let text = format!("(FPCore (x y) {properties} (array x y))");
        assert_encloses(&evaluate(&text, None, arguments, "7 0.1"), truths, &text);
    }
}

#[test]
fn a_count_is_a_whole_number() {
    let core = |argument| format!("(FPCore ({argument}) :pre (<= 1 n 4) (for ([i n]) ([s 0 (+ s 1)]) s))");
    assert_encloses(&evaluate(&core("(! :precision integer n)"), None, Arguments::Suggested, ""), "2", "");
    let end = evaluate(&core("n"), None, Arguments::Suggested, "").end;
    assert!(matches!(&end, Err((1, cause)) if cause.ends_with("a count is a whole number")), "{end:?}");
}

#[test]
fn a_core_is_picked_by_name_and_may_call_others() {
    let text = r#"(FPCore sum ((v n)) :name "the sum" (for ([i n]) ([s 0 (+ s (ref v i))]) s))
        (FPCore () :name "six" (sum (array 1 2 3)))"#;
    for (name, truth) in [("sum", "9"), ("the sum", "9"), ("1", "9"), ("six", "6"), ("2", "6")] {
        assert_encloses(&evaluate(text, Some(name), Arguments::Input, "2  4 5"), truth, name);
    }
    let errors = compile_fpcore("", text, Some("sx"), Arguments::Input).unwrap_err();
    assert_eq!(errors.entries()[0].message, "this file has no core named `sx`");
}

#[test]
fn every_core_of_fpbench_runs_or_says_why_not() {
    let Some(folder) = shared("data/fpbench") else { return };
    let mut tally = BTreeMap::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let text = fs::read_to_string(&path).unwrap();
        for number in 1..=text.matches("(FPCore").count() {
            let compile = |arguments| compile_fpcore("", &text, Some(&number.to_string()), arguments);
            let run = |program| simulate(program, words(4).with_max_cycles(Cycle(100_000)), &"3 ".repeat(20));
            let given = compile(Arguments::Input).unwrap_or_else(|errors| panic!("{errors}"));
            let suggested = compile(Arguments::Suggested);
            let ran = run(&suggested.as_ref().unwrap_or(&given).program);
            let outcome = match (&suggested, &ran.end) {
                (Err(errors), Ok(0)) if errors.to_string().contains("needs its arguments") => {
                    "given arguments"
                }
                (Ok(_), Ok(0)) => "runs",
                (_, Err((_, cause))) if cause.contains("undecided") => "undecided",
                (_, Err((_, cause))) if cause == "the cycle limit" => "limit",
                _ => panic!("{} {number}: {ran:?}", path.display()),
            };
            assert!(ran.end.is_err() || !ran.bounds().is_empty());
            *tally.entry(outcome).or_insert(0) += 1;
        }
    }
    assert!(tally.values().sum::<u32>() == 97 && tally["runs"] + tally["given arguments"] >= 80, "{tally:?}");
}
