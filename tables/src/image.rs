//! The words of the coprocessor's tables, and the Rust constants that say where each table is.

use vpiac_isa::format::{Class, Header};

use crate::real::{Real, parts};

#[derive(Default)]
pub struct Image {
    pub bytes: Vec<u8>,
    pub source: String,
}

impl Image {
    /// Appends numbers, each as a header and its leading `words` words, least significant first. Gives the
    /// expression for the first one's `Entry`.
    pub fn lay(&mut self, numbers: &[Real], words: usize) -> String {
        let entry = format!("Entry {{ offset: {}, words: {words} }}", self.bytes.len() / 8);
        for x in numbers {
            let (mut header, mut significand) = (Header::special(Class::Zero, false), Vec::new());
            if let Some((negative, exponent, bits)) = parts(x, 64 * words) {
                let exponent = exponent.try_into().expect("an entry is within a header's range");
                header = Header { exponent, negative, class: Class::Normal, ..header };
                significand = bits.to_le_bytes().into();
            }
            significand.resize(8 * words, 0);
            self.bytes.extend(u64::from(header.to_bits()).to_le_bytes().into_iter().chain(significand));
        }
        entry
    }

    /// Appends numbers whose indices start at `least`, and gives the expression for their `Table`.
    pub fn table(&mut self, least: i32, numbers: &[Real], words: usize) -> String {
        let end = least + numbers.len() as i32;
        format!("Table::new({}, {least}..{end})", self.lay(numbers, words))
    }

    pub fn declare(&mut self, name: &str, kind: &str, meaning: &str, value: impl std::fmt::Display) {
        self.source += &format!("\n/// {meaning}\npub(crate) const {name}: {kind} = {value};\n");
    }
}
