use vpiac_text::data::{Role, Values};

use crate::support::{assert_refused, read};

fn file(banner: &str, lines: &str) -> String {
    format!("%%MatrixMarket matrix {banner}\n% A comment.\n\n{}\n", lines.replace(" / ", "\n"))
}

#[test]
fn every_kind_comes_as_its_sizes_and_then_its_rows() {
    for (banner, lines, expected) in [
        ("array real general", "2 3 / 1 / 4 / 2 / 5 / 3 / 6.5", "2 3 1 2 3 4 5 6.5"),
        ("Array Integer General", "2 2 / 1 3 / 2 4", "2 2 1 2 3 4"),
        ("array real symmetric", "3 3 / 1 / 2 / 3 / 4 / 5 / 6", "3 3 1 2 3 2 4 5 3 5 6"),
        ("array real skew-symmetric", "3 3 / 1 / -2 / 0.1", "3 3 0 -1 2 1 0 -0.1 -2 0.1 0"),
        ("array complex hermitian", "2 2 / 1 0 / 2 3 / 4 0", "2 2 1 0 2 -3 2 3 4 0"),
        ("coordinate real general", "2 3 2 / 2 1 7 / 1 3 1.5D0", "2 3 0 0 1.5D0 7 0 0"),
        ("coordinate real general", "1 2 0", "1 2 0 0"),
        ("coordinate pattern symmetric", "2 2 2 / 2 1 / 2 2", "2 2 0 1 1 1"),
        ("coordinate integer skew-symmetric", "2 2 1 / 1 2 5", "2 2 0 5 -5 0"),
        ("coordinate complex symmetric", "2 2 1 / 2 1 3 4", "2 2 0 0 3 4 3 4 0 0"),
    ] {
        let (values, notes) = read(&file(banner, lines)).unwrap();
        assert_eq!(values, expected, "{banner}");
        assert!(matches!(&notes[..], [note] if note.contains("at line 1 of d is given row by row")));
    }
}

#[test]
fn files_may_be_joined_and_follow_other_values() {
    let text = "0.5\n".to_owned()
        + &file("array real general", "1 2 / 7 / 8")
        + &file("array real general", "1 1 / 9");
    let mut values = Values::new("d", text.as_bytes());
    let tokens = std::iter::from_fn(|| values.next(&mut Vec::new()).unwrap());
    let shown = tokens
        .map(|it| format!("{}{}@{}", it.text, if it.role != Role::Value { "!" } else { "" }, it.place.line));
    assert_eq!(Vec::from_iter(shown).join(" "), "0.5@1 1!@5 2!@5 7@6 8@7 1!@11 1!@11 9@12");
}

#[test]
fn a_vast_sparse_matrix_costs_only_its_entries() {
    let text = file("coordinate real general", "4000000000 4000000000 1 / 1 2 5");
    let mut values = Values::new("d", text.as_bytes());
    let start = [(); 5].map(|()| values.next(&mut Vec::new()).unwrap().unwrap().text);
    assert_eq!(start, ["4000000000", "4000000000", "0", "5", "0"]);
}

#[test]
fn a_fault_has_its_line() {
    let (sparse, dense) = ("coordinate real general", "array real general");
    for (banner, lines, cause) in [
        ("dense real general", "", "has `dense` where `array` or `coordinate` should be"),
        ("array pattern general", "", "has `pattern` where"),
        ("array real", "", "has nothing where `general`"),
        (dense, "", "has no line of sizes"),
        (sparse, "2 2", "`2 2` at line 4 of d should be the counts of rows, columns and entries"),
        (dense, "2 2 / 1 / 2 / 3", "line 4 of d calls for 4 entries, but only 3 follow"),
        (dense, "1 2 / 1 / 2 / 3", "calls for 2 entries, but line 7 has one more"),
        (dense, "99999 99999", "the limit is 5,000,000"),
        ("array real symmetric", "2 3", "only a square one"),
        (sparse, "2 2 1 / 0 1 5", "`0` at line 5 of d is not a row from 1 to 2"),
        (sparse, "2 2 1 / 1 3 5", "not a column from 1 to 2"),
        (sparse, "2 2 1 / 1 1", "a value is missing at line 5"),
        (sparse, "2 2 1 / 1 1 5 6", "`6` at line 5 of d is more than the banner gives"),
        (sparse, "2 2 2 / 1 2 5 / 1 2 6", "entry (1, 2) at line 6 of d is already given by line 5"),
        ("coordinate real symmetric", "2 2 2 / 1 2 5 / 2 1 5", "already given by line 5"),
        ("coordinate real skew-symmetric", "2 2 1 / 1 1 5", "on the diagonal"),
        ("coordinate complex hermitian", "1 1 1 / 1 1 5 2", "`2` at line 5 of d is on the diagonal"),
        ("coordinate real skew-symmetric", "2 2 1 / 2 1 5?1u", "`5?1u` at line 5 of d is not a number"),
    ] {
        assert_refused(&[(&file(banner, lines), cause)]);
    }
}
