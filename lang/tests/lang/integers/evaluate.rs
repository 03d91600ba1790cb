//! C++'s meaning of an integer program, on 128-bit integers. What C++ leaves undefined is a trap.

use std::collections::HashMap;
use std::ops::Range;

use super::journal::{Journal, Trap};
use super::program::{Expr, FUEL, Kind, LENGTH, Place, Program, Statement, Type, Variable};

/// A run is given up after so many turns of loops that may not end, or at an array that is longer.
const LIMIT: usize = 300;

pub struct Run {
    pub output: String,
    /// Its line and its cause.
    pub trap: Option<(u32, Trap)>,
    pub is_complete: bool,
    pub journal: Journal,
}

/// The input is read round and round.
pub fn evaluate(program: &Program, input: &[i128]) -> Run {
    let mut state = State {
        program,
        input: input.iter().cycle(),
        cells: Vec::new(),
        names: HashMap::new(),
        fuel: FUEL,
        turns: 0,
        output: String::new(),
        journal: Journal::default(),
    };
    let end = state.block(&program.globals).and_then(|()| state.block(&program.main));
    if end.is_ok() {
        state.journal.returns.push(("main".into(), state.values()));
    }
    Run {
        output: state.output,
        trap: if let Err(Jump::Trap(line, cause)) = end { Some((line, cause)) } else { None },
        is_complete: !matches!(end, Err(Jump::Limit)),
        journal: state.journal,
    }
}

enum Jump {
    Break,
    Continue,
    Return(i128),
    Trap(u32, Trap),
    Limit,
}

struct State<'a> {
    program: &'a Program,
    input: std::iter::Cycle<std::slice::Iter<'a, i128>>,
    cells: Vec<i128>,
    /// Each variable's cells. No two have one name.
    names: HashMap<&'a str, Range<usize>>,
    fuel: i128,
    turns: usize,
    output: String,
    journal: Journal,
}

fn wrap(n: i128, ty: Type) -> i128 {
    match ty {
        Type::Bool => (n != 0).into(),
        Type::Int => (n as i32).into(),
        Type::Unsigned => (n as u32).into(),
        Type::Long => (n as i64).into(),
    }
}

fn result_type(operator: &str, a: Type, b: Type) -> Type {
    match operator {
        "<" | "<=" | ">" | ">=" | "==" | "!=" | "&&" | "||" => Type::Bool,
        "<<" | ">>" => a.max(Type::Int),
        _ => a.max(b).max(Type::Int),
    }
}

fn type_of(expr: &Expr) -> Type {
    match expr {
        Expr::Literal(_, ty) | Expr::Cast(ty, _) | Expr::Load(Place(Variable { ty, .. }, _)) => *ty,
        Expr::Unary("!", _) => Type::Bool,
        Expr::Unary(_, operand) => type_of(operand).max(Type::Int),
        Expr::Binary(operator, operands) => {
            result_type(operator, type_of(&operands[0]), type_of(&operands[1]))
        }
        Expr::Conditional(operands) => type_of(&operands[1]).max(type_of(&operands[2])),
    }
}

fn operate(operator: &str, (a, left): (i128, Type), (b, right): (i128, Type)) -> Result<i128, Trap> {
    let ty = result_type(operator, left, right);
    if let "<<" | ">>" = operator {
        let fits = (0..if ty == Type::Long { 64 } else { 32 }).contains(&b);
        return fits
            .then(|| wrap(if operator == "<<" { a << b } else { a >> b }, ty))
            .ok_or(Trap::Arithmetic);
    }
    let [a, b] = [a, b].map(|n| wrap(n, result_type("+", left, right)));
    let exact = match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a.checked_div(b).ok_or(Trap::Other)?,
        "%" => a - b * operate("/", (a, ty), (b, ty))?,
        "min" => a.min(b),
        "max" => a.max(b),
        "&" => a & b,
        "|" => a | b,
        "^" => a ^ b,
        "<" => (a < b).into(),
        "<=" => (a <= b).into(),
        ">" => (a > b).into(),
        ">=" => (a >= b).into(),
        "==" => (a == b).into(),
        _ => (a != b).into(),
    };
    Some(wrap(exact, ty)).filter(|&wrapped| wrapped == exact || ty == Type::Unsigned).ok_or(Trap::Arithmetic)
}

impl<'a> State<'a> {
    fn cell(&mut self, Place(variable, index): &Place) -> Result<usize, Trap> {
        let index = index.as_ref().map_or(Ok(0), |index| self.value(index))?;
        let mut cells = self.names[variable.name.as_str()].clone();
        usize::try_from(index).ok().and_then(|index| cells.nth(index)).ok_or(Trap::Index)
    }

