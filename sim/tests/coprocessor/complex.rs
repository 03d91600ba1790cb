//! Complex sums, products and dot products against the oracle. A result goes over any of the operands' parts.

use vpiac_isa::format::{Flags, Interval, Number, Precision, Rounding};

use crate::bench::{Ran, hex, ihex, run};
use crate::operands::{Draw, LONGEST, cases};
use crate::oracle::{Complex, Context, Outward, Rectangle, Rounded, is_nan, negate};

impl Draw {
    /// Two operands. Often a part of their product or quotient cancels, or lies hard by a rounding boundary.
    pub fn complex_pair(&mut self) -> (Complex, Complex) {
        let (a, c) = self.pair("mul");
        match self.rng.u8(0..5) {
            0 => ([self.dense(), self.dense()], [self.dense(), self.dense()]),
            1 => ([a.clone(), self.near(&c)], [c, self.near(&a)]),
            2 => ([a.clone(), c.clone()], [self.near(&a), self.near(&c)]),
            _ => ([a, self.number()], [c, self.number()]),
        }
    }

    pub fn rectangle_pair(&mut self) -> (Rectangle, Rectangle) {
        let (x, y) = self.complex_pair();
        (x.map(|it| self.interval_from(it)), y.map(|it| self.interval_from(it)))
    }

    /// Two different registers among the first `count`.
    fn destination(&mut self, count: usize) -> [usize; 2] {
        let re = self.rng.usize(..count);
        [re, (re + self.rng.usize(1..count)) % count]
    }

    /// Runs `op`, checks that what it should not write survives, and tells which registers have the result.
    pub fn on_complex(&mut self, op: &str, x: &Complex, y: &Complex) -> (Ran, [usize; 2]) {
        let (d @ [re, im], parts) = (self.destination(6), || x.iter().chain(y).enumerate());
        let setup: Vec<_> = parts().map(|(k, part)| format!("li f{k}, {}", hex(part))).collect();
        let ran = self.run(&setup.join("\n"), &format!("{op} (f{re}, f{im}), (f0, f1), (f2, f3)"));
        parts().filter(|(k, _)| !d.contains(k)).for_each(|(k, part)| ran.has_number(k, part));
        (ran, d)
    }

    /// The same for rectangles, whose operands alone may fill the register file.
    pub fn on_rectangles(&mut self, op: &str, x: &Rectangle, y: &Rectangle) -> (Ran, [usize; 2]) {
        let (d @ [re, im], parts) = (self.destination(4), || x.iter().chain(y).enumerate());
        let setup: Vec<_> = parts().map(|(k, part)| format!("ili v{k}, {}", ihex(part))).collect();
        let ran = self.run(&setup.join("\n"), &format!("{op} (v{re}, v{im}), (v0, v1), (v2, v3)"));
        parts().filter(|(k, _)| !d.contains(k)).for_each(|(k, part)| ran.has_interval(k, part));
        assert!(!ran.flags.intersects(Flags::INVALID | Flags::DIVIDE_BY_ZERO), "{}", ran.source);
        (ran, d)
    }
}

impl Ran {
    /// The flags are those of both parts, but beside a NaN operand it is open whether 0 × ∞ is invalid.
    #[track_caller]
    pub fn has_complex(&self, d: [usize; 2], [re, im]: &[Rounded; 2]) {
        self.has_number(d[0], &re.0);
        self.has_number(d[1], &im.0);
        let open = if self.source.contains("nan") { Flags::INVALID } else { Flags::empty() };
        assert_eq!(self.flags - open, (re.1 | im.1) - open, "{}", self.source);
    }

    #[track_caller]
    pub fn has_rectangle(&self, d: [usize; 2], want: &Rectangle) {
        d.into_iter().zip(want).for_each(|(k, part)| self.has_interval(k, part));
    }
}

#[test]
fn sums_and_products_of_numbers() {
    for mut draw in cases("cmul", 700) {
        let ((x, y), context) = (draw.complex_pair(), draw.context());
        for (op, want) in [
            ("cadd", [0, 1].map(|k| context.add(&x[k], &y[k]))),
            ("csub", [0, 1].map(|k| context.sub(&x[k], &y[k]))),
            ("cmul", context.cdot(&[(x.clone(), y.clone())])),
        ] {
            let (ran, d) = draw.on_complex(op, &x, &y);
            ran.has_complex(d, &want);
        }
    }
}

