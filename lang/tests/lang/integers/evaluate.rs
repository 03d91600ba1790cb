//! C++'s meaning of an integer program, on 128-bit integers. What C++ leaves undefined is a trap.

use std::collections::HashMap;

use super::program::{Expr, FUEL, Kind, LENGTH, Place, Program, Statement, Type, Variable};

/// What the program prints, and the line of its trap if it has one.
pub fn evaluate(program: &Program) -> (String, Option<u32>) {
    let mut state =
        State { program, cells: Vec::new(), names: HashMap::new(), fuel: FUEL, output: String::new() };
    let end = state.block(&program.globals).and_then(|()| state.block(&program.main));
    (state.output, if let Err(Jump::Trap(line)) = end { Some(line) } else { None })
}

enum Jump {
    Break,
    Continue,
    Return(i128),
    Trap(u32),
}

struct State<'a> {
    program: &'a Program,
    cells: Vec<i128>,
    /// Each variable's first cell. No two have one name.
    names: HashMap<&'a str, usize>,
    fuel: i128,
    output: String,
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

fn operate(operator: &str, (a, left): (i128, Type), (b, right): (i128, Type)) -> Option<i128> {
    let ty = result_type(operator, left, right);
    if let "<<" | ">>" = operator {
        let fits = (0..if ty == Type::Long { 64 } else { 32 }).contains(&b);
        return fits.then(|| wrap(if operator == "<<" { a << b } else { a >> b }, ty));
    }
    let [a, b] = [a, b].map(|n| wrap(n, result_type("+", left, right)));
    let exact = match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a.checked_div(b)?,
        "%" => a - b * operate("/", (a, ty), (b, ty))?,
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
    Some(wrap(exact, ty)).filter(|&wrapped| wrapped == exact || ty == Type::Unsigned)
}

impl<'a> State<'a> {
    fn cell(&self, Place(variable, index): &Place) -> Option<usize> {
        let index = index.as_ref().map_or(Some(0), |index| self.value(index))?;
        Some(self.names[variable.name.as_str()] + usize::try_from(index).ok().filter(|&it| it < LENGTH)?)
    }

    fn typed(&self, expr: &Expr) -> Option<(i128, Type)> {
        Some((self.value(expr)?, type_of(expr)))
    }

    fn value(&self, expr: &Expr) -> Option<i128> {
        let truth = |expr| Some(self.value(expr)? != 0);
        Some(match expr {
            Expr::Literal(n, _) => *n,
            Expr::Load(place) => self.cells[self.cell(place)?],
            Expr::Cast(ty, operand) => wrap(self.value(operand)?, *ty),
            Expr::Unary("!", operand) => (!truth(operand)?).into(),
            Expr::Unary("~", operand) => wrap(!self.value(operand)?, type_of(expr)),
            Expr::Unary(sign, operand) => operate(sign, (0, Type::Int), self.typed(operand)?)?,
            Expr::Binary("&&", operands) => (truth(&operands[0])? && truth(&operands[1])?).into(),
            Expr::Binary("||", operands) => (truth(&operands[0])? || truth(&operands[1])?).into(),
            Expr::Binary(operator, operands) => {
                operate(operator, self.typed(&operands[0])?, self.typed(&operands[1])?)?
            }
            Expr::Conditional(operands) => {
                wrap(self.value(&operands[if truth(&operands[0])? { 1 } else { 2 }])?, type_of(expr))
            }
        })
    }

    fn declare(&mut self, variable: &'a Variable, mut values: Vec<i128>) {
        self.names.insert(&variable.name, self.cells.len());
        values.resize(LENGTH, 0);
        self.cells.extend(values.into_iter().map(|value| wrap(value, variable.ty)));
    }

    fn assign(&mut self, place: &Place, operator: &str, value: (i128, Type)) -> Option<()> {
        let (cell, ty) = (self.cell(place)?, place.0.ty);
        let value =
            if operator.is_empty() { value.0 } else { operate(operator, (self.cells[cell], ty), value)? };
        self.cells[cell] = wrap(value, ty);
        Some(())
    }

    fn block(&mut self, statements: &'a [Statement]) -> Result<(), Jump> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, Statement { kind, line }: &'a Statement) -> Result<(), Jump> {
        let (is_struck, trap) = (self.program.struck.contains(&line.get()), || Jump::Trap(line.get()));
        let value = |expr| if is_struck { Ok(0) } else { self.value(expr).ok_or_else(trap) };
        match kind {
            Kind::Declare(variable, values) => {
                self.declare(variable, values.iter().map(value).collect::<Result<_, _>>()?)
            }
            Kind::Assign(..) | Kind::Step(..) | Kind::Call(..) if is_struck => {}
            Kind::Assign(place, operator, by) => {
                self.assign(place, operator, (value(by)?, type_of(by))).ok_or_else(trap)?
            }
            Kind::Step(place, operator) => self.assign(place, operator, (1, Type::Int)).ok_or_else(trap)?,
            Kind::Call(..) if self.fuel <= 0 => self.fuel -= 1,
            Kind::Call(place, index, arguments) => {
                let function = &self.program.functions[*index];
                let mut bound = Vec::new();
                for (parameter, argument) in function.parameters.iter().zip(arguments) {
                    bound.push(match argument {
                        Expr::Load(place) if parameter.is_array || parameter.is_reference => {
                            Ok(self.cell(place).ok_or_else(trap)?)
                        }
                        _ => Err(value(argument)?),
                    });
                }
                let outer = self.names.clone();
                for (parameter, argument) in function.parameters.iter().zip(bound) {
                    match argument {
                        Ok(cell) => drop(self.names.insert(&parameter.name, cell)),
                        Err(value) => self.declare(parameter, vec![value]),
                    }
                }
                self.fuel -= 1;
                let result = match self.block(&function.body) {
                    Err(Jump::Return(value)) => wrap(value, function.result),
                    end => end.map(|()| 0)?,
                };
                self.names = outer;
                self.assign(place, "", (result, function.result)).ok_or_else(trap)?;
            }
            Kind::Print(expr) => self.output += &format!("{}\n", value(expr)?),
            Kind::If(condition, then, otherwise) => {
                self.block(if value(condition)? != 0 { then } else { otherwise })?
            }
            Kind::Loop(counter, turns, spelling, body) => {
                for turn in 1..=*turns {
                    self.declare(counter, vec![turn]);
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
