//! Builds one template after another: its registers, its branches and its rounding modes.

use std::collections::HashMap;

use vpiac_isa::format::{Element, Length, Number, Precision, Rounding};
use vpiac_isa::instruction::{Address, FReg, HostOp, Instruction, IntervalId, NumberId, Slot, Target, XReg};
use vpiac_isa::literal::{IntervalLiteral, NumberLiteral};
use vpiac_isa::program::Program;

use super::routine::Frame;
use crate::baseline::Method;
use crate::baseline::binary64::Binary64;
use crate::baseline::convention::{Duty, MAILBOX, TEMPORARIES, Value};
use crate::baseline::translate::template::{Item, Mode, Name, Template};

/// A condition, which an integer register holds or will hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Test {
    pub register: XReg,
    /// Whether the condition is that the register is 0.
    inverted: bool,
}

impl From<XReg> for Test {
    fn from(register: XReg) -> Self {
        Self { register, inverted: false }
    }
}

impl std::ops::Not for Test {
    type Output = Self;

    fn not(self) -> Self {
        Self { inverted: !self.inverted, ..self }
    }
}

/// How many temporaries of each kind are in use.
#[derive(Clone, Copy, Default)]
struct Depth {
    numbers: usize,
    integers: usize,
}

pub(super) struct Coder<'a> {
    pub original: &'a Program,
    pub method: Method,
    pub program_mode: Mode,
    pub numbers: Vec<NumberLiteral>,
    /// Set while a routine of the library is being copied.
    pub frame: Option<Frame>,
    pub uses_library: bool,
    constants: HashMap<Binary64, NumberId>,
    midpoints: HashMap<IntervalId, NumberId>,
    last_mark: u32,
    template: Template,
    /// The names that [`temporary`](Self::temporary) shares out.
    temporaries: Vec<FReg>,
    depth: Depth,
}

impl<'a> Coder<'a> {
    pub fn new(original: &'a Program, method: Method, program_mode: Mode) -> Self {
        Self {
            original,
            method,
            program_mode,
            numbers: original.numbers.clone(),
            frame: None,
            uses_library: false,
            midpoints: HashMap::new(),
            constants: HashMap::new(),
            last_mark: original.code.len() as u32,
            template: Template::default(),
            temporaries: Vec::new(),
            depth: Depth::default(),
        }
    }

    /// Gives the template, and starts the next.
    pub fn finish(&mut self) -> Template {
        self.depth = Depth::default();
        self.temporaries.clear();
        let mut template = std::mem::take(&mut self.template);
        template.usual.shrink_to_fit();
        template.aside.shrink_to_fit();
        template
    }

    pub fn emit(&mut self, instruction: impl Into<Instruction>) {
        self.emit_with(instruction, None);
    }

    /// A duty's integer registers must be ones that this instruction, or one before it here, has waited for.
    pub fn emit_with(&mut self, instruction: impl Into<Instruction>, duty: Option<Duty>) {
        self.template.usual.push(Item::Instruction(instruction.into(), duty.map(Box::new)));
    }

    fn literal(&mut self, x: NumberLiteral) -> NumberId {
        self.numbers.push(x);
        NumberId(self.numbers.len() as u32 - 1)
    }

    /// A literal that rounds to a double as the midpoint of one of the original's intervals does.
    pub fn midpoint_literal(&mut self, interval: IntervalId) -> NumberId {
        let id = self.midpoints.get(&interval).copied().unwrap_or_else(|| {
            self.literal(abridged(self.original.intervals[interval.0 as usize].midpoint()))
        });
        *self.midpoints.entry(interval).or_insert(id)
    }

    pub fn constant(&mut self, x: Binary64) -> NumberId {
        let id = self.constants.get(&x).copied().unwrap_or_else(|| self.literal((&Number::from(x)).into()));
        *self.constants.entry(x).or_insert(id)
    }

    /// The register that holds a value at the start. It is the [`result`](Self::result)'s too, if that is the
    /// same value.
    pub fn source(&mut self, value: Value) -> FReg {
        let register = self.name(Some(value));
        self.template.names[register.index()].read = true;
        register
    }

    pub fn result(&mut self, value: Value) -> FReg {
        let register = self.name(Some(value));
        self.template.names[register.index()].written = true;
        register
    }

    /// A register that is the caller's until the [scope](Self::scope) ends.
    pub fn temporary(&mut self) -> FReg {
        if self.depth.numbers == self.temporaries.len() {
            let name = self.fresh();
            self.temporaries.push(name);
        }
        self.depth.numbers += 1;
        self.temporaries[self.depth.numbers - 1]
    }

