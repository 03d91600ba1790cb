//! Random integer programs. Some have more live variables and arguments than the machine has registers.

use fastrand::Rng;

use super::program::{Expr, Function, Kind, LENGTH, Place, Program, Statement, Type, Variable};
use crate::support::pick;

const ARITHMETIC: [&str; 10] = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"];
const LOGIC: [&str; 8] = ["<", "<=", ">", ">=", "==", "!=", "&&", "||"];

struct Generator<'a> {
    rng: &'a mut Rng,
    names: usize,
    /// The variables in scope, and the loops' counters, which are only read.
    scope: Vec<Variable>,
    counters: Vec<Variable>,
    signatures: Vec<Vec<Variable>>,
    in_function: bool,
}

pub fn program(rng: &mut Rng) -> Program {
    let mut generator = Generator {
        rng,
        names: 0,
        scope: Vec::new(),
        counters: Vec::new(),
        signatures: Vec::new(),
        in_function: true,
    };
    // Every parameter then has some argument that suits it.
    let kinds = [Type::Bool, Type::Int, Type::Unsigned, Type::Long].map(|ty| [(ty, false), (ty, true)]);
    let globals = kinds.into_iter().flatten().map(|(ty, is_array)| generator.declare(ty, is_array)).collect();
    for _ in 0..generator.rng.usize(1..4) {
        let count = pick(generator.rng, &[0, 1, 2, 3, 5, 16]);
        let signature = (0..count).map(|_| generator.parameter()).collect();
        generator.signatures.push(signature);
    }
    let functions = generator.signatures.clone().into_iter().map(|parameters| Function {
        result: generator.ty(),
        body: generator.body(&parameters),
        parameters,
    });
    let functions = functions.collect();
    generator.in_function = false;
    Program { globals, functions, main: generator.body(&[]), struck: Vec::new() }
}

impl From<Kind> for Statement {
    fn from(kind: Kind) -> Self {
        Self { kind, line: 0.into(), last_line: 0.into() }
    }
}

