//! The runs and selections that every format is tried on, each with what the plain JSON Lines trace says of it.

use std::ops::{Range, RangeInclusive};
use std::sync::LazyLock;

use serde_json::Value;
use vpiac_isa::assemble_alone;
use vpiac_sim::Cycle;
use vpiac_sim::baseline::Method;
use vpiac_sim::machine::{BUILT_IN, Machine, Parameter};
use vpiac_traces::Selection;

use crate::support::{Case, Kind};

/// Where a long run is cut off.
const CYCLES: u64 = 360;

/// A file's name and a program that try to be taken for syntax. Its last instruction traps.
pub const AWKWARD_NAME: &str = "a\tb \"c\" $end\r\n#0 \\new é.vasm";
pub const AWKWARD_LINE: &str = "print\t\"\\t\\n \\\" $end\" # \u{2028}\u{1} C\t1 \"]} $comment";

pub struct Sample {
    pub case: Case,
    window: Range<u64>,
    lines: Option<RangeInclusive<u32>>,
    units: &'static [&'static str],
    /// Every cycle from the run's first to the window's last, with nothing else selected.
    pub reference: Vec<Value>,
    /// By cycle: the line that it is charged to.
    pub charged: Vec<Option<u32>>,
}

/// A machine with a multiplier of five stages, a bus of three cycles, and a cycle of an odd length.
pub fn slow(design: usize) -> Machine {
    let stages = "[22.5, 9, 9, 9, 9]";
    let text = BUILT_IN[design].replace("[19.2, 18.4]", stages).replace("[18.0, 16.6]", stages);
    let machine = Machine::from_ron(&text.replace("bus: 1", "bus: 3")).unwrap();
    assert_eq!((machine.multiplier_stages(), machine.host.bus, machine.cycle_ns()), (5, 3, 25.0));
    machine
}

pub fn variant<const N: usize>(changes: [(Parameter, u32); N]) -> Machine {
    Machine::coprocessor().with(changes).unwrap()
}

pub fn awkward() -> Case {
    let source = format!("li f0, 1/3\n{AWKWARD_LINE}\nmul f0, f0, f0\nst f0, [0]\ndiv x1, x1, 0");
    Case::new(assemble_alone(AWKWARD_NAME, &source).unwrap())
}

fn mixed() -> Case {
    let source = "a: .double 1e100, -1e-100, 3e-100, 0
        prec 2
        again: dot f0, 3, double [a], double [a]
        ili v0, [1/3, 1/2]
        isqrt v1, v0
        st f0, double [a + 3]
        ld x2, [a + 3]
        mul x2, x2, x2
        idiv v1, v1, v0
        iless x3, v0, v1
        add x1, x1, x3
        add x4, x4, 1
        blt x4, 9, again";
    Case::of("mixed", source)
}

pub static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let ieee = Machine::ieee;
    let cases = [
        (Case::golden("interval"), 5..=5),
        (Case::golden("dot"), 5..=5),
        (Case::example("newton"), 18..=22),
        (Case::example("logistic").with_machine(slow(0)), 17..=19),
        (
            mixed().with_machine(variant([(Parameter::AccumulatorSegments, 40), (Parameter::Headers, 16)])),
            3..=5,
        ),
        (
            Case::golden("multiply")
                .with_machine(variant([(Parameter::MultiplierBits, 16), (Parameter::AccumulatorFlags, 0)])),
            5..=5,
        ),
        (mixed().with_machine(slow(0)), 5..=7),
        (mixed().on(ieee(), Method::Double), 3..=3),
        (mixed().on(slow(1), Method::DoubleIntervals), 5..=8),
        (Case::example("rump").on(ieee(), Method::DoubleIntervals), 20..=30),
        (Case::golden("interval").on(ieee(), Method::SoftwareIntervals), 4..=5),
        (awkward(), 2..=3),
        (awkward().on(ieee(), Method::Double), 2..=3),
    ];
    let mut samples = Vec::new();
    for (case, lines) in cases {
        let plain = case
            .trace(Kind::JsonLines, Selection { cycles: Cycle(0)..Cycle(CYCLES), ..Selection::default() });
        let reference: Vec<Value> = plain.lines().map(|line| line.parse().unwrap()).collect();
        let (length, charged) = (reference.len() as u64, charged_lines(&case, &reference));
        let choices: [(_, _, &[_]); 5] = [
            (0..CYCLES, None, &[]),
            (length / 2..length * 3 / 4, None, &[]),
            (3..CYCLES, Some(lines.clone()), &[]),
            (0..length - 1, Some(lines), &["adder", "host"]),
            (1..CYCLES, None, &["multiplier", "bus"]),
        ];
        samples.extend(choices.map(|(window, lines, units)| {
            let reference = reference[..window.end.min(length) as usize].to_vec();
            Sample { case: case.clone(), window, lines, units, reference, charged: charged.clone() }
        }));
    }
    samples
});

/// A built-in routine's cycle goes to the last of the program's own lines before it.
fn charged_lines(case: &Case, reference: &[Value]) -> Vec<Option<u32>> {
    let mut own = None;
    let line = |cycle: &Value| {
        let place = case.program().places.get(integer(&cycle["pc"]) as usize)?;
        own = if place.source == 0 { Some(place.line) } else { own };
        own
    };
    reference.iter().map(line).collect()
}

pub fn integer(value: &Value) -> u64 {
    value.as_u64().unwrap_or_else(|| panic!("{value} is not a count"))
}

/// The host's event in a line of the reference.
pub fn host(cycle: &Value) -> &Value {
    cycle["events"].as_array().unwrap().last().unwrap()
}

impl Sample {
    pub fn selection(&self) -> Selection {
        let lines = self.lines.as_ref().map(|lines| format!("{}-{}", lines.start(), lines.end()));
        let cycles = Cycle(self.window.start)..Cycle(self.window.end);
        Selection { cycles, ..self.case.select(lines.as_deref().as_slice(), &[], self.units) }
    }

    pub fn trace(&self, kind: Kind) -> String {
        self.case.trace(kind, self.selection())
    }

    /// The window's cycles that ran.
    pub fn cycles(&self) -> Range<usize> {
        self.window.start as usize..self.reference.len()
    }

    pub fn selects_code(&self) -> bool {
        self.lines.is_some()
    }

    pub fn has_line(&self, line: Option<u32>) -> bool {
        self.lines.as_ref().is_none_or(|lines| line.is_some_and(|line| lines.contains(&line)))
    }

    pub fn has_cycle(&self, cycle: usize) -> bool {
        self.cycles().contains(&cycle) && self.has_line(self.charged[cycle])
    }

    pub fn has_unit(&self, unit: &str) -> bool {
        self.units.is_empty() || self.units.contains(&unit)
    }

    /// A cycle's events on the selected units, the host's included.
    pub fn events(&self, cycle: usize) -> impl Iterator<Item = &Value> {
        let events = self.reference[cycle]["events"].as_array().unwrap().iter();
        events.filter(|event| self.has_unit(event["unit"].as_str().unwrap()))
    }
}

impl std::fmt::Display for Sample {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (machine, file) = (&self.case.machine, &self.case.program().sources[0].name);
        let stages = machine.multiplier_stages();
        write!(
            f,
            "{file:?} on {} ({stages} stages), {:?}, {:?}, {:?}",
            machine.name, self.window, self.lines, self.units
        )
    }
}
