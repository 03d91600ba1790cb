//! A variable that the debugger prints has the value that the program would print.

use std::collections::HashMap;
use std::fmt::Write;

use fastrand::Rng;
use vpiac_lang::Target;

use crate::support::{Subject, cases, printed};

/// Each type, with a first value.
const TYPES: [(&str, &str); 8] = [
    ("long", "#"),
    ("double", "#.1"),
    ("vp_real", "#.1"),
    ("interval", "#.1"),
    ("vp_interval", "#.1"),
    ("vp_interval", "#.3"),
    ("vp_complex", "vp_complex(#.1, 2)"),
    ("vp_ivector", "vp_ivector(2, #.1)"),
];

/// A line of a random program, with the variables in scope before it if it is one to stop at.
type Line = (String, Option<Vec<String>>);

struct Generator {
    rng: Rng,
    lines: Vec<Line>,
    /// Each variable in scope, and the index of its type.
    scope: Vec<(String, usize)>,
    names: usize,
}

impl Generator {
    fn put(&mut self, text: impl Into<String>) {
        self.lines.push((text.into(), None));
    }

    fn declare(&mut self, ty: usize) {
        self.names += 1;
        let (name, first) = (format!("a{}", self.names), TYPES[ty].1.replace('#', &self.names.to_string()));
        let has_twin = self.scope.iter().any(|it| it.1 == ty) && self.rng.bool();
        let value = if has_twin { self.pick(ty) } else { first };
        self.put(format!("{} {name} = {value};", TYPES[ty].0));
        self.scope.push((name, ty));
    }

    fn pick(&mut self, ty: usize) -> String {
        let alike: Vec<_> = self.scope.iter().filter(|it| TYPES[it.1].0 == TYPES[ty].0).collect();
        alike[self.rng.usize(..alike.len())].0.clone()
    }

    fn block(&mut self, statements: usize, depth: u32, may_recurse: bool) {
        let outer = self.scope.len();
        for _ in 0..statements {
            let ty = self.scope[self.rng.usize(..self.scope.len())].1;
            let [a, b, c] = [(); 3].map(|()| self.pick(ty));
            match self.rng.u8(..16) {
                0..3 => self.declare(ty),
                3 | 4 => self.put(format!("{a} = {b};")),
                5 => self.put(format!("{a} = {};", TYPES[ty].1.replace('#', "7"))),
                6 | 7 => self.put(format!("{a} = ({b} + {c}) / 3;")),
                8 => self.put(format!("swap({a}, {b});")),
                9 => self.put(format!("halve({a});")),
                10 if may_recurse => {
                    let [n, x] = [0, 4].map(|ty| self.pick(ty));
                    self.put(format!("if (depth > 0) {x} = nest(depth - 1, {n}, {x});"));
                }
                10 | 11 if depth > 0 => {
                    let n = self.pick(0);
                    let head = [
                        format!("if ({n} % 2)"),
                        format!("for (int i{depth} = 0; i{depth} < 2; i{depth}++)"),
                    ];
                    let head = head[self.rng.usize(..2)].clone();
                    self.put(format!("{head} {{"));
                    self.block(5, depth - 1, false);
                    self.put("}");
                }
                12 => self.put(format!("cout << {a};")),
                _ => self.lines.push((
                    "cout << \".\";".into(),
                    Some(self.scope.iter().map(|it| it.0.clone()).collect()),
                )),
            }
        }
        self.scope.truncate(outer);
    }

    fn program(rng: Rng) -> Vec<Line> {
        let mut it = Self { rng, lines: Vec::new(), scope: Vec::new(), names: 0 };
        (0..TYPES.len()).for_each(|ty| it.declare(ty));
        for ty in [0, 1, 2, 3, 4, 6, 7] {
            it.put(format!("void halve({} &x) {{ x = x / 2; }}", TYPES[ty].0));
        }
        let globals = it.scope.clone();
        it.put("vp_interval nest(int depth, long n, vp_interval x) {");
        it.scope.retain(|_| it.rng.bool());
        it.scope.extend([("n".into(), 0), ("x".into(), 4)]);
        it.block(14, 1, true);
        it.put("return x; }");
        it.scope = globals;
        it.put("int main() { int depth = 2;");
        // More intervals than there are registers, in some programs.
        (0..it.rng.usize(..24)).for_each(|_| it.declare(4));
        it.block(40, 2, true);
        it.put("}");
        it.lines
    }
}

