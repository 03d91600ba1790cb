//! The table of `compare`.

use serde_json::{Value, json};
use vpiac_sim::machine::Machine;
use vpiac_sim::{End, Outcome, Printed};

use super::{ESTIMATE_NOTE, counted, duration, grouped, marked, rough, row, table};
use crate::answer::{Accuracy, Answers, contradict};

/// Digits of an answer in the table, unless others are asked for: those of a double.
const SHOWN_DIGITS: u32 = 17;

/// One way of running the program.
pub struct Row<'a> {
    pub method: &'static str,
    pub machine: &'a Machine,
    /// `None` if it was not run.
    pub outcome: Option<Outcome>,
    /// Why it did not reach the program's end.
    pub error: Option<String>,
    pub output: String,
    pub answers: Answers,
}

/// The rows, the coprocessor's first, plain doubles second, and software intervals last.
pub struct Comparison<'a> {
    pub rows: Vec<Row<'a>>,
    pub digits: Option<u32>,
}

impl<'a> Row<'a> {
    pub fn refused(method: &'static str, machine: &'a Machine, cause: String) -> Self {
        let (output, answers) = Default::default();
        Self { method, machine, outcome: None, error: Some(cause), output, answers }
    }

    pub fn end(&self) -> Option<&End> {
        self.outcome.as_ref().map(|outcome| &outcome.end)
    }

    pub fn cycles(&self) -> Option<u64> {
        self.outcome.as_ref().map(|outcome| outcome.cycles.0)
    }

    pub fn time_ns(&self) -> Option<f64> {
        self.outcome.as_ref().map(|outcome| self.machine.time_ns(outcome.cycles))
    }

    /// For people, and marked if the machine's clock is an estimate.
    pub fn time(&self) -> Option<String> {
        Some(marked(duration(self.time_ns()?), self.machine.is_estimate()))
    }
}

