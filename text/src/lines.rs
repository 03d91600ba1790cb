//! The one reader of text, for whole files and for streams alike.
//!
//! | Saved with | Read as |
//! | --- | --- |
//! | UTF-8, UTF-16 or UTF-32, with or without a byte-order mark | What it says; the marks are dropped |
//! | Anything else | The likeliest Windows code page, for each line that is not UTF-8 |
//! | LF, CR LF or CR, in any mixture | One line end each |

use std::io::{self, Read};

use crate::encoding::{self, Units};

/// The most bytes in a line.
pub const LONGEST_LINE: usize = 32 << 20;

const CHUNK: usize = 1 << 16;
/// What DOS ended a file with.
const SUBSTITUTE: char = '\x1a';

/// A whole file's text, with a line feed for each line end.
///
/// # Errors
/// If it is not text.
pub fn decode(bytes: &[u8]) -> io::Result<String> {
    let mut lines = Lines { buffer: bytes.to_vec(), has_ended: true, ..Lines::new(io::empty()) };
    let mut text = String::with_capacity(bytes.len());
    while let Some(line) = lines.next(&mut || ())? {
        text += &line;
        text.extend(lines.line_end.map(|_| '\n'));
    }
    Ok(text)
}

/// The lines of a stream. It reads no further than it must, so that a program can answer each.
#[derive(Debug)]
pub struct Lines<R> {
    reader: R,
    has_ended: bool,
    /// What has been read, of which so many bytes have been taken.
    buffer: Vec<u8>,
    taken: usize,
    units: Option<Units>,
    code_page: Option<&'static encoding_rs::Encoding>,
    /// What ended the last line.
    line_end: Option<u32>,
    number: u64,
}

impl<R: Read> Lines<R> {
    /// Nothing is read yet.
    pub fn new(reader: R) -> Self {
        let buffer = Vec::new();
        Self {
            reader,
            has_ended: false,
            buffer,
            taken: 0,
            units: None,
            code_page: None,
            line_end: None,
            number: 0,
        }
    }

    /// The number of the last line given, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// What it reads from.
    pub fn reader(&mut self) -> &mut R {
        &mut self.reader
    }

    /// The next line, without its end. `before_reading` is called whenever the reader is asked for more.
    ///
    /// # Errors
    /// [`InvalidData`](io::ErrorKind::InvalidData) if the line is not text, and the next may be asked for. Any other is
    /// final: the reader's, a line of more than [`LONGEST_LINE`] bytes, or a file of another format.
    pub fn next(&mut self, before_reading: &mut dyn FnMut()) -> io::Result<Option<String>> {
        const LF: u32 = b'\n' as u32;
        const CR: u32 = b'\r' as u32;
        let units = self.units(before_reading)?;
        let mut length = 0;
        let stop = loop {
            let unseen = &self.buffer[self.taken + length..];
            let stop = units.read(unseen).enumerate().find(|(_, unit)| matches!(*unit, LF | CR));
            length += stop.map_or(unseen.len() / units.width, |(count, _)| count) * units.width;
            match stop.map(|(_, unit)| unit) {
                _ if length > LONGEST_LINE => {
                    let (number, limit) = (self.number + 1, LONGEST_LINE >> 20);
                    return Err(io::Error::other(format!(
                        "line {number} is longer than the limit of {limit} MiB"
                    )));
                }
                Some(LF) if length == 0 && self.line_end.take() == Some(CR) => self.taken += units.width,
                Some(end) => break Some(end),
                None if self.has_ended => break None,
                None => self.fill(before_reading)?,
            }
        };
        let end = if stop.is_some() { self.taken + length } else { self.buffer.len() };
        if stop.is_none() && end == self.taken {
            return Ok(None);
        }
        let line = self.decode(units, end);
        (self.taken, self.line_end) = (self.buffer.len().min(end + units.width), stop);
        self.number += 1;
        let refusal =
            |cause| io::Error::new(io::ErrorKind::InvalidData, format!("line {} {cause}", self.number));
        let line = line.ok_or_else(|| refusal(format!("is damaged UTF-{}", 8 * units.width)))?;
        if line.contains('\0') {
            return Err(refusal("holds a zero byte, so this is not text".into()));
        }
        // Files that were joined have a mark at each seam.
        Ok(Some(line.trim_start_matches('\u{feff}').trim_end_matches(SUBSTITUTE).into()))
    }

    /// Waits for enough bytes to tell the units, unless those at hand end a line, as a short answer to a prompt does.
    fn units(&mut self, before_reading: &mut dyn FnMut()) -> io::Result<Units> {
        if let Some(units) = self.units {
            return Ok(units);
        }
        let is_answer = |head: &[u8]| matches!(head, [1..0x80, .., b'\n' | b'\r'] if !head.contains(&0));
        while !(self.has_ended || self.buffer.len() >= Units::HEAD || is_answer(&self.buffer)) {
            self.fill(before_reading)?;
        }
        match encoding::other_format(&self.buffer) {
            Some(format) => Err(io::Error::other(format!("it is {format}"))),
            None => Ok(*self.units.insert(Units::of(&self.buffer))),
        }
    }

    fn fill(&mut self, before_reading: &mut dyn FnMut()) -> io::Result<()> {
        self.buffer.drain(..std::mem::take(&mut self.taken));
        before_reading();
        let mut chunk = [0; CHUNK];
        let count = loop {
            match self.reader.read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                count => break count?,
            }
        };
        self.buffer.extend(&chunk[..count]);
        self.has_ended = count == 0;
        Ok(())
    }

    /// The text of the line that is next in the buffer, and stops at `end`.
    fn decode(&mut self, units: Units, end: usize) -> Option<String> {
        let bytes = &self.buffer[self.taken..end];
        if units != Units::BYTES {
            return units.decode_wide(bytes);
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        Some(str::from_utf8(bytes).map(String::from).unwrap_or_else(|_| {
            let page = self.code_page.get_or_insert_with(|| encoding::code_page(&self.buffer[self.taken..]));
            page.decode_without_bom_handling(bytes).0.into()
        }))
    }
}
