//! Random programs on intervals enclose their exact rational values, at every precision. Their bounds are just
//! those of one outward rounding for each operation, so nothing is reordered, fused, or rounded in a spill.

use dashu_int::ops::{Abs, BitTest, UnsignedAbs};
use dashu_ratio::RBig;
use fastrand::Rng;
use vpiac_lang::Target;
use vpiac_sim::machine::{Machine, Parameter};

use crate::support::{cases, compiled, pick, power_of_two, simulate, simulate_on, words};

/// An exact value, and the enclosure that the program should have for it.
#[derive(Clone)]
struct Tracked {
    exact: RBig,
    bounds: [RBig; 2],
}

impl Tracked {
    fn point(exact: RBig) -> Self {
        Self { bounds: [exact.clone(), exact.clone()], exact }
    }

    fn rounded(self, bits: usize) -> Self {
        let down = |x: RBig| {
            let guess = x.numerator().unsigned_abs().bit_len() as isize - x.denominator().bit_len() as isize;
            let exponent = guess - isize::from(x.clone().abs() < power_of_two(guess));
            let unit = power_of_two(exponent + 1 - bits as isize);
            RBig::from((x / &unit).floor()) * unit
        };
        let [lo, hi] = self.bounds;
        Self { bounds: [down(lo), -down(-hi)], ..self }
    }

    /// `None` if a divisor holds zero, or the result is unwieldy or near the end of a double's range.
    fn operate(&self, operator: char, other: &Self, bits: usize) -> Option<Self> {
        if operator == '/' && other.bounds[0] <= RBig::ZERO && RBig::ZERO <= other.bounds[1] {
            return None;
        }
        let apply = |a: &RBig, b: &RBig| match operator {
            '+' => a + b,
            '-' => a - b,
            '*' => a * b,
            _ => a / b,
        };
        let mut corners =
            [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(i, j)| apply(&self.bounds[i], &other.bounds[j]));
        corners.sort();
        let ([lo, _, _, hi], exact) = (corners, apply(&self.exact, &other.exact));
        let is_moderate =
            |x: &RBig| x.is_zero() || (power_of_two(-300)..power_of_two(300)).contains(&x.clone().abs());
        (exact.denominator().bit_len() < 3000 && is_moderate(&lo) && is_moderate(&hi))
            .then(|| Self { exact, bounds: [lo, hi] }.rounded(bits))
    }
}

/// What a variable is: its type, and whether it is an entry in memory.
const KINDS: [(&str, &str); 6] = [
    ("vp_interval", ""),
    ("vp_interval", ""),
    ("vp_interval", ""),
    ("interval", ""),
    ("vp_ivector", "[1]"),
    ("ivector", "[1]"),
];

/// It has more arguments than are passed in registers.
const MIX: &str = "vp_interval mix(vp_interval a, const vp_interval &b, vp_interval c, vp_interval d) { return a * b - c * d; }";

enum Expr {
    Variable(usize),
    /// So many hundredths.
    Literal(i32),
    /// The `double` or the `vp_real` that is 3/4.
    Number {
        long: bool,
    },
    Binary(char, Box<[Expr; 2]>),
    Mix(Box<[Expr; 4]>),
}

enum Statement {
    Assign(usize, Expr),
    Precision(usize),
    /// It runs as often as it says, but the compiler is not told so.
    Repeat(u32, Vec<Statement>),
}

#[derive(Clone)]
struct State {
    kinds: Vec<(&'static str, &'static str)>,
    values: Vec<Tracked>,
    words: usize,
}

impl State {
    fn expr(&self, rng: &mut Rng, depth: u32) -> Expr {
        match rng.u8(..if depth == 0 { 8 } else { 30 }) {
            0 => Expr::Literal(rng.i32(-999..1000)),
            1 => Expr::Number { long: rng.bool() },
            2..8 => Expr::Variable(rng.usize(..self.kinds.len())),
            8 | 9 => Expr::Mix(Box::new([(); 4].map(|()| self.expr(rng, depth / 2)))),
            _ => Expr::Binary(
                pick(rng, &['+', '-', '*', '/']),
                Box::new([(); 2].map(|()| self.expr(rng, depth - 1))),
            ),
        }
    }

    fn statement(&self, rng: &mut Rng, depth: u32, changes_precision: bool) -> Statement {
        match rng.u8(..10) {
            0 if changes_precision => Statement::Precision(rng.usize(1..=32)),
            1..4 if depth > 0 => {
                let body =
                    (0..rng.u8(1..4)).map(|_| self.statement(rng, depth - 1, changes_precision)).collect();
                Statement::Repeat(rng.u32(..3), body)
            }
            _ => {
                let depth = rng.u32(..4);
                Statement::Assign(rng.usize(..self.kinds.len()), self.expr(rng, depth))
            }
        }
    }

    fn text(&self, expr: &Expr) -> String {
        match expr {
            Expr::Variable(index) => format!("v{index}{}", self.kinds[*index].1),
            Expr::Literal(n) => format!("{n}e-2"),
            Expr::Number { long } => if *long { "r" } else { "d" }.into(),
            Expr::Binary(operator, pair) => {
                format!("({} {operator} {})", self.text(&pair[0]), self.text(&pair[1]))
            }
            Expr::Mix(all) => format!("mix({})", all.each_ref().map(|it| self.text(it)).join(", ")),
        }
    }

