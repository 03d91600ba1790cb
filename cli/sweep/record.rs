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

    /// A line's record, or `None` for a heading or an empty row. An error says why it is neither.
    pub fn read(self, line: &str) -> Result<Option<Record>, String> {
        let row = match self {
            Self::JsonLines => Some(line.parse().map_err(|_| "it is not one object of JSON")?),
            Self::Csv => csv_row(line)?,
        };
        row.as_ref().map(record).transpose()
    }
}

/// A line of CSV as the object that JSON Lines has for it. Cells are known by their order.
fn csv_row(line: &str) -> Result<Option<Value>, String> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).trim(csv::Trim::All).from_reader(line.as_bytes());
    let cells = reader.records().next().and_then(Result::ok).unwrap_or_default();
    let columns = columns();
    let mut pairs = columns.iter().zip(&cells);
    if cells.iter().all(str::is_empty) {
        return Ok(None);
    } else if cells.len() < columns.len() || cells.iter().skip(columns.len()).any(|cell| !cell.is_empty()) {
        return Err(format!("a row has {} cells between commas, and it has {}", columns.len(), cells.len()));
    } else if columns.iter().any(|name| name.eq_ignore_ascii_case(&cells[0])) {
        return pairs
            .find(|(name, cell)| !name.eq_ignore_ascii_case(cell))
            .map_or(Ok(None), |(name, cell)| {
                Err(format!("its heading has `{cell}` where a sweep's has `{name}`"))
            });
    }
    let value = |cell: &str| match cell {
        "" => Value::Null,
        _ => cell.to_lowercase().parse().unwrap_or(cell.into()),
    };
    Ok(Some(pairs.map(|(name, cell)| (name, value(cell))).collect()))
}

fn record(row: &Value) -> Result<Record, String> {
    let bad = |name: &str| match &row[name] {
        Value::Null => format!("it has no `{name}`"),
        value => format!("`{name}` cannot be {value}"),
    };
    let precision = row["precision"].to_string().trim_matches('"').parse().map_err(|_| bad("precision"))?;
    let mut values = [None; Parameter::ALL.len()];
    for (value, name) in values.iter_mut().zip(Parameter::ALL.map(Parameter::name)) {
        let field = &row[name];
        *value = field.as_bool().map(u64::from).or(field.as_u64()).and_then(|it| it.try_into().ok());
        if value.is_none() && !field.is_null() {
            return Err(bad(name));
        }
    }
    // One column at a time goes into figures that are sound, so an error is that column's.
    let mut figures = Figures::default();
    for name in fields(&figures).keys() {
        let mut so_far = fields(&figures);
        so_far[name] = row[name].clone();
        figures = Figures::deserialize(so_far).map_err(|_| bad(name))?;
    }
    if figures.sweep.len() != checksum(crc32fast::Hasher::new()).len() {
        return Err(bad("sweep"));
    }
    Ok(Record { point: Point { precision, values }, figures })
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