    /// As [`temporary`](Self::temporary).
    pub fn integer_temporary(&mut self) -> XReg {
        self.depth.integers += 1;
        let index = TEMPORARIES.clone().nth(self.depth.integers - 1);
        XReg::reserved(index.expect("no template needs more integers than are reserved"))
    }

    /// A register that is the caller's until the template ends.
    pub fn fresh(&mut self) -> FReg {
        self.name(None)
    }

    /// The name for a value, which is added if it is missing; or else a new one.
    fn name(&mut self, value: Option<Value>) -> FReg {
        let names = &mut self.template.names;
        let index =
            names.iter().position(|name| value.is_some() && name.value == value).unwrap_or(names.len());
        if index == names.len() {
            names.push(Name { value, read: false, written: false });
        }
        FReg::new(index).expect("no template has more names than there are registers")
    }

    /// Frees the temporaries that `code` takes.
    pub fn scope(&mut self, code: impl FnOnce(&mut Self)) {
        let depth = self.depth;
        code(self);
        self.depth = depth;
    }

    /// Declares the mode that the template starts in.
    pub fn require(&mut self, mode: Mode) {
        (self.template.needs, self.template.leaves) = (Some(mode), Some(mode));
    }

    /// Declares the mode that it ends in, on every path.
    pub fn leave(&mut self, mode: Mode) {
        self.template.leaves = Some(mode);
    }

    /// For code whose mode is the caller's business: what it declares is forgotten.
    pub fn in_any_mode(&mut self, code: impl FnOnce(&mut Self)) {
        let declared = (self.template.needs, self.template.leaves);
        self.scope(code);
        (self.template.needs, self.template.leaves) = declared;
    }

    pub fn switch(&mut self, mode: Rounding) {
        self.emit(HostOp::SetRounding { mode });
        self.leave(Mode::Fixed(mode));
    }

    pub fn new_mark(&mut self) -> Target {
        self.last_mark += 1;
        Target(self.last_mark)
    }

    pub fn place(&mut self, mark: Target) {
        self.template.usual.push(Item::Mark(mark));
    }

    pub fn branch(&mut self, test: Test, to: Target) {
        let a = test.register;
        self.emit(if test.inverted { HostOp::Beqz { a, to } } else { HostOp::Bnez { a, to } });
    }

    /// Code that is skipped unless `test` holds.
    pub fn when(&mut self, test: Test, code: impl FnOnce(&mut Self)) {
        let after = self.new_mark();
        self.branch(!test, after);
        self.scope(code);
        self.place(after);
    }

    /// One path if `test` holds, which takes no branch; and another if not, which is set aside.
    pub fn choose(&mut self, test: Test, usual: impl FnOnce(&mut Self), other: impl FnOnce(&mut Self)) {
        let (aside, after) = (self.new_mark(), self.new_mark());
        self.branch(!test, aside);
        self.scope(usual);
        self.place(after);
        self.set_aside(aside, after, other);
    }

    /// Code that lies out of the way. It starts at one mark, and goes on at another.
    pub fn set_aside(&mut self, start: Target, after: Target, code: impl FnOnce(&mut Self)) {
        let so_far = std::mem::replace(&mut self.template.usual, vec![Item::Mark(start)]);
        self.scope(code);
        self.emit(HostOp::Jump { to: after });
        let path = std::mem::replace(&mut self.template.usual, so_far);
        self.template.aside.extend(path);
    }
}

/// Bounds that are far apart have a midpoint of thousands of digits. This gives a short number in its place, which
/// lies between the same two numbers of one word.
fn abridged(x: NumberLiteral) -> NumberLiteral {
    const LONGEST: usize = 100;
    match IntervalLiteral::new(x.clone(), x.clone()) {
        Ok(point) if x.to_string().len() > LONGEST => {
            IntervalLiteral::from(&point.enclose(Precision::Words(Length::MIN)).0).midpoint()
        }
        _ => x,
    }
}

/// The double in the `nth` slot from `first`. An offset that wraps fails the [`Duty`] that covers the slots.
pub(super) fn double_in(first: Slot, nth: u64) -> Slot {
    let offset = first.address.offset.wrapping_add_unsigned(nth * first.element.words());
    Slot { address: Address { offset, ..first.address }, element: Element::Double }
}

/// The first of the doubles through which an interval is read or printed.
pub(super) const IN_MAILBOX: Slot =
    Slot { address: Address { base: MAILBOX, offset: 0 }, element: Element::Double };
