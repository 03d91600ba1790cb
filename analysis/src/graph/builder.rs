//! Makes a procedure, a statement at a time.

use super::{
    Block, BlockId, Cause, Condition, End, Operand, Operation, Procedure, ProcedureId, Site, Statement, Type,
    Value, VariableId,
};

/// It starts in block 0.
#[derive(Debug)]
pub struct Builder {
    /// What there is so far.
    pub procedure: Procedure,
    /// That of new statements.
    pub site: Site,
    current: BlockId,
    /// The statements that are not counted by their values.
    parts: usize,
}

impl Builder {
    /// A procedure with parameters of these types, and their values.
    pub fn new(parameters: &[Type]) -> (Self, Vec<Value>) {
        let procedure = Procedure {
            parameters: parameters.len(),
            blocks: vec![Block::default()],
            ..Procedure::default()
        };
        let mut builder = Self { procedure, site: Site(0), current: 0, parts: 0 };
        let values = parameters.iter().map(|&ty| builder.value(ty)).collect();
        (builder, values)
    }

    /// Its blocks, its values and its other statements, which is about what the analysis takes memory for.
    pub fn size(&self) -> usize {
        self.procedure.blocks.len() + self.procedure.types.len() + self.parts
    }

    /// Takes the procedure, with no room to spare in it.
    pub fn finish(&mut self) -> Procedure {
        let mut procedure = std::mem::replace(self, Self::new(&[]).0).procedure;
        procedure.blocks.iter_mut().for_each(|block| block.statements.shrink_to_fit());
        procedure.blocks.shrink_to_fit();
        procedure
    }

    fn value(&mut self, ty: Type) -> Value {
        self.procedure.types.push(ty);
        Value::new(self.procedure.types.len() - 1)
    }

    /// Adds a statement that gives no value.
    pub fn push(&mut self, statement: Statement) {
        self.parts += match &statement {
            Statement::Compute { .. } | Statement::Load { .. } => 0,
            _ => 1,
        };
        self.procedure.blocks[self.current].statements.push(statement);
    }

    /// A new value.
    pub fn compute(&mut self, ty: Type, operation: Operation) -> Operand {
        let to = self.value(ty);
        self.push(Statement::Compute { to, operation, site: self.site });
        to.into()
    }

    /// Any value of a type.
    pub fn unknown(&mut self, ty: Type) -> Operand {
        self.compute(ty, Operation::Unknown(ty.values()))
    }

    /// What a variable of this type holds.
    pub fn load(&mut self, ty: Type, from: VariableId) -> Operand {
        let to = self.value(ty);
        self.push(Statement::Load { to, from, site: self.site });
        to.into()
    }

    /// The value must be one of the variable's type.
    pub fn store(&mut self, to: VariableId, from: Operand, cause: Cause) {
        self.push(Statement::Store { to, from, cause, site: self.site });
    }

    /// The results of a call, which have these types.
    pub fn call(&mut self, procedure: ProcedureId, arguments: Vec<Operand>, types: &[Type]) -> Vec<Operand> {
        let results: Vec<_> = types.iter().map(|&ty| self.value(ty)).collect();
        self.push(Statement::Call { procedure, arguments, results: results.clone() });
        results.into_iter().map(Operand::from).collect()
    }

    /// A new block, to [begin](Self::begin) later.
    pub fn block(&mut self) -> BlockId {
        self.procedure.blocks.push(Block::default());
        self.procedure.blocks.len() - 1
    }

    /// Ends the current block. What follows is out of reach until [`begin`](Self::begin).
    pub fn end(&mut self, end: End) {
        self.procedure.blocks[self.current].end = end;
        self.current = self.block();
    }

    /// Ends the current block with a branch, or with a jump if the condition is one of constants.
    pub fn branch(&mut self, condition: Option<Condition>, to: [BlockId; 2]) {
        self.end(match condition {
            Some(Condition(Operand::Constant(a), relation, Operand::Constant(b))) => {
                End::Jump(to[usize::from(!relation.holds(a, b))])
            }
            _ => End::Branch(condition, to),
        });
    }

    /// Goes on in a block, into which control falls.
    pub fn begin(&mut self, block: BlockId) {
        self.procedure.blocks[self.current].end = End::Jump(block);
        self.current = block;
    }
}
