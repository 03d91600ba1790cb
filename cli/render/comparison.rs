//! The table of `compare`.

use std::fmt;

use serde_json::{Value, json};
use vpiac_isa::format::{Class, Number};
use vpiac_isa::print::agreeing_digits;
use vpiac_sim::machine::Machine;
use vpiac_sim::{End, Outcome, Printed};

use super::{duration, grouped, rough, row, table};

/// Digits of an answer in the table, unless others are asked for: those of a double.
const SHOWN_DIGITS: u32 = 17;

/// One way of running the program.
pub struct Row<'a> {
    pub method: &'static str,
    pub machine: &'a Machine,
    pub outcome: Outcome,
    /// Why it did not reach the program's end.
    pub error: Option<String>,
    pub output: String,
    /// The last value that it printed, and how many there were.
    pub answer: Option<Printed>,
    pub values: u64,
}

/// The rows, the coprocessor's first and plain doubles second.
pub struct Comparison<'a> {
    pub rows: Vec<Row<'a>>,
    pub digits: Option<u32>,
}

/// How good an answer is, in significant decimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Digits {
    /// An interval of one point, or a number that equals the coprocessor's.
    Exact,
    /// The digits to which an interval's bounds agree.
    Guaranteed(u32),
    /// The digits to which a number agrees with all of the coprocessor's answer, which it lies outside.
    Right(u32),
    /// The same, for a number inside it.
    AtLeast(u32),
}

impl fmt::Display for Digits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact => write!(f, "exact"),
            Self::Guaranteed(digits) => write!(f, "{digits} guaranteed"),
            Self::Right(digits) => write!(f, "{digits} right"),
            Self::AtLeast(digits) => write!(f, "{digits} or more right"),
        }
    }
}

impl Row<'_> {
    fn time_ns(&self) -> f64 {
        self.machine.time_ns(self.outcome.cycles)
    }

    /// The answer of a run that ended by itself.
    fn answer(&self) -> Option<&Printed> {
        self.answer.as_ref().filter(|_| self.error.is_none())
    }
}

impl Comparison<'_> {
    fn digits(&self, row: &Row) -> Option<Digits> {
        let right = |x: &Number, lo: &Number, hi: &Number| {
            let worst = [lo, hi].into_iter().filter_map(|bound| agreeing_digits(x, bound)).min();
            let inside = lo.order(x).is_some_and(|it| it.is_le()) && x.order(hi).is_some_and(|it| it.is_le());
            worst.map_or(Digits::Exact, if inside { Digits::AtLeast } else { Digits::Right })
        };
        match (row.answer()?, self.rows[0].answer()) {
            (Printed::Interval(x, _), _) if x.is_empty() => None,
            (Printed::Interval(x, _), _) => {
                Some(agreeing_digits(&x.lo, &x.hi).map_or(Digits::Exact, Digits::Guaranteed))
            }
            _ if std::ptr::eq(row, &self.rows[0]) => None,
            (Printed::Number(x, _), Some(Printed::Interval(truth, _))) if !truth.is_empty() => {
                Some(right(x, &truth.lo, &truth.hi))
            }
            (Printed::Number(x, _), Some(Printed::Number(truth, _))) if truth.class() != Class::Nan => {
                Some(right(x, truth, truth))
            }
            _ => None,
        }
    }

    /// A row's time, and its area × time, over those of plain doubles; if both runs ended by themselves.
    fn ratios(&self, row: &Row) -> Option<(f64, f64)> {
        let double = &self.rows[1];
        let slowdown = row.time_ns() / double.time_ns();
        let area = row.machine.total_area_mm2() / double.machine.total_area_mm2();
        (row.error.is_none() && double.error.is_none() && slowdown.is_finite())
            .then_some((slowdown, slowdown * area))
    }

    pub fn text(&self, outputs: bool) -> String {
        let heading =
            row!["method", "answer", "digits", "cycles", "time", "slow-down", "area", "area × time"];
        let times = |ratio: f64| format!("{}×", rough(ratio));
        let rows = self.rows.iter().map(|row| {
            let answer = match (&row.outcome.end, row.answer()) {
                (End::Trap { .. }, _) => "(trapped)".into(),
                (End::CycleLimit { .. }, _) => "(cut off)".into(),
                (_, answer) => {
                    answer.map_or("-".into(), |answer| answer.render(self.digits.or(Some(SHOWN_DIGITS))))
                }
            };
            let ratios = self.ratios(row);
            row![
                row.method,
                answer,
                self.digits(row).map_or("-".into(), |digits| digits.to_string()),
                grouped(row.outcome.cycles.0),
                duration(row.time_ns()),
                ratios.map_or("-".into(), |ratios| times(ratios.0)),
                format!("{:.1} mm²", row.machine.total_area_mm2()),
                ratios.map_or("-".into(), |ratios| times(ratios.1)),
            ]
        });
        let mut parts = vec![table("lllr", [heading].into_iter().chain(rows))];
        if self.rows.iter().any(|row| row.values > 1) && !outputs {
            parts.push("Each answer is the last value that its run printed; --outputs shows all.".into());
        }
        let reference = &self.rows[0];
        for row in &self.rows {
            if row.values != reference.values && row.error.is_none() && reference.error.is_none() {
                parts.push(format!(
                    "{}: values printed: {}, and on the coprocessor {}. The two answers may not be the same quantity.",
                    row.method, row.values, reference.values,
                ));
            }
            if let End::Exit(status @ 1..) = row.outcome.end {
                parts.push(format!("{}: the program exited with status {status}", row.method));
            }
            parts.extend(row.error.iter().map(|error| format!("{}: {error}", row.method)));
            parts.extend(outputs.then(|| format!("{} printed:\n{}", row.method, row.output.trim_end())));
        }
        parts.join("\n\n")
    }

    pub fn json(&self) -> Value {
        let rows = self.rows.iter().map(|row| {
            let (kind, digits) = match self.digits(row) {
                Some(Digits::Exact) => (Some("exact"), None),
                Some(Digits::Guaranteed(digits)) => (Some("guaranteed"), Some(digits)),
                Some(Digits::Right(digits)) => (Some("right"), Some(digits)),
                Some(Digits::AtLeast(digits)) => (Some("at-least"), Some(digits)),
                None => (None, None),
            };
            json!({
                "method": row.method,
                "machine": row.machine.name,
                "cycles": row.outcome.cycles.0,
                "instructions": row.outcome.instructions,
                "time_ns": row.time_ns(),
                "area_mm2": super::tidy(row.machine.total_area_mm2()),
                "slowdown": self.ratios(row).map(|ratios| ratios.0),
                "relative_area_time": self.ratios(row).map(|ratios| ratios.1),
                "output": row.output,
                "answer": row.answer().map(|answer| answer.render(self.digits)),
                "values": row.values,
                "accuracy": kind,
                "digits": digits,
                "exit": if let End::Exit(status) = row.outcome.end { status } else { 3 },
                "error": row.error,
            })
        });
        json!({"rows": Value::from_iter(rows)})
    }
}
