//! Watches, whose stops must not depend on how the run came to be where it is.

use crate::support::{Subject, printed};

const CALLS: &str = "int g = 1;
void borrow(int &r) {
    r = 7;
    cout << r;
    r = g;
}
int total(int n) {
    int s = n;
    for (int i = 0; i < n; i++)
        s += i;
    return s;
}
int main() {
    int k = 1;
    cout << k;
    borrow(k);
    k = k + total(200);
    cout << k;
    g = total(5);
    cout << g + k;
}";

#[test]
fn a_watch_names_the_statement_that_gave_a_dead_variable_its_value() {
    let source = "int main() {
    vp_interval before = 2, u = 3;
    for (int n = 0; n < 3; n++) {
        vp_interval next = u + 1 / (u * before);
        before = u;
        u = next;
    }
    cout << u;
}";
    Subject::new("p.vpc", source).dialogue(&[
        ("until 4", "main at p.vpc:4"),
        ("watch before", "Watchpoint 1"),
        ("continue", "before has changed, after p.vpc:5"),
    ]);
}

#[test]
fn a_watch_sees_a_callee_change_its_variable() {
    Subject::new("p.vpc", CALLS).dialogue(&[
        ("until 15", "main at p.vpc:15"),
        ("watch k if k > 5", "Watchpoint 1"),
        ("continue", "k has changed, after p.vpc:3\nOld value = 1\nNew value = 7\nborrow at p.vpc:4"),
    ]);
}

#[test]
fn a_watch_on_a_local_ends_with_its_call() {
    Subject::new("p.vpc", CALLS).dialogue(&[
        ("tbreak 11", "at p.vpc:11"),
        ("continue", "total at p.vpc:11"),
        ("watch s", "on s, in one call of total"),
        ("continue", "has exited"),
        ("reverse-continue", "New value = 20100"),
    ]);
}

#[test]
fn a_change_on_the_way_back_from_a_call_is_not_laid_to_the_callee_alone() {
    Subject::new("p.vpc", CALLS).dialogue(&[
        ("start", "main at p.vpc:14"),
        ("watch g", "Watchpoint 1"),
        ("continue", "g has changed, after p.vpc:11 or in the statement that called it"),
    ]);
}

/// The cycle of each stop, until the run is at an end.
fn stops(ask: &mut dyn FnMut(&str) -> String, command: &str) -> Vec<u64> {
    let stop = || {
        let reply = ask(command);
        (!reply.contains("has exited") && !reply.contains("at its start"))
            .then(|| printed(&ask("print $cycle")).unwrap().trim().parse().unwrap())
    };
    std::iter::from_fn(stop).collect()
}

#[test]
fn both_directions_stop_at_the_same_cycles() {
    for watch in ["watch k", "break if k > 7", "watch g", "watch s"] {
        Subject::new("p.vpc", CALLS).session(|ask| {
            ask("break 11");
            ask(watch);
            let (forwards, mut backwards) = (stops(ask, "continue"), stops(ask, "reverse-continue"));
            backwards.reverse();
            assert!(forwards.len() > 2, "{watch}");
            assert_eq!(forwards, backwards, "{watch}");
        });
    }
}

#[test]
fn a_jump_to_any_cycle_leaves_the_later_stops_as_they_were() {
    let source = "int main() {
    int t = 0;
    for (int i = 0; i < 4; i++) {
        int y = 7 + i / 2;
        t += y;
        cout << t;
    }
}";
    Subject::new("p.vpc", source).session(|ask| {
        ask("watch y");
        let all = stops(ask, "continue");
        assert_eq!(all.len(), 2);
        for cycle in all[0]..all[1] - 2 {
            ask(&format!("goto {cycle}"));
            assert_eq!(stops(ask, "continue"), all[1..], "from cycle {cycle}");
        }
    });
}
