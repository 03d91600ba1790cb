//! FPCore's constants and operations.

use vpiac_isa::diagnostic::{Checked, Fault};
use vpiac_isa::wording::counted;

use super::Translator;
use super::read::{Shape, Term, read};
use super::writer::{Sort, Typed, binary, call, named, not};
use crate::builtin::{Builtin, CONSTANTS};
use crate::span::Span;
use crate::syntax::{Binary, Expr, Kind, Unary};
use crate::types::Integer;
use vpiac_analysis::graph::{Operator, Relation};

/// What the language lacks, in terms of what it has: the name, how many of x and y it takes, and its meaning.
const DERIVED: [(&str, usize, &str); 15] = [
    ("LOG2E", 0, "(/ 1 LN2)"),
    ("LOG10E", 0, "(log10 E)"),
    ("LN10", 0, "(log 10)"),
    ("PI_2", 0, "(* PI 1/2)"),
    ("PI_4", 0, "(* PI 1/4)"),
    ("M_1_PI", 0, "(/ 1 PI)"),
    ("M_2_PI", 0, "(/ 2 PI)"),
    ("M_2_SQRTPI", 0, "(/ 2 (sqrt PI))"),
    ("SQRT2", 0, "(sqrt 2)"),
    ("SQRT1_2", 0, "(sqrt 1/2)"),
    ("cbrt", 1, "(* (sign x) (pow (fabs x) 1/3))"),
    ("fdim", 2, "(fmax (- x y) 0)"),
    ("copysign", 2, "(if (< y 0) (- (fabs x)) (fabs x))"),
    ("fmod", 2, "(- x (* y (trunc (/ x y))))"),
    ("remainder", 2, "(- x (* y (nearbyint (/ x y))))"),
];

/// The built-in functions from numbers to a number.
fn functions() -> impl Iterator<Item = (&'static str, Builtin)> {
    let is_real = |name| Builtin::is_standard(name) && !["arg", "conj", "imag", "swap"].contains(&name);
    Builtin::all().filter(move |&(name, _)| is_real(name) || name == "sign")
}

fn tabled(name: &str) -> Option<&'static str> {
    CONSTANTS.iter().map(|constant| constant.name).find(|known| known.strip_prefix("M_") == Some(name))
}

/// Whether it names a real constant.
pub fn is_constant(name: &str) -> bool {
    tabled(name).is_some() || DERIVED.iter().any(|&(known, arity, _)| (known, arity) == (name, 0))
}

pub fn require(name: &str, wanted: usize, operands: &[Term], span: Span) -> Checked<()> {
    let error =
        || span.error(format!("`{name}` takes {}, not {}", counted(wanted, "operand"), operands.len()));
    (operands.len() == wanted).then_some(()).ok_or_else(|| error().help("look for a misplaced bracket"))
}

impl<'a> Translator<'a> {
    pub(super) fn constant(&mut self, name: &str, span: Span) -> Checked<Typed> {
        match (name, tabled(name)) {
            (_, Some(constant)) => Ok(Typed::number(named(constant, span))),
            ("TRUE" | "FALSE", _) => {
                let kind = Kind::Integer((name == "TRUE").into(), Integer::Bool);
                Ok(Typed { expr: Expr { kind, span }, sort: Sort::Truth })
            }
            ("INFINITY" | "NAN", _) => Err(span
                .error(format!("`{name}` is not a real number, so no interval encloses it"))
                .help("use a finite number")),
            _ if is_constant(name) => self.operation(name, &[], span),
            _ => {
                let error = span.error(format!("there is no variable or constant `{name}`"));
                let error = error
                    .suggest(name, self.names.iter().map(|(name, _)| name).chain(["PI", "TRUE", "FALSE"]));
                Err(error.help("arguments, `let` and loops give names"))
            }
        }
    }

