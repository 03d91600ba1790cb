//! The accumulator, the latches, and what each unit has just done.

use vpiac_sim::probe::{Event, Unit};
use vpiac_sim::replay::{Hardware, Latch};

use crate::Checked;
use crate::session::Session;

impl Session<'_> {
    /// From the most significant segment, with a line for each run of flagged ones.
    pub(crate) fn show_accumulator(&mut self) -> Checked {
        let Hardware { segments, zeros, ones, .. } = self.timeline.hardware();
        let flag = |index: usize| match (zeros >> index & 1, ones >> index & 1) {
            (1, _) => '0',
            (_, 1) => '1',
            _ => '.',
        };
        let indices: Vec<_> = (0..segments.len()).rev().collect();
        say!(self.out, "flags  {}", indices.iter().map(|&index| flag(index)).collect::<String>());
        for run in indices.chunk_by(|&a, &b| flag(a) == flag(b) && flag(a) != '.') {
            let (first, last) = (run[0], run[run.len() - 1]);
            let name = if first == last { first.to_string() } else { format!("{first}-{last}") };
            match flag(first) {
                '.' => say!(
                    self.out,
                    "{name:>5}  {:#018x}_{:016x}",
                    segments[first] >> 64,
                    segments[first] as u64
                ),
                bit => say!(self.out, "{name:>5}  all {}", if bit == '0' { "zeros" } else { "ones" }),
            }
        }
        Ok(())
    }

    pub(crate) fn show_latches(&mut self) -> Checked {
        for (unit, name, latch) in self.timeline.hardware().latches {
            let text = match latch {
                Latch::Bits(bits, width) => {
                    format!("0x{:0>1$}", format!("{bits:x}"), width.div_ceil(4) as usize)
                }
                Latch::Integer(n) => n.to_string(),
            };
            say!(self.out, "{unit:11} {name:14} {text}");
        }
        Ok(())
    }

    pub(crate) fn show_units(&mut self) -> Checked {
        let (tick, mut events) = self.timeline.last_cycle().ok_or("no cycle has run yet")?;
        match tick.unit_pc {
            Some(pc) => say!(self.out, "In cycle {}, for {}:", tick.cycle, self.cite(pc)),
            None => say!(self.out, "In cycle {}, with the unit idle:", tick.cycle),
        }
        events.sort_by_key(|event| event.unit() as usize);
        events.iter().for_each(|event| say!(self.out, "  {:12} {}", event.unit().name(), describe(event)));
        match tick.stall {
            Some(cause) => say!(self.out, "  {:12} waited: {}", "host", cause.name()),
            None => say!(self.out, "  {:12} issued {}", "host", self.cite(tick.host_pc)),
        }
        Ok(())
    }
}

fn describe(event: &Event) -> String {
    match *event {
        Event::Read { unit: Unit::Bus, address, data, .. } => format!("brought {data:#x} from [{address}]"),
        Event::Write { unit: Unit::Bus, address, data } => format!("took {data:#x} to [{address}]"),
        Event::Read { address, data, .. } => format!("read [{address}] = {data:#x}"),
        Event::Write { address, data, .. } => format!("wrote [{address}] = {data:#x}"),
        Event::Flags { zeros, ones } => format!("flagged zeros {zeros:#x}, ones {ones:#x}"),
        Event::MultiplyStart { a, b } => format!("started {a:#x} * {b:#x}"),
        Event::MultiplyPass { a, b, place, sum } => {
            format!("added {a:#x} * {b:#x} << {place}, making {sum:#x}")
        }
        Event::MultiplyDone { out } => format!("gave {out:#x}"),
        Event::Add { a, b, carry, out } => format!("{a:#x} + {b:#x} + {} = {out:#x}", u8::from(carry)),
        Event::Shift { input, amount, out, .. } => {
            format!("{input:#x} {} {} = {out:#x}", if amount > 0 { "<<" } else { ">>" }, amount.abs())
        }
        Event::Detect { input, zeros } => format!("found {zeros} leading zeros in {input:#x}"),
        Event::Select { name, data } => format!("latched {name} = {data:#x}"),
        Event::Exponent { a, b, out } => format!("{a} + {b} = {out}"),
    }
}
