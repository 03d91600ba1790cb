//! An object file that was stored by the first release runs as it did then.

use std::collections::BTreeSet;

use vpiac_isa::instruction::Instruction;
use vpiac_isa::object;
use vpiac_sim::probe::{Probe, Statistics};
use vpiac_sim::{Coprocessor, End, Fault, Settings, Transcript};

use crate::bench::MACHINE;

const FILE: &[u8] = include_bytes!("../../../isa/tests/fixtures/version-1.vbin");
const INPUT: &str = include_str!("../../../isa/tests/fixtures/version-1.in");
const OUTPUT: &str = include_str!("../../../isa/tests/fixtures/version-1.out");

#[test]
fn every_opcode_of_version_1_gives_its_stored_result() {
    let (program, mut opcodes) = (object::read(FILE).unwrap(), BTreeSet::new());
    for (choice, expected) in [Ok(5), Err("plain"), Err("-200 and 5")].into_iter().enumerate() {
        let (mut console, mut statistics) =
            (Transcript::new(format!("{INPUT} {choice}")), Statistics::new(&program));
        let probe: &mut dyn Probe = &mut statistics;
        let outcome =
            Coprocessor::new(&MACHINE, &program, Settings::default(), &mut console, probe).unwrap().run();
        match outcome.end {
            End::Exit(status) => assert_eq!(Ok(status), expected),
            End::Trap { fault: Fault::Requested(message), .. } => assert_eq!(Err(message.as_str()), expected),
            other => panic!("{other:?}"),
        }
        assert_eq!(Vec::from_iter(console.output().lines()), Vec::from_iter(OUTPUT.lines()));
        let issued = program.code.iter().zip(statistics.issues_by_pc()).filter(|&(_, &count)| count > 0);
        opcodes.extend(issued.map(|(instruction, _)| instruction.row().opcode));
    }
    let all = Instruction::rows().map(|row| row.opcode).collect();
    assert_eq!(opcodes, all, "a new opcode needs a stored file of its own, beside this one");
}
