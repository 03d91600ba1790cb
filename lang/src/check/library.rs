//! Calls of the built-in functions, as `f(x)` or as `x.f()`.

use vpiac_isa::diagnostic::Checked;
use vpiac_isa::format::Precision;
use vpiac_isa::wording::counted;

use super::Checker;
use super::conversion::{cast, not_a_value, numeric};
use super::operator::{apply, balanced, common, product, whole};
use crate::builtin::{Builtin, COMPLEX_FUNCTIONS, CONSTANTS, Operation};
use crate::span::Span;
use crate::syntax::{self, Name};
use crate::tree::{Expr, Kind};
use crate::types::{Integer, Numeric, Rank, Type};

impl Checker<'_> {
    pub(super) fn member(&mut self, name: &Name, operands: &[syntax::Expr], span: Span) -> Checked<Expr> {
        if self.is_predeclared(&operands[0], "cout") && name.text == "precision" {
            return Ok(self.ignore_format(span));
        }
        let Some(builtin) = Builtin::find(&name.text) else {
            let error = name.span.error(format!("there is no member `{}`", name.text));
            let error = error.suggest(&name.text, Builtin::all().map(|(name, _)| name));
            return Err(
                error.help("members include `inf sup mid rad width mag mig`, `re im` and `size rows cols`")
            );
        };
        self.builtin_call(builtin, name, operands, span)
    }

    pub(super) fn builtin_call(
        &mut self,
        builtin: Builtin,
        name: &Name,
        written: &[syntax::Expr],
        span: Span,
    ) -> Checked<Expr> {
        if written.len() != builtin.arity() {
            let error = span.error(format!(
                "`{}` takes {}, not {}",
                name.text,
                counted(builtin.arity(), "argument"),
                written.len()
            ));
            return Err(error.help("in `x.f(y)`, x counts as the first"));
        }
        let operands = written.iter().map(|operand| self.expression(operand)).collect::<Checked<_>>()?;
        let mut call = self.builtin(builtin, name, operands, span)?;
        // `assert(n > 0 && "why")`
        if let Kind::Assert(message) = &mut call.kind
            && let syntax::Kind::Binary(syntax::Binary::And, _, last) = &written[0].kind
            && let syntax::Kind::Text(reason) = &last.kind
        {
            *message += &format!(": {reason}");
        }
        Ok(call)
    }

    /// There are as many operands as it takes.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        name: &Name,
        mut operands: Vec<Expr>,
        span: Span,
    ) -> Checked<Expr> {
        let require = |operand: &Expr, rank: Option<Rank>| {
            let found = operand.ty.aggregate().filter(|ty| rank.is_none_or(|rank| ty.rank == rank));
            let wanted =
                rank.map_or("a vector or a matrix", |rank| ["", "a vector", "a matrix"][rank.axes()]);
            found.ok_or_else(|| {
                let error =
                    operand.span.error(format!("`{}` needs {wanted}, and not `{}`", name.text, operand.ty));
                error.help("a vector has `size()`, and a matrix `rows()` and `cols()`")
            })
        };
        let (kind, ty) = match builtin {
            Builtin::Apply(operation) => return self.entrywise(operation, name, operands, span),
            Builtin::Test(predicate) => return self.test(predicate, operands, span),
            Builtin::Pi => (Kind::Constant(&CONSTANTS[0]), Type::DOUBLE),
            Builtin::Size | Builtin::Rows | Builtin::Columns => {
                require(
                    &operands[0],
                    Some(if builtin == Builtin::Size { Rank::Vector } else { Rank::Matrix }),
                )?;
                operands = self.raise_all(operands, Numeric::DOUBLE)?;
                (Kind::Size((builtin == Builtin::Columns).into()), Type::INT)
            }
            Builtin::Transpose => (Kind::Transpose, require(&operands[0], Some(Rank::Matrix))?.into()),
            Builtin::Dot => {
                operands.iter().try_for_each(|operand| require(operand, None).map(drop))?;
                return product(operands.remove(0), operands.remove(0), span);
            }
            Builtin::Hypot => {
                let ty = real_only(name, &operands, span)?;
                let pair = Expr::new(
                    Kind::Apply(Operation::Compose),
                    operands,
                    Numeric { complex: true, ..ty },
                    span,
                );
                return apply(Operation::Abs, vec![pair], span);
            }
            Builtin::Swap => {
                operands.iter().try_for_each(|it| {
                    if it.ty.is_array() { Err(not_a_value(it)) } else { self.check_changeable(it) }
                })?;
                if operands[0].ty != operands[1].ty {
                    let error =
                        span.error(format!("cannot swap `{}` and `{}`", operands[0].ty, operands[1].ty));
                    return Err(error.help("both have one type"));
                }
                (Kind::Swap, Type::Void)
            }
            Builtin::Precision => {
                let words = self.require_integer(operands.remove(0), "a precision")?;
                if let Some(n) =
                    words.constant().filter(|&n| usize::try_from(n).ok().and_then(Precision::words).is_none())
                {
                    let error = words.span.error(format!("precision {n} is outside 1 to 32 words"));
                    return Err(error.help("a word is 64 bits, or about 19 digits"));
                }
                operands.push(words);
                self.program.sets_precision = true;
                (Kind::Precision, Type::Void)
            }
            Builtin::Exit => {
                operands = vec![self.require_integer(operands.remove(0), "a status")?];
                (Kind::Exit, Type::Void)
            }
            Builtin::Assert => {
                operands = vec![self.truth(operands.remove(0))?];
                (Kind::Assert("the assertion failed".into()), Type::Void)
            }
        };
        Ok(Expr::new(kind, operands, ty, span))
    }

    fn entrywise(
        &mut self,
        operation: Operation,
        name: &Name,
        mut operands: Vec<Expr>,
        span: Span,
    ) -> Checked<Expr> {
        if !operation.takes_complex() {
            real_only(name, &operands, span)?;
        }
        // As in C, `fabs`, `fmin` and `fmax` give numbers even for integers.
        let on_integers =
            !name.text.starts_with(['f', 'F']) && operands.iter().all(|it| it.ty.integer().is_some());
        match operation {
            Operation::Abs if on_integers => {
                let ty = operands[0].ty.integer().map_or(Integer::Int, Integer::promoted);
                return Ok(Expr::new(Kind::Apply(operation), [cast(operands.remove(0), ty)], ty, span));
            }
            Operation::Min { .. } | Operation::Max { .. } if on_integers => {
                let ty = balanced(&operands[0], &operands[1]).unwrap_or(Integer::Int);
                let pair: Vec<_> = operands.into_iter().map(|it| cast(it, ty)).collect();
                return Ok(Expr::new(Kind::Apply(operation), pair, ty, span));
            }
            Operation::Pow => {
                if let Some(n) = whole(&operands[1]) {
                    operands[1] = Expr::integer(n.into(), Integer::Int, operands[1].span);
                }
                if operands[1].ty.integer().is_some() {
                    self.warn_of_quotients(operands[1].span);
                    let ty = numeric(&operands[0])?;
                    return Ok(Expr::new(Kind::Apply(Operation::Pown), operands, ty, span));
                }
            }
            _ => {}
        }
        apply(operation, operands, span)
    }
}

fn real_only(name: &Name, operands: &[Expr], span: Span) -> Checked<Numeric> {
    let ty = common(operands, span)?;
    if ty.complex {
        let error = span.error(format!("`{}` is not defined on the complex type `{ty}`", name.text));
        return Err(error.help(format!("complex types have `{}`", COMPLEX_FUNCTIONS.join(" "))));
    }
    Ok(ty)
}
