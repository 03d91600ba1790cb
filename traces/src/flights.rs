//! Which instructions the host and the arithmetic unit have in each cycle.

use vpiac_isa::instruction::Instruction;
use vpiac_isa::program::Program;
use vpiac_sim::Cycle;
use vpiac_sim::probe::Callers;

use crate::Record;

/// One execution of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flight {
    /// How many instructions the run issued before it.
    pub serial: u64,
    pub pc: u32,
    /// The instruction that it works for: itself, unless it is in a built-in routine.
    pub caller: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Flights<'a> {
    code: &'a [Instruction],
    callers: Callers,
    issued: u64,
    /// The instruction that the host issues or waits at; none when only the program's end is left.
    pub at_host: Option<Flight>,
    /// Oldest first, each with the cycle of its issue. One that the host issues now is here too.
    pub in_unit: Vec<(Flight, Cycle)>,
}

impl<'a> Flights<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self {
            code: &program.code,
            callers: Callers::new(program),
            issued: 0,
            at_host: None,
            in_unit: Vec::new(),
        }
    }

    /// It must see every cycle of the run.
    pub fn follow(&mut self, &Record { tick, turns, .. }: &Record) {
        self.callers.follow(&tick);
        let (pc, instruction) = (tick.host_pc, self.code.get(tick.host_pc as usize));
        self.at_host = instruction.map(|_| Flight { serial: self.issued, pc, caller: self.callers.of(pc) });
        self.issued += u64::from(tick.stall.is_none());

        let enters = tick.stall.is_none() && matches!(instruction, Some(Instruction::Unit { .. }));
        self.in_unit.retain(|&(_, issue)| match turns {
            [] => tick.unit_pc.is_some() && !enters,
            _ => turns.iter().any(|turn| turn.age == tick.cycle.0 - issue.0),
        });
        self.in_unit.extend(self.at_host.filter(|_| enters).map(|flight| (flight, tick.cycle)));
    }

    pub fn is_in_unit(&self, flight: Flight) -> bool {
        self.in_unit.iter().any(|&(it, _)| it == flight)
    }

    /// The instruction whose line the cycle is charged to.
    pub fn charged(&self, record: &Record) -> u32 {
        self.callers.of(record.tick.pc())
    }
}