impl Comparison<'_> {
    /// The answer of a run that ended by itself.
    fn answer<'r>(&self, row: &'r Row) -> Option<&'r Printed> {
        row.answers.beside(&self.rows[0].answers).filter(|_| row.error.is_none())
    }

    /// The coprocessor's answer, if another row's stands for the same quantity.
    fn reference(&self, row: &Row) -> Option<&Printed> {
        let first = &self.rows[0];
        self.answer(first).filter(|_| !std::ptr::eq(row, first) && row.answers.values == first.answers.values)
    }

    pub fn accuracy(&self, row: &Row) -> Option<Accuracy> {
        Accuracy::of(self.answer(row)?, self.reference(row))
    }

    /// What a reader must know about a row, beyond its cells.
    pub fn notes(&self, row: &Row) -> Vec<String> {
        let first = &self.rows[0];
        let mut notes = Vec::from_iter(row.error.clone());
        if let Some(End::Exit(status @ 1..)) = row.end() {
            notes.push(format!("the program exited with status {status}"));
        }
        let (own, expected) = (row.answers.values, first.answers.values);
        if own != expected && row.error.is_none() && first.error.is_none() {
            let (own, expected) = (counted(own, "value"), grouped(expected));
            notes.push(format!(
                "it printed {own} and the coprocessor {expected}, so the two did not do the same work"
            ));
        }
        if self
            .answer(row)
            .zip(self.reference(row))
            .is_some_and(|(own, reference)| contradict(own, reference))
        {
            notes.push(
                "its interval misses the coprocessor's. The program has made an interval of a rounded number, \
                 or taken another path, so they do not enclose the same quantity"
                    .into(),
            );
        }
        notes
    }

    /// A row's time, and its area × time, over those of plain doubles; if both runs ended by themselves.
    pub fn ratios(&self, row: &Row) -> Option<(f64, f64)> {
        let double = &self.rows[1];
        let slowdown = row.time_ns()? / double.time_ns()?;
        let area = row.machine.total_area_mm2() / double.machine.total_area_mm2();
        (row.error.is_none() && double.error.is_none() && (slowdown * area).is_finite())
            .then_some((slowdown, slowdown * area))
    }

    /// The software's time over the coprocessor's; if both runs ended by themselves, and printed the same.
    fn speedup(&self) -> Option<f64> {
        let (first, software) = (&self.rows[0], self.rows.last()?);
        let speedup = software.time_ns()? / first.time_ns()?;
        let ended = first.error.is_none() && software.error.is_none();
        (ended && first.output == software.output && speedup.is_finite()).then_some(speedup)
    }

    /// The speed-up in words. It flatters the coprocessor if doubles were enough, so that is said too.
    pub fn verdict(&self) -> Option<String> {
        let mut verdict =
            format!("The coprocessor is {} times as fast as software-intervals.", rough(self.speedup()?));
        let (first, in_doubles) = self.rows.split_last()?.1.split_first()?;
        if let Some(row) = in_doubles.iter().find(|row| row.error.is_none() && row.output == first.output) {
            verdict += &format!(" But {} prints the same too.", row.method);
        }
        Some(verdict)
    }

    /// A row's answer, or why it has none.
    pub fn answer_text(&self, row: &Row) -> String {
        match (row.end(), self.answer(row)) {
            (None, _) => "(not run)".into(),
            (Some(End::Trap { .. }), _) => "(trapped)".into(),
            (Some(End::CycleLimit { .. }), _) => "(cut off)".into(),
            (Some(End::Stopped), _) => "(interrupted)".into(),
            (_, answer) => {
                answer.map_or("-".into(), |answer| answer.render(self.digits.or(Some(SHOWN_DIGITS))))
            }
        }
    }

    /// What a reader must know about the answers. `hint` says where all that was printed is, unless it is in view.
    pub fn caveat(&self, hint: Option<&str>) -> Option<String> {
        match self.answer(&self.rows[0])? {
            Printed::Number(..) => Some(
                "The coprocessor's answer is a number and not an interval, so it guarantees nothing.".into(),
            ),
            Printed::Interval(..) if self.rows[0].answers.values > 1 => {
                Some(format!("The answer is the last interval that the program prints; {}.", hint?))
            }
            _ => None,
        }
    }

    pub fn text(&self, outputs: bool) -> String {
        let heading =
            row!["method", "answer", "digits", "cycles", "time", "slow-down", "area", "area × time"];
        let times = |ratio: f64| format!("{}×", rough(ratio));
        let rows = self.rows.iter().map(|row| {
            let ratios = self.ratios(row);
            row![
                row.method,
                self.answer_text(row),
                self.accuracy(row).map_or("-".into(), |accuracy| accuracy.to_string()),
                row.cycles().map_or("-".into(), grouped),
                row.time().unwrap_or("-".into()),
                ratios.map_or("-".into(), |ratios| times(ratios.0)),
                marked(format!("{:.1} mm²", row.machine.total_area_mm2()), row.machine.is_estimate()),
                ratios.map_or("-".into(), |ratios| times(ratios.1)),
            ]
        });
        let mut parts = vec![table("lllr", [heading].into_iter().chain(rows))];
        parts.extend(self.rows.iter().any(|row| row.machine.is_estimate()).then(|| ESTIMATE_NOTE.into()));
        parts.extend(self.verdict());
        parts.extend(self.caveat((!outputs).then_some("--outputs shows all")));
        for row in &self.rows {
            parts.extend(self.notes(row).iter().map(|note| format!("{}: {note}", row.method)));
            parts.extend(outputs.then(|| format!("{} printed:\n{}", row.method, row.output.trim_end())));
        }
        parts.join("\n\n")
    }

    pub fn json(&self) -> Value {
        let rows = self.rows.iter().map(|row| {
            let (kind, digits) = self.accuracy(row).map(Accuracy::fields).unzip();
            json!({
                "method": row.method,
                "machine": row.machine.name,
                "cycles": row.cycles(),
                "instructions": row.outcome.as_ref().map(|outcome| outcome.instructions),
                "time_ns": row.time_ns(),
                "area_mm2": super::tidy(row.machine.total_area_mm2()),
                "estimate": row.machine.is_estimate(),
                "slowdown": self.ratios(row).map(|ratios| ratios.0),
                "relative_area_time": self.ratios(row).map(|ratios| ratios.1),
                "output": row.output,
                "answer": self.answer(row).map(|answer| answer.render(self.digits)),
                "values": row.answers.values,
                "accuracy": kind,
                "digits": digits,
                "exit": row.end().map(|end| match *end {
                    End::Exit(status) => status,
                    End::Stopped => crate::interrupt::STATUS,
                    _ => 3,
                }),
                "error": row.error,
            })
        });
        json!({"rows": Value::from_iter(rows), "speedup": self.speedup()})
    }
}
