//! Polynomials that agree with a function at Chebyshev's nodes (the paper's Section 4.3).
//!
//! With n terms on [a, b], the error is at most 2 ((b − a) / 4)^n max |f⁽ⁿ⁾| / n!.

use std::ops::RangeInclusive;

use crate::real::{Real, real};

/// The precision of the work. Divided differences lose about 100 bits, and a coefficient keeps 128.
const BITS: usize = 384;

/// A function cut into pieces. Piece j has its centre at j / 2^`bits`, and reaches half-way to its neighbours.
pub struct Piecewise {
    pub function: fn(&Real) -> Real,
    /// A bound on |f⁽ⁿ⁾| / n! over the piece that starts at the given point.
    pub derivative: fn(i32, f64) -> f64,
    pub pieces: RangeInclusive<i32>,
    pub bits: isize,
    pub terms: usize,
}

impl Piecewise {
    /// The function's values at the centres.
    pub fn values(&self, bits: usize) -> Vec<Real> {
        self.pieces.clone().map(|j| (self.function)(&(real(j, bits) >> self.bits))).collect()
    }

    /// The coefficients of each piece in turn, in powers of the distance from its centre. A piece about a zero
    /// of the function can have no bound on its relative error, and gets zeros.
    ///
    /// # Panics
    /// Unless every other piece has a relative error below 2^-`accuracy`.
    pub fn coefficients(&self, accuracy: i32) -> Vec<Real> {
        let n = self.terms;
        let node = |k| (real(2 * k + 1, BITS) / real(2 * n, BITS)).cos_pi() >> (self.bits + 1);
        let nodes = Vec::from_iter((0..n).map(node));
        let piece = |j| {
            let at = |offset: &Real| (self.function)(&((real(j, BITS) >> self.bits) + offset));
            if at(&Real::ZERO) == Real::ZERO {
                return vec![Real::ZERO; n];
            }
            // Each function is monotonic on each piece, or concave and positive, so it is least at an end.
            let least = [-1, 1].map(|side| at(&(real(side, BITS) >> (self.bits + 1))).to_f64().value().abs());
            assert!(
                self.error(j) < 0.5f64.powi(accuracy) * least[0].min(least[1]),
                "piece {j} needs more terms"
            );
            interpolate(&nodes, nodes.iter().map(at).collect())
        };
        self.pieces.clone().flat_map(piece).collect()
    }

    /// The bound above, with a hundredth to spare for cutting the coefficients and for its own rounding.
    fn error(&self, j: i32) -> f64 {
        let (n, width) = (self.terms as i32, 0.5f64.powi(self.bits as i32));
        2.02 * (width / 4.0).powi(n) * (self.derivative)(n, (f64::from(j) - 0.5) * width)
    }
}

/// The coefficients, lowest first, of the polynomial that takes these values at the nodes.
fn interpolate(nodes: &[Real], mut c: Vec<Real>) -> Vec<Real> {
    let n = nodes.len();
    // Newton's divided differences,
    for order in 1..n {
        for k in (order..n).rev() {
            c[k] = (&c[k] - &c[k - 1]) / (&nodes[k] - &nodes[k - order]);
        }
    }
    // and his nested form, multiplied out from the inside.
    for order in (0..n - 1).rev() {
        for k in order..n - 1 {
            c[k] = &c[k] - &nodes[order] * &c[k + 1];
        }
    }
    c
}
