//! Declarations of variables.

use std::rc::Rc;

use vpiac_isa::diagnostic::Checked;

use super::Checker;
use super::conversion::{cast, numeric};
use crate::builtin::Operation;
use crate::span::Span;
use crate::syntax::{self, Declaration, Declarator, Specifier};
use crate::tree::{Expr, Home, Kind, Statement};
use crate::types::{Integer, Type};

/// No machine has so many words, and sums of such sizes are far from overflow.
const LARGEST_ARRAY_WORDS: i64 = 1 << 36;

/// What a declarator says of its variable.
struct Plan {
    ty: Type,
    lengths: Vec<Expr>,
    value: Option<Expr>,
}

pub(super) fn array_of(cell: Type, lengths: &[Option<i64>], span: Span) -> Checked<Type> {
    let known = lengths.iter().flatten().fold(cell.words().unwrap_or(1), |words, &n| words.saturating_mul(n));
    if known > LARGEST_ARRAY_WORDS {
        return Err(span
            .error("this array is larger than any machine's memory")
            .help("the limit is 2^36 words"));
    }
    Ok(lengths.iter().rev().fold(cell, |element, &length| Type::Array(Rc::new(element), length)))
}

impl Checker<'_> {
    pub(super) fn declaration(
        &mut self,
        Declaration { specifier, declarators }: &Declaration,
        out: &mut Vec<Statement>,
    ) {
        for declarator in declarators {
            let (name, plan) = (&declarator.name, self.plan(specifier, declarator));
            let Some(Plan { ty, lengths, value }) = self.faults.check(plan) else {
                // Its type may still be known, and then its uses can be checked.
                match specifier.ty.clone().filter(|ty| *ty != Type::Void && declarator.lengths.is_empty()) {
                    Some(ty) => drop(self.add_variable(name, ty, Home::Local, false)),
                    None => self.spoil(std::slice::from_ref(name)),
                }
                continue;
            };
            let is_plain = value.is_none() && !ty.is_array() && ty.aggregate().is_none();
            let home = if self.function.is_some() { Home::Local } else { Home::Global };
            let variable = self.add_variable(name, ty, home, specifier.constant);
            self.plain.extend(is_plain.then_some(variable));
            if let Some(n) = value.as_ref().and_then(Expr::constant).filter(|_| specifier.constant) {
                self.constants.insert(variable, n);
            }
            out.push(Statement::Declare { variable, lengths, value, span: name.span });

            // The paper's `vp_civector X(n) = 0`. Unlike an assignment, it keeps the sizes.
            if let (Some(_), Some(value)) = (&declarator.arguments, &declarator.value) {
                let place = self.variable(variable, name.span);
                let assignment = self.assign(place, value, name.span.to(value.span));
                let Some(mut assignment) = self.faults.check(assignment) else { continue };
                if let Some(value) = assignment.operands.pop_if(|value| value.ty.aggregate().is_some()) {
                    let (ty, span) = (value.ty.clone(), value.span);
                    let operands = [self.variable(variable, name.span), value];
                    assignment.operands.push(Expr::new(Kind::Apply(Operation::Replace), operands, ty, span));
                }
                out.push(Statement::Expression(assignment));
            }
        }
    }

    fn plan(&mut self, specifier: &Specifier, declarator: &Declarator) -> Checked<Plan> {
        let Declarator { name, reference, lengths, arguments, value } = declarator;
        let refuse = |message: &str, help: &str| Err(name.span.error(message).help(help));
        let (ty, value) = match (&specifier.ty, arguments, value) {
            _ if *reference => {
                return refuse("only a parameter can be a reference", "use the variable itself, or a copy");
            }
            (Some(Type::Void), ..) => {
                return refuse("a variable cannot be `void`", "a function is declared outside all others");
            }
            (_, None, None) if specifier.constant => {
                return refuse("a constant needs a value", "add `= value`");
            }
            (Some(cell), None, _) if !lengths.is_empty() => return self.array(cell, declarator),
            _ if !lengths.is_empty() => {
                return refuse("an array has a named type and no arguments", "write `int a[3] = {1, 2, 3};`");
            }
            (Some(ty), Some(arguments), _) => {
                let value = self.construct(
                    ty,
                    arguments,
                    arguments.iter().fold(name.span, |span, it| span.to(it.span)),
                )?;
                (ty.clone(), Some(self.convert(value, ty)?))
            }
            (Some(ty), None, value) => {
                (ty.clone(), value.as_ref().map(|value| self.value(value, ty)).transpose()?)
            }
            (None, None, Some(value)) => {
                let value = self.expression(value)?;
                numeric(&value)?;
                (value.ty.clone(), Some(self.settle(value)?))
            }
            (None, ..) => {
                return refuse(
                    "`auto` needs a value to take its type from",
                    "add `= value`, or name the type",
                );
            }
        };
        Ok(Plan { ty, lengths: Vec::new(), value })
    }

    /// A length in brackets, which is positive if it is a constant.
    pub(super) fn length(&mut self, length: &syntax::Expr) -> Checked<Expr> {
        let length = self.integer(length, "an array's length")?;
        match length.constant() {
            Some(n @ ..=0) => Err(length
                .span
                .error(format!("an array cannot have {n} elements"))
                .help("it has at least one")),
            _ => Ok(cast(length, Integer::Long)),
        }
    }

    fn array(&mut self, cell: &Type, Declarator { name, lengths, value, .. }: &Declarator) -> Checked<Plan> {
        let (mut known, mut computed) = (Vec::new(), Vec::new());
        for (index, length) in lengths.iter().enumerate() {
            let length = length.as_ref().map(|length| self.length(length)).transpose()?;
            known.push(length.as_ref().and_then(Expr::constant));
            match length {
                None if index > 0 || value.is_none() => {
                    let error = name.span.error(format!("the array `{}` lacks a length", name.text));
                    return Err(error.help("only the first may be left out, and only before a list"));
                }
                Some(length)
                    if length.constant().is_none() && (value.is_some() || self.function.is_none()) =>
                {
                    let error = length.span.error("this length must be a constant");
                    return Err(error
                        .help("only a local array without a list has a length that is found at run time"));
                }
                length => computed.extend(length.filter(|length| length.constant().is_none())),
            }
        }
        let ty = array_of(cell.clone(), &known, name.span)?;
        let (items, span) = match value {
            None => return Ok(Plan { ty, lengths: computed, value: None }),
            Some(syntax::Expr { kind: syntax::Kind::List(items), span }) => (items, *span),
            Some(other) => {
                return Err(other.span.error("an array's values are a list").help("write `= {1, 2, 3}`"));
            }
        };
        let (inner, mut cells): (Vec<_>, _) = (known[1..].iter().flatten().copied().collect(), Vec::new());
        known[0] = Some(self.array_list(items, (known[0], &inner), cell, 0, &mut cells)?);
        let ty = array_of(cell.clone(), &known, name.span)?;
        let (positions, values): (_, Vec<_>) = cells.into_iter().unzip();
        let list = Kind::List { sizes: known.into_iter().flatten().collect(), positions };
        Ok(Plan { value: Some(Expr::new(list, values, ty.clone(), span)), ty, lengths: Vec::new() })
    }
}
