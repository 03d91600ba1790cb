use vpiac_text::data::{Mark, Values};

use crate::support::{assert_read, assert_refused, read_with};

#[test]
fn literals_come_one_at_a_time() {
    assert_read(&[
        ("3 # count, [\r\n{1.5,-2}\t[1,\n 2][3] (4, 5?1)#\n", "3 1.5 -2 [1,\n 2] [3] 4 5?1", &[]),
        ("{{(1, 0), (2,3)},\n {(4, # )\n5), ([6, 7], 8)}}", "1 0 2 3 4 5 [6, 7] 8", &[]),
        ("1, 2, 3,\n4, 5,\n6", "1 2 3 4 5 6", &["line 3 of d has 1 value"]),
        ("2\n1 2\n3 4\n\n5\n", "2 1 2 3 4 5", &[]),
        ("inf NaN [Empty]\n", "inf NaN [Empty]", &[]),
        ("[-inf, inf]\n", "[-inf, inf]", &[]),
        ("% Octave\n#NVIDIA\n1\n\u{a0}\n2", "1 2", &[]),
        (" , # nothing", "", &[]),
    ]);
    assert_refused(&[
        ("(1)", "expected a pair"),
        ("()", "expected a pair"),
        ("1\n(1, 2, 3)", "two parts of a pair at line 2"),
        ("((1, 2), 3)", "expected a pair"),
        ("(1, 2 # )", "at the end of d"),
        ("1, 2)", "unexpected `)`"),
        ("{1,, 2}", "cell 2 is missing at line 1"),
        ("1\n[2,\n3", "`[2, 3` at line 2 of d is never closed"),
    ]);
}

#[test]
fn a_value_knows_its_line() {
    let mut values = Values::new("d", &b"x\n\n1 [2,\n3] 4\n5"[..]);
    let lines = std::iter::from_fn(|| values.next(&mut Vec::new()).unwrap()).map(|token| token.place.line);
    assert_eq!(Vec::from_iter(lines), [3, 3, 4, 5]);
}

#[test]
fn a_decimal_comma_is_taken_where_the_separator_shows_it() {
    assert_read(&[
        ("1,5;-2,25\n3;4,0e-1", "1.5 -2.25 3 4.0e-1", &[]),
        ("1,234; 2", "1.234 2", &[]),
        ("1,5\t2\n1,234\t3", "1.5 2 1.234 3", &[]),
        ("\"1,5\",\"2\"", "1.5 2", &[]),
        ("1;2\n\n3,5", "1 2 3.5", &[]),
        ("sep=;\n1,5\n2,5", "1.5 2.5", &[]),
        ("sep=,\n1,5\n2,5", "1 5 2 5", &[]),
        ("1,5 2,5\n3 4,5", "1.5 2.5 3 4.5", &["for decimal commas"]),
        ("[1,5];(1, 5);1,5", "[1,5] 1 5 1.5", &[]),
        ("{{1,2},{3,4}};", "1 2 3 4", &[]),
        ("1,2\t# first\n3,4;", "1 2 3 4", &["split `1,2"]),
        ("x;\n1,5;", "1.5", &["heading"]),
        ("1,2,\n3,4,", "1 2 3 4", &[]),
        ("1,5\n2,5", "1 5 2 5", &["split `1,5` at line 1 of d into values"]),
        ("1,234.5\n2,345.6", "1 234.5 2 345.6", &["commas between thousands"]),
        ("1.234,5", "1.234 5", &["a decimal comma"]),
        ("2,2\n1.5,2\n3,4", "2 2 1.5 2 3 4", &[]),
        ("2026,01,05", "2026 01 05", &[]),
    ]);
    assert_refused(&[
        ("1,234\t2", "`1,234` at line 1 of d is ambiguous"),
        ("\"1,234\",2", "`1,234` at line 1 of d is ambiguous"),
        ("\"1,234.5\",2", "no separator of thousands"),
        ("1.234,5;2", "no separator of thousands"),
        ("1 234,5;2", "the cell `1 234,5` has a space at line 1"),
        ("1 234,5\t2,5", "has a space"),
        ("1,234.5\t2", "ambiguous"),
        ("1,234.5 2,345.6", "ambiguous"),
        ("3 1,5", "ambiguous"),
        ("1,5, 2,5", "ambiguous"),
        ("1,5\n1,05", "`1,05` at line 2 of d is ambiguous"),
        ("Weight, kg\n71,5", "names one"),
        ("Weight(kg,net)\n71,5", "names one"),
        ("[1,2] 1,5", "ambiguous"),
        ("1,5 \"2\"", "ambiguous"),
        ("(1,50);2,5", "a negative number with `-`"),
        ("\"(1,234)\",2.5", "a negative number with `-`"),
        ("1,25e-9", "ambiguous"),
        ("1,000,000", "ambiguous"),
        ("length (mm)\n1,5", "`length (mm)` names one"),
        ("1,5;2\n1.234;3", "`1.234` at line 2 of d has a point, but by line 1"),
        ("0,5\n1,5;2,5", "the comma at line 1 has separated two values"),
        ("1, 2; 3, 4", "a comma stands in a cell"),
    ]);
}

#[test]
fn the_user_can_name_the_mark() {
    for (text, point, comma) in [("x\n1,05\n2,5", "1 05 2 5", "1.05 2.5"), ("3 1,234", "3 1 234", "3 1.234")]
    {
        for (mark, expected) in [(Mark::Point, point), (Mark::Comma, comma)] {
            let (values, notes) = read_with(text.as_bytes(), Some(mark)).unwrap();
            assert_eq!((values.as_str(), notes.len()), (expected, text.matches('x').count()));
        }
    }
    assert_eq!(read_with(&b"\"1\" 1,5"[..], Some(Mark::Comma)).unwrap().0, "1 1.5");
    assert!(read_with(&b"1.5"[..], Some(Mark::Comma)).unwrap_err().contains("by `--decimal`"));
}

