//! The routines for complex numbers and rectangles. Each part of a product is one exact [sum](super::dot) of
//! real products; [`ratio`] and [`quotient`] divide such sums.
//!
//! All headers are read before any is written, so a result may overwrite an operand. The real part is written
//! first: a register that is named for both parts ends with the imaginary one.

mod quotient;
mod ratio;

use vpiac_isa::instruction::{FPair, Pair, VPair};

use super::dot::{Part, Products, points};
use super::interval::{Bounds, Outward};
use super::{Output, Sequencer, Value};
use crate::host::Terms;
use crate::probe::Probe;
use crate::run::Step;

type Complex = Pair<Value>;
type Rectangle = Pair<Bounds>;

/// Each part, with where it goes.
fn parts<T>(out: Pair<T>) -> [(Part, T); 2] {
    [(Part::Re, out.re), (Part::Im, out.im)]
}

/// A rectangle is the product of its parts as sets, so one empty part empties it.
fn is_empty(x: Rectangle) -> bool {
    x.re.is_empty() || x.im.is_empty()
}

impl<P: Probe> Sequencer<'_, P> {
    /// Reads a complex number's two headers: one cycle.
    pub(super) fn complex(&mut self, registers: FPair) -> Step<Complex> {
        let [re, im] = self.operands([registers.re.into(), registers.im.into()])?;
        Ok(Pair { re, im })
    }

    /// Reads a rectangle's four headers: two cycles.
    pub(super) fn rectangle(&mut self, registers: VPair) -> Step<Rectangle> {
        Ok(Pair { re: self.bounds(registers.re)?, im: self.bounds(registers.im)? })
    }

    pub(super) fn cadd(&mut self, x: Complex, y: Complex, out: Pair<Output>) -> Step {
        self.add(x.re, y.re, out.re)?;
        self.add(x.im, y.im, out.im).map(drop)
    }

    pub(super) fn cmul(&mut self, x: Complex, y: Complex, out: Pair<Output>) -> Step {
        parts(out)
            .into_iter()
            .try_for_each(|(part, out)| self.dot(Products::Held(&points(part.of(x, y))), out))
    }

    pub(super) fn cdot(&mut self, terms: &Terms, out: Pair<Output>) -> Step {
        parts(out)
            .into_iter()
            .try_for_each(|(part, out)| self.dot(Products::Streamed(terms, Some(part)), out))
    }

    pub(super) fn ciadd(&mut self, x: Rectangle, y: Rectangle, out: Pair<Outward>) -> Step {
        if is_empty(x) || is_empty(y) {
            return self.commit_empty(out);
        }
        self.iadd(x.re, y.re, out.re)?;
        self.iadd(x.im, y.im, out.im)
    }

    /// Each part has each of the four intervals once, so its range is the sum of two products' ranges.
    pub(super) fn cimul(&mut self, x: Rectangle, y: Rectangle, out: Pair<Outward>) -> Step {
        parts(out).into_iter().try_for_each(|(part, out)| self.idot(Products::Held(&part.of(x, y)), out))
    }

    pub(super) fn cidot(&mut self, terms: &Terms, out: Pair<Outward>) -> Step {
        parts(out)
            .into_iter()
            .try_for_each(|(part, out)| self.idot(Products::Streamed(terms, Some(part)), out))
    }

    fn commit_empty(&mut self, out: Pair<Outward>) -> Step {
        self.imov(Bounds::EMPTY, out.re)?;
        self.imov(Bounds::EMPTY, out.im)
    }
}
