//! A program that tries any one instruction, on awkward operands and on registers that overlap in every way.

use dashu_int::UBig;
use vpiac_isa::format::{Number, Rounding};
use vpiac_isa::instruction::{Kind, Row};

use crate::bench::{hex, ihex};
use crate::dot::{as_doubles, terms};
use crate::operands::{Draw, LONGEST};
use crate::oracle::{Context, negate};

const INTEGER_FUNCTIONS: [&str; 5] = ["iceil", "ifloor", "itrunc", "iround", "iroundeven"];

/// A program for one row, as it is drawn.
pub struct Case<'a> {
    row: &'a Row,
    draw: Draw,
    /// The values for its operands, the next one last.
    numbers: Vec<Number>,
    /// A dot product's terms, and whether each vector is of doubles.
    terms: Vec<(Number, Number)>,
    packed: [bool; 2],
    before: String,
    after: String,
}

impl<'a> Case<'a> {
    pub fn new(row: &'a Row, mut draw: Draw) -> Self {
        let name = ["mul", "div", "sqrt"].into_iter().find(|name| row.mnemonic.contains(name));
        let (mut a, mut b) = draw.pair(name.unwrap_or("add"));
        match draw.rng.u8(0..8) {
            0 => (a, b) = (draw.dense(), draw.dense()),
            // Near 1 a number has both an integer part and a fraction.
            1 => [a, b] = [70, 3].map(|top| draw.rng.i64(-3..top)).map(|exponent| draw.at(exponent)),
            // An integer, or a half more, with its point anywhere in its words.
            2..6 if INTEGER_FUNCTIONS.contains(&row.mnemonic) => {
                let exponent = draw.rng.choice([0, 63, 64, 127, 128, 2046]).unwrap() + draw.rng.i64(-2..=1);
                let width = (exponent + 2).max(1) as usize;
                let bits = if draw.rng.bool() { draw.random_bits(width) } else { (UBig::ONE << width) - 1u8 };
                a = draw.scaled((bits | UBig::ONE << (width - 1)) >> width.saturating_sub(2048), exponent);
            }
            _ => {}
        }
        let product = negate(&Context(LONGEST, Rounding::Zero).mul(&a, &b).0);
        let third = if draw.rng.bool() { draw.near(&product) } else { draw.number() };
        let numbers = vec![draw.number(), third, b, a];
        let packed = [draw.rng.bool(); 2].map(|packed| packed != (draw.rng.u8(0..8) == 0));
        let terms = if row.mnemonic.ends_with("dot") { terms(&mut draw) } else { Vec::new() };
        let terms = if packed[0] { as_doubles(terms) } else { terms };
        Self { row, draw, numbers, terms, packed, before: String::new(), after: String::new() }
    }

    fn has(&self, kinds: [Kind; 2]) -> bool {
        self.row.operands.iter().any(|(_, kind)| kinds.contains(kind))
    }

    fn literal(&mut self, x: Option<Number>) -> String {
        let x = x.or_else(|| self.numbers.pop()).unwrap();
        if self.has([Kind::VReg, Kind::VPair]) { ihex(&self.draw.interval_from(x)) } else { hex(&x) }
    }

    /// A result is any of the registers that operands use. An operand is seldom the one before it again.
    fn register(&mut self, interval: bool, is_result: bool) -> String {
        let (prefix, letter) = if interval { ("i", 'v') } else { ("", 'f') };
        let fresh = 4 - self.numbers.len();
        if is_result || fresh > 0 && self.draw.rng.u8(0..12) == 0 {
            return format!("{letter}{}", self.draw.rng.usize(..if is_result { 4 } else { fresh }));
        }
        let x = self.numbers.pop().unwrap();
        let value = if interval { ihex(&self.draw.interval_from(x)) } else { hex(&x) };
        let name = format!("{letter}{fresh}");
        self.before += &format!("{prefix}li {name}, {value}\n");
        // A literal has its shortest length, and a product the precision's.
        if self.draw.rng.u8(0..3) == 0 {
            let precision = self.draw.precision;
            self.before += &format!("{prefix}li {letter}9, 1\n prec {precision}\n");
            self.before += &format!("{prefix}mul {name}, {name}, {letter}9\n prec 32\n");
        }
        name
    }

    fn data(&mut self, label: &str, packed: bool, values: &[String]) -> &'static str {
        let directives = [["number", "interval"], ["double", "dinterval"]];
        let directive = directives[usize::from(packed)][usize::from(self.has([Kind::VReg, Kind::VPair]))];
        self.before += &format!("{label}@:\n");
        values.iter().for_each(|value| self.before += &format!(".{directive} {value}\n"));
        self.before += ".space INTERVAL\n";
        if packed { "double" } else { "" }
    }

    fn operand(&mut self, name: &str, kind: Kind) -> String {
        let is_result = matches!(name, "d" | "e");
        match kind {
            Kind::XReg => "x1".into(),
            Kind::FReg | Kind::VReg => self.register(kind == Kind::VReg, is_result),
            Kind::FPair | Kind::VPair => {
                let [re, im] = [(); 2].map(|()| self.register(kind == Kind::VPair, is_result));
                format!("({re}, {im})")
            }
            Kind::NumberId | Kind::IntervalId => self.literal(None),
            Kind::Int if name == "n" => {
                (self.terms.len() >> u8::from(self.has([Kind::FPair, Kind::VPair]))).to_string()
            }
            Kind::Int => {
                let n = self.draw.rng.i64(..) >> self.draw.rng.u8(0..64);
                format!("{:#x}", self.draw.rng.choice([n, n, n, 0, i64::MIN, i64::MAX]).unwrap())
            }
            Kind::Slot => {
                self.after += "mov x2, 0\n next@: ld x3, [slot@ + x2]\n print x3\n add x2, x2, 1\n";
                self.after += "blt x2, INTERVAL, next@\n";
                let value = self.literal(None);
                format!("{} [slot@]", self.data("slot", self.packed[0], &[value]))
            }
            _ => {
                let second = name == "b";
                let terms = self.terms.clone();
                let factor = |(a, b)| self.literal(Some(if second { b } else { a }));
                let values: Vec<_> = terms.into_iter().map(factor).collect();
                format!("{} [{name}@]", self.data(name, self.packed[usize::from(second)], &values))
            }
        }
    }

    /// Its labels end in `serial`.
    pub fn source(mut self, serial: usize) -> String {
        let (row, Draw { precision, rounding, .. }) = (self.row, &self.draw);
        let settings = format!("prec {precision}\n round {rounding}\n clrflags");
        let operands: Vec<_> = row.operands.iter().map(|&(name, kind)| self.operand(name, kind)).collect();
        let suffix = if row.takes_double && self.draw.rng.u8(0..10) == 0 { ".d" } else { "" };
        format!("{}{settings}\n{}{suffix} {}\n{}", self.before, row.mnemonic, operands.join(", "), self.after)
            .replace('@', &format!("_{serial}"))
    }
}