#[test]
fn headings_are_skipped_with_a_note_and_rows_never() {
    assert_read(&[
        ("x,y\n1,2", "1 2", &["skipped the heading `x,y` at line 1 of d"]),
        ("Run 3,,\n,,\na,b,c\n1,2,3", "1 2 3", &["`Run 3,,`", "`a,b,c` at line 3"]),
        ("Measured on May 5, 2026\n1 2 3", "1 2 3", &["May 5"]),
        ("Results, final\n1.5\n2.5", "1.5 2.5", &["Results"]),
        ("Exported: 2026-01-05 12:00\ninf;sup\n[m];-\n1;2", "1 2", &["Exported", "inf;sup", "[m]"]),
        ("t x\n--- ---\n1 2", "1 2", &["t x", "---"]),
        ("\"a, b\",\"c\"\n1,2", "1 2", &["a, b"]),
        ("a\nb\nc\nd\ne\n1", "1", &["`a`", "`b`", "`c`", "2 more, up to line 5"]),
        ("Run 1,Run 2\n1,2", "1 2", &["Run 1"]),
        ("My matrix\n1 2 3", "1 2 3", &["My matrix"]),
        ("x,y\n", "", &["x,y"]),
        ("1.5x 2\n3 4", "1.5x 2 3 4", &[]),
        ("–1.5\n2", "–1.5 2", &[]),
        ("1\nx\n2", "1 x 2", &[]),
    ]);
    assert_refused(&[
        ("about 1.5\n2", "`about 1.5` at line 1 of d has both words and values"),
        ("x,2020,2021\n1,2,3", "line 1 of d has both"),
        ("name,x\nAda,1\nBob,2", "`Ada,1` at line 2"),
        ("name,unit,v\nAda,mm,1.5\n2,3,4", "`Ada,mm,1.5` at line 2"),
        ("2024 results\n1", "has both words and values"),
        ("-nan(ind)\n2.5", "line 1"),
        ("\"a\" \"b\"\n\"1\" 1.5 2.5", "line 2 of d seems to start with an index"),
        (" a b\n0 1.5 2.5", "an index"),
        ("[1] 1.5 2.5", "an index"),
        ("     [,1] [,2]\n[1,]  1.5  2.5", "an index"),
        ("Ada 1\nBob 2", "`Ada 1` at line 1"),
        (",a,b\n0,1.5,2.5", "no name for the first column"),
        (&"word\n".repeat(1001), "at most 1000 headings"),
    ]);
}

#[test]
fn a_missing_cell_is_named() {
    assert_refused(&[
        ("1,,3", "cell 2 is missing at line 1"),
        (",2,3", "cell 1 is missing at line 1"),
        ("1;2;3\n4;5;", "cell 3 is missing at line 2"),
        ("1.5,2,\n4,5,6", "cell 3 is missing at line 1"),
        ("1\t2\n\t4", "cell 1 is missing at line 2"),
        ("x\n1\n\"\"\n3", "the cell at line 3 of d is missing"),
        ("1\t\t3", "each tab starts a cell"),
        ("1,\"\",3", "cell 2 is missing"),
        ("1 \"\" 3", "a cell is empty at line 1"),
        ("a,b,c\n1,2,3\n4,5", "cell 3 is missing at line 3"),
        ("a,b\n1\n3,4", "cell 2 is missing at line 2"),
        ("a,b\n1,2\n3,456.7,8", "line 3 of d has 3 cells, but the header at line 1 has 2"),
        ("a\tb\n1 234\t5", "has 3 cells"),
        ("n/a,1\n2,3", "`n/a` stands for a missing value at line 1"),
        ("1\n#DIV/0!\n2", "`#DIV/0!` stands for a missing value at line 2"),
        ("1,2\n#SPILL!,3", "`#SPILL!`"),
        ("1\n#¡DIV/0!", "`#¡DIV/0!`"),
        ("1\n#Н/Д", "`#Н/Д`"),
        ("1,2\n####,3", "`####`"),
        ("********\n1.5", "missing value at line 1"),
        ("x\nErr:502\n1.5", "missing value at line 2"),
        ("1,2,#N/A", "`#N/A`"),
        ("1,\"2", "a quote is never closed at line 1"),
    ]);
    assert_read(&[
        ("1,2,3,\n4,5,6,\n,,,\n", "1 2 3 4 5 6", &[]),
        (",a,b\n,1,2", "1 2", &["heading"]),
        ("\t1\t2\n\t3\t4", "1 2 3 4", &[]),
        ("1,2,3\n,,\n4,5,", "1 2 3 4 5", &[]),
        ("2,,\n1,2,3\n4,5,6", "2 1 2 3 4 5 6", &["took line 1 of d for sizes"]),
        (
            "1 2 3\n4 5\n7 8 9",
            "1 2 3 4 5 7 8 9",
            &["line 2 of d has 2 values, but the rows around it have 3"],
        ),
        ("1;2;3\n4;5", "1 2 3 4 5", &["line 2 of d has 2 values, but the row above it has 3"]),
        ("1,2,3\n4,6\n7,9\n1,2,3", "1 2 3 4 6 7 9 1 2 3", &["line 2 of d has 2 values"]),
        ("#####\n1 #why?", "1", &[]),
        ("1.#INF", "1.#INF", &[]),
    ]);
}