/// The truth comes from a second program, which prints every variable at each stop. The one being debugged does
/// not, so its values die, and its copies and dead assignments are compiled away.
#[test]
fn random_programs_agree_with_a_twin_that_prints_everything() {
    let (mut shown, mut absent) = (0, 0);
    for mut rng in cases(24) {
        let (words, lines) = ([1, 4, 32][rng.usize(..3)], Generator::program(rng.fork()));
        let (mut source, mut twin) = (String::new(), String::new());
        for ((text, scope), number) in lines.iter().zip(1..) {
            writeln!(source, "{text}").unwrap();
            twin += text;
            if let Some(names) = scope {
                write!(twin, "cout << \"@{number}\"").unwrap();
                names.iter().for_each(|name| write!(twin, " << \"|\" << {name}").unwrap());
                twin += " << \"|\";";
            }
        }
        let truth = Subject::new("twin.vpc", &twin).at(words).session(|ask| ask("continue")).1.output();
        let target = if rng.bool() { Target::PAPER } else { Target::new(16, 256).unwrap() };
        Subject::for_target(target, "random.vpc", &source).at(words).session(|ask| {
            for (_, number) in lines.iter().zip(1..).filter(|(line, _)| line.1.is_some()) {
                ask(&format!("break {number}"));
            }
            for stop in truth.split('@').skip(1) {
                let (number, values) = stop.split_once('|').unwrap();
                let reply = ask("continue");
                assert!(
                    reply.contains(&format!("random.vpc:{number},")),
                    "not at {number}: {reply}\n{source}"
                );
                let names = lines[number.parse::<usize>().unwrap() - 1].1.iter().flatten();
                for (name, value) in names.zip(values.split('|')) {
                    let reply = ask(&format!("print {name}"));
                    assert!(
                        printed(&reply).is_none_or(|it| it == value),
                        "{name} at {number}: {reply}, not {value}\n{source}"
                    );
                    *if printed(&reply).is_some() { &mut shown } else { &mut absent } += 1;
                }
            }
            assert!(ask("continue").contains("exited with status 0"), "{source}");
        });
    }
    assert!(shown > 3000 && shown > absent, "{shown} shown, {absent} not");
}

/// Twenty intervals stay live across calls and each other's arithmetic.
#[test]
fn a_live_variable_is_available_at_every_instruction_and_in_every_frame() {
    let each = |line: &dyn Fn(usize) -> String| (0..20).map(line).collect::<String>();
    let source = format!(
        "void nest(int n, vp_interval x) {{\n{}\nif (n > 0) nest(n - 1, a19);\n{}\n}}\nint main() {{ nest(2, 0.1); }}",
        each(&|k| format!("vp_interval a{k} = x / {};", k + 3)),
        each(&|k| format!("cout << n << \" {k}=\" << a{k} << \";\";")),
    );
    for words in [2, 32] {
        let subject = Subject::new("live.vpc", &source).at(words);
        let output = subject.session(|ask| ask("continue")).1.output();
        let truth: HashMap<_, _> =
            output.split_terminator(';').map(|it| it.split_once('=').unwrap()).collect();
        subject.session(|ask| {
            let check = |ask: &mut dyn FnMut(&str) -> String, n: usize, first: usize| {
                for k in first..20 {
                    assert_eq!(
                        printed(&ask(&format!("print a{k}"))),
                        Some(truth[&*format!("{n} {k}")]),
                        "{}",
                        ask("bt")
                    );
                }
            };
            ask("break 4");
            ask("continue");
            for n in 0..3 {
                ask(&format!("frame {n}"));
                check(ask, n, 0);
            }
            ask("frame 0");
            for _ in 0..40 {
                check(ask, 0, 16);
                ask("stepi");
            }
        });
    }
}