impl Generator<'_> {
    fn ty(&mut self) -> Type {
        pick(
            self.rng,
            &[Type::Bool, Type::Int, Type::Int, Type::Unsigned, Type::Unsigned, Type::Long, Type::Long],
        )
    }

    fn variable(&mut self, ty: Type, is_array: bool) -> Variable {
        self.names += 1;
        Variable { name: format!("v{}", self.names), ty, is_array, is_reference: false }
    }

    fn parameter(&mut self) -> Variable {
        let (ty, how) = (self.ty(), self.rng.u8(..6));
        Variable { is_reference: how < 2, ..self.variable(ty, how == 2) }
    }

    fn declare(&mut self, ty: Type, is_array: bool) -> Statement {
        let count = if is_array { self.rng.usize(1..=LENGTH) } else { 1 };
        let values = (0..count).map(|_| Expr::Cast(ty, Box::new(self.expr(1)))).collect();
        let variable = self.variable(ty, is_array);
        self.scope.push(variable.clone());
        Kind::Declare(variable, values).into()
    }

    fn literal(&mut self) -> Expr {
        let ty = self.ty();
        let greatest = [1, i32::MAX.into(), u32::MAX.into(), i64::MAX.into()][ty as usize];
        let value = match self.rng.u8(..8) {
            0 => greatest - self.rng.i128(0..2),
            1 => self.rng.i128(0..=greatest),
            2 => 1 << self.rng.u8(..63),
            3 if ty == Type::Long => self.rng.i128(1..9) << 32,
            _ => self.rng.i128(0..12),
        };
        Expr::Literal(value.min(greatest), ty)
    }

    /// Mostly below `bound`, which is a power of two.
    fn small(&mut self, bound: usize) -> Expr {
        match self.rng.u8(..20) {
            0 => self.expr(0),
            1..8 => Expr::Literal(self.rng.usize(..bound) as i128, Type::Int),
            _ => Expr::Binary("&", Box::new([self.expr(0), Expr::Literal(bound as i128 - 1, Type::Int)])),
        }
    }

    fn choose(&mut self, suits: impl Fn(&Variable) -> bool) -> Variable {
        pick(self.rng, &self.scope.iter().filter(|it| suits(it)).collect::<Vec<_>>()).clone()
    }

    fn place(&mut self, suits: impl Fn(&Variable) -> bool) -> Place {
        let variable = self.choose(suits);
        let index = variable.is_array.then(|| Box::new(self.small(LENGTH)));
        Place(variable, index)
    }

    fn operand(&mut self, operator: &str, depth: u32) -> Expr {
        if matches!(operator, "<<" | ">>") { self.small(32) } else { self.expr(depth) }
    }

    fn expr(&mut self, depth: u32) -> Expr {
        match self.rng.u8(..if depth == 0 { 5 } else { 16 }) {
            0 if !self.counters.is_empty() => Expr::Load(Place(pick(self.rng, &self.counters), None)),
            1..4 if !self.scope.is_empty() => Expr::Load(self.place(|_| true)),
            0..5 => self.literal(),
            5 => Expr::Cast(self.ty(), Box::new(self.expr(depth - 1))),
            6 | 7 => Expr::Unary(pick(self.rng, &["-", "-", "+", "~", "!"]), Box::new(self.expr(depth - 1))),
            8 => Expr::Conditional(Box::new([(); 3].map(|()| self.expr(depth - 1)))),
            choice => {
                let operator = pick(self.rng, if choice < 11 { &LOGIC } else { &ARITHMETIC });
                Expr::Binary(operator, Box::new([self.expr(depth - 1), self.operand(operator, depth - 1)]))
            }
        }
    }

    /// Declarations, statements, and then the value of everything in scope.
    fn body(&mut self, parameters: &[Variable]) -> Vec<Statement> {
        let outer = self.scope.len();
        self.scope.extend_from_slice(parameters);
        let mut body = Vec::new();
        for _ in 0..pick(self.rng, &[0, 3, 8, 35]) {
            let ty = self.ty();
            body.push(self.declare(ty, false));
        }
        body.extend(self.block(3, false));
        body.extend(self.block(2, false));
        for variable in self.scope.iter().skip(if self.in_function { outer } else { 0 }) {
            let index = variable.is_array.then(|| Box::new(Expr::Literal(1, Type::Int)));
            body.push(Kind::Print(Expr::Load(Place(variable.clone(), index))).into());
        }
        body.extend(self.in_function.then(|| Kind::Return(self.expr(2)).into()));
        self.scope.truncate(outer);
        vec![Kind::If(Expr::Literal(1, Type::Bool), body, Vec::new()).into()]
    }

    fn block(&mut self, depth: u32, may_break: bool) -> Vec<Statement> {
        let outer = self.scope.len();
        let block = (0..self.rng.u32(depth..3 + depth)).map(|_| self.statement(depth, may_break)).collect();
        self.scope.truncate(outer);
        block
    }

    fn statement(&mut self, depth: u32, may_break: bool) -> Statement {
        let kind = match self.rng.u8(..if depth == 0 { 14 } else { 22 }) {
            0 => {
                let (ty, is_array) = (self.ty(), self.rng.bool());
                return self.declare(ty, is_array);
            }
            1 => Kind::Step(self.place(|it| it.ty != Type::Bool), pick(self.rng, &["+", "-"])),
            2 | 3 => Kind::Print(self.expr(3)),
            4 | 5 => self.call(),
            6 if may_break && depth < 2 => Kind::Break,
            7 if !self.counters.is_empty() && depth < 2 => Kind::Continue,
            8 if self.in_function && depth < 1 => Kind::Return(self.expr(1)),
            6..11 => Kind::Assign(self.place(|_| true), "", self.expr(3)),
            11..14 => {
                let operator = pick(self.rng, &ARITHMETIC);
                Kind::Assign(self.place(|_| true), operator, self.operand(operator, 2))
            }
            14..17 => {
                Kind::If(self.expr(2), self.block(depth - 1, may_break), self.block(depth - 1, may_break))
            }
            17 => Kind::Switch(self.small(4), (0..3).map(|_| self.block(depth - 1, true)).collect()),
            _ => {
                let counter = self.variable(Type::Int, false);
                self.counters.push(counter.clone());
                let body = self.block(depth - 1, true);
                self.counters.pop();
                Kind::Loop(counter, self.rng.i128(1..4), self.rng.u8(..4), body)
            }
        };
        kind.into()
    }

    fn call(&mut self) -> Kind {
        let index = self.rng.usize(..self.signatures.len());
        let arguments = self.signatures[index].clone().into_iter().map(|parameter| match parameter {
            Variable { ty, is_array: true, .. } => {
                Expr::Load(Place(self.choose(|it| it.is_array && it.ty == ty), None))
            }
            Variable { ty, is_reference: true, .. } => Expr::Load(self.place(|it| it.ty == ty)),
            _ => self.expr(1),
        });
        let arguments = arguments.collect();
        Kind::Call(self.place(|_| true), index, arguments)
    }
}