    fn load(&mut self, cell: usize) -> i128 {
        self.journal.read(cell, self.cells[cell]);
        self.cells[cell]
    }

    /// By name: each scalar, and each array's size.
    fn values(&self) -> HashMap<String, i128> {
        let both = |(name, cells): (&&str, &Range<usize>)| {
            let value = self.cells.get(cells.start).copied().unwrap_or(0);
            [(name.to_string(), value), (format!("{name}.size()"), cells.len() as i128)]
        };
        self.names.iter().flat_map(both).chain([("fuel".into(), self.fuel)]).collect()
    }

    fn typed(&mut self, expr: &Expr) -> Result<(i128, Type), Trap> {
        Ok((self.value(expr)?, type_of(expr)))
    }

    fn truth(&mut self, expr: &Expr) -> Result<bool, Trap> {
        Ok(self.value(expr)? != 0)
    }

    fn value(&mut self, expr: &Expr) -> Result<i128, Trap> {
        Ok(match expr {
            Expr::Literal(n, _) => *n,
            Expr::Load(place) => self.cell(place).map(|cell| self.load(cell))?,
            Expr::Cast(ty, operand) => wrap(self.value(operand)?, *ty),
            Expr::Unary("!", operand) => (!self.truth(operand)?).into(),
            Expr::Unary("~", operand) => wrap(!self.value(operand)?, type_of(expr)),
            Expr::Unary("abs", operand) => {
                let operand = self.typed(operand)?;
                operate(if operand.0 < 0 { "-" } else { "+" }, (0, Type::Int), operand)?
            }
            Expr::Unary(sign, operand) => operate(sign, (0, Type::Int), self.typed(operand)?)?,
            Expr::Binary("&&", operands) => (self.truth(&operands[0])? && self.truth(&operands[1])?).into(),
            Expr::Binary("||", operands) => (self.truth(&operands[0])? || self.truth(&operands[1])?).into(),
            Expr::Binary(operator, operands) => {
                operate(operator, self.typed(&operands[0])?, self.typed(&operands[1])?)?
            }
            Expr::Conditional(operands) => {
                let chosen = if self.truth(&operands[0])? { 1 } else { 2 };
                wrap(self.value(&operands[chosen])?, type_of(expr))
            }
        })
    }

    fn declare(&mut self, variable: &'a Variable, mut values: Vec<i128>, length: usize) {
        let cells = self.cells.len()..self.cells.len() + if variable.is_array { length } else { 1 };
        values.resize(cells.len(), 0);
        self.cells.extend(values.into_iter().map(|value| wrap(value, variable.ty)));
        if !variable.is_array {
            self.journal.declare(cells.start, &variable.name, self.cells[cells.start]);
        }
        self.names.insert(&variable.name, cells);
    }

    fn assign(&mut self, place: &Place, operator: &str, value: (i128, Type)) -> Result<(), Trap> {
        let (cell, ty) = (self.cell(place)?, place.0.ty);
        let value =
            if operator.is_empty() { value.0 } else { operate(operator, (self.load(cell), ty), value)? };
        let old = std::mem::replace(&mut self.cells[cell], wrap(value, ty));
        self.journal.write(cell, Some(&*place.0.name).filter(|_| !place.0.is_array), [old, self.cells[cell]]);
        Ok(())
    }

    fn block(&mut self, statements: &'a [Statement]) -> Result<(), Jump> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn call(&mut self, index: usize, arguments: &[Expr], line: u32) -> Result<(i128, Type), Jump> {
        let (function, mut bound) = (&self.program.functions[index], Vec::new());
        for (parameter, argument) in function.parameters.iter().zip(arguments).rev() {
            let argument = match argument {
                Expr::Load(Place(array, _)) if parameter.is_array => Ok(Ok(self.names[&*array.name].clone())),
                Expr::Load(place) if parameter.is_reference => {
                    self.cell(place).map(|cell| Ok(cell..cell + 1))
                }
                _ => self.value(argument).map(Err),
            };
            bound.push((parameter, argument.map_err(|cause| Jump::Trap(line, cause))?));
        }
        let outer = self.names.clone();
        for (parameter, argument) in bound {
            match argument {
                Ok(cells) => drop(self.names.insert(&parameter.name, cells)),
                Err(value) => self.declare(parameter, vec![value], 1),
            }
        }
        let result = match self.block(&function.body) {
            Err(Jump::Return(value)) => wrap(value, function.result),
            end => end.map(|()| 0)?,
        };
        let mut values = self.values();
        values.insert("return".into(), result);
        self.journal.returns.push((format!("f{index}"), values));
        self.names = outer;
        Ok((result, function.result))
    }

