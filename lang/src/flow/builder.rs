//! Makes a routine, a step at a time.

use super::layout::lay_out;
use super::{
    Action, Address, Area, Assignment, Block, BlockId, Class, Context, Operand, Origin, Routine, Scalar,
    Source, Step, Value, push,
};
use crate::span::Line;
use vpiac_analysis::graph::Relation;

pub struct Builder {
    routine: Routine,
    /// The blocks in the order that they were begun. The last is being filled.
    order: Vec<BlockId>,
    /// The line that new steps belong to.
    pub line: Line,
    /// Words of the frame that are in use. Setting it back frees the later ones.
    pub frame_top: i64,
    /// That of new steps.
    pub context: Context,
    /// What comes before the next step.
    skipped: Vec<Assignment>,
    /// How many more steps it takes; or the line of the first that it had no room for.
    room: Result<usize, Line>,
}

impl Builder {
    pub fn new(label: String, line: Line, room: usize) -> Self {
        let routine = Routine { label, blocks: vec![Block::new()], ..Routine::default() };
        Self {
            routine,
            order: vec![BlockId(0)],
            line,
            frame_top: 0,
            context: Context::default(),
            skipped: Vec::new(),
            room: Ok(room),
        }
    }

    /// The line at which the routine became too large. Later steps are dropped.
    pub fn overflow(&self) -> Option<Line> {
        self.room.err()
    }

    /// # Errors
    /// The [`overflow`](Self::overflow).
    pub fn finish(mut self) -> Result<Routine, Line> {
        self.step(Action::Stop, &[], []);
        self.room?;
        lay_out(&mut self.routine, &self.order);
        Ok(self.routine)
    }

    pub fn value(&mut self, class: Class) -> Value {
        self.routine.classes.push(class);
        Value(self.routine.classes.len() - 1)
    }

    pub fn name(&mut self, value: Value, name: &str) {
        self.routine.names.insert(value, name.into());
    }

    pub fn class(&self, value: Value) -> Class {
        self.routine.classes[value.0]
    }

    pub fn reserve(&mut self, words: i64) -> Address {
        let address = Address::new(Area::Frame, self.frame_top);
        self.frame_top += words;
        self.routine.frame_words = self.routine.frame_words.max(self.frame_top);
        address
    }

    pub fn reserve_outgoing(&mut self, words: i64) {
        self.routine.outgoing_words = self.routine.outgoing_words.max(words);
    }

    pub fn step(&mut self, action: Action, results: &[Value], operands: impl Into<Vec<Operand>>) {
        // Most jumps go when the blocks are laid out.
        let counts = !matches!(action, Action::Jump(_));
        self.room = self.room.and_then(|room| room.checked_sub(counts.into()).ok_or(self.line));
        if self.room.is_err() {
            return;
        }
        let operands = operands.into();
        let copied = match (&action, &operands[..]) {
            (Action::Copy, &[Operand::Scalar(scalar)]) => Source::Scalar(scalar),
            _ => Source::Unknown,
        };
        let mut origin = Origin::new(self.context, std::mem::take(&mut self.skipped));
        origin.copied = copied;
        let step = Step { action, results: results.to_vec(), operands, line: self.line, origin };
        push(&mut self.routine.blocks[self.order[self.order.len() - 1].0], step);
    }

    /// Notes that from the next step on, until it is written, a value is at this address of the frame alone.
    pub fn lend(&mut self, value: Value, address: Address) {
        self.skipped.push(Assignment {
            to: value,
            from: Source::Frame(address.offset),
            mark: self.context.mark,
        });
    }

    /// An instruction without a result.
    pub fn emit(&mut self, mnemonic: impl Into<String>, operands: impl Into<Vec<Operand>>) {
        self.step(Action::Instruction(mnemonic.into()), &[], operands);
    }

    /// An instruction whose result is a new value.
    pub fn compute(
        &mut self,
        class: Class,
        mnemonic: impl Into<String>,
        operands: impl Into<Vec<Operand>>,
    ) -> Value {
        let result = self.value(class);
        self.step(Action::Instruction(mnemonic.into()), &[result], operands);
        result
    }

    pub fn set(&mut self, to: Value, from: impl Into<Scalar>) {
        self.step(Action::Copy, &[to], [from.into().into()]);
    }

    pub fn copy(&mut self, class: Class, from: impl Into<Scalar>) -> Value {
        let to = self.value(class);
        self.set(to, from);
        to
    }

    /// A scalar's values, with a constant put in a new one.
    pub fn parts(&mut self, scalar: Scalar) -> Vec<Value> {
        match scalar {
            Scalar::Constant(_) => vec![self.copy(Class::INTEGER, scalar)],
            Scalar::Value(value) => vec![value],
            Scalar::Pair(re, im) => vec![re, im],
        }
    }

    /// A relation between integers as a branch takes it; or its truth, if that is known.
    fn relate(&mut self, a: Scalar, relation: Relation, b: Scalar) -> Result<(Relation, Vec<Operand>), bool> {
        match (a, b) {
            (Scalar::Constant(a), Scalar::Constant(b)) => Err(relation.holds(a, b)),
            _ if a == b => Err(relation.holds(0, 0)),
            (Scalar::Constant(_), _) => Ok((relation.mirrored(), vec![b.into(), a.into()])),
            _ => Ok((relation, vec![a.into(), b.into()])),
        }
    }

    /// Each `{}` of the message stands for one of at most two integers that are `shown`.
    pub fn trap_if(
        &mut self,
        a: impl Into<Scalar>,
        relation: Relation,
        b: impl Into<Scalar>,
        message: &str,
        shown: &[Scalar],
    ) {
        let (relation, mut operands) = match self.relate(a.into(), relation, b.into()) {
            Ok(test) => test,
            Err(true) => (Relation::Equal, vec![Operand::spelt("zero"), 0.into()]),
            Err(false) => return,
        };
        operands.extend(shown.iter().map(|&value| Operand::from(value)));
        self.step(Action::Check(relation, message.into()), &[], operands);
    }

    pub fn block(&mut self) -> BlockId {
        self.routine.blocks.push(Block::new());
        BlockId(self.routine.blocks.len() - 1)
    }

    /// Ends the current block with a step that passes control on. What follows is out of reach until [`begin`](Self::begin).
    pub fn end(&mut self, action: Action, operands: impl Into<Vec<Operand>>) {
        self.step(action, &[], operands);
        let unreachable = self.block();
        self.order.push(unreachable);
    }

    pub fn jump(&mut self, to: BlockId) {
        self.end(Action::Jump(to), []);
    }

    /// Goes on in a block, into which control falls.
    pub fn begin(&mut self, block: BlockId) {
        self.step(Action::Jump(block), &[], []);
        self.order.push(block);
    }

    pub fn branch(
        &mut self,
        a: impl Into<Scalar>,
        relation: Relation,
        b: impl Into<Scalar>,
        to: [BlockId; 2],
    ) {
        match self.relate(a.into(), relation, b.into()) {
            Ok((relation, operands)) => self.end(Action::Branch(relation, to), operands),
            Err(holds) => self.jump(to[usize::from(!holds)]),
        }
    }

    /// Goes to a block if the relation holds, and otherwise on.
    pub fn leave_if(&mut self, a: impl Into<Scalar>, relation: Relation, b: impl Into<Scalar>, to: BlockId) {
        let next = self.block();
        self.branch(a, relation, b, [to, next]);
        self.begin(next);
    }
}
