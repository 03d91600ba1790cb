//! Test vectors for another model of the datapath: in each cycle its inputs, and all that it must give.

use std::io::{self, Write};

use vpiac_sim::Cycle;
use vpiac_sim::machine::Parameters;
use vpiac_sim::probe::{Contents, Control, Event, Unit, Wide};
use vpiac_sim::replay::Latch;

use crate::{Format, Record, Selection, Units};

/// The outputs that last only for their cycle, by their paths in `rtl/`. [`wire`] indexes them.
const WIRES: [&str; 8] = [
    "significand.out0",
    "significand.out1",
    "accumulator.out0",
    "accumulator.out1",
    "shifter0.out",
    "shifter1.out",
    "seeds.out",
    "datapath.bus_out",
];
const MEMORIES: [&str; 3] = ["header.memory.words", "significand.words", "accumulator.memory.words"];

fn wire(event: &Event) -> Option<(usize, u128)> {
    Some(match *event {
        Event::Read { unit: Unit::Significand, port, data, .. } => (port.into(), data),
        Event::Read { unit: Unit::Accumulator, port, data, .. } => (2 + usize::from(port), data),
        Event::Shift { unit, out, .. } => (4 + usize::from(unit == Unit::Shifter1), out),
        Event::Read { unit: Unit::Table, data, .. } => (6, data),
        Event::Write { unit: Unit::Bus, data, .. } => (7, data),
        _ => return None,
    })
}

/// The latches and the accumulator's flags, and after them the status as the sequencer has it.
fn latches(contents: Contents) -> impl Iterator<Item = (&'static str, &'static str, Latch)> {
    let status = contents.status().map(|(name, value)| ("datapath", name, value));
    let flags = status.into_iter().filter(|(_, name, _)| ["zeros", "ones"].contains(name));
    contents
        .latches()
        .into_iter()
        .chain(flags.map(|(_, name, value)| ("accumulator", name, value)))
        .chain(status)
}

/// The latches and the memories.
#[derive(Clone, Debug, Default)]
struct State {
    latches: Vec<Wide>,
    headers: Vec<u32>,
    words: Vec<u64>,
    segments: Vec<u128>,
}

impl State {
    fn take(&mut self, contents: Contents) {
        self.latches.clear();
        self.latches.extend(latches(contents).map(|(.., latch)| match latch {
            Latch::Bits(bits, _) => bits,
            Latch::Integer(n) => u128::from(n as u32).into(),
        }));
        contents.headers().clone_into(&mut self.headers);
        contents.words().clone_into(&mut self.words);
        contents.stored_segments().clone_into(&mut self.segments);
    }
}

/// Reports each entry of `now` that differs from the one `written`, and brings that up to date.
fn changes<T: Copy + Default + PartialEq>(
    written: &mut Vec<T>,
    now: &[T],
    mut report: impl FnMut(usize, T) -> io::Result<()>,
) -> io::Result<()> {
    written.resize(now.len(), T::default());
    if written != now {
        for (index, (written, &now)) in written.iter_mut().zip(now).enumerate() {
            if std::mem::replace(written, now) != now {
                report(index, now)?;
            }
        }
    }
    Ok(())
}

/// The format for testbenches. A line has a cycle's control word, the word that comes in on the bus, and the outputs:
/// each wire that is not zero, and each latch and word of a memory that has changed.
///
/// It is of the coprocessor only, and is replayed from reset. So it takes no [`Selection`] but an end.
#[derive(Debug)]
pub struct ControlWords {
    parameters: Parameters,
    names: Vec<String>,
    /// The current cycle's control word, from its least significant 64 bits.
    control: Vec<u64>,
    now: State,
    written: State,
}

impl ControlWords {
    /// For a coprocessor of these sizes.
    pub fn new(parameters: Parameters) -> Self {
        let (mut now, mut bits) = (State::default(), 0);
        Control::IDLE.fields(|field| bits += field.bits);
        let names = Contents::at_reset(parameters, |contents| {
            now.take(contents);
            latches(contents).map(|(unit, name, _)| format!("{unit}.{}", name.replace('-', "_"))).collect()
        });
        Self {
            parameters,
            names,
            control: vec![0; bits.div_ceil(64) as usize],
            now,
            written: State::default(),
        }
    }

    /// Whether a selection keeps every cycle from the first, and every unit.
    pub fn allows(selection: &Selection) -> bool {
        selection.cycles.start == Cycle(0) && selection.code.is_none() && selection.units == Units::ALL
    }
}

impl Format for ControlWords {
    fn begin(&mut self, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
        if !Self::allows(selection) {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "a control trace cannot leave anything out",
            ));
        }
        let Parameters { multiplier_bits, seed_bits, .. } = self.parameters;
        let flagged = self.parameters.flagged_segments();
        writeln!(out, "vpiac-control 1")?;
        writeln!(
            out,
            "parameters MULTIPLIER_BITS={multiplier_bits} FLAGGED_SEGMENTS={flagged} SEED_BITS={seed_bits}"
        )?;
        writeln!(out, "wires {}\nlatches {}", WIRES.join(" "), self.names.join(" "))?;
        writeln!(out, "memories {}\ncycles", MEMORIES.join(" "))
    }

    fn datapath(&mut self, control: Control, contents: Contents) {
        let mut at = 0;
        control.fields(|field| {
            let placed = u128::from(field.value) << (at % 64);
            for (word, part) in self.control[at / 64..].iter_mut().zip([placed, placed >> 64]) {
                *word |= part as u64;
            }
            at += field.bits as usize;
        });
        self.now.take(contents);
    }

    fn cycle(&mut self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let top = self.control.iter().rposition(|&word| word != 0).unwrap_or(0);
        write!(out, "{} {:x}", record.tick.cycle, self.control[top])?;
        self.control[..top].iter().rev().try_for_each(|word| write!(out, "{word:016x}"))?;
        self.control.fill(0);

        let bus_in = record.events.iter().find_map(|event| match *event {
            Event::Read { unit: Unit::Bus, data, .. } => Some(data),
            _ => None,
        });
        write!(out, " {:x}", bus_in.unwrap_or(0))?;
        for (index, data) in record.events.iter().filter_map(wire).filter(|&(_, data)| data != 0) {
            write!(out, " {}={data:x}", WIRES[index])?;
        }

        let Self { names, now, written, .. } = self;
        changes(&mut written.latches, &now.latches, |index, value| {
            write!(out, " {}={value:x}", names[index])
        })?;
        let mut word = |memory: usize, at, data: u128| write!(out, " {}[{at}]={data:x}", MEMORIES[memory]);
        changes(&mut written.headers, &now.headers, |at, data| word(0, at, data.into()))?;
        changes(&mut written.words, &now.words, |at, data| word(1, at, data.into()))?;
        changes(&mut written.segments, &now.segments, |at, data| word(2, at, data))?;
        writeln!(out)
    }

    fn end(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "end")
    }
}
