//! Arrays of numbers, and arrays of those, which become vectors and matrices.

use vpiac_isa::diagnostic::{Checked, Fault};

use super::Translator;
use super::control::bindings;
use super::read::{Shape, Term};
use super::writer::{Sort, Typed, call, index, integer, named, size};
use crate::span::Span;
use crate::syntax::{Expr, Kind};
use crate::types::{Rank, Type};

pub fn of_axes(axes: usize, span: Span) -> Checked<Sort> {
    let too_many = || span.error("an array has at most two dimensions").help("flatten it");
    Rank::ALL.get(axes).map(|&rank| Sort::Real(rank)).ok_or_else(too_many)
}

fn axes(value: &Typed) -> Checked<usize> {
    match value.sort {
        Sort::Real(rank) => Ok(rank.axes()),
        Sort::Truth => Err(value
            .expr
            .span
            .error("an array holds numbers, and this is a truth")
            .help("use `(if ... 1 0)`")),
    }
}

fn no_such_axis(array: &Typed, span: Span) -> Fault {
    span.error(format!("{} has no such dimension", array.sort.describe()))
        .help("dimensions are constants, counted from 0")
}

impl Translator<'_> {
    /// A number as an integer. It is a trap if it is not just one.
    pub(super) fn whole(&mut self, term: &Term) -> Checked<Expr> {
        let (span, value) = (term.span, self.number(term)?);
        if let Shape::Number(n) = &term.shape
            && let Ok(n @ 0..) = n.text().parse::<i32>()
        {
            return Ok(integer(n as usize, span));
        }
        let value = self.writer.share(Typed { expr: value, sort: Sort::NUMBER }).expr;
        let whole = self.writer.declare("", Type::INT, Some(call("mid", vec![value.clone()], span)), span);
        self.writer.assert_equal(value, whole.clone(), "an index, a size or a count is a whole number", span);
        Ok(whole)
    }

    /// A new array of zeros.
    pub(super) fn zeros(&mut self, name: &str, sizes: Vec<Expr>, span: Span) -> Checked<Typed> {
        let sort = of_axes(sizes.len(), span)?;
        Ok(self
            .writer
            .keep(name, Typed { expr: Expr { kind: Kind::Construct(sort.ty(), sizes), span }, sort }))
    }

    pub(super) fn array(&mut self, terms: &[Term], span: Span) -> Checked<Typed> {
        let mut entries = self.all(terms, Self::term)?;
        let (mut sizes, mut sort) = (vec![integer(entries.len(), span)], Sort::NUMBER);
        if let Some(first) = entries.first_mut() {
            *first = self.writer.share(first.clone());
            sizes.extend((0..axes(first)?).map(|axis| size(first, axis)));
            sort = first.sort;
        }
        let array = self.zeros("", sizes, span)?;
        for (position, entry) in entries.into_iter().enumerate() {
            self.writer.assign(&index(array.expr.clone(), integer(position, span)), entry.of(sort)?);
        }
        Ok(array)
    }

    /// `tensor`, or `tensor*`, whose variables move on before each entry.
    pub(super) fn tensor(&mut self, ranges: &Term, list: Option<&Term>, entry: &Term) -> Checked<Typed> {
        let (span, ranges) = (ranges.span, self.ranges(ranges)?);
        let tensor = self.zeros("", ranges.iter().map(|(_, count)| count.clone()).collect(), span)?;
        let bindings = list.map(bindings).transpose()?.unwrap_or_default();
        let variables = self.bind(&bindings, true)?;
        self.over(&ranges, |translator, counters| {
            translator.update(&bindings, &variables, true)?;
            let entry = translator.number(entry)?;
            translator.writer.assign(&counters.iter().cloned().fold(tensor.expr.clone(), index), entry);
            Ok(())
        })?;
        Ok(tensor)
    }

    pub(super) fn entry(&mut self, array: &Term, indices: &[Term], span: Span) -> Checked<Typed> {
        let array = self.term(array)?;
        let left = axes(&array)?.checked_sub(indices.len()).ok_or_else(|| no_such_axis(&array, span))?;
        let expr = self.all(indices, Self::whole)?.into_iter().fold(array.expr, index);
        Ok(Typed { expr, sort: of_axes(left, span)? })
    }

    /// `size` along an axis, or else `dim`.
    pub(super) fn measure(&mut self, array: &Term, axis: Option<&Term>, span: Span) -> Checked<Typed> {
        let array = self.term(array)?;
        let axes = axes(&array)?;
        Ok(Typed::number(match axis.map(|axis| self.whole(axis)).transpose()? {
            None => integer(axes, span),
            Some(Expr { kind: Kind::Integer(axis, _), .. }) if axis < axes as i64 => {
                size(&array, axis as usize)
            }
            Some(other) => return Err(no_such_axis(&array, other.span)),
        }))
    }

    /// Each entry goes on a line of its own.
    pub(super) fn print(&mut self, value: Typed) -> Checked<()> {
        let value = self.writer.share(value);
        let ranges: Vec<_> = (0..axes(&value).unwrap_or(0)).map(|axis| ("", size(&value, axis))).collect();
        self.over(&ranges, |translator, counters| {
            translator.writer.transfer("cout", counters.iter().cloned().fold(value.expr.clone(), index));
            translator.writer.transfer("cout", named("endl", value.expr.span));
            Ok(())
        })
    }
}
