//! Random programs of which much can be proved: small numbers, counted loops, guards and subscripts that nearly fit.
//! They are full of probes, which are variables that hold a comparison or a difference.

use fastrand::Rng;

use super::program::{Expr, Function, Kind, Place, Program, Statement, Type, Variable};
use crate::support::pick;

const RELATIONS: [&str; 6] = ["<", "<=", ">", ">=", "==", "!="];

struct Generator<'a> {
    rng: &'a mut Rng,
    names: usize,
    scope: Vec<Variable>,
    signatures: Vec<Vec<Variable>>,
    /// The chance, in hundredths, that a variable is no `int`.
    exotic: u8,
    in_function: bool,
    loops: u32,
}

pub fn program(rng: &mut Rng) -> Program {
    let exotic = pick(rng, &[0, 0, 20, 60]);
    let mut generator = Generator {
        rng,
        names: 0,
        scope: Vec::new(),
        signatures: Vec::new(),
        exotic,
        in_function: true,
        loops: 0,
    };
    let mut globals =
        vec![generator.declare(Type::Int, literal(0)), generator.declare(Type::Int, literal(3))];
    let array = generator.variable(Type::Int, true);
    generator.scope.push(array.clone());
    globals.push(Kind::Declare(array, [1, 3, 2].map(literal).into()).into());
    for _ in 0..generator.rng.usize(..3) {
        let signature = (0..generator.rng.usize(1..4)).map(|_| generator.parameter()).collect();
        generator.signatures.push(signature);
    }
    let signatures = generator.signatures.clone().into_iter();
    let function =
        |parameters: Vec<_>| Function { result: Type::Int, body: generator.body(&parameters), parameters };
    let functions = signatures.map(function).collect();
    generator.in_function = false;
    Program { globals, functions, main: generator.body(&[]), struck: Vec::new() }
}

fn literal(n: i128) -> Expr {
    if n < 0 { Expr::Unary("-", Box::new(literal(-n))) } else { Expr::Literal(n, Type::Int) }
}

fn binary(a: Expr, operator: &'static str, b: Expr) -> Expr {
    Expr::Binary(operator, Box::new([a, b]))
}

fn load(variable: &Variable) -> Expr {
    Expr::Load(Place(variable.clone(), None))
}

