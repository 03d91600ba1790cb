//! What the analysis proves of small programs, the papers' among them.

use vpiac_lang::findings::{Findings, Loop};
use vpiac_lang::{Target, analyze};

use crate::support::{compiled, files, in_main, simulate, words};

#[track_caller]
fn findings(source: &str) -> Findings {
    analyze("test.vpc", source).unwrap_or_else(|errors| panic!("{errors}\n{source}"))
}

/// Everything that is found of a line, in the words of the files' comments.
fn facts(findings: &Findings, line: u32) -> Vec<String> {
    let mut facts = Vec::new();
    for it in findings.variables.iter().filter(|it| it.line == line) {
        facts.extend([format!("{} in {}", it.name, it.values), format!("{} has {} bits", it.name, it.bits)]);
    }
    for Loop { hindrance, trips, runs, .. } in findings.loops.iter().filter(|it| it.place.line == line) {
        let references = |it: &vpiac_lang::findings::Hindrance| {
            it.references.iter().map(|(place, _)| &*place.text).collect::<Vec<_>>().join(", ")
        };
        facts.push(
            hindrance
                .as_ref()
                .map_or("parallel".into(), |it| format!("serial {}", references(it)).trim().into()),
        );
        facts.push(format!("trips {}", trips.as_deref().unwrap_or("unknown")));
        facts.push(if *runs { "runs" } else { "may not run" }.into());
    }
    let doubted = |claims: &[vpiac_lang::findings::Claim], label| {
        let doubted = claims.iter().filter(|it| it.place.line == line && !it.is_proved);
        doubted.map(|it| format!("{label} {}", it.place.text)).collect::<Vec<_>>()
    };
    let overflows = doubted(&findings.arithmetic, "may not fit");
    facts.extend(overflows.is_empty().then(|| "fits".into()));
    facts.extend(
        [overflows, doubted(&findings.asserts, "unproved"), doubted(&findings.accesses, "unproved")].concat(),
    );
    for function in findings.functions.iter().filter(|it| it.line == line) {
        facts.extend(function.relations.clone().unwrap_or(vec!["never returns".into()]));
    }
    facts
}

/// A comment `//= a; b` lists some of its line's facts, and every assert or access there that is not proved.
fn mismatches(source: &str) -> Vec<String> {
    let findings = findings(source);
    let mismatch = |(text, line): (&str, u32)| {
        let expected: Vec<_> =
            text.split_once("//= ").map_or(Vec::new(), |(_, list)| list.split("; ").collect());
        let found = facts(&findings, line);
        let is_listed = |fact: &String| !fact.starts_with("unproved") || expected.contains(&&**fact);
        let agrees =
            expected.iter().all(|fact| found.iter().any(|it| it == fact)) && found.iter().all(is_listed);
        (!agrees).then(|| format!("{line}: {}\n    found {found:?}", text.trim()))
    };
    source.lines().zip(1..).filter_map(mismatch).collect()
}

#[track_caller]
fn assert_facts(source: &str) {
    let mismatches = mismatches(source);
    assert!(mismatches.is_empty(), "{}\n{source}", mismatches.join("\n"));
}

#[test]
fn facts_stand_on_the_lines_that_expect_them() {
    let of = |path: std::path::PathBuf| {
        let mismatches = mismatches(&std::fs::read_to_string(&path).unwrap());
        mismatches
            .into_iter()
            .map(move |mismatch| format!("{}:{mismatch}", path.file_name().unwrap().display()))
    };
    let all: Vec<_> = files("proofs").into_iter().flat_map(of).collect();
    assert!(all.is_empty(), "{}", all.join("\n"));
}

/// It is proved parallel just if enumeration says that it is.
#[test]
fn strided_loops_with_other_constants() {
    let mut parallel = 0;
    for (step, a, b, offset) in (1..7)
        .flat_map(|step| {
            [(3, 2), (5, 3), (2, 4), (1, 7)].map(|(a, b)| (-3..4).map(move |offset| (step, a, b, offset)))
        })
        .flatten()
    {
        let indices = || (8..=400).step_by(step);
        let meets = indices().any(|i: i32| indices().any(|j| i != j && a * i == b * j + offset));
        let verdict =
            if meets { format!("serial A[{a} * i], A[{b} * i + {offset}]") } else { "parallel".into() };
        let source = format!(
            "double A[3000];\nfor (int i = 8; i <= 400; i += {step}) //= {verdict}\nA[{a} * i] = A[{b} * i + {offset}];"
        );
        assert_facts(&in_main(&source));
        parallel += usize::from(!meets);
    }
    assert!(parallel > 50);
}

#[test]
fn quadratics_with_other_constants() {
    for (a, b, c, start, step) in
        [(3, 6, 1, -20, 4), (7, -14, 5, -33, 10), (-2, 5, 0, 1, 9), (1, 1, 41, 0, 1)]
    {
        let mut values: Vec<i64> = (start..=57).step_by(step).map(|x| a * x * x + b * x + c).collect();
        values.sort_unstable();
        let (lo, hi) = (values[0], values[values.len() - 1]);
        let modulus = (1..=hi - lo).rev().find(|m| values.iter().all(|y| (y - lo) % m == 0)).unwrap();
        let facts = format!("y in [{lo}, {hi}] {modulus}({})", lo.rem_euclid(modulus));
        for formula in [format!("{a} * x * x + {b} * x + {c}"), format!("({a} * x + {b}) * x + {c}")] {
            assert_facts(&in_main(&format!(
                "for (int x = {start}; x <= 57; x += {step}) {{ int y = {formula}; //= {facts}\n}}"
            )));
        }
    }
}

