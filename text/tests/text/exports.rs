//! Random tables, as the `csv` crate writes them.

use csv::{QuoteStyle, Terminator, WriterBuilder};
use fastrand::Rng;

use crate::support::{Trickle, read_with};

struct Export {
    delimiter: u8,
    has_commas: bool,
    rows: Vec<Vec<String>>,
    /// Headings, which come first among the rows.
    above: usize,
}

impl Export {
    fn random(rng: &mut Rng) -> Self {
        let (width, has_commas) = (rng.usize(2..6), rng.bool());
        let mut rows = Vec::new();
        if rng.bool() {
            rows.push([vec!["Größen, 2. Versuch am Montag".into()], vec![String::new(); width - 1]].concat());
        }
        if rng.bool() {
            rows.push((0..width).map(|column| format!("x{column} (mm)")).collect());
        }
        let above = rows.len();
        for _ in 0..rng.usize(2..6) {
            let mut cell = || match rng.u8(..8) {
                0 => rng.i32(-9999..9999).to_string(),
                1 => format!("[{}, {}]", rng.i8(..0), rng.i8(0..)),
                2 => format!("{}.{:02}E-{}", rng.i8(..), rng.u8(..100), rng.u8(..)),
                _ => format!("{}.{:02}", rng.i16(..), rng.u8(..100)),
            };
            rows.push((0..width).map(|_| cell()).collect());
        }
        Self { delimiter: rng.choice(*b",;\t").unwrap(), has_commas, rows, above }
    }

    fn save(&self, rng: &mut Rng) -> Vec<u8> {
        let mut writer = WriterBuilder::new()
            .delimiter(self.delimiter)
            .quote_style(rng.choice([QuoteStyle::Always, QuoteStyle::Necessary]).unwrap())
            .terminator(
                rng.choice([Terminator::CRLF, Terminator::Any(b'\n'), Terminator::Any(b'\r')]).unwrap(),
            )
            .from_writer(Vec::new());
        let mark = if self.has_commas { "," } else { "." };
        for row in &self.rows {
            writer.write_record(row.iter().map(|cell| cell.replace('.', mark))).unwrap();
        }
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        match rng.u8(..3) {
            0 => text.into_bytes(),
            1 => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
            _ => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }
}

#[test]
fn an_export_gives_its_cells() {
    for mut rng in (0..1000).map(Rng::with_seed) {
        let export = Export::random(&mut rng);
        let bytes = export.save(&mut rng);
        let (values, notes) =
            read_with(Trickle(&bytes), None).unwrap_or_else(|it| panic!("{it}: {}", bytes.escape_ascii()));
        assert_eq!(values, export.rows[export.above..].concat().join(" "), "{}", bytes.escape_ascii());
        assert_eq!(notes.iter().filter(|note| note.starts_with("skipped")).count(), export.above);
    }
}

#[test]
fn an_emptied_cell_never_passes_in_silence() {
    for mut rng in (0..1000).map(Rng::with_seed) {
        let mut export = Export::random(&mut rng);
        let (row, column) = (rng.usize(export.above..export.rows.len()), rng.usize(..export.rows[0].len()));
        export.rows[row][column].clear();
        let (bytes, line) = (export.save(&mut rng), format!("line {} ", row + 1));
        let told = read_with(&bytes[..], None).map_or_else(|error| vec![error], |(_, notes)| notes);
        assert!(told.iter().any(|it| it.contains(&line)), "{told:?}: {}", bytes.escape_ascii());
    }
}
