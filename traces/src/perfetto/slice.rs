//! The JSON of a timeline: one object, with an array that has an event on each line.

use std::io::{self, Write};
use std::ops::Range;

use vpiac_sim::Cycle;

use crate::Subject;

/// A group of tracks.
#[derive(Clone, Copy, Debug)]
pub enum Process {
    Program = 1,
    Datapath = 2,
}

/// A "thread", by its place in its group.
#[derive(Clone, Copy, Debug)]
pub struct Track(pub Process, pub usize);

/// Opens the array and names the groups. Every later event starts with its comma.
pub fn begin(subject: &Subject, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(br#"{"displayTimeUnit":"ns","traceEvents":["#)?;
    let program = subject.program.sources.first().map_or("program", |source| &source.name);
    for (comma, process, name) in
        [("", Process::Program, program), (",", Process::Datapath, &subject.machine.name)]
    {
        writeln!(out, "{comma}")?;
        write!(out, r#"{{"ph":"M","name":"process_name","pid":{},"args":{{"name":"#, process as u8)?;
        write_string(name, out)?;
        out.write_all(b"}}")?;
    }
    Ok(())
}

pub fn end(out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"\n]}\n")
}

pub fn write_string(text: &str, out: &mut dyn Write) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

impl Track {
    /// Starts an event of this kind. Perfetto orders tracks by their ids, which differ even between groups.
    fn event(self, phase: char, out: &mut dyn Write) -> io::Result<()> {
        let pid = self.0 as usize;
        writeln!(out, ",")?;
        write!(out, r#"{{"ph":"{phase}","pid":{pid},"tid":{},"#, 100 * pid + self.1)
    }

    /// `name` is one of our own, which need no escaping.
    pub fn name(self, name: &str, out: &mut dyn Write) -> io::Result<()> {
        self.event('M', out)?;
        write!(out, r#""name":"thread_name","args":{{"name":"{name}"}}}}"#)?;
        self.event('M', out)?;
        write!(out, r#""name":"thread_sort_index","args":{{"sort_index":{}}}}}"#, self.1)
    }

    /// Its first argument is its first cycle, and `arguments` writes the others.
    pub fn slice(
        self,
        category: &str,
        name: &str,
        Range { start, end }: Range<Cycle>,
        subject: &Subject,
        out: &mut dyn Write,
        arguments: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let (from, to) = (start.0 * subject.cycle_ns, end.0 * subject.cycle_ns);
        self.event('X', out)?;
        write!(
            out,
            r#""ts":{},"dur":{},"cat":"{category}","name":"#,
            microseconds(from),
            microseconds(to - from)
        )?;
        write_string(name, out)?;
        write!(out, r#","args":{{"cycle":{start}"#)?;
        arguments(out)?;
        out.write_all(b"}}")
    }
}

/// Perfetto multiplies by 1000 and truncates. From the nearest double that may lose a nanosecond, and a slice that
/// starts so early overlaps the one before it; then we take the next double up.
fn microseconds(nanoseconds: u64) -> f64 {
    let nearest = nanoseconds as f64 / 1e3;
    if ((nearest * 1e3) as u64) < nanoseconds { nearest.next_up() } else { nearest }
}
