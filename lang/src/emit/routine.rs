//! One routine: its frame, its steps, and after them its traps.

use super::{HEAP_START, Listing, calls_heap, integer};
use crate::allocate::Allocated;
use crate::flow::{
    Action, Address, Area, BlockId, Callee, Data, Memory, OUT_OF_STACK, Operand, Origin, Scalar, Step, Value,
    heap,
};
use crate::span::{Line, Lines};
use vpiac_analysis::graph::Relation;
use vpiac_isa::diagnostic::Checked;

#[derive(Clone, Copy)]
pub enum Role {
    /// It never returns. If any routine uses the stack or the heap, it marks where those must stop.
    Main {
        has_stack: bool,
    },
    Function,
}

/// Words from `sp` to the parts of a routine's stack, in the order of [`Area`].
pub struct Frame {
    pub variables: i64,
    pub spills: i64,
    return_address: Option<i64>,
    pub words: i64,
}

impl Frame {
    pub fn new(Allocated { routine, spill_words, .. }: &Allocated, is_main: bool) -> Self {
        let spills = routine.outgoing_words + routine.frame_words;
        let calls = routine.steps().any(|step| matches!(step.action, Action::Call(_)) || calls_heap(step));
        let return_address = (calls && !is_main).then_some(spills + spill_words);
        let words = return_address.map_or(spills + spill_words, |offset| offset + 1);
        Self { variables: routine.outgoing_words, spills, return_address, words }
    }
}

struct Writer<'a> {
    listing: &'a mut Listing,
    allocated: &'a Allocated,
    data: &'a [Data],
    frame: Frame,
    /// The line and the operands of each.
    traps: Vec<(Line, Vec<String>)>,
    /// By trap: the checks that lead to it.
    checks: Vec<Vec<Origin>>,
}

pub fn write(
    listing: &mut Listing,
    allocated: &Allocated,
    role: Role,
    data: &[Data],
    lines: &Lines,
) -> Checked<()> {
    let (routine, frame) = (&allocated.routine, Frame::new(allocated, matches!(role, Role::Main { .. })));
    let mut writer = Writer { listing, allocated, data, frame, traps: Vec::new(), checks: Vec::new() };
    let mut is_target = vec![false; routine.blocks.len()];
    for from in 0..is_target.len() {
        routine.successors(BlockId(from)).iter().for_each(|to| is_target[to.0] |= to.0 != from + 1);
    }
    writer.listing.put(format!("{}:", routine.label));
    for (block, steps) in routine.blocks.iter().enumerate() {
        if is_target[block] {
            writer.listing.put(format!("{}:", writer.label(BlockId(block))));
        }
        let next = BlockId(block + 1);
        for step in steps.iter().filter(|step| ![Action::Jump(next), Action::Stop].contains(&step.action)) {
            writer.listing.quote(step.line, lines);
            writer.listing.cite(&step.origin);
            writer.step(step, role, next);
            writer.listing.drop_idle_site();
            writer.listing.check_size(lines)?;
        }
    }
    for (number, (line, operands)) in writer.traps.iter().enumerate() {
        writer.listing.quote(*line, lines);
        writer.listing.put(format!("{}.trap{number}:", routine.label));
        writer.checks[number].iter().for_each(|origin| writer.listing.cite(origin));
        writer.listing.instruction("trap", operands, "");
        writer.listing.check_size(lines)?;
    }
    Ok(())
}