    fn repeat(&mut self, statement: &'a Statement) -> Result<(), Jump> {
        let Kind::While { condition, step: (place, operator, by), body, tests_first } = &statement.kind
        else {
            unreachable!()
        };
        let trap = |cause| {
            Jump::Trap(if *tests_first { &statement.line } else { &statement.last_line }.get(), cause)
        };
        let mut goes_on = !tests_first || self.truth(condition).map_err(trap)?;
        while goes_on {
            self.turns += 1;
            if self.turns > LIMIT {
                return Err(Jump::Limit);
            }
            self.journal.next_turn(self.cells.len());
            match self.block(body) {
                Err(Jump::Break) => break,
                Err(Jump::Continue) => {}
                end => end?,
            }
            self.typed(by).and_then(|by| self.assign(place, operator, by)).map_err(trap)?;
            goes_on = self.truth(condition).map_err(trap)?;
        }
        Ok(())
    }

    fn statement(&mut self, statement @ Statement { kind, line, .. }: &'a Statement) -> Result<(), Jump> {
        let (is_struck, trap) =
            (self.program.struck.contains(&line.get()), |cause| Jump::Trap(line.get(), cause));
        let mut value = |expr| if is_struck { Ok(0) } else { self.value(expr).map_err(trap) };
        match kind {
            Kind::Declare(variable, values) => {
                let values = values.iter().map(value).collect::<Result<_, _>>()?;
                self.declare(variable, values, LENGTH)
            }
            Kind::Allocate(variable, length) => {
                let length =
                    usize::try_from(self.value(length).map_err(trap)?).map_err(|_| trap(Trap::Other))?;
                self.declare(variable, Vec::new(), Some(length).filter(|&it| it < LIMIT).ok_or(Jump::Limit)?)
            }
            Kind::Assign(..) | Kind::Step(..) | Kind::Call(..) | Kind::Read(_) | Kind::Assert(_)
                if is_struck => {}
            Kind::Assign(place, operator, by) => {
                let by = (value(by)?, type_of(by));
                self.assign(place, operator, by).map_err(trap)?
            }
            Kind::Step(place, operator) => self.assign(place, operator, (1, Type::Int)).map_err(trap)?,
            Kind::Read(place) => {
                let read = self
                    .input
                    .next()
                    .copied()
                    .filter(|&n| wrap(n, place.0.ty) == n)
                    .ok_or(trap(Trap::Other))?;
                self.journal.stream();
                self.assign(place, "", (read, Type::Long)).map_err(trap)?
            }
            Kind::Assert(condition) => (value(condition)? != 0).then_some(()).ok_or(trap(Trap::Assert))?,
            Kind::Call(place, index, arguments) => {
                self.fuel -= 1;
                self.journal.stream();
                if self.fuel >= 0 {
                    let result = self.call(*index, arguments, line.get())?;
                    self.assign(place, "", result).map_err(trap)?;
                }
            }
            Kind::Print(expr) => {
                let value = value(expr)?;
                self.output += &format!("{value}\n");
                self.journal.stream();
            }
            Kind::If(condition, then, otherwise) => {
                let chosen = if value(condition)? != 0 { then } else { otherwise };
                self.block(chosen)?
            }
            Kind::While { condition, step, .. } => {
                let text = format!("{condition} {}", step.0);
                let is_named =
                    |name: &&&str| text.split(|it: char| !it.is_alphanumeric()).any(|word| word == **name);
                let counters =
                    self.names.keys().filter(is_named).map(|name| self.names[name].start).collect();
                self.journal.begin_loop(line.get(), self.values(), counters);
                let end = self.repeat(statement);
                self.journal.end_loop(!matches!(end, Err(Jump::Trap(..) | Jump::Limit)));
                end?
            }
            Kind::Loop(counter, turns, spelling, body) => {
                for turn in 1..=*turns {
                    self.declare(counter, vec![turn], 1);
                    match self.block(body) {
                        // A loop of `goto`s has only its body's `do` to break out of.
                        Err(Jump::Break) if *spelling < 3 => break,
                        Err(Jump::Break | Jump::Continue) => {}
                        end => end?,
                    }
                }
            }
            Kind::Switch(chosen, cases) => {
                let first = usize::try_from(value(chosen)?).unwrap_or(usize::MAX).min(cases.len() - 1);
                match cases[first..].iter().try_for_each(|case| self.block(case)) {
                    Err(Jump::Break) => {}
                    end => end?,
                }
            }
            Kind::Break => return Err(Jump::Break),
            Kind::Continue => return Err(Jump::Continue),
            Kind::Return(expr) => return Err(Jump::Return(value(expr)?)),
        }
        Ok(())
    }
}
