//! Vectors and matrices are values, whose storage is given back however their scope ends.

use crate::support::{in_main, output};

/// Each loop takes more words in all than the machine has.
#[test]
fn a_long_loop_runs_in_constant_memory() {
    let prelude = "vp_civector make(int n) { vp_civector v(n), unused(n); if (n) return v; return unused; }
        int first(vp_civector v) { vp_cimatrix A(1, 250); for (;;) { vp_civector w(250); return v.size(); } }
        void grow(vp_civector &v, int n) { v = vp_civector(n); } vp_civector kept;";
    for body in [
        "vp_civector v(250);",
        "vp_civector v(250); if (i >= 0) continue; v = 1;",
        "while (1) { vp_civector v(250); { vp_cimatrix A(25, 10); break; } }",
        "{ vp_civector v(250); goto out; } out:;",
        "int k = 0; back: vp_civector v(250); if (k++ < 1) goto back;",
        "switch (i % 2) { case 0: { vp_civector v(250); break; } default: make(250); }",
        "first(make(250));",
        "if (make(250).size() == 0 || make(250).size() == 1) exit(1);",
        "grow(kept, 250 + i % 7);",
        "vp_civector v; v = i % 2 ? make(250) : make(251); grow(v, 260);",
        "vp_cinterval a[250 + i % 2];",
        "vp_civector all[2]; all[1] = make(250);",
    ] {
        let source = format!(
            "{prelude}\n{}",
            in_main(&format!("for (int i = 0; i < 140; i++) {{ {body} }} cout << 1;"))
        );
        assert_eq!(output(&source), "1");
    }
}

#[test]
fn copies_are_apart_and_references_are_not() {
    let source = "vector global = {1, 2};
        vector twice(vector v) { v = v * 2; return v; }
        vector table() { const vector c = {7, 8}; return c; }
        void bump(vector &v, double &x) { v[0] += 1; x += 10; global = v; }
        int main() {
            vector a = {1, 2}, b = a; b[0] = 5;
            matrix M = {{1, 2}, {3, 4}};
            cout << a << b << twice(a) << a << endl;
            bump(M[1], a[1]); M[0] = M[1] - M[0];
            cout << M[0] << M[1] << a << global << endl;
            M = M * M; a = M * a; swap(M[0], M[1]);
            cout << M[0] << a << endl;
            for (int i = 0; i < 2; i++) { vector t = table(), fresh = {0, 0}; t[0]++; fresh += t; cout << fresh; }
            a = {1, 2, 3}; b = 0.5; cout << a.size() << b;
        }";
    assert_eq!(
        output(source),
        "{1, 2}{5, 2}{2, 4}{1, 2}\n{3, 2}{4, 4}{1, 12}{4, 4}\n{28, 24}{185, 316}\n{8, 8}{8, 8}3{0.5, 0.5}"
    );
}

#[test]
fn storage_that_is_used_again_starts_at_zero() {
    let source = "for (int i = 0; i < 2; i++) { vp_ivector v(2); int a[2], n; vp_real r; cout << v << a[1] << n << r; v = 3; a[1] = n = r = 3; }";
    assert_eq!(output(&in_main(source)), "{[0, 0], [0, 0]}000".repeat(2));
}

/// Each vector holds its own number, so one that overlapped another would show.
#[test]
fn the_heap_never_gives_the_same_words_twice() {
    let source = "vector all[12]; unsigned seed = 1;
        for (int turn = 0; turn < 1500; turn++) {
            seed = seed * 1664525 + 1013904223;
            int i = (seed >> 8) % 12;
            assert(all[i] == i);
            all[i] = vector((seed >> 16) % 9, i);
        }
        cout << 1;";
    assert_eq!(output(&in_main(source)), "1");
}
