//! A program that is also plain C++ prints what it would there. Each `.out` in `tests/cpp` is from g++ 12.

use std::fs;

use crate::support::{files, in_main, output, run};

#[test]
fn programs_print_what_gpp_makes_them_print() {
    for path in files("cpp").into_iter().filter(|path| path.extension().unwrap() == "cpp") {
        let [source, expected] =
            ["cpp", "out"].map(|it| fs::read_to_string(path.with_extension(it)).unwrap());
        assert_eq!(output(&source), expected, "{}", path.display());
    }
}

#[test]
fn a_read_that_is_tested_is_false_at_the_end() {
    let source = in_main("long n, sum = 0; while (cin >> n) sum += n; cout << sum;");
    assert_eq!(run(&source, "1 -2\n30000000000\n").output, "29999999999");
}

#[test]
fn the_exit_status_is_the_low_byte() {
    for (statement, status) in [("return 7;", 7), ("exit(-1);", 255), ("int n = 258; return n;", 2), ("", 0)]
    {
        assert_eq!(run(&in_main(statement), "").end, Ok(status));
    }
}