#[test]
fn sums_and_products_of_rectangles() {
    for mut draw in cases("cimul", 400) {
        let ((x, y), outward) = (draw.rectangle_pair(), Outward(draw.precision));
        let empty = x.iter().chain(&y).any(Interval::is_empty);
        let by_parts =
            |op| [0, 1].map(|k| if empty { Interval::EMPTY } else { outward.operation(op, &x[k], &y[k]) });
        let product = outward.cdot(&[(x.clone(), y.clone())]);
        for (op, want) in [("ciadd", by_parts("add")), ("cisub", by_parts("sub")), ("cimul", product)] {
            let (ran, d) = draw.on_rectangles(op, &x, &y);
            ran.has_rectangle(d, &want);
        }
    }
}

/// Up to four terms, of which some cancel. As doubles if `packed`.
fn terms(draw: &mut Draw, packed: bool) -> Vec<(Complex, Complex)> {
    let context = Context(if packed { Precision::Double } else { LONGEST }, Rounding::Zero);
    let fit = |z: Complex| z.map(|part| context.mov(&part).0);
    let mut terms: Vec<_> =
        (0..draw.rng.usize(..4)).map(|_| draw.complex_pair()).map(|(x, y)| (fit(x), fit(y))).collect();
    let cancelled =
        terms.first().filter(|_| draw.rng.bool()).map(|(x, y)| (x.each_ref().map(negate), y.clone()));
    terms.extend(cancelled);
    terms
}

/// The entries interleaved, and the operands that walk the first vector forwards and the second backwards.
fn vectors<T>(
    terms: &[([T; 2], [T; 2])],
    spell: fn(&T) -> String,
    directive: &str,
    element: &str,
) -> [String; 2] {
    let entry = |[re, im]: &[T; 2]| format!("{directive} ({}, {})\n", spell(re), spell(im));
    let mut lines: Vec<_> =
        terms.iter().zip(terms.iter().rev()).flat_map(|(a, b)| [entry(&a.0), entry(&b.1)]).collect();
    lines.insert(lines.len().saturating_sub(1), "last: ".into());
    [
        format!("{} .space 1", lines.concat()),
        format!("{}, {element} [0, 2], {element} [last, -2]", terms.len()),
    ]
}

#[test]
fn dot_products_of_numbers() {
    for mut draw in cases("cdot", 400) {
        let packed = draw.rng.bool();
        let terms = terms(&mut draw, packed);
        let (directive, element) = if packed { (".double", "double") } else { (".number", "") };
        let [data, operands] = vectors(&terms, hex, directive, element);
        draw.run(&data, &format!("cdot (f3, f1), {operands}"))
            .has_complex([3, 1], &draw.context().cdot(&terms));
    }
}

#[test]
fn dot_products_of_rectangles() {
    for mut draw in cases("cidot", 250) {
        let packed = draw.rng.bool();
        let (terms, outward) =
            (terms(&mut draw, packed), Outward(if packed { Precision::Double } else { LONGEST }));
        let mut widen = |x: Number| {
            let x = if is_nan(&x) && draw.rng.bool() { Interval::ENTIRE } else { draw.interval_from(x) };
            outward.operation("mov", &x, &x)
        };
        let terms: Vec<_> = terms.into_iter().map(|(x, y)| (x.map(&mut widen), y.map(&mut widen))).collect();
        let (directive, element) = if packed { (".dinterval", "double") } else { (".interval", "") };
        let [data, operands] = vectors(&terms, ihex, directive, element);
        draw.run(&data, &format!("cidot (v3, v1), {operands}"))
            .has_rectangle([3, 1], &Outward(draw.precision).cdot(&terms));
    }
}

#[test]
fn one_register_for_both_parts_gets_the_imaginary_one() {
    let setup = "li f0, 3\n li f1, 5\n ili v0, 3\n ili v1, 5\n";
    for (op, want) in [("add", "10"), ("mul", "30"), ("div", "0")] {
        let code = format!("c{op} (f0, f0), (f0, f1), (f0, f1)\n ci{op} (v0, v0), (v0, v1), (v0, v1)");
        assert_eq!(
            run(&format!("{setup}{code}\n print f0\n iprint v0")).output,
            format!("{want}[{want}, {want}]")
        );
    }
}
