//! Random programs do the same with every check as without the needless ones. They are full of what makes the order
//! of evaluation matter: effects inside operands, vectors that change their size, and references that are aliases.

use fastrand::Rng;
use vpiac_lang::Target;
use vpiac_sim::Cycle;

use crate::support::{cases, pick, simulate, words};

/// Each capital letter stands for one of its rule's forms. The first few of each end the recursion.
const RULES: [(char, usize, &[&str]); 7] = [
    ('X', 4, &["i", "j", "g", "k"]),
    ('U', 3, &["u", "v", "w", "z[0]", "z[I & 1]"]),
    ('N', 6, &["0", "1", "1", "2", "3", "2147483646"]),
    (
        'I',
        5,
        &[
            "X",
            "X",
            "X",
            "N",
            "U.size()",
            "(I + I)",
            "(I - N)",
            "(I % 3)",
            "(I / 2)",
            "abs(I)",
            "min(I, I)",
            "X++",
            "--X",
            "(X = I)",
            "(X += I)",
            "(a[I] += I)",
            "a[I]",
            "(I < I ? I : I)",
            "(V, I)",
            "V.size()",
            "m.rows()",
            "bump(X, X)",
            "bump(a[I], X)",
            "resize(U, U, I)",
            "(I * N)",
            "(1 << I)",
            "int(I + 1u)",
            "(I & 1)",
        ],
    ),
    (
        'V',
        3,
        &[
            "U",
            "U",
            "U",
            "vector(I & 3)",
            "(V + V)",
            "(U = V)",
            "(m * V)",
            "m[I]",
            "(I < I ? V : V)",
            "longer(V)",
            "(U += V)",
        ],
    ),
    (
        'S',
        4,
        &[
            "X = I;",
            "cout << I << ' ';",
            "X = N;",
            "U = V;",
            "cout << V[I];",
            "U[I] = I;",
            "m[I][I] = I;",
            "swap(U, U);",
            "swap(X, X);",
            "swap(m[I], U);",
            "m = matrix(I & 3, I & 3, 1);",
            "m = transpose(m);",
            "if (I < I) { S S }",
            "if (C) { S U[X] = 1; }",
            "if (C) cout << U[X] + I;",
            "if (C) { S } else { S }",
            "{ int k = I; S S }",
            "for (int k = 0; k < U.size(); k++) { S cout << U[k]; }",
            "for (X = 0; X < 3 && fuel-- > 0; X++) { a[X] = I; S }",
            "switch (I) { case 0: S case 1: S break; default: S }",
            "if (fuel-- > 0) work(X, X, U, U);",
        ],
    ),
    ('C', 3, &["i >= 0 && i < u.size()", "j >= 0 && j < v.size()", "g >= 0 && g < w.size()"]),
];

fn expand(text: &str, depth: u32, rng: &mut Rng) -> String {
    let mut of = |letter| match RULES.iter().find(|rule| rule.0 == letter) {
        Some(&(_, simple, forms)) => {
            let form = pick(rng, if depth == 0 { &forms[..simple] } else { forms });
            expand(form, depth.saturating_sub(1), rng)
        }
        None => letter.to_string(),
    };
    text.chars().map(&mut of).collect()
}

const FRAME: &str = "int g = 1, fuel = 9, a[4]; vector w(3), z[2] = {w, w}; matrix m(3, 3);
int bump(int &p, int &q) { p++; return q; }
int resize(vector &p, vector &q, int n) { p = vector(n & 3); return q.size(); }
vector longer(vector p) { return vector(p.size() + 1); }
void work(int &i, int &j, vector &u, vector &v) { int k = 2;\nS\nS\nS\n}
int main() { int i, j = 1, k = 2; vector u(3), v(3); cin >> i;\nS\nS\nS\nS\nS\nS\ncout << i << j << g << u << v << w; }";

#[test]
fn dropping_checks_changes_no_result() {
    let (mut trapped, mut ended, mut saved) = (0, 0, 0);
    for mut rng in cases(250) {
        let depth = rng.u32(2..5);
        let source = expand(FRAME, depth, &mut rng);
        let compile = |keeps| Target::PAPER.keeping_checks(keeps).compile("test.vpc", &source);
        let [lean, full] =
            [false, true].map(|keeps| compile(keeps).unwrap_or_else(|errors| panic!("{errors}\n{source}")));
        for input in ["-1", "0", "1", "2", "3", "2147483647"] {
            let [lean, full] = [&lean, &full]
                .map(|it| simulate(&it.program, words(1).with_max_cycles(Cycle(200_000)), input));
            if full.cycles < 200_000 {
                assert_eq!((&lean.output, &lean.end), (&full.output, &full.end), "{input}\n{source}");
                *if full.end.is_ok() { &mut ended } else { &mut trapped } += 1;
                saved += usize::from(lean.cycles < full.cycles);
            }
        }
    }
    assert!(trapped > 200 && ended > 200 && saved > 400, "{trapped} {ended} {saved}");
}