#[test]
fn a_value_that_the_code_never_makes_is_not_taken_from_an_old_register() {
    let source = "int main() {\nlong n; cin >> n;\ncout << n;\nn = n & 6;\ncout << 1;\nn = 9;\ncout << 2;\n}";
    Subject { input: "5".into(), ..Subject::new("dead.vpc", source) }.dialogue(&[
        ("until 3", "dead.vpc:3"),
        ("print n", "= 5"),
        ("until 5", "dead.vpc:5"),
        ("print n", "<not available"),
        ("until 7", "dead.vpc:7"),
        ("print n", "= 9"),
    ]);
}

#[test]
fn arrays_references_and_hidden_names() {
    let source = "int table[2][2] = {{1, 2}, {3, 4}};
        void fill(int row[], long &count, vector &v) {
            count += row[1];
            v = vector(3, 0.5);
            cout << row[0] << count << v;
        }
        int main() {
            long count = 40; bool flag = true; vector v(1); matrix A = {{1, 2}, {3, 4}};
            interval box[2] = {1, 2};
            { int count = 7; cout << count;
              cout << count; }
            fill(table[1], count, v);
            cout << count << flag << A << box[1];
        }";
    // The length of `row` is needed only for a check.
    Subject::for_target(Target::PAPER.keeping_checks(true), "kinds.vpc", source).dialogue(&[
        ("until 11", "kinds.vpc:11"),
        ("info locals", "count (hidden) = 40\nflag = true\nv = {0}\nA = {{1, 2},\n {3, 4}}\nbox = {[1, 1], [2, 2]}\ncount = 7"),
        ("print A[1][0] + table[0][1] + A.cols()", "= 7"),
        ("print A[2]", "error: index 2 is out of bounds: the size is 2"),
        ("break 5", ""),
        ("continue", "fill at kinds.vpc:5"),
        ("info args", "row = {3, 4}\ncount = 44\nv = {0.5, 0.5, 0.5}"),
        ("print flag", "error: `flag` is not in scope here"),
        ("up", "main at kinds.vpc:12"),
        ("info locals", "count = 44\nflag = true\nv = {0.5, 0.5, 0.5}"),
        ("whatis box", "interval[2]"),
    ]);
}

/// In between, its entries are given back to the heap, which writes in them.
#[test]
fn a_vector_is_never_shown_from_storage_that_it_has_left() {
    let source =
        "int main() {\nvector v(2, 5), w(2, 6), u(4, 7);\nv = u;\nv = vector(3, 8);\ncout << v << w << u;\n}";
    let mut seen = Vec::new();
    Subject::new("resize.vpc", source).session(|ask| {
        ask("until 3");
        while !ask("stepi").contains("resize.vpc:5") {
            seen.extend(printed(&ask("print v")).map(String::from));
        }
        seen.extend(printed(&ask("print v")).map(String::from));
    });
    seen.dedup();
    assert_eq!(seen, ["{5, 5}", "{7, 7, 7, 7}", "{8, 8, 8}"]);
}

#[test]
fn a_statement_of_copies_has_not_run_when_it_is_stopped_at() {
    // The first swap is moves at the join, and the second a jump.
    for statement in
        ["if (c > 0) { vp_interval x = c; } else\nswap(a, b);", "if (c == 0)\nswap(a, b); else\ncout << c;"]
    {
        let source = format!(
            "void f(int a, int b, int c) {{\n{statement}\ncout << a << b; }}\nint main() {{ f(1, 2, 0); }}"
        );
        Subject::new("p.vpc", &source).dialogue(&[
            ("break 3", "at p.vpc:3"),
            ("continue", "f at p.vpc:3"),
            ("print 10 * a + b", "= 12"),
        ]);
    }
}
