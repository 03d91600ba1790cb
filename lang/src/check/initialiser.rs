//! Constructors, casts, and lists in braces.

use vpiac_isa::diagnostic::Checked;
use vpiac_isa::wording::counted;

use super::Checker;
use super::conversion::{check_convertible, numeric};
use crate::builtin::Operation;
use crate::span::Span;
use crate::syntax;
use crate::tree::{Expr, Kind};
use crate::types::{Integer, Numeric, Rank, Type};

impl Checker<'_> {
    /// The value of an expression or a list that goes to a place of type `ty`.
    pub(super) fn value(&mut self, expr: &syntax::Expr, ty: &Type) -> Checked<Expr> {
        let value = match (&expr.kind, ty.aggregate()) {
            (syntax::Kind::List(items), Some(ty)) => self.aggregate_list(items, ty, expr.span)?,
            (syntax::Kind::List(items), None) => self.construct(ty, items, expr.span)?,
            _ => self.expression(expr)?,
        };
        self.convert(value, ty)
    }

    /// `T(arguments)`.
    pub(super) fn construct(&mut self, ty: &Type, arguments: &[syntax::Expr], span: Span) -> Checked<Expr> {
        let converted = |value| Expr::new(Kind::Convert, [value], ty.clone(), span);
        match (ty, arguments) {
            (Type::Void, [only]) => Ok(Expr::new(Kind::Sequence, [self.effect(only)?], Type::Void, span)),
            (_, [list @ syntax::Expr { kind: syntax::Kind::List(_), .. }]) => {
                self.value(list, ty).map(converted)
            }
            (&Type::Numeric(ty), _) if ty.rank != Rank::Scalar => self.sized(ty, arguments, span),
            (_, []) => self.convert(Expr::integer(0, Integer::Int, span), ty),
            (Type::Integer(_), [only]) => self
                .value(only, ty)
                .map(|value| Expr { span, ..value })
                .map(|value| if value.constant().is_some() { value } else { converted(value) }),
            (_, [only]) => self.value(only, ty).map(converted),
            (&Type::Numeric(ty), [a, b]) if ty.complex || ty.interval => self.pair(ty, a, b, span),
            _ => Err((span.error(format!("`{ty}` cannot be made of {}", counted(arguments.len(), "value"))))
                .help(
                    "an interval has two bounds, a complex value two parts, and any other scalar one value",
                )),
        }
    }

    /// An interval from its bounds, a complex value from its parts, or a rectangle from two corners.
    fn pair(&mut self, ty: Numeric, a: &syntax::Expr, b: &syntax::Expr, span: Span) -> Checked<Expr> {
        let mut operand = |expr: &syntax::Expr| match expr.kind {
            syntax::Kind::List(_) => self.value(expr, &ty.part().into()),
            _ => self.expression(expr),
        };
        let operands = [operand(a)?, operand(b)?];
        let (operation, wanted) = match numeric(&operands[0])?.complex || numeric(&operands[1])?.complex {
            true if ty.interval => (Operation::Hull, ty),
            _ => (if ty.complex { Operation::Compose } else { Operation::Between }, ty.part()),
        };
        operands.iter().try_for_each(|operand| check_convertible(operand, &wanted.into()))?;
        Ok(Expr::new(Kind::Apply(operation), operands, ty, span))
    }

    /// A vector or a matrix from its sizes and perhaps a value for its entries; or from another.
    fn sized(&mut self, ty: Numeric, arguments: &[syntax::Expr], span: Span) -> Checked<Expr> {
        let axes = ty.rank.axes();
        let (sizes, fill) = arguments.split_at(axes.min(arguments.len()));
        let mut operands = Vec::new();
        for size in sizes {
            let size = self.expression(size)?;
            if arguments.len() == 1 && size.ty.aggregate().is_some() {
                return Ok(Expr::new(Kind::Convert, [self.convert(size, &ty.into())?], ty, span));
            }
            operands.push(self.require_integer(size, "a size")?);
        }
        match (sizes.len(), fill) {
            (0, _) => return self.aggregate_list(&[], ty, span),
            (given, []) if given == axes => {}
            (_, [value]) => operands.push(self.value(value, &ty.entry().into())?),
            _ => {
                let error = span.error(format!(
                    "`{ty}` takes {}, and perhaps a value for its entries",
                    counted(axes, "size")
                ));
                return Err(error.help("entries are listed in braces: `= {1, 2, 3}`"));
            }
        }
        Ok(Expr::new(Kind::Filled, operands, ty, span))
    }

    fn aggregate_list(&mut self, items: &[syntax::Expr], ty: Numeric, span: Span) -> Checked<Expr> {
        let (mut sizes, mut entries) = (vec![items.len() as i64], Vec::new());
        if ty.rank == Rank::Matrix {
            let mut columns = None;
            for item in items {
                let syntax::Kind::List(row) = &item.kind else {
                    return Err(item
                        .span
                        .error("a row of a matrix is a list")
                        .help("write `{{1, 2}, {3, 4}}`"));
                };
                let columns = *columns.get_or_insert(row.len());
                if row.len() != columns {
                    let error = item.span.error(format!(
                        "this row has {}, and the first {columns}",
                        counted(row.len(), "value")
                    ));
                    return Err(error.help("all rows of a matrix are equally long"));
                }
                entries.extend(row);
            }
            sizes.push(columns.unwrap_or(0) as i64);
        } else {
            entries.extend(items);
        }
        let positions = (0..entries.len() as i64).collect();
        let values: Checked<Vec<_>> =
            entries.into_iter().map(|entry| self.value(entry, &ty.entry().into())).collect();
        Ok(Expr::new(Kind::List { sizes, positions }, values?, ty, span))
    }

    /// Checks the list of an array whose elements have these `lengths`, and whose own length may be open. Inner
    /// braces may be left out, as in C. Adds each cell with its position, and gives the number of elements.
    pub(super) fn array_list(
        &mut self,
        items: &[syntax::Expr],
        (length, lengths): (Option<i64>, &[i64]),
        cell: &Type,
        first: i64,
        cells: &mut Vec<(i64, Expr)>,
    ) -> Checked<i64> {
        let (stride, mut position) = (lengths.iter().product::<i64>(), 0);
        for item in items {
            if let Some(length) = length.filter(|length| position == length * stride) {
                let error = item
                    .span
                    .error(format!("the array has room for only {}", counted(length as usize, "element")));
                return Err(error.help("make it longer, or leave its first length out"));
            }
            match (&item.kind, lengths.split_first()) {
                (syntax::Kind::List(inner), Some((&length, rest))) if position % stride == 0 => {
                    self.array_list(inner, (Some(length), rest), cell, first + position, cells)?;
                    position += stride;
                }
                _ => {
                    cells.push((first + position, self.value(item, cell)?));
                    position += 1;
                }
            }
        }
        Ok(length.unwrap_or((position + stride - 1) / stride))
    }
}
