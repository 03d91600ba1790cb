//! Dot products as loops. Each product is rounded, and then added in index order to a sum that starts as +0.
//!
//! The loops of real terms are software-pipelined: a term's product is added during the next term. For numbers
//! a term is then `ld`, `ld`, `mul`, `add` with no stall, which is also the latency of the chain of additions.

use vpiac_isa::format::Element;
use vpiac_isa::instruction::{Address, FReg, HostOp, Int, Slot, UnitOp, Vector, XReg};

use super::coder::{Coder, double_in};
use super::interval::{Bounds, Pair};
use super::operands::exactly;
use crate::baseline::convention::Duty;

/// The loop for numbers does two to this power of terms in a turn.
const UNROLLING: i64 = 3;

/// A place in a vector. Its sums wrap only beyond the last entry, which [`Duty::Terms`] has checked.
#[derive(Clone, Copy)]
struct Cursor {
    element: Element,
    /// The current entry. A constant step gathers in the offset, until the cursor is settled.
    entry: Address,
    /// In words.
    step: Int,
}

impl Cursor {
    fn slot(&self) -> Slot {
        Slot { address: self.entry, element: self.element }
    }
}

impl Coder<'_> {
    fn cursor(&mut self, Vector { first, stride }: Vector, slots: u64) -> Cursor {
        let (base, words) = (self.integer_temporary(), (slots * first.element.words()) as i64);
        self.emit(HostOp::Add { d: base, a: first.address.base, b: Int::Constant(first.address.offset) });
        let step = match stride {
            Int::Constant(stride) => Int::Constant(stride.wrapping_mul(words)),
            Int::Register(a) => {
                let d = self.integer_temporary();
                self.emit(HostOp::Mul { d, a, b: Int::Constant(words) });
                Int::Register(d)
            }
        };
        Cursor { element: first.element, entry: Address { base, offset: 0 }, step }
    }

    fn step(&mut self, Cursor { entry, step, .. }: &mut Cursor) {
        match *step {
            Int::Constant(words) => entry.offset = entry.offset.wrapping_add(words),
            b => self.emit(HostOp::Add { d: entry.base, a: entry.base, b }),
        }
    }

    /// Moves each offset into its base, as the code after a join expects.
    fn settle(&mut self, cursors: &mut [Cursor; 2]) {
        for Cursor { entry, .. } in cursors.iter_mut().filter(|cursor| cursor.entry.offset != 0) {
            let b = Int::Constant(std::mem::take(&mut entry.offset));
            self.emit(HostOp::Add { d: entry.base, a: entry.base, b });
        }
    }

    /// Sets up the cursors, checks the operands and clears `sums`.
    fn begin_dot(&mut self, n: Int, vectors: [Vector; 2], slots: u64, sums: &[FReg]) -> [Cursor; 2] {
        let cursors = vectors.map(|vector| self.cursor(vector, slots));
        let mut duty = Some(Duty::Terms { n, vectors, slots });
        sums.iter().for_each(|&d| self.emit_with(UnitOp::Free { d }, duty.take()));
        cursors
    }

    /// Runs `body` as many times as `turns` says, and counts that down to 0.
    fn repeat(&mut self, turns: XReg, body: impl FnOnce(&mut Self)) {
        self.when(turns.into(), |s| {
            let top = s.new_mark();
            s.place(top);
            body(s);
            s.emit(HostOp::Sub { d: turns, a: turns, b: Int::Constant(1) });
            s.branch(turns.into(), top);
        });
    }

    /// The dot product of the first double in each entry of `slots` slots. The unrolled loop leaves n mod 8
    /// terms, and a straight run for each bit of that takes them.
    pub fn dot(&mut self, sum: FReg, n: Int, vectors: [Vector; 2], slots: u64) {
        let (turns, registers) = (self.integer_temporary(), [(); 3].map(|()| self.temporary()));
        let loops = !matches!(n, Int::Constant(n) if n >> UNROLLING == 0);
        match n {
            Int::Register(a) => self.emit(HostOp::Shr { d: turns, a, b: Int::Constant(UNROLLING) }),
            Int::Constant(n) if loops => {
                self.emit(HostOp::Mov { d: turns, a: Int::Constant(n >> UNROLLING) })
            }
            Int::Constant(_) => {}
        }
        let [_, pending, _] = registers;
        let mut cursors = self.begin_dot(n, vectors, slots, &[sum, pending]);
        if loops {
            self.repeat(turns, |s| {
                s.terms(1 << UNROLLING, sum, registers, &mut cursors);
                s.settle(&mut cursors);
            });
        }
        for count in (0..UNROLLING).rev().map(|bit| 1 << bit) {
            match n {
                Int::Constant(n) => self.terms(n & count, sum, registers, &mut cursors),
                Int::Register(a) => {
                    self.emit(HostOp::And { d: turns, a, b: Int::Constant(count) });
                    self.when(turns.into(), |s| {
                        s.terms(count, sum, registers, &mut cursors);
                        s.settle(&mut cursors);
                    });
                }
            }
        }
        self.emit(UnitOp::Add { d: sum, a: sum, b: pending });
    }

    /// One term, or an even number. Before and after them, `odd` holds the product that is yet to be added.
    fn terms(&mut self, count: i64, sum: FReg, [even, odd, factor]: [FReg; 3], cursors: &mut [Cursor; 2]) {
        for k in 0..count {
            let (product, pending) = if k % 2 == 0 { (even, odd) } else { (odd, even) };
            for (d, cursor) in [product, factor].into_iter().zip(cursors.iter_mut()) {
                self.emit(UnitOp::Load { d, from: double_in(cursor.slot(), 0) });
                self.step(cursor);
            }
            let add = UnitOp::Add { d: sum, a: sum, b: pending };
            let multiply = |d| UnitOp::Mul { d, a: product, b: factor };
            let ops = if count == 1 { [add, multiply(odd)] } else { [multiply(product), add] };
            ops.into_iter().for_each(|op| self.emit(op));
        }
    }

    /// Each product and each sum is rounded outward.
    pub fn interval_dot(&mut self, sum: Pair, n: Int, vectors: [Vector; 2]) {
        let pending = self.temporary_pair();
        self.each_term(n, vectors, 2, [sum.0, pending.0].as_flattened(), |s, entries| {
            let [x, y] = entries.map(|entry| {
                let [lo, hi] = s.temporary_pair().0;
                s.load_bounds([lo, hi], entry, Some(Duty::Interval(entry)));
                Bounds { lo: lo.into(), hi: hi.into() }
            });
            s.iadd(sum, sum.bounds(), pending.bounds());
            s.imul(pending, x, y);
        });
        self.iadd(sum, sum.bounds(), pending.bounds());
    }

    /// Sums what `cmul` gives for each pair of entries. A part of an entry is the first double in `slots` slots.
    /// Each term is added while the next one's products are under way.
    pub fn complex_dot(&mut self, op: UnitOp, n: Int, vectors: [Vector; 2], slots: u64) {
        self.apart(op, |s, sums, _| {
            let pending = [s.temporary(), s.temporary()];
            let add_pending = |s: &mut Self| {
                sums.iter().zip(pending).for_each(|(&d, b)| s.emit(UnitOp::Add { d, a: d, b }));
            };
            s.each_term(n, vectors, 2 * slots, &[sums, &pending].concat(), |s, entries| {
                let factors = [0, 1, 2, 3].map(|k| {
                    let d = s.temporary();
                    s.emit(UnitOp::Load { d, from: double_in(entries[k / 2], k as u64 % 2 * slots) });
                    d
                });
                let parts = s.complex_product(factors);
                add_pending(s);
                s.compute_both(pending, parts);
            });
            add_pending(s);
        });
    }

    /// Each of a term's four products is rounded outward and added. That takes all sixteen registers.
    pub fn complex_interval_dot(&mut self, op: UnitOp, n: Int, vectors: [Vector; 2]) {
        self.apart(op, |s, sums, _| {
            let [re, im] = [&sums[..2], &sums[2..]].map(|part| Pair(exactly(part)));
            s.each_term(n, vectors, 4, sums, |s, entries| {
                let [a, b, c, d] = [0, 1, 2, 3].map(|k| {
                    let (part, entry) = (s.temporary_pair(), entries[k / 2]);
                    let from = Slot { address: double_in(entry, k as u64 % 2 * 2).address, ..entry };
                    s.load(part, from, Some(Duty::Interval(from)));
                    part.bounds()
                });
                let product = s.temporary_pair();
                let (plus, minus) = (product.bounds(), -product.bounds());
                for (sum, x, y, term) in
                    [(re, a, c, plus), (re, b, d, minus), (im, a, d, plus), (im, b, c, plus)]
                {
                    s.scope(|s| s.imul(product, x, y));
                    s.iadd(sum, sum.bounds(), term);
                }
            });
        });
    }

    /// A loop that clears `sums`, and gives `term` the first slot of each pair of entries.
    fn each_term(
        &mut self,
        n: Int,
        vectors: [Vector; 2],
        slots: u64,
        sums: &[FReg],
        term: impl FnOnce(&mut Self, [Slot; 2]),
    ) {
        let turns = self.integer_temporary();
        self.emit(HostOp::Mov { d: turns, a: n });
        let mut cursors = self.begin_dot(n, vectors, slots, sums);
        self.repeat(turns, |s| {
            term(s, cursors.map(|cursor| cursor.slot()));
            cursors.iter_mut().for_each(|cursor| s.step(cursor));
            s.settle(&mut cursors);
        });
    }
}
