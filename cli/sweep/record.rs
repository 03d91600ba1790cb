//! One finished point, as a line of CSV or of JSON Lines.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use vpiac_sim::machine::Parameter;

use super::grid::Point;

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub point: Point,
    pub figures: Figures,
}

/// The columns after the precision and the parameters.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    /// This and the other times are missing if the program did not run to its end.
    pub cycles: Option<u64>,
    pub cycle_ns: f64,
    pub time_ns: Option<f64>,
    /// With the added hardware, since some parameters change only that.
    pub area_mm2: f64,
    pub area_time: Option<f64>,
    pub estimate: bool,
    pub exit: u8,
    pub error: Option<String>,
    /// A checksum of what the program printed.
    pub output: Option<String>,
    /// A checksum of all that the figures depend on but the point. It is last, so a line that has it is whole.
    pub sweep: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Csv,
    JsonLines,
}

fn fields(figures: &Figures) -> Map<String, Value> {
    match serde_json::to_value(figures) {
        Ok(Value::Object(fields)) => fields,
        _ => unreachable!("a struct of numbers and strings is an object"),
    }
}

fn columns() -> Vec<String> {
    let point = ["precision"].into_iter().chain(Parameter::ALL.map(Parameter::name)).map(String::from);
    point.chain(fields(&Figures::default()).into_iter().map(|(name, _)| name)).collect()
}

impl Format {
    /// The first line of a file.
    pub fn heading(self) -> String {
        if self == Self::Csv { columns().join(",") + "\n" } else { String::new() }
    }

    pub fn line(self, Record { point, figures }: &Record) -> String {
        let precision = point.precision.to_string();
        let parameters = Parameter::ALL.map(|parameter| match point.values[parameter as usize] {
            Some(value) if parameter.is_switch() => Value::from(value != 0),
            value => value.into(),
        });
        let values = [precision.parse().unwrap_or(Value::String(precision))].into_iter().chain(parameters);
        let values = values.chain(fields(figures).into_iter().map(|(_, value)| value));
        if self == Self::JsonLines {
            return format!("{}\n", Value::from_iter(columns().into_iter().zip(values)));
        }
        let cell = |value| match value {
            Value::String(text) => text,
            Value::Null => String::new(),
            other => other.to_string(),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(values.map(cell)).expect("a vector takes any write");
        String::from_utf8_lossy(&writer.into_inner().expect("a vector takes any write")).into_owned()
    }

    /// The format that a line would be in.
    pub fn of(line: &str) -> Self {
        if line.starts_with('{') { Self::JsonLines } else { Self::Csv }
    }

    /// `None` if the line is not a record.
    pub fn read(self, line: &str) -> Option<Record> {
        let object: Value = match self {
            Self::JsonLines => line.parse().ok()?,
            Self::Csv => {
                let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(line.as_bytes());
                let cells = reader.records().next()?.ok()?;
                let value = |cell: &str| match cell {
                    "" => Value::Null,
                    _ => cell.to_lowercase().parse().unwrap_or(cell.into()),
                };
                columns().into_iter().zip(cells.iter().map(value)).collect()
            }
        };
        let precision = object["precision"].to_string().trim_matches('"').parse().ok()?;
        let mut values = [None; Parameter::ALL.len()];
        for (value, parameter) in values.iter_mut().zip(Parameter::ALL) {
            let field = &object[parameter.name()];
            *value = field.as_bool().map(u64::from).or(field.as_u64()).and_then(|it| it.try_into().ok());
        }
        Some(Record { point: Point { precision, values }, figures: Figures::deserialize(object).ok()? })
    }
}

/// A checksum as text. Its first letter keeps a spreadsheet from taking it for a number.
pub fn checksum(hasher: crc32fast::Hasher) -> String {
    format!("c{:08x}", hasher.finalize())
}

/// Whether each record is on the Pareto front of its precision: no other is as small and as fast, and better in
/// one of the two.
pub fn front(records: &[Record]) -> Vec<bool> {
    let timed = records.iter().enumerate().filter_map(|(index, Record { point, figures })| {
        Some((point.precision.bits(), figures.area_mm2, figures.time_ns?, index))
    });
    let mut timed: Vec<_> = timed.collect();
    timed.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.total_cmp(&b.2)));
    let mut on_front = vec![false; records.len()];
    for group in timed.chunk_by(|a, b| a.0 == b.0) {
        let mut best = (0.0, f64::INFINITY);
        for &(_, area, time, index) in group {
            if time < best.1 || (area, time) == best {
                (best, on_front[index]) = ((area, time), true);
            }
        }
    }
    on_front
}
