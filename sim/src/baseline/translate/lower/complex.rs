//! Sums and products of complex numbers, and `fma`. Every product and every sum is rounded.

use vpiac_isa::instruction::{FReg, UnitOp};

use super::coder::Coder;
use super::expression::Expression::{self, Product, Sum};
use super::expression::Signed;
use super::operands::exactly;

impl Coder<'_> {
    pub fn fma(&mut self, op: UnitOp) {
        let ([d], [a, b, c]) = (exactly(&self.results(op)), exactly(&self.sources(op)).map(Signed::from));
        let product = self.evaluate(Product(a, b));
        self.compute(d, Sum(product, c));
    }

    /// The first operand, plus the second with a `sign`.
    pub fn complex_sum(&mut self, op: UnitOp, sign: fn(Signed) -> Signed) {
        let [a, b, c, d] = exactly(&self.sources(op)).map(Signed::from);
        self.assign_parts(op, [Sum(a, sign(c)), Sum(b, sign(d))]);
    }

    pub fn cmul(&mut self, op: UnitOp) {
        let factors = exactly(&self.sources(op));
        let parts = self.complex_product(factors);
        self.assign_parts(op, parts);
    }

    /// Starts the four products of (a + bi)(c + di), and gives the sums that remain.
    pub fn complex_product(&mut self, factors: [FReg; 4]) -> [Expression; 2] {
        let [a, b, c, d] = factors.map(Signed::from);
        let [ac, bd, ad, bc] = [(a, c), (b, d), (a, d), (b, c)].map(|(x, y)| self.evaluate(Product(x, y)));
        [Sum(ac, -bd), Sum(ad, bc)]
    }

    /// A register that is named for both parts gets the imaginary one.
    fn assign_parts(&mut self, op: UnitOp, parts: [Expression; 2]) {
        match exactly(&self.results(op)) {
            [re, im] if re == im => self.apart(op, |s, work, _| s.compute_both(exactly(work), parts)),
            registers => self.compute_both(registers, parts),
        }
    }
}