impl Generator<'_> {
    fn ty(&mut self) -> Type {
        if self.rng.u8(..100) < self.exotic {
            pick(self.rng, &[Type::Long, Type::Unsigned])
        } else {
            Type::Int
        }
    }

    fn variable(&mut self, ty: Type, is_array: bool) -> Variable {
        self.names += 1;
        Variable { name: format!("v{}", self.names), ty, is_array, is_reference: false }
    }

    fn parameter(&mut self) -> Variable {
        let how = self.rng.u8(..5);
        Variable { is_reference: how == 0, ..self.variable(Type::Int, how == 1) }
    }

    fn declare(&mut self, ty: Type, value: Expr) -> Statement {
        let variable = self.variable(ty, false);
        self.scope.push(variable.clone());
        Kind::Declare(variable, vec![Expr::Cast(ty, Box::new(value))]).into()
    }

    /// Mostly one of the latest.
    fn choose(&mut self, suits: impl Fn(&Variable) -> bool) -> Variable {
        let all: Vec<_> =
            self.scope.iter().rev().filter(|it| suits(it)).take(pick(self.rng, &[2, 4, 99])).collect();
        pick(self.rng, &all).clone()
    }

    fn scalar(&mut self) -> Variable {
        self.choose(|it| !it.is_array)
    }

    fn small(&mut self) -> Expr {
        literal(pick(self.rng, &[0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 7, 8, 10, -1, -1, -2, -3]))
    }

    fn element(&mut self) -> Place {
        let index = if self.loops > 0 && self.rng.u8(..4) > 0 { self.subscript() } else { self.expr(2) };
        Place(self.choose(|it| it.is_array), Some(Box::new(index)))
    }

    /// One that is linear in the latest variables, which are mostly counters.
    fn subscript(&mut self) -> Expr {
        let start = literal(self.rng.i128(60..64));
        (0..self.rng.u8(1..3)).fold(start, |sum, _| {
            let factor = literal(pick(self.rng, &[1, 1, 1, 2, 3, -1, 10]));
            binary(sum, "+", binary(factor, "*", load(&self.scalar())))
        })
    }

    fn expr(&mut self, depth: u32) -> Expr {
        let choice = self.rng.u8(..if depth == 0 { 10 } else { 32 });
        let inner = |generator: &mut Self| generator.expr(depth - 1);
        match choice {
            0..2 => self.small(),
            2..10 => load(&self.scalar()),
            10..14 => binary(inner(self), pick(self.rng, &["+", "-"]), self.small()),
            14..20 => binary(inner(self), pick(self.rng, &["+", "-"]), inner(self)),
            20..23 => binary(self.small(), "*", inner(self)),
            23 | 24 => binary(inner(self), "*", self.expr(0)),
            25..28 => {
                let operator = pick(self.rng, &["/", "/", "%", "%", ">>", "<<", "&", "|", "^"]);
                let least = if matches!(operator, ">>" | "<<") { 0 } else { -4 };
                binary(
                    inner(self),
                    operator,
                    literal(Some(self.rng.i128(least..9)).filter(|&it| it != 0).unwrap_or(2)),
                )
            }
            28 => binary(inner(self), pick(self.rng, &["/", "%", "&", ">>"]), self.expr(0)),
            29 => binary(inner(self), pick(self.rng, &["min", "max"]), inner(self)),
            30 => Expr::Unary(pick(self.rng, &["-", "abs", "~"]), Box::new(inner(self))),
            _ if self.rng.bool() => Expr::Load(self.element()),
            _ => Expr::Conditional(Box::new([self.condition(), inner(self), inner(self)])),
        }
    }

    fn condition(&mut self) -> Expr {
        let depths = [self.rng.u32(..2), self.rng.u32(..2)];
        let comparison = binary(self.expr(depths[0]), pick(self.rng, &RELATIONS), self.expr(depths[1]));
        match self.rng.u8(..8) {
            0 => binary(comparison, pick(self.rng, &["&&", "||"]), self.condition()),
            _ => comparison,
        }
    }

    fn body(&mut self, parameters: &[Variable]) -> Vec<Statement> {
        let (outer, mut body) = (self.scope.len(), Vec::new());
        self.scope.extend_from_slice(parameters);
        for _ in 0..self.rng.u8(1..4) {
            let (ty, value) = (self.ty(), self.small());
            body.push(self.declare(ty, value));
            let variable = self.scope[self.scope.len() - 1].clone();
            if self.rng.bool() && !self.in_function {
                body.push(Kind::Read(Place(variable.clone(), None)).into());
                let guard = binary(load(&variable), pick(self.rng, &[">=", ">", "<"]), self.small());
                body.extend(self.rng.bool().then(|| Kind::Assert(guard).into()));
            }
        }
        // Its constant is large enough for most subscripts that are not negative.
        let magnitude = Expr::Unary("abs", Box::new(load(&self.scalar())));
        let length = binary(magnitude, "+", literal(pick(self.rng, &[0, 1, 200, 200])));
        let array = self.variable(Type::Int, true);
        self.scope.push(array.clone());
        body.push(Kind::Allocate(array, length).into());
        (0..self.rng.u8(2..6)).for_each(|_| self.statement(3, &mut body));
        body.extend(self.in_function.then(|| Kind::Return(self.expr(1)).into()));
        self.scope.truncate(outer);
        body
    }

    fn block(&mut self, depth: u32) -> Vec<Statement> {
        let (outer, mut block) = (self.scope.len(), Vec::new());
        (0..self.rng.u8(1..4)).for_each(|_| self.statement(depth, &mut block));
        self.scope.truncate(outer);
        block
    }

    fn statement(&mut self, depth: u32, out: &mut Vec<Statement>) {
        let kind = match self.rng.u8(..if depth == 0 { 20 } else { 34 }) {
            0..3 => Kind::Declare(self.variable(Type::Bool, false), vec![self.condition()]),
            3 | 4 => Kind::Declare(self.variable(Type::Long, false), vec![self.expr(2)]),
            5 | 6 => {
                let (ty, value) = (self.ty(), self.expr(2));
                return out.push(self.declare(ty, value));
            }
            7 | 8 => Kind::Assign(Place(self.scalar(), None), "", self.expr(2)),
            9 | 10 => {
                Kind::Assign(Place(self.scalar(), None), pick(self.rng, &["+", "+", "-", "*"]), self.expr(0))
            }
            11 => Kind::Step(Place(self.scalar(), None), pick(self.rng, &["+", "-"])),
            12..15 => Kind::Assign(self.element(), "", self.expr(0)),
            15 => Kind::Assign(self.element(), "", Expr::Load(self.element())),
            16 => Kind::Assert(self.condition()),
            17 | 18 if !self.signatures.is_empty() => self.call(),
            17 | 18 => Kind::Print(self.expr(1)),
            19 => {
                let leave = match self.rng.u8(..3) {
                    0 if self.loops > 0 => Kind::Break,
                    1 if self.loops > 0 => Kind::Continue,
                    _ if self.in_function => Kind::Return(self.expr(1)),
                    _ => Kind::Read(Place(self.scalar(), None)),
                };
                Kind::If(self.condition(), vec![leave.into()], Vec::new())
            }
            20..25 => Kind::If(
                self.condition(),
                self.block(depth - 1),
                if self.rng.bool() { self.block(depth - 1) } else { Vec::new() },
            ),
            _ => self.repetition(depth, out),
        };
        out.push(kind.into());
    }

    fn repetition(&mut self, depth: u32, out: &mut Vec<Statement>) -> Kind {
        let (rises, limit) = (
            self.rng.u8(..4) > 0,
            if self.rng.bool() { self.expr(1) } else { literal(self.rng.i128(-2..14)) },
        );
        let (ty, start) = (self.ty(), if self.rng.bool() { self.small() } else { self.expr(1) });
        let by =
            if self.rng.u8(..8) == 0 { self.expr(0) } else { literal(pick(self.rng, &[1, 1, 1, 2, 3, 4])) };
        out.push(self.declare(ty, start));
        let counter = self.scope[self.scope.len() - 1].clone();
        let tested = match self.rng.u8(..12) {
            0 => binary(load(&counter), "*", load(&counter)),
            1 => binary(self.small(), pick(self.rng, &["*", "+"]), load(&counter)),
            _ => load(&counter),
        };
        let relations =
            if rises { ["<", "<", "<", "<=", "<=", "!="] } else { [">", ">", ">", ">=", ">=", "!="] };
        let mut condition = binary(tested, pick(self.rng, &relations), limit);
        if self.rng.u8(..8) == 0 {
            condition = binary(condition, "&&", self.condition());
        }
        let operator = pick(
            self.rng,
            if rises { &["+", "+", "+", "+", "+", "+", "*"] } else { &["-", "-", "-", "-", "-", "-", "/"] },
        );
        self.loops += 1;
        let body = self.block(depth - 1);
        self.loops -= 1;
        Kind::While {
            condition,
            step: (Place(counter, None), operator, by),
            body,
            tests_first: self.rng.u8(..6) > 0,
        }
    }

    fn call(&mut self) -> Kind {
        let index = self.rng.usize(..self.signatures.len());
        let arguments = self.signatures[index].clone().into_iter().map(|parameter| match parameter {
            Variable { is_array: true, .. } => load(&self.choose(|it| it.is_array)),
            Variable { is_reference: true, .. } if self.rng.u8(..4) == 0 => Expr::Load(self.element()),
            Variable { is_reference: true, .. } => {
                load(&self.choose(|it| !it.is_array && it.ty == Type::Int))
            }
            _ => Expr::Cast(Type::Int, Box::new(self.expr(1))),
        });
        let arguments = arguments.collect();
        Kind::Call(Place(self.scalar(), None), index, arguments)
    }
}
