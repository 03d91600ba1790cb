//! The code is good: as quick as the assembly examples, and in registers while the precision allows.

use vpiac_isa::assemble_alone;

use crate::support::{compiled, in_main, output, simulate, words};

#[track_caller]
fn assert_keeps_up(assembly: &str, sources: &[String]) {
    let by_hand = assemble_alone("", assembly).unwrap();
    for (source, count) in sources.iter().flat_map(|source| [1, 2, 4, 8, 32].map(|count| (source, count))) {
        let [ours, theirs] = [&compiled(source).program, &by_hand].map(|it| simulate(it, words(count), ""));
        assert_eq!(ours.output, theirs.output);
        assert!(
            4 * ours.cycles <= 5 * theirs.cycles,
            "{} and {} at {count}:\n{source}",
            ours.cycles,
            theirs.cycles
        );
        eprintln!("{count} words: {} cycles, and {} in assembly", ours.cycles, theirs.cycles);
    }
}

#[test]
fn a_horner_loop_keeps_up_with_assembly() {
    let list = "{1, -18, 144, -672, 2016, -4032, 5376, -4608, 2304, -512}";
    let horner = "vp_interval p = c[0]; for (int i = 1; i < 10; i++) p = p * x + c[i];";
    let sources = [
        in_main(&format!("vp_ivector c = {list}; vp_interval x = 2.001; {horner} cout << p << endl;")),
        in_main(&format!("vp_interval c[] = {list}, x = 2.001; {horner} cout << p << endl;")),
        format!(
            "vp_interval f(const vp_ivector &c, vp_interval x) {{ {horner} return p; }} {}",
            in_main(&format!("vp_ivector c = {list}; cout << f(c, 2.001) << endl;"))
        ),
    ];
    assert_keeps_up(include_str!("../../../programs/horner.vasm"), &sources);
}

#[test]
fn a_matrix_product_keeps_up_with_assembly() {
    let row = |i| format!("{{{}}}", [1, 2, 3, 4, 5].map(|j| format!("1.0/{}", i + j)).join(", "));
    let source = format!(
        "vp_imatrix H = {{{}}}, V = {{{{25, -300, 1050, -1400, 630}}, {{-300, 4800, -18900, 26880, -12600}},
            {{1050, -18900, 79380, -117600, 56700}}, {{-1400, 26880, -117600, 179200, -88200}},
            {{630, -12600, 56700, -88200, 44100}}}};
        vp_imatrix P = H * V;
        for (int j = 0; j < 5; j++) cout << P[4][j] << endl;",
        [0, 1, 2, 3, 4].map(row).join(", ")
    );
    assert_keeps_up(include_str!("../../../programs/matrix.vasm"), &[in_main(&source)]);
}

#[test]
fn scalars_spill_only_when_the_precision_leaves_no_room() {
    let spills = |setting: &str, count: usize| {
        let each = |text: &str| (0..count).map(|n| text.replace('#', &n.to_string())).collect::<String>();
        let source = format!(
            "int n; cin >> n; {setting} {} while (n--) {{ {} }} {}",
            each("vp_interval v#; cin >> v#;"),
            each("v# = v# * v0;"),
            each("cout << v#;")
        );
        compiled(&in_main(&source)).assembly.contains("[sp")
    };
    for (setting, room) in
        [("precision(4);", 16), ("precision(8);", 16), ("precision(16);", 8), ("precision(n);", 4), ("", 4)]
    {
        assert_eq!([spills(setting, room), spills(setting, room + 1)], [false, true], "{setting}");
    }
}

#[test]
fn the_assembly_quotes_its_source_and_stands_alone() {
    let source = "int main() {\n    vp_cvector v(1); v = 2;\n    cout << sqrt(v) << \"#\\t\\\"é\\\"\\x01\\0\\n\";\n}\n";
    let compiled = compiled(source);
    assert!(compiled.assembly.contains("\n# 2: vp_cvector v(1); v = 2;\n"), "{}", compiled.assembly);
    let again = simulate(&assemble_alone("", &compiled.assembly).unwrap(), words(4), "");
    assert!(again.output == output(source) && again.output.ends_with("#\t\"é\"\x01\0\n"), "{again:?}");
}

#[test]
fn many_jumps_past_many_vectors_do_not_make_the_code_grow_faster() {
    let length = |count| {
        let line = |i| format!("vector v{i}(1); if (n == {i}) return v{i}; if (n < 0) break;\n");
        let lines: String = (0..count).map(line).collect();
        let source = format!("vector f(int n) {{ for (;;) {{ {lines} }} }} {}", in_main("cout << f(20);"));
        assert_eq!(output(&source), "{0}");
        compiled(&source).program.code.len()
    };
    assert!(length(400) < 5 * length(100));
}

#[test]
fn ten_thousand_lines_compile_and_run() {
    let line = |n: i64| format!("long v{n} = v{} + 1; if (v{} < 0) return 1;\n", n - 1, n / 2);
    let lines: String = (1..10_000).map(line).collect();
    assert_eq!(output(&in_main(&format!("long v0 = 1;\n{lines} cout << v9999 + v1;"))), "10002");
}
