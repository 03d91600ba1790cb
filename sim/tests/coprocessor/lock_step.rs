//! The Verilog datapath in lock-step with ours, on a random stream of all the instructions. `rtl/lock-step` runs this.

use std::collections::BTreeSet;
use std::io::BufWriter;
use std::process::{Command, Stdio};

use vpiac_isa::instruction::UnitOp;
use vpiac_sim::machine::Machine;
use vpiac_sim::machine::Parameter::*;
use vpiac_sim::probe::{Control, Probe};
use vpiac_traces::{ControlWords, Tracer};

use crate::bench::{MACHINE, run_on};
use crate::case::Case;
use crate::operands::cases;

/// The fields of the control word, and their named values, that no cycle has had yet.
struct Unused(BTreeSet<String>);

impl Unused {
    fn all() -> Self {
        let mut names = BTreeSet::new();
        Control::IDLE.fields(|field| {
            names.insert(field.name.into());
            names.extend(field.choices.iter().map(|choice| format!("{} {choice}", field.name)));
        });
        Self(names)
    }
}

impl Probe for Unused {
    fn control(&mut self, control: Control) {
        control.fields(|field| {
            if field.value != 0 {
                let choice = field.choices.get(field.value as usize - 1);
                self.0.retain(|name| match name.strip_prefix(field.name) {
                    Some(rest) => !rest.is_empty() && rest.strip_prefix(' ') != choice.copied(),
                    None => true,
                });
            }
        });
    }
}

/// Programs of a few instructions each, which meet what the others have left in the datapath. Together they have each
/// of the unit's instructions `rounds` times. `VPIAC_SEED` picks another stream.
fn stream(machine: &Machine, rounds: u64) -> Vec<String> {
    let seed = format!("lock-step {} {}", machine.name, std::env::var("VPIAC_SEED").unwrap_or_default());
    let free = [0, 1, 2, 3, 9].map(|k| format!("free f{k}\n ifree v{k}\n")).concat() + "prec 32\n";
    let mut parts = Vec::new();
    for row in UnitOp::ROWS {
        for mut draw in cases(&format!("{seed} {}", row.mnemonic), rounds) {
            // At 32 words a function takes as many cycles as all the rest.
            while row.is_function() && draw.precision.length().get() > 4 {
                draw.precision = crate::operands::words(draw.rng.usize(1..=4));
            }
            parts.push((draw.rng.u64(..), Case::new(row, draw).source(parts.len()) + &free));
        }
    }
    parts.sort();
    parts.chunks(4).map(|chunk| chunk.iter().map(|(_, source)| source.as_str()).collect()).collect()
}

/// Gives what the stream left unused.
fn lock_step(machine: &Machine, rounds: u64) -> Vec<String> {
    let parameters = machine.parameters;
    let built = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../rtl/build"))
        .arg("lock_step")
        .arg(format!("MULTIPLIER_BITS={}", parameters.multiplier_bits))
        .arg(format!("FLAGGED_SEGMENTS={}", parameters.flagged_segments()))
        .arg(format!("SEED_BITS={}", parameters.seed_bits))
        .stderr(Stdio::inherit())
        .output()
        .unwrap();
    assert!(built.status.success());
    let testbench = String::from_utf8(built.stdout).unwrap();

    let (mut unused, mut cycles) = (Unused::all(), 0);
    for source in stream(machine, rounds) {
        let mut child =
            Command::new(testbench.trim()).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut tracer =
            Tracer::new(ControlWords::new(parameters), BufWriter::new(child.stdin.take().unwrap()));
        let ran = run_on(machine, &source, &"0.1 ".repeat(9), &mut (&mut tracer, &mut unused));
        // The testbench stops reading at a mismatch, and its verdict is the better message.
        drop(tracer.finish());
        let verdict = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
        assert_eq!(verdict, format!("{} cycles agree\n", ran.outcome.cycles), "{source}");
        cycles += ran.outcome.cycles.0;
    }
    println!("random instructions on {}: {cycles} cycles agree", machine.name);
    unused.0.into_iter().collect()
}

#[test]
#[ignore = "needs Verilator"]
fn on_the_papers_machine() {
    assert_eq!(lock_step(&MACHINE, 24), ["pass", "segment_write ones", "segment_write zeros"]);
}

#[test]
#[ignore = "needs Verilator"]
fn with_a_narrow_multiplier_and_no_flags() {
    let changes =
        [(MultiplierBits, 32), (MultiplierStages, 3), (AccumulatorFlags, 0), (SeedBits, 11), (Bus, 2)];
    let unused = lock_step(&MACHINE.with(changes).unwrap(), 6);
    assert!(!unused.iter().any(|name| name == "pass" || name.starts_with("segment_write")), "{unused:?}");
}