#[test]
fn the_other_examples_with_other_constants() {
    let proofs = |name: &str, changes: &[(&str, &str)]| {
        let path = files("proofs").into_iter().find(|path| path.ends_with(name)).unwrap();
        let change = |text: String, &(from, to): &(&str, &str)| {
            assert!(text.contains(from), "{from}");
            text.replace(from, to)
        };
        assert_facts(&changes.iter().fold(std::fs::read_to_string(path).unwrap(), change));
    };
    proofs(
        "range-paper.vpc",
        &[
            ("2 * x", "3 * x"),
            ("2 * n", "3 * n"),
            ("(n * n + n + 2)", "(n * n + 3 * n + 6)"),
            ("l + 1;", "l + 7;"),
            ("l + 2;", "l + 8;"),
        ],
    );
    proofs("range-paper.vpc", &[("int", "long"), ("long main", "int main")]);
    proofs(
        "affine-paper.vpc",
        &[
            ("1022611261", "3123612579u"),
            ("21 * x", "11 * x"),
            ("21*x", "11*x"),
            ("y = 20", "y = 10"),
            ("7654321", "12345"),
            ("69246289", "1440005641"),
        ],
    );
    let changes = [
        ("999", "499"),
        ("1001", "501"),
        ("<= 31", "<= 15"),
        ("33]", "17]"),
        ("1023", "510"),
        ("has 9", "has 8"),
        ("has 10", "has 9"),
        ("has 5", "has 4"),
    ];
    proofs("modulo-papers.vpc", &changes);
}

#[test]
fn trfd_with_other_constants_types_and_bounds() {
    let guards = ["", "assert(n >= 1 && n <= 20);", "if (n > 100) return 0;", "n = 7;"];
    for (ty, extra, guard) in ["int", "long", "unsigned"]
        .into_iter()
        .flat_map(|ty| [2, 6, 10].map(|extra| guards.map(|it| (ty, extra, it))))
        .flatten()
    {
        let base = format!("(i * i + i + 2 * j) * (n * n + n + {extra}) / 4");
        let source = in_main(&format!(
            "{ty} n; cin >> n; {guard} double A[99999];
            for ({ty} i = 0; i < n; i++) for ({ty} j = 0; j <= i; j++) {{
                for ({ty} l = 0; l <= i - j; l++) A[{base} + l + 1] = 1;
                for ({ty} k = 0; k + i + 2 <= n; k++) for ({ty} l = 0; l <= k + i + 1; l++)
                    A[{base} + i - j + k * (i + 1) + (k * k + k) / 2 + l + 2] = 2;
            }}"
        ));
        // Unsigned subscripts would wrap.
        let is_parallel = ty != "unsigned" || !guard.is_empty();
        assert_eq!(findings(&source).loops.iter().all(|it| it.hindrance.is_none()), is_parallel, "{source}");
    }
}

#[test]
fn an_alias_beyond_the_limits_on_globals_is_still_an_alias() {
    let each = |count, text: &str| (0..count).map(|n| text.replace('#', &n.to_string())).collect::<String>();
    let (globals, reads, calls) =
        (each(70, "int g#, A#[10]; "), each(33, "cout << g#; "), each(70, "f(A#); "));
    let function =
        format!("void f(int a[]) {{ {reads} for (int i = 0; i < 9; i++) a[i + 1] = A69[i] + 1; }}");
    assert!(findings(&format!("{globals} {function} {}", in_main(&calls))).loops[0].hindrance.is_some());
}

#[test]
fn a_reference_that_is_never_named_may_still_change() {
    let source = "int g = 3; void f(int &unused) { g = 5; } int main() { f(g); }";
    assert_eq!(findings(source).functions[0].relations, Some(vec!["g = 5".into()]));
}

#[test]
fn an_expression_that_would_blow_up_is_unknown() {
    let squares = "x = (x + a + b) * (x - c + d); if (x < a) x += b;\n".repeat(200);
    let source = format!(
        "long a, b, c, d, x; cin >> a >> b >> c >> d; for (int i = 0; i < 9; i++) {{ {squares} }}\nassert(x > 0); //= unproved assert(x > 0)\n"
    );
    assert_facts(&in_main(&source));
}

#[test]
fn needless_checks_are_dropped_unless_they_are_kept() {
    let source = in_main(
        "int n; cin >> n; int a[n]; for (int i = 0; i < n; i++) a[n - 1 - i] = i / 2 + 1; cout << a[0] << a[n];",
    );
    let kept = Target::PAPER.keeping_checks(true).compile("test.vpc", &source).unwrap();
    let [lean, full] =
        [compiled(&source), kept].map(|it| (simulate(&it.program, words(1), "100"), it.assembly));
    assert_eq!((&lean.0.output, &lean.0.end), (&full.0.output, &full.0.end));
    assert_eq!(lean.0.end, Err((1, "index 100 is out of bounds: the size is 100".into())));
    assert!(lean.0.cycles + 5 * 100 < full.0.cycles, "{} {}", lean.0.cycles, full.0.cycles);
    assert!(full.1.contains("overflows") && !lean.1.contains("overflows"));
}
