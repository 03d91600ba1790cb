//! Derives a program for the IEEE processor from one for the coprocessor.
//!
//! | Phase | Gives |
//! | --- | --- |
//! | [`lower`] | for each instruction a [`template`]: code on registers of its own, with any routine that it calls |
//! | [`flow`] | basic blocks, and how often each is likely to run |
//! | [`modes`] | the places where the rounding mode must be switched |
//! | [`allocate`] | real registers for each template, and the loads and stores that fill them |
//! | [`layout`] | the code in its final order, with its branches resolved |
//! | [`data`] | main memory's contents, with every address as it was |

mod allocate;
mod data;
mod flow;
mod layout;
mod lower;
mod modes;
mod template;

use flow::Flow;
use layout::Layout;
use lower::Lowered;
pub(super) use template::{retarget, rewrite};
use vpiac_isa::instruction::{Instruction, Operand, XReg};
use vpiac_isa::program::{Label, Program};

use super::Method;
use super::convention::{Duty, Whereabouts};
use super::software::{self, Linked};
use crate::LoadError;
use crate::host::Links;

/// A program for the [`IeeeProcessor`](super::IeeeProcessor), and how it answers to the original.
#[derive(Clone, Debug)]
pub struct Translation {
    method: Method,
    program: Program,
    links: Links,
    duties: Vec<Option<Box<Duty>>>,
    whereabouts: Vec<Whereabouts>,
    library_data: &'static [u64],
    /// The original code, if the host carries it out in [`software`].
    emulated: Option<Vec<Instruction>>,
}

impl Translation {
    /// Translates a program. It does the same arithmetic in the same order: on doubles, unless the method is
    /// [`Method::SoftwareIntervals`].
    ///
    /// # Errors
    /// If the program is not [valid](Program::validate), names a [reserved](XReg::reserved) register, or would become
    /// millions of instructions.
    pub fn new(original: &Program, method: Method) -> Result<Self, LoadError> {
        original.validate().map_err(|error| LoadError::Program(error.to_string()))?;
        if let Some(pc) = original.code.iter().position(names_reserved_register) {
            return Err(LoadError::Program(format!("instruction {pc} names a reserved register")));
        }
        if method == Method::SoftwareIntervals {
            let Linked { program, links, data: library_data } = software::link(original)?;
            let (duties, whereabouts, emulated) = (Vec::new(), Vec::new(), Some(original.code.clone()));
            return Ok(Self { method, program, links, duties, whereabouts, library_data, emulated });
        }
        let Lowered { templates, numbers, program_mode, library_data } = lower::program(original, method)?;
        let flow = Flow::new(&original.code);
        let switches = modes::switches(&templates, &flow, program_mode);
        let allocation = allocate::registers(&templates, &flow);
        let layout = Layout::new(&templates, &flow, &switches, &allocation)?;
        drop((templates, allocation));

        let moved = |label: &Label| Label { name: label.name.clone(), target: layout.resolve(label.target) };
        let program = Program {
            labels: original.labels.iter().map(moved).collect(),
            places: layout
                .links
                .origins
                .iter()
                .filter_map(|&pc| original.places.get(pc as usize).copied())
                .collect(),
            code: layout.code,
            data: data::translate(&original.data, method),
            numbers,
            intervals: Vec::new(),
            texts: original.texts.clone(),
            sources: original.sources.clone(),
        };
        Ok(Self {
            method,
            program,
            links: layout.links,
            duties: layout.duties,
            whereabouts: layout.whereabouts,
            library_data,
            emulated: None,
        })
    }

    /// The derived program. Its places are the original's source lines.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// What became of the intervals.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Where the routines that its instructions share start in the derived code, if it has any. They run to its
    /// end, and their places are lines of their own sources.
    pub fn routines(&self) -> Option<u32> {
        self.links.routines
    }

    /// For each derived instruction before the [routines](Self::routines), the original one that it comes from.
    pub fn origins(&self) -> &[u32] {
        &self.links.origins
    }

    pub(super) fn emulated(&self) -> Option<&[Instruction]> {
        self.emulated.as_deref()
    }

    pub(super) fn links(&self) -> &Links {
        &self.links
    }

    pub(super) fn library_data(&self) -> &[u64] {
        self.library_data
    }

    pub(super) fn duty(&self, pc: u32) -> Option<&Duty> {
        self.duties[pc as usize].as_deref()
    }

    /// `pc` may be one past the last instruction.
    pub(super) fn whereabouts(&self, pc: u32) -> &Whereabouts {
        &self.whereabouts[pc as usize]
    }
}

fn names_reserved_register(instruction: &Instruction) -> bool {
    instruction.operands().into_iter().flat_map(Operand::integer_registers).any(|x| x.index() >= XReg::COUNT)
}