    pub(super) fn operation(&mut self, name: &str, operands: &[Term], span: Span) -> Checked<Typed> {
        let number = |expr| Ok(Typed { expr, sort: Sort::NUMBER });
        if let Some(operator) = Operator::ALL[..4].iter().find(|it| it.symbol() == name) {
            return self.arithmetic(*operator, operands, span).and_then(number);
        } else if let Some(relation) = Relation::ALL.into_iter().find(|it| it.symbol() == name) {
            return self.chain(relation, operands, span);
        } else if let Some(&(_, arity, meaning)) = DERIVED.iter().find(|row| row.0 == name) {
            require(name, arity, operands, span)?;
            let values = self.numbers(operands)?.into_iter().map(|expr| Typed { expr, sort: Sort::NUMBER });
            let values: Vec<_> = values.map(|value| self.writer.share(value)).collect();
            let meaning = read(meaning)?.remove(0).moved_to(span);
            return self.apart(|translator| {
                ["x", "y"]
                    .into_iter()
                    .zip(values)
                    .for_each(|(name, value)| translator.names.declare(name, value));
                translator.term(&meaning)
            });
        }
        match (name, operands) {
            ("and" | "or", _) => self.junction(name == "and", operands, span, Self::truth),
            ("not", _) => {
                require(name, 1, operands, span)?;
                Ok(Typed { expr: not(self.truth(&operands[0])?), sort: Sort::Truth })
            }
            ("pow", [base, exponent]) => self.power(base, exponent, span).and_then(number),
            ("erf" | "erfc" | "tgamma" | "lgamma", _) => Err(span
                .error(format!("the machine cannot enclose `{name}`"))
                .help("it has the elementary functions, and no special ones")),
            ("isfinite" | "isinf" | "isnan" | "isnormal" | "signbit", _) => Err(span
                .error(format!(
                    "`{name}` asks about a floating-point format, and cores are evaluated on the reals"
                ))
                .help("compare with a number instead")),
            _ => {
                let Some((_, builtin)) = functions().find(|&(known, _)| known == name) else {
                    let known = functions().map(|(name, _)| name).chain(DERIVED.map(|row| row.0));
                    let error = span.error(format!("there is no operation `{name}`")).suggest(name, known);
                    return Err(error
                        .help("an operation is one of FPCore's, or the identifier of a core in this file"));
                };
                require(name, builtin.arity(), operands, span)?;
                number(call(name, self.numbers(operands)?, span))
            }
        }
    }

    pub(super) fn power(&mut self, base: &Term, exponent: &Term, span: Span) -> Checked<Expr> {
        let base = self.number(base);
        let base = self.faults.check(base);
        let exponent = match &exponent.shape {
            Shape::Number(n) if n.text().parse::<i32>().is_ok() => {
                Expr { kind: Kind::Number(format!("{}.0", n.text())), span }
            }
            _ => self.number(exponent)?,
        };
        Ok(call("pow", vec![base.ok_or(Fault::ECHO)?, exponent], span))
    }

    /// The errors of all are reported.
    fn numbers(&mut self, terms: &[Term]) -> Checked<Vec<Expr>> {
        self.all(terms, Self::number)
    }

    /// More than two operands are taken from the left.
    fn arithmetic(&mut self, operator: Operator, operands: &[Term], span: Span) -> Checked<Expr> {
        if let (Operator::Subtract, [only]) = (operator, operands) {
            return Ok(Expr { kind: Kind::Unary(Unary::Minus, Box::new(self.number(only)?)), span });
        }
        require(operator.symbol(), operands.len().max(2), operands, span)?;
        let mut values = self.numbers(operands)?;
        let first = values.remove(0);
        Ok(values.into_iter().enumerate().fold(first, |expr, (index, next)| {
            let so_far =
                if index == 0 { expr } else { self.writer.keep("", Typed { expr, sort: Sort::NUMBER }).expr };
            binary(Binary::Operator(operator), so_far, next, span)
        }))
    }

    /// `!=` holds between every two operands, and another relation between neighbours.
    fn chain(&mut self, relation: Relation, operands: &[Term], span: Span) -> Checked<Typed> {
        require(relation.symbol(), operands.len().max(2), operands, span)?;
        let mut values = self.numbers(operands)?;
        if values.len() > 2 {
            values = values
                .into_iter()
                .map(|expr| self.writer.share(Typed { expr, sort: Sort::NUMBER }).expr)
                .collect();
        }
        let reach = if relation == Relation::NotEqual { values.len() } else { 1 };
        self.spend(reach.saturating_mul(values.len()).saturating_mul(2), span)?;
        let pairs = values
            .iter()
            .enumerate()
            .flat_map(|(index, a)| values[index + 1..].iter().take(reach).map(move |b| (a, b)));
        let tests: Vec<_> =
            pairs.map(|(a, b)| binary(Binary::Relation(relation), a.clone(), b.clone(), span)).collect();
        self.junction(true, &tests, span, |_, test| Ok(test.clone()))
    }

    /// Whether `all` of some truths hold, or else any. None is looked at once that is known, for it may be undecided.
    fn junction<T>(
        &mut self,
        all: bool,
        items: &[T],
        span: Span,
        truth: impl Fn(&mut Self, &T) -> Checked<Expr>,
    ) -> Checked<Typed> {
        let first = match items.first() {
            Some(first) => Typed { expr: truth(self, first)?, sort: Sort::Truth },
            None => self.constant(if all { "TRUE" } else { "FALSE" }, span)?,
        };
        if items.len() < 2 {
            return Ok(first);
        }
        let result = self.writer.keep("", first);
        for item in &items[1..] {
            let (then, ()) =
                self.block(|it| truth(it, item).map(|next| it.writer.assign(&result.expr, next)))?;
            self.writer.branch(
                if all { result.expr.clone() } else { not(result.expr.clone()) },
                then,
                Vec::new(),
            );
        }
        Ok(result)
    }
}
