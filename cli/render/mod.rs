//! Tables and quantities, as every command shows them.

pub mod comparison;
pub mod findings;
pub mod markup;
pub mod summary;

use comfy_table::{CellAlignment, Table, presets};
use vpiac_isa::format::Flags;
pub use vpiac_isa::wording::{counted, grouped};

/// The most characters of a line of source that a trap or a profile quotes.
pub const LONGEST_LINE: usize = 200;

/// A plain table. `alignments` has an `l` or an `r` for each column, and the last stands for any more.
pub fn table(alignments: &str, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_preset(presets::NOTHING).add_rows(rows);
    let mut alignments = alignments.chars();
    let mut alignment = 'l';
    for (index, column) in table.column_iter_mut().enumerate() {
        alignment = alignments.next().unwrap_or(alignment);
        column.set_cell_alignment(if alignment == 'r' { CellAlignment::Right } else { CellAlignment::Left });
        column.set_padding((if index == 0 { 0 } else { 2 }, 0));
    }
    table.trim_fmt()
}

/// A row of a [`table`].
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(crate) use row;

/// A quantity to about three significant digits.
pub fn rough(value: f64) -> String {
    match value {
        _ if !value.is_finite() => "-".into(),
        99.95.. => grouped(value.round() as u64),
        9.995.. => format!("{value:.1}"),
        _ => format!("{value:.2}"),
    }
}

/// A time, in the unit that suits it.
pub fn duration(nanoseconds: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (scale, unit) = units.into_iter().find(|(scale, _)| nanoseconds >= *scale).unwrap_or((1.0, "ns"));
    format!("{} {unit}", rough(nanoseconds / scale))
}

/// What [`marked`] means.
pub const ESTIMATE_NOTE: &str = "~ is an estimate, scaled from the paper's two tables.";

/// A figure, marked if it is an estimate.
pub fn marked(figure: String, is_estimate: bool) -> String {
    if is_estimate { format!("~{figure}") } else { figure }
}

pub fn percent(part: u64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}

/// A sum of decimal figures, without the noise of adding them in binary.
pub fn tidy(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}

pub fn flag_names(flags: Flags) -> Vec<String> {
    flags.iter_names().map(|(name, _)| name.to_lowercase().replace('_', "-")).collect()
}
