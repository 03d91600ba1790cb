//! Object files keep a program exactly, and refuse to give a wrong one.

use proptest::prelude::*;
use vpiac_isa::instruction::{HostOp, Instruction, Target, TextId, UnitOp, XReg};
use vpiac_isa::object::{self, ObjectError};
use vpiac_isa::program::{Datum, Label, Place, Program, ProgramError, Source};
use vpiac_isa::{assemble, assemble_alone};

use crate::programs::programs;
use crate::support::seeded;

/// Written when version 1 was defined. It is never written again: it stands for the files that users keep.
const VERSION_1: &[u8] = include_bytes!("../fixtures/version-1.vbin");
const VERSION_1_SOURCE: &str = include_str!("../fixtures/version-1.vasm");

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_valid_program_reads_back(program in programs()) {
        prop_assert_eq!(object::read(&object::write(&program))?, program);
    }
}

#[test]
fn a_file_of_version_1_still_means_what_its_source_says() {
    let text = include_str!("../fixtures/version-1-print.vasm");
    let include = |_: &str, path: &str| Ok(Source { name: path.into(), text: text.into() });
    assert_eq!(object::read(VERSION_1), Ok(assemble("version-1.vasm", VERSION_1_SOURCE, include).unwrap()));
}

fn small_file() -> Vec<u8> {
    object::write(&assemble_alone("t", "a: li f0, 0.1\nili v0, 2?\ntrap \"no\"\n.int 5").unwrap())
}

#[test]
fn every_cut_and_every_flipped_bit_is_noticed() {
    let file = small_file();
    for at in 0..file.len() {
        assert!(object::read(&file[..at]).is_err(), "cut at {at}");
        for bit in 0..8 {
            let mut damaged = file.clone();
            damaged[at] ^= 1 << bit;
            assert!(object::read(&damaged).is_err(), "bit {bit} of byte {at}");
        }
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let message = |change: fn(&mut Vec<u8>)| {
        let mut file = small_file();
        change(&mut file);
        object::read(&file).unwrap_err().to_string()
    };
    assert!(message(|file| file.clear()).starts_with("not a vpiac object file"));
    assert!(message(|file| file[8] = 2).contains("version 2, and this release reads version 1"));
    assert!(
        message(|file| file.truncate(10))
            .starts_with("at byte 8, in the object file's header: bytes are missing")
    );
    assert!(
        message(|file| file[21] += 1)
            .starts_with("at byte 12, in the object file's code section: the checksum")
    );
    assert!(message(|file| file.push(0)).ends_with("stray bytes follow its end"));
}

#[test]
fn a_broken_program_is_refused_despite_its_checksums() {
    let read = |change: fn(&mut Program)| {
        let mut program = assemble_alone("t", "nop").unwrap();
        change(&mut program);
        object::read(&object::write(&program)).unwrap_err()
    };
    let operand = |what, index| ObjectError::Program(ProgramError::Operand { pc: 0, what, index });
    assert_eq!(read(|p| p.code[0] = HostOp::Jump { to: Target(2) }.into()), operand("instruction", 2));
    assert_eq!(read(|p| p.code[0] = HostOp::Trap { message: TextId(0) }.into()), operand("string", 0));
    assert_eq!(read(|p| p.data = vec![Datum::Zeros(1 << 63); 2]), ProgramError::DataSize.into());
    assert_eq!(read(|p| p.places[0].line = 2), ProgramError::Place(0).into());
    assert_eq!(read(|p| p.places.push(Place { source: 0, line: 1 })), ProgramError::PlaceCount.into());
    let label = read(|p| p.labels.push(Label { name: "far".into(), target: Target(2) }));
    assert_eq!(label, ProgramError::Label(0).into());
    let labels =
        read(|p| p.labels = [1, 0].map(|pc| Label { name: format!("l{pc}"), target: Target(pc) }).into());
    assert_eq!(labels, ProgramError::LabelOrder.into());

    let reserved = read(|p| p.code[0] = HostOp::Print { a: XReg::reserved(0) }.into());
    assert!(reserved.to_string().ends_with("this is not an integer register"));
    let suffix = read(|p| p.code[0] = Instruction::Unit { op: UnitOp::ClearFlags {}, double: true });
    assert!(suffix.to_string().ends_with("this is not an instruction that takes `.d`"));
}
