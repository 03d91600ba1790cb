//! Programs at the compiler's limits, and past them.

use vpiac_isa::Diagnostics;
use vpiac_lang::{Arguments, Compiled, analyze, compile, compile_fpcore};

use crate::support::{compiled, in_main, output, simulate, words};

/// So many copies of a piece, with its number for each `@`.
fn numbered(count: usize, piece: &str) -> String {
    (0..count).map(|number| piece.replace('@', &number.to_string())).collect()
}

fn core(text: &str) -> Result<Compiled, Diagnostics> {
    compile_fpcore("", text, Some("1"), Arguments::Suggested)
}

#[track_caller]
fn assert_refused<T>(result: Result<T, Diagnostics>, message: &str) {
    let errors = result.err().expect(message);
    assert_eq!(errors.entries()[0].message, message);
    assert!(errors.to_string().len() < 20_000, "{message}");
}

#[test]
fn each_limit_is_exact() {
    type Program = fn(usize) -> String;
    let programs: [(Program, usize, &str); 6] = [
        (|n| in_main(&format!("int {};", "é".repeat(n))), 255, "this name has more than 255 characters"),
        (
            |n| in_main(&format!("cout << .{};", "3".repeat(n - 1))),
            10_000,
            "this number has more than 10,000 characters",
        ),
        (|n| in_main(&format!("int a{};", "[1]".repeat(n))), 32, "this array has more than 32 dimensions"),
        (
            |n| format!("void f({}int) {{}} main() {{}}", "int, ".repeat(n - 1)),
            1000,
            "this function has more than 1,000 parameters",
        ),
        (
            |n| numbered(n, "void f(int a[][1@]);") + "main() {}",
            256,
            "this name belongs to more than 256 functions",
        ),
        (
            |n| {
                format!(
                    "main() {{ return 0; {} {} end:; }}",
                    "goto end;".repeat(n),
                    numbered(1000, "int v@;")
                )
            },
            100,
            "the program's jumps skip more than 100,000 declarations in all",
        ),
    ];
    for (program, most, message) in programs {
        compiled(&program(most));
        assert_refused(compile("", &program(most + 1)), message);
    }
}

#[test]
fn macros_count_as_what_they_stand_for() {
    let doubled = |times: usize, first: &str| {
        let macros: String = (0..times).map(|n| format!("#define M{} M{n} M{n}\n", n + 1)).collect();
        format!("#define M0 {first}\n{macros}main() {{ int n; M{times} cout << n; }}")
    };
    assert_eq!(output(&doubled(9, "n++;")), "512");
    let message = "the program has more than 1,000,000 tokens, with its macros written out";
    assert_refused(compile("", &doubled(60, "")), message);
    let message = "the program has more than 16,777,216 bytes, with its macros written out";
    assert_refused(compile("", &doubled(20, &format!("cout << \"{}\";", "a".repeat(1000)))), message);
}

#[test]
fn nesting_is_bounded_and_what_is_allowed_runs() {
    let nestings = [
        ("x = ", "(", "x", ")", ";", 3),
        ("x = ", "- ", "x", "", ";", 1),
        ("x = ", "x + ", "x", "", ";", 1),
        ("x = ", "fabs(", "x", ")", ";", 2),
        ("x = ", "0 ? 0 : ", "x", "", ";", 1),
        ("", "x = ", "x", "", ";", 1),
        ("", "{", "", "}", "", 1),
        ("", "if (0); else ", ";", "", "", 1),
        ("", "while (0) ", ";", "", "", 1),
    ];
    for (before, opener, inner, closer, after, levels) in nestings {
        let nest = |depth| {
            let (openers, closers) = (opener.repeat(depth), closer.repeat(depth));
            in_main(&format!("double x; {before}{openers}{inner}{closers}{after} cout << x;"))
        };
        assert_eq!(output(&nest(3990 / levels)), "0");
        assert_refused(compile("", &nest(4010 / levels)), "the program nests more than 4,000 deep here");
    }
}

#[test]
fn cores_are_bounded() {
    let nest = |depth| format!("(FPCore () {}1{})", "(+ 1 ".repeat(depth), ")".repeat(depth));
    assert_eq!(simulate(&core(&nest(990)).unwrap().program, words(1), "").output, "[991, 991]\n");
    assert_refused(core(&nest(1000)), "lists nest more than 1,000 deep here");

    let chain: String = (0..2000).map(|n| format!("(FPCore c{n} () (c{}))", n + 1)).collect();
    let ranges = format!("(FPCore () (for ({}) () 1))", numbered(2000, "[i@ 1]"));
    for text in [chain, ranges] {
        assert_refused(core(&text), "calls, loops and lists nest more than 1,000 deep here");
    }
    let unequal = format!("(FPCore () (!= {}))", numbered(1000, "@ "));
    assert_refused(core(&unequal), "the core comes to more than 250,000 operations");
    let middle = "(FPCore (x) :pre (< 1e-6000 x 1e6000) x)";
    assert_refused(core(middle), "this number has more than 10,000 characters");
}

#[test]
fn long_lists_in_messages_are_cut() {
    let errors = compile_fpcore("", &"(FPCore () 1)\n".repeat(1000), None, Arguments::Input).unwrap_err();
    assert!(errors.entries()[0].help[0].ends_with("267  (no name)\nand 733 more"), "{errors}");
}

#[test]
fn a_program_too_large_to_analyze_keeps_its_checks() {
    let source = format!(
        "void f({}int) {{}}\nmain() {{ int n; {} }}",
        "int &, ".repeat(999),
        format!("f({}0);", numbered(999, "v@, ")).repeat(3),
    );
    let source = numbered(999, "int v@;") + &source;
    let message = "the program's calls pass more than 2,000,000 pairs of references";
    assert_refused(analyze("", &source), message);
    assert_eq!(
        compiled(&source).remarks.entries()[0].message,
        format!("all checks are kept, since {message}")
    );
}

#[test]
fn columns_count_characters_on_long_lines() {
    let findings = analyze("", &format!("main() {{\n/*{}*/ assert(1); }}", "é漢x".repeat(500))).unwrap();
    assert_eq!((findings.asserts[0].place.line, findings.asserts[0].place.column), (2, 1506));
}
