//! The paper's listings, read from the paper, compile and run as printed.

use std::fs;

use crate::support::{Ran, compiled, run, shared};

/// Programs 1 to 5, if the paper is at hand. The second is only a list of types.
fn listings() -> Option<Vec<String>> {
    let paper = fs::read_to_string(shared("papers/coprocessor.txt")?).unwrap();
    Some(paper.split("```").skip(1).step_by(2).take(5).map(String::from).collect())
}

/// A listing as printed, and then with some values printed at its end.
#[track_caller]
fn run_showing(listing: &str, input: &str, shown: &str) -> Ran {
    assert_eq!(run(listing, input).end, Ok(0));
    let end = listing.rfind('}').unwrap();
    run(&format!("{} cout << {shown}; }}", &listing[..end]), input)
}

#[test]
fn the_listings_run() {
    let Some(programs) = listings() else { return };
    assert_eq!(run_showing(&programs[0], "2 1 0.5", "Z").output, "[1.5, 2.5]");

    let sums = run(&programs[2], "2 2 1  (1, 1) (2, 0)  (3, 0) (0, 1)");
    assert_eq!((sums.end, sums.output.as_str()), (Ok(0), "{([9, 9], [3, 3]), ([-1, -1], [3, 3])}"));
    assert!(compiled(&programs[2]).remarks.to_string().starts_with("warning: `i` was never declared"));

    let sines = run_showing(&programs[3], "1 1 [2, 2] 3", "y << Y << B").rationals();
    let sines: Vec<_> = sines.iter().map(|[lo, _]| lo.to_f64().value()).collect();
    assert_eq!(sines, [0.8414709848078965, 0.9092974268256817, 0.1411200080598672]);

    assert_eq!(run_showing(&programs[4], "1 2  1 2  3 0 4 0", "X").output, "[11, 11]");
}

/// It never clears X, nor reaches its count of attempts, so only the precision's limit ends it.
#[test]
fn the_faults_of_program_5_are_kept() {
    let Some(programs) = listings() else { return };
    let end = run(&programs[4], "1 1  1.1e30  3.3 0").end;
    assert!(matches!(&end, Err((_, cause)) if cause == "precision 33 is outside 1 to 32 words"), "{end:?}");
}

#[test]
fn the_list_of_types_names_only_types() {
    let Some(programs) = listings() else { return };
    let lists = programs[1].lines().filter_map(|line| Some(line.split_once(';')?.0));
    let declarations: Vec<_> =
        lists.flat_map(|list| list.split(',')).map(|name| format!("{{ {name} x; }}")).collect();
    assert_eq!(
        (declarations.len(), run(&format!("main() {{ {} }}", declarations.concat()), "").end),
        (24, Ok(0))
    );
}
