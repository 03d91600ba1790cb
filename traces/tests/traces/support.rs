//! Running a program under a tracer.

use std::fs;
use std::path::{Path, PathBuf};

use vpiac_isa::assemble_alone;
use vpiac_isa::program::Program;
use vpiac_sim::baseline::{IeeeProcessor, Method, Translation};
use vpiac_sim::machine::{Description, Machine};
use vpiac_sim::probe::Probe;
use vpiac_sim::{Coprocessor, Outcome, Settings, Transcript};
use vpiac_traces::{
    Code, ControlWords, Format, JsonLines, Kanata, Perfetto, Selection, Subject, Text, Tracer, Units, Vcd,
};

pub const GOLDEN: [&str; 5] = ["add", "multiply", "divide", "dot", "interval"];

pub fn golden(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("golden").join(file)
}

/// With less main memory. The allocator that counts clears every word of it, and these tests start many runs.
fn small(machine: &Description) -> Machine {
    let mut description = machine.clone();
    description.host.memory_words = 1 << 12;
    description.try_into().unwrap()
}

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Text,
    JsonLines,
    Vcd,
    Kanata,
    Perfetto,
    Control,
}

impl Kind {
    /// Those that take any machine and any selection.
    pub const ALL: [Self; 5] = [Self::Text, Self::JsonLines, Self::Vcd, Self::Kanata, Self::Perfetto];
}

#[derive(Clone)]
pub struct Case {
    pub machine: Machine,
    original: Program,
    translation: Option<Translation>,
}

impl Case {
    pub fn new(original: Program) -> Self {
        Self { machine: small(&Machine::coprocessor()), original, translation: None }
    }

    pub fn of(name: &str, source: &str) -> Self {
        Self::new(assemble_alone(name, source).unwrap())
    }

    pub fn golden(name: &str) -> Self {
        Self::of(name, &fs::read_to_string(golden(&format!("{name}.vasm"))).unwrap())
    }

    pub fn example(name: &str) -> Self {
        Self::of(name, &fs::read_to_string(golden(&format!("../../programs/{name}.vasm"))).unwrap())
    }

    /// The same program on an IEEE machine.
    pub fn on(self, machine: Machine, method: Method) -> Self {
        Self {
            machine: small(&machine),
            translation: Some(Translation::new(&self.original, method).unwrap()),
            ..self
        }
    }

    pub fn with_machine(self, machine: Machine) -> Self {
        Self { machine: small(&machine), ..self }
    }

    /// What the machine runs.
    pub fn program(&self) -> &Program {
        self.translation.as_ref().map_or(&self.original, Translation::program)
    }

    pub fn subject(&self) -> Subject<'_> {
        Subject::new(&self.machine, &self.original, self.translation.as_ref())
    }

    pub fn select(&self, lines: &[&str], labels: &[&str], units: &[&str]) -> Selection {
        Selection {
            code: Code::new(&self.subject(), lines, labels).unwrap(),
            units: Units::named(&self.machine, units).unwrap(),
            ..Selection::default()
        }
    }

    pub fn run(&self, probe: &mut dyn Probe) -> Outcome {
        let (machine, settings, console) = (&self.machine, Settings::default(), &mut Transcript::default());
        match &self.translation {
            None => Coprocessor::new(machine, &self.original, settings, console, probe).unwrap().run(),
            Some(translation) => {
                IeeeProcessor::new(machine, translation, settings, console, probe).unwrap().run()
            }
        }
    }

    pub fn format<'a>(&'a self, kind: Kind, subject: &'a Subject) -> Box<dyn Format + 'a> {
        self.format_with_data(kind, subject, false)
    }

    pub fn format_with_data<'a>(
        &'a self,
        kind: Kind,
        subject: &'a Subject,
        data: bool,
    ) -> Box<dyn Format + 'a> {
        match kind {
            Kind::Text => Box::new(Text::new(self.program(), self.machine.design).with_data(data)),
            Kind::JsonLines => Box::new(JsonLines),
            Kind::Vcd => Box::new(Vcd::new(subject)),
            Kind::Kanata => Box::new(Kanata::new(subject).with_data(data)),
            Kind::Perfetto => Box::new(Perfetto::new(subject)),
            Kind::Control => Box::new(ControlWords::new(self.machine.parameters)),
        }
    }

    pub fn write(&self, format: impl Format, selection: Selection) -> String {
        let mut tracer = Tracer::new(format, Vec::new()).select(selection);
        self.run(&mut tracer);
        String::from_utf8(tracer.finish().unwrap()).unwrap()
    }

    pub fn trace(&self, kind: Kind, selection: Selection) -> String {
        self.write(self.format(kind, &self.subject()), selection)
    }

    pub fn whole(&self, kind: Kind) -> String {
        self.trace(kind, Selection::default())
    }
}
