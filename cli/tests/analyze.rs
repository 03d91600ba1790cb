//! `vpiac analyze`, and the checks that the compiler drops.

use serde_json::json;

use crate::shell::Shell;

const SOURCE: &str = "long wide = -1;
int twice(int n) { return 2 * n; }
int main() {
    int a[8], n; cin >> n;
    for (int i = 1; i < 8; i += 2) a[i] = a[i - 1];
    for (int i = 0; i < n; i++) a[0] += a[i];
    assert(twice(n) % 2 == 0); assert(n > 0);
    cin >> wide;
}";

#[test]
fn the_json_has_the_interfaces_fields() {
    let shell = Shell::new();
    shell.write("some.vpc", SOURCE);
    let found = shell.run("analyze some.vpc --json").json();
    let column = |list: &str, field: &str| {
        json!(found[list].as_array().unwrap().iter().map(|it| &it[field]).collect::<Vec<_>>())
    };
    let wide = json!({"function": null, "name": "wide", "line": 1, "min": i64::MIN, "max": i64::MAX, "modulus": 1, "residue": 0, "bits": 64, "width": 64});
    let odd = json!({"function": "main", "name": "i", "line": 5, "min": 1, "max": 9, "modulus": 2, "residue": 1, "bits": 3, "width": 3});
    assert_eq!([&found["variables"][0], &found["variables"][3]], [&wide, &odd]);
    assert_eq!(
        [column("asserts", "line"), column("asserts", "proved")],
        [json!([7, 7]), json!([true, false])]
    );
    assert_eq!(column("accesses", "in_bounds"), json!([true, true, true, false]));
    let loops = ["line", "parallel", "trips", "runs"].map(|field| column("loops", field));
    assert_eq!(loops, [json!([5, 6]), json!([true, false]), json!(["4", "max(0, n)"]), json!([true, false])]);
    assert_eq!(
        found["loops"][1]["references"][0],
        json!({"line": 6, "column": 33, "text": "a[0]", "writes": true})
    );
    assert_eq!(
        found["relations"][0],
        json!({"function": "twice", "relations": ["2*n - return = 0"], "returns": true})
    );
}

#[test]
fn the_plain_output_is_the_whole_source_with_notes() {
    let shell = Shell::new();
    shell.write("some.vpc", SOURCE.replace('\n', "\r\n"));
    let text = shell.run("analyze some.vpc").ok();
    let lines: Vec<_> = text.lines().filter_map(|line| Some(line.split_once(" | ")?.1)).collect();
    assert_eq!(lines, SOURCE.lines().collect::<Vec<_>>());
    assert!(
        text.contains("NOT PROVED parallel: one turn may write `a[0]` on line 6, and another read `a[0]`"),
        "{text}"
    );
}

#[test]
fn what_is_no_sound_source_is_refused() {
    let shell = Shell::new();
    shell.write("bad.vpc", "int main() {\n  x = 1;\n}");
    for (program, cause) in
        [("bad.vpc", "bad.vpc:2:3"), ("dot", "only source (.vpc)"), ("hilbret", "`hilbert`")]
    {
        shell.run(&format!("analyze {program} --json")).fails(2, cause);
    }
}

#[test]
fn the_manuals_savings_are_true_and_change_no_output() {
    let (shell, manual) = (Shell::new(), include_str!("../../docs/analysis.md"));
    let rows = manual
        .lines()
        .map(|line| line.trim_matches('|').split('|').map(|cell| cell.trim_matches([' ', '`'])).collect());
    let rows: Vec<Vec<_>> = rows.filter(|row: &Vec<_>| row.len() == 7 && row[3].ends_with('%')).collect();
    assert_eq!(rows.len(), 6);
    for (row, (machine, first)) in
        rows.iter().flat_map(|row| [("coprocessor", 1), ("ieee --method double", 4)].map(|it| (row, it)))
    {
        let [kept, dropped] = [" --keep-checks", ""]
            .map(|flag| shell.run(&format!("run {} --machine {machine}{flag} --json", row[0])).json());
        assert_eq!([&kept["output"], &kept["exit"]], [&dropped["output"], &dropped["exit"]]);
        let [kept, dropped] = [kept, dropped].map(|run| run["cycles"].as_f64().unwrap());
        let stated = [first, first + 1].map(|column| row[column].replace(',', "").parse::<f64>().unwrap());
        assert_eq!(
            (stated, row[first + 2]),
            ([kept, dropped], &*format!("{:.1}%", 100.0 * (1.0 - dropped / kept)))
        );
    }
}
