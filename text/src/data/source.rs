//! An input's lines, with its name for messages.

use std::io::Read;
use std::sync::Arc;

use vpiac_isa::literal;
use vpiac_isa::wording::quoted;

use super::{Listener, Place, piece};
use crate::lines::{LONGEST_LINE, Lines};

#[derive(Debug)]
pub struct Source<R> {
    pub name: Arc<str>,
    lines: Lines<R>,
    /// The last line, if it is to be given again.
    returned: Option<String>,
}

impl<R: Read> Source<R> {
    pub fn new(name: &str, reader: R) -> Self {
        Self { name: name.into(), lines: Lines::new(reader), returned: None }
    }

    pub fn reader(&mut self) -> &mut R {
        self.lines.reader()
    }

    /// Has the last line given again.
    pub fn give_back(&mut self, line: String) {
        self.returned = Some(line);
    }

    pub fn next(&mut self, listener: &mut dyn Listener) -> Result<Option<String>, String> {
        if self.returned.is_some() {
            return Ok(self.returned.take());
        }
        let line = self.lines.next(&mut || listener.before_reading());
        line.map_err(|error| format!("cannot read {}: {error}", self.name))
    }

    /// Where the last line is.
    pub fn place(&self) -> Place {
        Place { name: self.name.clone(), line: self.lines.number() }
    }

    /// Joins lines to one that ends inside an interval, which alone can go on over a line's end.
    pub fn close_interval(
        &mut self,
        mut line: String,
        listener: &mut dyn Listener,
    ) -> Result<String, String> {
        let mut open = piece::open_interval(&line);
        let mut place = self.place();
        while let Some(start) = open {
            let unclosed =
                |line: &str| format!("{} at {place} is never closed by `]`", quoted(&line[start..]));
            if line.len() - start > literal::LONGEST || line.len() > LONGEST_LINE {
                return Err(unclosed(&line));
            }
            let more = self.next(listener)?.ok_or_else(|| unclosed(&line))?;
            line.extend(["\n", &more]);
            if more.contains(']') {
                open = piece::open_interval(&line[start..]).map(|within| start + within);
                place = self.place();
            }
        }
        Ok(line)
    }
}
