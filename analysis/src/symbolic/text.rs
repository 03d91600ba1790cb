//! Polynomials as expressions of C.

use super::{Polynomial, Symbol};

/// A sum such as `2*n - i + 1`, from coefficients and what they multiply. An empty text stands for 1.
pub fn sum(terms: impl IntoIterator<Item = (i128, String)>) -> String {
    let mut text = String::new();
    for (coefficient, factors) in terms {
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(coefficient < 0)];
        text += &match coefficient.unsigned_abs() {
            size if factors.is_empty() => size.to_string(),
            1 => factors,
            size => format!("{size}*{factors}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// The text as an operand of `*` or `/`.
pub fn operand(text: String) -> String {
    if text.contains([' ', '*']) { format!("({text})") } else { text }
}

impl Polynomial {
    /// Its text, if each symbol has a name that can stand as a factor. Higher degrees come first, and a positive
    /// term before a negative one.
    pub fn text(&self, name: &dyn Fn(Symbol) -> Option<String>) -> Option<String> {
        let mut terms = Vec::new();
        for term in self.terms() {
            let mut names = term.monomial.factors().map(name).collect::<Option<Vec<_>>>()?;
            names.sort();
            terms.push((names, term.coefficient));
        }
        terms.sort_by_key(|(names, coefficient)| {
            (std::cmp::Reverse(names.len()), *coefficient < 0, names.clone())
        });
        if let Some(positive) = terms.iter().position(|&(_, coefficient)| coefficient > 0) {
            terms[..=positive].rotate_right(1);
        }
        let numerator = sum(terms.into_iter().map(|(names, coefficient)| (coefficient, names.join("*"))));
        Some(match self.denominator() {
            1 => numerator,
            denominator => format!("{} / {denominator}", operand(numerator)),
        })
    }
}
