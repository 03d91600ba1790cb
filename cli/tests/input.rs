//! What a program reads.

use std::io::{BufRead, BufReader, Write};

use crate::shell::Shell;

#[test]
fn input_comes_in_any_layout() {
    let shell = Shell::new();
    shell.write("p.vasm", "next: iread v0\n iprint v0\n more x1\n bnez x1, next");
    let input = "\u{feff}# values\r\n{1, [2,\n\n 3]}\t4.5?5 # [\n[empty]";
    let want = "[1, 1][2, 3][4, 5][empty]";
    assert_eq!(shell.feed("run p.vasm", input).ok(), want);
    assert_eq!(shell.write("p.in", input).feed("run p.vasm --input p.in", "9").ok(), want);
    shell
        .feed("run p.vasm", "1\n[2,\n3]\n\nfour")
        .fails(3, "p.vasm:1: `four` at line 5 of standard input is not an interval");
    shell.feed("run p.vasm", "1\n[2, 3").fails(3, "line 2 of standard input");
    shell.feed("run p.vasm", b"1\n2\0").fails(3, "cannot read standard input: line 2 holds a zero byte");
}

#[test]
fn a_complex_value_supplies_two_reads_and_must_be_whole() {
    let shell = Shell::new();
    shell.write("p.vasm", "next: read f0\n iread v0\n print f0\n iprint v0\n more x1\n bnez x1, next");
    assert_eq!(shell.feed("run p.vasm", "{(1, [2, 3]), (4, # )\n 5\n)} 6 7").ok(), "1[2, 3]4[5, 5]6[7, 7]");
    for (input, message) in [
        ("(1, 2)\n(3, 4, 5)", "expected `)` after the two parts of a pair at line 2 of standard input"),
        ("(1\n\n) (2, 3)", "expected a pair, `(re, im)` at line 3"),
        ("(1, 2", "expected a pair, `(re, im)` at the end of standard input"),
        ("1, 2)", "unexpected `)`"),
        ("([1, 2], 3)", "`[1, 2]` at line 1 of standard input is not a number"),
    ] {
        shell.feed("run p.vasm", input).fails(3, message);
    }
}

#[test]
fn a_prompt_is_seen_before_its_answer_is_read() {
    let shell = Shell::new();
    let mut child =
        shell.write("p.vasm", "print \"n?\\n\"\n read x1\n exit x1").command("run p.vasm").spawn().unwrap();
    let mut prompt = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut prompt).unwrap();
    child.stdin.as_mut().unwrap().write_all(b"5\n").unwrap();
    assert_eq!((prompt.as_str(), child.wait().unwrap().code()), ("n?\n", Some(5)));
}

/// A shell with programs that read a matrix in three ways, and print it.
fn with_readers() -> Shell {
    let shell = Shell::new();
    for (name, code) in [
        ("sized", "int m, n; cin >> m >> n; vp_imatrix a(m, n);"),
        ("square", "int n; cin >> n; vp_imatrix a(n, n);"),
        ("fixed", "vp_imatrix a(2, 2);"),
    ] {
        shell.write(&format!("{name}.vpc"), format!("int main() {{ {code} cin >> a; cout << a; }}"));
    }
    shell
}

#[test]
fn an_export_is_enclosed_straight_from_its_digits() {
    let shell = with_readers();
    // A double would keep 17 digits of the first two.
    let export = "Messung;\r\n\r\nx;y\r\n0,1;\"−1,00000000000000000000000000000001\"\r\n;\r\n1,5D0;+3\r\n";
    let want = "{{[0.09999999999999999999999999999999999999, 0.1000000000000000000000000000000000001], \
                [-1.000000000000000000000000000000010001, -1.000000000000000000000000000000009999]},\n \
                {[1.5, 1.5], [3, 3]}}";
    let piped = shell.feed("run fixed.vpc --quiet --digits 37", export);
    assert_eq!(piped.err.matches("note: skipped the heading").count(), 2);
    assert_eq!(piped.ok(), want);
    assert_eq!(shell.write("d.csv", export).run("run fixed.vpc --input d.csv --digits 37").ok(), want);
}

#[test]
fn a_matrix_market_file_suits_a_program_that_reads_its_sizes_or_not() {
    let shell = with_readers();
    let file = "%%MatrixMarket matrix array real general\n2 2\n1\n3\n2\n4\n";
    for program in ["sized", "square", "fixed"] {
        let ran = shell.feed(&format!("run {program}.vpc --quiet"), file);
        assert_eq!(ran.err.lines().count(), 1, "{ran:?}");
        assert_eq!(ran.ok(), "{{[1, 1], [2, 2]},\n {[3, 3], [4, 4]}}");
    }
    let wide = "%%MatrixMarket matrix array real general\n1 2\n1\n2\n";
    shell.feed("run square.vpc", wide).fails(3, "at line 2 of standard input is not square");
    shell.feed("run fixed.vpc", "[[1, 2], [3, 4]]").fails(3, "a list takes braces");
}

#[test]
fn a_size_may_be_written_as_any_whole_number() {
    let shell = with_readers();
    assert_eq!(shell.feed("run square.vpc", "1.000e+00 .5").ok(), "{{[0.5, 0.5]}}");
    shell.feed("run square.vpc", "1.5").fails(3, "`1.5` at line 1 of standard input is not an integer");
    shell.feed("run square.vpc", "1e30").fails(3, "does not fit in 64 bits");
}

#[test]
fn a_doubt_is_told_and_the_mark_can_be_named() {
    let shell = with_readers();
    shell.feed("run fixed.vpc", "1,5\n2,5\n").fails(0, "may be one number with a decimal comma");
    let named = shell.feed("run square.vpc --quiet --decimal comma", "1\n2,5\n");
    assert_eq!((named.out.as_str(), named.err.as_str()), ("{{[2.5, 2.5]}}", ""));
    shell.feed("run fixed.vpc", "1;2\n3;").fails(3, "cell 2 is missing at line 2 of standard input");
}

#[test]
fn every_command_notes_unread_input_once() {
    let shell = with_readers();
    shell.write("long", "x\n1 2 3 4\n\n5 6").write("exact", "1 2 3 4\n# The end.\n");
    for command in ["run", "trace -o t", "compare", "report -o r.html", "debug --batch --ex run"] {
        let err = shell.run(&format!("{command} fixed.vpc --input long")).err;
        for note in ["left its input unread from `5` at line 4 of long", "skipped the heading"] {
            assert_eq!(err.matches(note).count(), 1, "{command}: {err}");
        }
        assert!(!shell.run(&format!("{command} fixed.vpc --input exact")).err.contains("note"));
    }
    shell.feed("run fixed.vpc", "1 2 3 4\n5\n").fails(0, "unread from `5` at line 2 of standard input");
    shell.run("run dot --input exact").fails(0, "unread from `1` at line 1");
}

#[test]
fn an_open_pipe_does_not_keep_a_finished_run_waiting() {
    let shell = with_readers();
    let mut child = shell.command("run square.vpc --quiet").spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    pipe.write_all(b"1 7\n").unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.stdout, ended.stderr), (b"{{[7, 7]}}".to_vec(), vec![]));
}