impl Writer<'_> {
    fn label(&self, block: BlockId) -> String {
        format!("{}.b{}", self.allocated.routine.label, block.0)
    }

    fn put<const N: usize>(&mut self, mnemonic: &str, operands: [&str; N]) {
        self.listing.instruction(mnemonic, &operands.map(String::from), "");
    }

    /// `next` is the block that control would fall into.
    fn step(&mut self, step: &Step, role: Role, next: BlockId) {
        let mut operands: Vec<_> = step.operands.iter().map(|operand| self.operand(operand)).collect();
        let name = |value: &Value| self.allocated.routine.names.get(value).map(|name| &**name);
        match step.action {
            Action::Instruction(ref mnemonic) => {
                let is_store = matches!(mnemonic.as_str(), "st" | "ist");
                let subjects = step.results.iter().copied().chain(step.uses().take(is_store.into()));
                let remark = subjects.filter_map(|value| name(&value)).collect::<Vec<_>>().join(", ");
                if !step.results.is_empty() {
                    operands.insert(0, self.scalar(Scalar::of(&step.results)));
                }
                self.listing.instruction(mnemonic, &operands, &remark);
            }
            Action::Enter => {
                for (value, name) in step.results.iter().filter_map(|value| Some((*value, name(value)?))) {
                    self.listing.put(format!("{:48}# {} is {name}", "", self.scalar(value.into())));
                }
                self.enter(role, step);
            }
            Action::Call(Callee::Routine(ref label)) => self.put("call", [label]),
            Action::Call(Callee::Library(file, name)) => self.put("call", [&format!("{file}.{name}")]),
            Action::Return => self.leave(),
            Action::Check(relation, ref message) => self.check(relation, operands, message, step),
            Action::Jump(to) => self.put("jmp", [&self.label(to)]),
            Action::Branch(_, [yes, no]) if yes == next && no == next => {}
            Action::Branch(relation, [yes, no]) if yes == next => {
                self.branch(relation.negated(), &operands, &self.label(no))
            }
            Action::Branch(relation, [yes, no]) => {
                self.branch(relation, &operands, &self.label(yes));
                if no != next {
                    self.put("jmp", [&self.label(no)]);
                }
            }
            Action::Copy | Action::Precision | Action::Stop => {
                unreachable!("these have become instructions, or none")
            }
        }
    }

    fn enter(&mut self, role: Role, step: &Step) {
        if let Role::Main { has_stack: true } = role {
            self.listing.instruction("mov", &[heap::TOP.into(), HEAP_START.into()], "the top of the heap");
        }
        if self.frame.words > 0 {
            self.put("sub", ["sp", "sp", &self.frame.words.to_string()]);
            self.check(Relation::Less, vec!["sp".into(), heap::TOP.into()], OUT_OF_STACK, step);
        }
        if let Some(offset) = self.frame.return_address {
            self.put("st", ["ra", &format!("[{}]", sum(["sp".into()], offset))]);
        }
    }

    fn leave(&mut self) {
        if let Some(offset) = self.frame.return_address {
            self.put("ld", ["ra", &format!("[{}]", sum(["sp".into()], offset))]);
        }
        if self.frame.words > 0 {
            self.put("add", ["sp", "sp", &self.frame.words.to_string()]);
        }
        self.put("ret", []);
    }

    fn branch(&mut self, relation: Relation, operands: &[String], to: &str) {
        match (relation.is_order(), operands[1].as_str()) {
            (false, "0") => self.put(&format!("b{}z", relation.mnemonic()), [&operands[0], to]),
            (_, second) => self.put(&format!("b{}", relation.mnemonic()), [&operands[0], second, to]),
        }
    }

    /// A trap stands out of the way, so that a check which passes takes one cycle.
    fn check(&mut self, relation: Relation, mut operands: Vec<String>, message: &str, step: &Step) {
        let mut trap = operands.split_off(2);
        trap.extend((trap.len() == 1).then(|| "0".into()));
        trap.insert(0, format!("{message:?}"));
        let trap = (step.line, trap);
        if self.traps.last() != Some(&trap) {
            self.traps.push(trap);
            self.checks.push(Vec::new());
        }
        self.checks[self.traps.len() - 1].push(step.origin.clone());
        self.branch(
            relation,
            &operands,
            &format!("{}.trap{}", self.allocated.routine.label, self.traps.len() - 1),
        );
    }

    fn scalar(&self, scalar: Scalar) -> String {
        let register = |value: Value| self.allocated.registers[value.0];
        match scalar {
            Scalar::Constant(n) => integer(n),
            Scalar::Value(value) => register(value).to_string(),
            Scalar::Pair(re, im) => format!("({}, {})", register(re), register(im)),
        }
    }

    fn operand(&self, operand: &Operand) -> String {
        match *operand {
            Operand::Scalar(scalar) => self.scalar(scalar),
            Operand::Spelt(ref text) => text.clone(),
            Operand::Offset(area, offset) => self.address(area, None, offset),
            Operand::Memory(ref memory) => {
                let Memory { address: Address { area, index, offset }, double, stride } = **memory;
                let register = index
                    .map(|it| self.scalar(it.into()))
                    .or_else(|| area.is_on_stack().then(|| "sp".into()));
                let stride = if stride == Scalar::Constant(1) {
                    String::new()
                } else {
                    format!(", {}", self.scalar(stride))
                };
                format!(
                    "{}[{}{stride}]",
                    if double { "double " } else { "" },
                    self.address(area, register, offset)
                )
            }
        }
    }

    fn address(&self, area: Area, register: Option<String>, offset: i64) -> String {
        let (label, start) = match area {
            Area::Data(index) => (Some(self.data[index].label.clone()), 0),
            Area::Absolute | Area::Outgoing => (None, 0),
            Area::Frame => (None, self.frame.variables),
            Area::Spills => (None, self.frame.spills),
            Area::Incoming => (None, self.frame.words),
        };
        // An offset beyond any memory is behind a check that fails. It must not overflow in the assembler.
        sum(label.into_iter().chain(register), offset.clamp(-(1 << 61), 1 << 61) + start)
    }
}

fn sum(terms: impl IntoIterator<Item = String>, constant: i64) -> String {
    match (terms.into_iter().collect::<Vec<_>>().join(" + "), constant) {
        (terms, _) if terms.is_empty() => constant.to_string(),
        (terms, 0) => terms,
        (terms, ..0) => format!("{terms} - {}", -constant),
        (terms, _) => format!("{terms} + {constant}"),
    }
}
