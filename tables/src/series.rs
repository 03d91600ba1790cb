//! The coefficients of Maclaurin series. Each list is worked to `bits`, and loses fewer than 16 of them.

use crate::real::{Real, real};

/// 1 / k!, from k = 0.
pub fn inverse_factorials(count: usize, bits: usize) -> Vec<Real> {
    let mut terms = vec![real(1, bits)];
    for k in 1..count {
        terms.push(&terms[k - 1] / real(k, bits));
    }
    terms
}

/// The coefficients of x^(2k + 1) in tan x, from k = 0. They follow from tan′ = 1 + tan².
pub fn tangent(count: usize, bits: usize) -> Vec<Real> {
    let mut terms = vec![real(1, bits)];
    for k in 1..count {
        let square: Real = terms.iter().zip(terms.iter().rev()).map(|(a, b)| a * b).sum();
        terms.push(square / real(2 * k + 1, bits));
    }
    terms
}

/// The coefficients of x^(2k + 1) in asin x, from k = 0: (2k)! / (4^k k!² (2k + 1)).
pub fn arcsine(count: usize, bits: usize) -> Vec<Real> {
    let mut terms = vec![real(1, bits)];
    for k in 1..count {
        terms.push(&terms[k - 1] * real((2 * k - 1).pow(2), bits) / real(2 * k * (2 * k + 1), bits));
    }
    terms
}
