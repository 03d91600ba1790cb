//! `op`.

use serde_json::{Value, json};

use crate::shell::Shell;

#[test]
fn a_batch_answers_every_line_and_goes_on_after_a_bad_one() {
    let cases = [
        (r#"{"op": "imul", "precision": 1, "args": ["[1, 2]", "[-0x1.8p+1, 4]"]}"#, "[-0x1.8p+2, 0x1p+3]"),
        (r#"{"op": "div", "precision": "double", "round": "up", "args": [1, "3"]}"#, "0x1.5555555555556p-2"),
        (r#"{"op": "idivx", "args": ["[1, 2]", "[-1, 4]"]}"#, "{[-inf, -0x1p+0], [0x1p-2, inf]}"),
        (r#"{"op": "isubset", "args": ["[]", "1"]}"#, "true"),
        (r#"{"op": "dot", "args": ["{}", "{}"]}"#, "0x0p+0"),
        (r#"{"op": "sub", "precision": 1, "args": ["0x1.00000000000000000001p0", "1"]}"#, "0x1p-80"),
        (r#"{"op": "iinf", "args": ["[0, 1]"]}"#, "-0x0p+0"),
        (
            r#"{"op": "fma", "precision": 1, "args": ["0x1.00000000000001p0", "0x1.00000000000001p0", "-1"]}"#,
            "0x1.000000000000008p-55",
        ),
        (r#"{"op": "cdiv", "args": ["(-5, 10)", " ( 3,4 )"]}"#, "(0x1p+0, 0x1p+1)"),
        (r#"{"op": "cisub", "args": ["([1, 2], 3)", "(1, [1,])"]}"#, "([0x0p+0, 0x1p+0], [-inf, 0x1p+1])"),
        (r#"{"op": "cdot", "args": ["{(0, 1), (2, 0)}", "{(0, 1), (1, 2)}"]}"#, "(0x1p+0, 0x1p+2)"),
        (r#"{"op": "cidot", "args": ["{(1, [])}", "{(0, 0)}"]}"#, "([empty], [empty])"),
        (r#"{"op": "cadd", "args": ["(1, 2)", "3"]}"#, "argument 2 of `cadd`: not a complex value"),
        (r#"{"op": "cadd", "args": ["(1, 2, 3)", "(1, 2)"]}"#, "expected a pair, `(re, im)`"),
        (
            r#"{"op": "cdot", "args": ["{(1, [2])}", "{(1, 2)}"]}"#,
            "entry 1: its imaginary part is not a number",
        ),
        (r#"{"op": "ipown", "args": ["[2, 4]", -2]}"#, "[0x1p-4, 0x1p-2]"),
        (r#"{"op": "ipi", "precision": "double"}"#, "[0x1.921fb54442d18p+1, 0x1.921fb54442d19p+1]"),
        (r#"{"op": "pown", "args": ["2", "0.5"]}"#, "argument 2 of `pown`: not a 64-bit integer"),
        (r#"{"op": "ipi", "args": ["1"]}"#, "takes 0 arguments, not 1"),
        (r#"{"op": "iread"}"#, "not an instruction that can run alone"),
        (r#"{"id": 7, "op": "abs", "args": ["-2"]}"#, "0x1p+1"),
        (r#"{"op": "abs", "precison": 1, "args": ["1"]}"#, "did you mean `precision`?"),
        ("", "not a request"),
        ("{\"op\": \"add\"", "not a request"),
        (r#"{"op": "imull", "args": []}"#, "did you mean `imul`?"),
        (r#"{"op": "add", "args": ["1"]}"#, "takes 2 arguments, not 1"),
        (r#"{"op": "add", "args": [0.1, 1]}"#, "`0.1` should be a string"),
        (r#"{"op": "add", "precision": 33, "args": ["1", "2"]}"#, "`33` is not a precision"),
        (r#"{"op": "add", "round": "odd", "args": ["1", "2"]}"#, "`odd` is not a rounding mode"),
        (r#"{"op": "iadd", "args": ["1", "[2, 1]"]}"#, "argument 2 of `iadd`: not an interval"),
        (r#"{"op": "dot", "args": ["{1, x}", "{1, 2}"]}"#, "argument 1 of `dot`: entry 2"),
        (r#"{"op": "dot", "args": ["{1}", "{1, 2}"]}"#, "have 1 and 2 entries"),
        (r#"{"op": "toint", "args": ["1e30"]}"#, "too large"),
    ];
    let answers = Shell::new().feed("op --batch", cases.map(|(request, _)| request).join("\n")).ok();
    assert_eq!(answers.lines().count(), cases.len());
    for ((request, want), answer) in cases.iter().zip(answers.lines()) {
        let answer: Value = answer.parse().unwrap();
        let explained = answer["error"].as_str().is_some_and(|error| error.contains(want));
        assert!(answer["result"] == *want || explained, "{request}: {answer}");
    }
}

#[test]
fn the_trace_has_the_cycles_of_the_answer() {
    let shell = Shell::new();
    let answer = shell.run("op --json --trace t.jsonl --precision 2 div -1 -- -inf").json();
    assert_eq!(
        (&answer["result"], &answer["text"], &answer["flags"]),
        (&json!("0x0p+0"), &json!("0"), &json!([]))
    );
    assert_eq!(answer["cycles"], shell.read("t.jsonl").iter().filter(|&&byte| byte == b'\n').count());
}

#[test]
fn a_negative_literal_is_no_option() {
    for (operands, sum) in [("-1e-3 -.5", "-0.501"), ("-1/4 -0x1p3", "-8.25"), ("-inf 1", "-inf")] {
        assert_eq!(Shell::new().run(&format!("op add {operands} --digits 9")).ok().trim(), sum);
    }
    assert_eq!(Shell::new().run("op fromint -7").ok(), "-7\n");
}

#[test]
fn rectangles_of_32_words_fit_the_register_file() {
    let x = "([1/3,2/3],[1/7,2/7])";
    for (op, want) in
        [("ciadd", "([0.666, 1.34], [0.285, 0.572])"), ("cimul", "([0.0294, 0.425], [0.0952, 0.381])")]
    {
        assert_eq!(Shell::new().run(&format!("op --precision 32 --digits 3 {op} {x} {x}")).ok().trim(), want);
    }
}

/// (4 + 2^-2044)^1.5 is too near a boundary for the last try at 32 words, but not at 31.
#[test]
fn an_unsettled_result_says_so() {
    let x = format!("0x4.{}1p0", "0".repeat(510));
    let unsettled = |words| {
        let answer =
            Shell::new().run(&format!("op --json --precision {words} --round up pow {x} 1.5")).json();
        answer.get("unsettled").cloned()
    };
    assert_eq!([unsettled(32), unsettled(31)], [Some(true.into()), None]);
}