    fn line(&self, statement: &Statement) -> String {
        match statement {
            Statement::Assign(index, value) => {
                format!("{} = {};\n", self.text(&Expr::Variable(*index)), self.text(value))
            }
            Statement::Precision(words) => format!("precision({words});\n"),
            Statement::Repeat(turns, body) => {
                let body: String = body.iter().map(|it| self.line(it)).collect();
                format!("for (int i = zero; i < {turns}; i++) {{\n{body}}}\n")
            }
        }
    }

    fn is_long(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Variable(index) => self.kinds[*index].0.starts_with("vp_"),
            Expr::Literal(_) => false,
            Expr::Number { long } => *long,
            Expr::Binary(_, pair) => pair.iter().any(|it| self.is_long(it)),
            Expr::Mix(_) => true,
        }
    }

    fn value(&self, expr: &Expr, bits: usize) -> Option<Tracked> {
        match expr {
            Expr::Variable(index) => Some(self.values[*index].clone()),
            Expr::Literal(n) => Some(Tracked::point(RBig::from(*n) / RBig::from(100)).rounded(bits)),
            Expr::Number { .. } => Some(Tracked::point(RBig::from(3) / RBig::from(4))),
            Expr::Binary(operator, pair) => {
                self.value(&pair[0], bits)?.operate(*operator, &self.value(&pair[1], bits)?, bits)
            }
            Expr::Mix(all) => {
                let [a, b, c, d] = all.each_ref().map(|it| self.value(it, bits));
                a?.operate('*', &b?, bits)?.operate('-', &c?.operate('*', &d?, bits)?, bits)
            }
        }
    }

    fn execute(&mut self, statement: &Statement) -> Option<()> {
        match statement {
            Statement::Assign(index, value) => {
                let bits = |is_long| if is_long { 64 * self.words } else { 53 };
                let is_long = self.is_long(&Expr::Variable(*index));
                self.values[*index] =
                    self.value(value, bits(is_long || self.is_long(value)))?.rounded(bits(is_long));
            }
            Statement::Precision(words) => self.words = *words,
            Statement::Repeat(turns, body) => {
                (0..*turns).try_for_each(|_| body.iter().try_for_each(|it| self.execute(it)))?;
            }
        }
        Some(())
    }
}

#[test]
fn random_programs_enclose_their_exact_values() {
    for (mut rng, start) in cases(96).zip((1..=32).cycle()) {
        let kinds: Vec<_> = (0..pick(&mut rng, &[2, 5, 9, 22])).map(|_| pick(&mut rng, &KINDS)).collect();
        let mut state = State { values: vec![Tracked::point(RBig::ZERO); kinds.len()], kinds, words: start };
        // The precision is a constant, or is read, or is the one that the run starts at.
        let (setting, settings) = match rng.u8(..3) {
            0 => (format!("precision({start});"), words(rng.usize(1..=32))),
            1 => ("precision(n);".into(), words(rng.usize(1..=32))),
            _ => (String::new(), words(start)),
        };
        let mut source = format!(
            "{MIX}\nint main() {{\nint zero, n; cin >> zero >> n; {setting} double d = 0.75; vp_real r = d;\n"
        );
        let mut statements = Vec::new();
        for (index, (ty, entry)) in state.kinds.iter().enumerate() {
            source += &format!("{ty} v{index}{};\n", if entry.is_empty() { "" } else { "(2)" });
            statements.push(Statement::Assign(index, Expr::Literal(rng.i32(-999..1000))));
        }
        let changes_precision = rng.bool();
        statements.extend((0..14).map(|_| state.statement(&mut rng, 2, changes_precision)));
        for statement in statements {
            let mut next = state.clone();
            if next.execute(&statement).is_some() {
                source += &state.line(&statement);
                state = next;
            }
        }
        source.extend(
            (0..state.kinds.len()).map(|index| format!("cout << {};\n", state.text(&Expr::Variable(index)))),
        );
        source += "}";

        let ran = simulate(&compiled(&source).program, settings, &format!("0 {start}"));
        assert_eq!(
            (&ran.end, ran.printed.len()),
            (&Ok(0), state.values.len()),
            "at {start} words:\n{source}"
        );

        // Eight numbers of the longest precision are all that a register file has to hold.
        let longest = if changes_precision { 32 } else { start.max(2) };
        let (headers, file_words) = (4 * rng.usize(4..=16), rng.usize(8 * longest..=256.min(10 * longest)));
        let sizes = [(Parameter::Headers, headers as u32), (Parameter::SignificandWords, file_words as u32)];
        let small = Machine::coprocessor().with(sizes).unwrap();
        let program = Target::new(headers, file_words).unwrap().compile("test.vpc", &source).unwrap().program;
        let cramped = simulate_on(&small, &program, settings, &format!("0 {start}"));
        assert_eq!(
            (&cramped.end, &cramped.printed),
            (&ran.end, &ran.printed),
            "on {}:\n{source}",
            small.name
        );

        for (index, ([lo, hi], value)) in ran.rationals().into_iter().zip(state.values).enumerate() {
            assert!(
                lo <= value.exact && value.exact <= hi,
                "v{index} is no enclosure at {start} words:\n{source}"
            );
            assert!([lo, hi] == value.bounds, "v{index} is rounded otherwise at {start} words:\n{source}");
        }
    }
}
