//! Which routine carries out each of the unit's instructions. Its first tick is the instruction's issue cycle.

use vpiac_isa::format::{Element, Flags, Interval, Rounding};
use vpiac_isa::instruction::{FPair, FReg, Int, Pair, Slot, UnitOp, VPair, VReg, Vector, XReg};

use super::dot::Products;
use super::function::Function;
use super::interval::{Bounds, Domain, Outward, Toward};
use super::{Output, Sequencer, Value};
use crate::datapath::ControlWord;
use crate::host::{Issue, MemoryAddress, Printed, Terms};
use crate::probe::Probe;
use crate::relation::{self, Relation};
use crate::run::Step;
use crate::tables;

impl<P: Probe> Sequencer<'_, P> {
    /// Takes the host's offer, and carries it out.
    pub fn execute(&mut self, issue: Issue) -> Step {
        self.clock.accept(issue.pc, issue.op.row().uses_memory)?;
        self.dispatch(&issue)?;
        self.retire()
    }

    #[inline]
    fn dispatch(&mut self, issue: &Issue) -> Step {
        use UnitOp::*;
        let &Issue { precision, rounding, .. } = issue;
        let to = move |d: FReg| Output { precision, rounding, header: Some(d.into()) };
        let outward = move |d: VReg| Outward::new(d, precision);
        let mailbox = self.clock.host.memory.mailbox();
        match *issue.op {
            Mov { d, a } => self.unary(a, |s, a| s.mov(a, to(d))),
            Neg { d, a } => self.unary(a, |s, a| s.mov(-a, to(d))),
            Abs { d, a } => self.unary(a, |s, a| s.mov(a.abs(), to(d))),
            Add { d, a, b } => self.binary(a, b, |s, a, b| s.add(a, b, to(d))),
            Sub { d, a, b } => self.binary(a, b, |s, a, b| s.add(a, -b, to(d))),
            Mul { d, a, b } => self.binary(a, b, |s, a, b| s.mul(a, b, to(d))),
            Div { d, a, b } => self.binary(a, b, |s, a, b| s.div(a, b, to(d))),
            Sqrt { d, a } => self.unary(a, |s, a| s.sqrt(a, to(d))),
            Dot { d, n, a, b } => self.dot(Products::Streamed(&self.terms(n, [a, b], 1)?, None), to(d)),
            Fma { d, a, b, c } => {
                self.binary(a, b, |s, a, b| s.operand(c).and_then(|c| s.fma([a, b, c], to(d))))
            }

            Exp { d, a } => self.function(Self::exp, a, to(d)),
            Exp2 { d, a } => self.function(Self::exp2, a, to(d)),
            Exp10 { d, a } => self.function(Self::exp10, a, to(d)),
            Expm1 { d, a } => self.function(Self::expm1, a, to(d)),
            Log { d, a } => self.function(Self::log, a, to(d)),
            Log2 { d, a } => self.function(Self::log2, a, to(d)),
            Log10 { d, a } => self.function(Self::log10, a, to(d)),
            Log1p { d, a } => self.function(Self::log1p, a, to(d)),
            Sin { d, a } => self.function(Self::sin, a, to(d)),
            Cos { d, a } => self.function(Self::cos, a, to(d)),
            Tan { d, a } => self.function(Self::tan, a, to(d)),
            Asin { d, a } => self.function(Self::asin, a, to(d)),
            Acos { d, a } => self.function(Self::acos, a, to(d)),
            Atan { d, a } => self.function(Self::atan, a, to(d)),
            Sinh { d, a } => self.function(Self::sinh, a, to(d)),
            Cosh { d, a } => self.function(Self::cosh, a, to(d)),
            Tanh { d, a } => self.function(Self::tanh, a, to(d)),
            Asinh { d, a } => self.function(Self::asinh, a, to(d)),
            Acosh { d, a } => self.function(Self::acosh, a, to(d)),
            Atanh { d, a } => self.function(Self::atanh, a, to(d)),
            Atan2 { d, a, b } => self.binary(a, b, |s, a, b| s.evaluate(to(d), &|s, out| s.atan2(a, b, out))),
            Pow { d, a, b } => self.binary(a, b, |s, a, b| s.evaluate(to(d), &|s, out| s.pow(a, b, out))),
            Pown { d, a, b } => {
                let n = self.clock.host.int(b);
                self.unary(a, |s, a| s.evaluate(to(d), &|s, out| s.pown(a, n, out)))
            }

            Eq { d, a, b } => self.comparison(d, a, b, relation::EQ),
            Ne { d, a, b } => self.comparison(d, a, b, relation::NE),
            Lt { d, a, b } => self.comparison(d, a, b, relation::LT),
            Le { d, a, b } => self.comparison(d, a, b, relation::LE),
            Gt { d, a, b } => self.comparison(d, a, b, relation::GT),
            Ge { d, a, b } => self.comparison(d, a, b, relation::GE),

            Literal { d, value } => {
                self.flags |= self.clock.host.post_number(value, issue, Element::Long);
                self.load(mailbox, Element::Long, Some(d.into()))
            }
            Load { d, from } => {
                let at = self.slot(from, 1)?;
                self.clock.host.memory.holds_number(at, from.element).map_err(|fault| self.trap(fault))?;
                self.load(at, from.element, Some(d.into()))
            }
            Store { a, to } => {
                let at = self.slot(to, 1)?;
                self.unary(a, |s, a| s.store(a, at, to.element, rounding))
            }
            FromInt { d, a } => match self.integer(self.clock.host.int(a))? {
                Some(frame) => self.round(frame, to(d)).map(drop),
                None => self.commit(Value::ZERO, to(d)).map(drop),
            },
            ToInt { d, a } => self.answer(d, |s| s.operand(a).and_then(|a| s.integer_part(a))),
            Read { d } => {
                self.flags |= self.clock.host.post_input_number(issue, Element::Long)?;
                self.load(mailbox, Element::Long, Some(d.into()))
            }
            Print { a } => {
                self.unary(a, |s, a| s.store(a, mailbox, Element::Long, rounding))?;
                self.clock
                    .host
                    .print(Printed::Number(self.clock.host.memory.get(mailbox), precision), issue.pc)
            }
            Free { d } => self.commit(Value::ZERO, to(d)).map(drop),

            UnitOp::Flags { d } => self.answer(d, |s| s.tick(ControlWord::IDLE).map(|()| s.flags.bits())),
            ClearFlags {} => {
                self.flags = self::Flags::empty();
                self.tick(ControlWord::IDLE)
            }

            IMov { d, a } => self.iunary(a, |s, a| s.imov(a, outward(d))),
            INeg { d, a } => self.iunary(a, |s, a| s.imov(-a, outward(d))),
            IAbs { d, a } => self.iunary(a, |s, a| s.iabs(a, outward(d))),
            IAdd { d, a, b } => self.ibinary(a, b, |s, a, b| s.iadd(a, b, outward(d))),
            ISub { d, a, b } => self.ibinary(a, b, |s, a, b| s.iadd(a, -b, outward(d))),
            IMul { d, a, b } => self.ibinary(a, b, |s, a, b| s.imul(a, b, outward(d))),
            IDiv { d, a, b } => self.ibinary(a, b, |s, a, b| s.idiv(a, b, outward(d))),
            ISqrt { d, a } => self.iunary(a, |s, a| s.isqrt(a, outward(d))),
            IDot { d, n, a, b } => {
                self.idot(Products::Streamed(&self.terms(n, [a, b], 2)?, None), outward(d))
            }
            IFma { d, a, b, c } => {
                self.ibinary(a, b, |s, a, b| s.bounds(c).and_then(|c| s.ifma([a, b, c], outward(d))))
            }
            ISqr { d, a } => self.iunary(a, |s, a| s.isqr(a, outward(d))),
            IRecip { d, a } => self.iunary(a, |s, a| s.irecip(a, outward(d))),
            IHull { d, a, b } => self.ibinary(a, b, |s, a, b| s.ihull(a, b, outward(d))),
            IIntersect { d, a, b } => self.ibinary(a, b, |s, a, b| s.iintersect(a, b, outward(d))),
            IDivX { d, e, a, b } => self.ibinary(a, b, |s, a, b| s.idivx(a, b, outward(d), outward(e))),
            IMin { d, a, b } => self.ibinary(a, b, |s, a, b| s.ichoose(Self::min, a, b, outward(d))),
            IMax { d, a, b } => self.ibinary(a, b, |s, a, b| s.ichoose(Self::max, a, b, outward(d))),
            ISign { d, a } => self.iunary(a, |s, a| s.isign(a, outward(d))),
            ICeil { d, a } => self.iunary(a, |s, a| s.iinteger(Toward::Ceiling, a, outward(d))),
            IFloor { d, a } => self.iunary(a, |s, a| s.iinteger(Toward::Floor, a, outward(d))),
            ITrunc { d, a } => self.iunary(a, |s, a| s.iinteger(Toward::Zero, a, outward(d))),
            IRound { d, a } => self.iunary(a, |s, a| s.iinteger(Toward::NearestAway, a, outward(d))),
            IRoundEven { d, a } => self.iunary(a, |s, a| s.iinteger(Toward::NearestEven, a, outward(d))),

            IExp { d, a } => self.increasing(Self::exp, Domain::ALL, a, outward(d)),
            IExp2 { d, a } => self.increasing(Self::exp2, Domain::ALL, a, outward(d)),
            IExp10 { d, a } => self.increasing(Self::exp10, Domain::ALL, a, outward(d)),
            IExpm1 { d, a } => self.increasing(Self::expm1, Domain::ALL, a, outward(d)),
            ILog { d, a } => self.increasing(Self::log, Domain::POSITIVE, a, outward(d)),
            ILog2 { d, a } => self.increasing(Self::log2, Domain::POSITIVE, a, outward(d)),
            ILog10 { d, a } => self.increasing(Self::log10, Domain::POSITIVE, a, outward(d)),
            ILog1p { d, a } => self.increasing(Self::log1p, Domain::ABOVE_MINUS_ONE, a, outward(d)),
            ISin { d, a } => self.iunary(a, |s, a| s.isin(a, outward(d))),
            ICos { d, a } => self.iunary(a, |s, a| s.icos(a, outward(d))),
            ITan { d, a } => self.iunary(a, |s, a| s.itan(a, outward(d))),
            IAsin { d, a } => self.increasing(Self::asin, Domain::UNIT, a, outward(d)),
            IAcos { d, a } => self.iunary(a, |s, a| s.iacos(a, outward(d))),
            IAtan { d, a } => self.increasing(Self::atan, Domain::ALL, a, outward(d)),
            ISinh { d, a } => self.increasing(Self::sinh, Domain::ALL, a, outward(d)),
            ICosh { d, a } => self.iunary(a, |s, a| s.icosh(a, outward(d))),
            ITanh { d, a } => self.increasing(Self::tanh, Domain::ALL, a, outward(d)),
            IAsinh { d, a } => self.increasing(Self::asinh, Domain::ALL, a, outward(d)),
            IAcosh { d, a } => self.increasing(Self::acosh, Domain::FROM_ONE, a, outward(d)),
            IAtanh { d, a } => self.increasing(Self::atanh, Domain::OPEN_UNIT, a, outward(d)),
            IAtan2 { d, a, b } => self.ibinary(a, b, |s, a, b| s.iatan2(a, b, outward(d))),
            IPow { d, a, b } => self.ibinary(a, b, |s, a, b| s.ipow(a, b, outward(d))),
            IPown { d, a, b } => {
                let n = self.clock.host.int(b);
                self.iunary(a, |s, a| s.ipown(a, n, outward(d)))
            }
            IPi { d } => self.iconstant(tables::PI, outward(d)),
            IE { d } => self.iconstant(tables::E, outward(d)),
            ILn2 { d } => self.iconstant(tables::LN_2, outward(d)),

            IInf { d, a } => self.iunary(a, |s, a| s.iinf(a, to(d))),
            ISup { d, a } => self.iunary(a, |s, a| s.isup(a, to(d))),
            IMid { d, a } => self.iunary(a, |s, a| s.imid(a, to(d))),
            IRad { d, a } => self.iunary(a, |s, a| s.irad(a, to(d))),
            IWid { d, a } => self.iunary(a, |s, a| s.iwid(a, to(d))),
            IMag { d, a } => self.iunary(a, |s, a| s.imag(a, to(d))),
            IMig { d, a } => self.iunary(a, |s, a| s.imig(a, to(d))),

            IEmpty { d, a } => self.answer(d, |s| Ok(s.bounds(a)?.is_empty())),
            IEntire { d, a } => {
                self.answer(d, |s| s.bounds(a).map(|a| a.lo.is_infinite() && a.hi.is_infinite()))
            }
            IEqual { d, a, b } => self.predicate(d, a, b, Self::iequal),
            ISubset { d, a, b } => self.predicate(d, a, b, Self::isubset),
            IInterior { d, a, b } => self.predicate(d, a, b, Self::iinterior),
            IDisjoint { d, a, b } => self.predicate(d, a, b, Self::idisjoint),
            ILess { d, a, b } => self.predicate(d, a, b, Self::iless),
            IStrictLess { d, a, b } => self.predicate(d, a, b, Self::istrictless),
            IPrecedes { d, a, b } => self.predicate(d, a, b, Self::iprecedes),
            IStrictPrecedes { d, a, b } => self.predicate(d, a, b, Self::istrictprecedes),

            ILiteral { d, value } => {
                self.flags |= self.clock.host.post_interval(value, issue, Element::Long);
                self.load_interval(mailbox, Element::Long, outward(d))
            }
            ILoad { d, from } => {
                let at = self.slot(from, 2)?;
                self.clock.host.memory.holds_interval(at, from.element).map_err(|fault| self.trap(fault))?;
                self.load_interval(at, from.element, outward(d))
            }
            IStore { a, to } => {
                let at = self.slot(to, 2)?;
                self.store_interval(a, at, to.element)
            }
            IFromInt { d, a } => match self.integer(self.clock.host.int(a))? {
                Some(frame) => {
                    self.round(frame, outward(d).lo)?;
                    self.round(frame, outward(d).hi).map(drop)
                }
                None => self.imov(Bounds::ZERO, outward(d)),
            },
            IPoint { d, a } => self.unary(a, |s, a| s.ipoint(a, outward(d))),
            IBetween { d, a, b } => self.binary(a, b, |s, a, b| s.ibetween(a, b, outward(d))),
            IRead { d } => {
                self.flags |= self.clock.host.post_input_interval(issue, Element::Long)?;
                self.load_interval(mailbox, Element::Long, outward(d))
            }
            IPrint { a } => {
                self.store_interval(a, mailbox, Element::Long)?;
                let [lo, hi] =
                    [0, Element::Long.words()].map(|word| self.clock.host.memory.get(mailbox.plus(word)));
                self.clock.host.print(Printed::Interval(Interval { lo, hi }, precision), issue.pc)
            }
            IFree { d } => self.imov(Bounds::ZERO, outward(d)),

            CAdd { d, a, b } => self.cbinary(a, b, |s, a, b| s.cadd(a, b, d.map(to))),
            CSub { d, a, b } => self.cbinary(a, b, |s, a, b| s.cadd(a, b.map(|it| -it), d.map(to))),
            CMul { d, a, b } => self.cbinary(a, b, |s, a, b| s.cmul(a, b, d.map(to))),
            CDiv { d, a, b } => self.cbinary(a, b, |s, a, b| s.cdiv(a, b, d.map(to))),
            CDot { d, n, a, b } => self.cdot(&self.terms(n, [a, b], 2)?, d.map(to)),

            CIAdd { d, a, b } => self.cibinary(a, b, |s, a, b| s.ciadd(a, b, d.map(outward))),
            CISub { d, a, b } => self.cibinary(a, b, |s, a, b| s.ciadd(a, b.map(|it| -it), d.map(outward))),
            CIMul { d, a, b } => self.cibinary(a, b, |s, a, b| s.cimul(a, b, d.map(outward))),
            CIDiv { d, a, b } => self.cibinary(a, b, |s, a, b| s.cidiv(a, b, d.map(outward))),
            CIDot { d, n, a, b } => self.cidot(&self.terms(n, [a, b], 4)?, d.map(outward)),
        }
    }

    #[inline(always)]
    fn unary<T>(&mut self, a: FReg, routine: impl FnOnce(&mut Self, Value) -> Step<T>) -> Step {
        let a = self.operand(a)?;
        routine(self, a).map(drop)
    }

    #[inline(always)]
    fn binary<T>(
        &mut self,
        a: FReg,
        b: FReg,
        routine: impl FnOnce(&mut Self, Value, Value) -> Step<T>,
    ) -> Step {
        let [a, b] = self.operands([a.into(), b.into()])?;
        routine(self, a, b).map(drop)
    }

    #[inline(always)]
    fn iunary<T>(&mut self, a: VReg, routine: impl FnOnce(&mut Self, Bounds) -> Step<T>) -> Step {
        let a = self.bounds(a)?;
        routine(self, a).map(drop)
    }

    #[inline(always)]
    fn ibinary(&mut self, a: VReg, b: VReg, routine: impl FnOnce(&mut Self, Bounds, Bounds) -> Step) -> Step {
        let (a, b) = (self.bounds(a)?, self.bounds(b)?);
        routine(self, a, b)
    }

    #[inline(never)]
    fn function(&mut self, f: Function<Self>, a: FReg, out: Output) -> Step {
        self.unary(a, |s, a| s.evaluate(out, &|s, out| f(s, a, out)))
    }

    #[inline(never)]
    fn increasing(&mut self, f: Function<Self>, domain: Domain, a: VReg, out: Outward) -> Step {
        self.iunary(a, |s, a| s.iincreasing(f, domain, a, out))
    }

    fn cbinary(
        &mut self,
        a: FPair,
        b: FPair,
        routine: impl FnOnce(&mut Self, Pair<Value>, Pair<Value>) -> Step,
    ) -> Step {
        let (a, b) = (self.complex(a)?, self.complex(b)?);
        routine(self, a, b)
    }

    fn cibinary(
        &mut self,
        a: VPair,
        b: VPair,
        routine: impl FnOnce(&mut Self, Pair<Bounds>, Pair<Bounds>) -> Step,
    ) -> Step {
        let (a, b) = (self.rectangle(a)?, self.rectangle(b)?);
        routine(self, a, b)
    }

    /// A routine whose result goes to the host, which waits for it only if it needs it.
    #[inline(always)]
    fn answer<T: Into<i64>>(&mut self, d: XReg, routine: impl FnOnce(&mut Self) -> Step<T>) -> Step {
        self.clock.host.claim(d);
        let value = routine(self)?;
        self.clock.host.deliver(d, value.into());
        Ok(())
    }

    fn comparison(&mut self, d: XReg, a: FReg, b: FReg, holds: Relation) -> Step {
        self.answer(d, |s| {
            let [a, b] = s.operands([a.into(), b.into()])?;
            Ok(holds(if a.is_nan() || b.is_nan() { None } else { Some(s.compare(a, b)?) }))
        })
    }

    fn predicate(
        &mut self,
        d: XReg,
        a: VReg,
        b: VReg,
        holds: fn(&mut Self, Bounds, Bounds) -> Step<bool>,
    ) -> Step {
        self.answer(d, |s| {
            let (a, b) = (s.bounds(a)?, s.bounds(b)?);
            holds(s, a, b)
        })
    }

    /// The address of `count` adjacent slots.
    fn slot(&self, slot: Slot, count: u64) -> Step<MemoryAddress> {
        self.clock.host.slots(slot, count).map_err(|fault| self.trap(fault))
    }

    /// The first `n` entries of two vectors, of so many slots each.
    fn terms(&self, n: Int, vectors: [Vector; 2], slots: u64) -> Step<Terms> {
        self.clock.host.terms(n, vectors, slots).map_err(|fault| self.trap(fault))
    }

    fn load_interval(&mut self, at: MemoryAddress, element: Element, out: Outward) -> Step {
        self.load(at, element, out.lo.header)?;
        self.load(at.plus(element.words()), element, out.hi.header)
    }

    fn store_interval(&mut self, a: VReg, at: MemoryAddress, element: Element) -> Step {
        let x = self.bounds(a)?;
        self.store(x.lo, at, element, Rounding::Down)?;
        self.store(x.hi, at.plus(element.words()), element, Rounding::Up)
    }
}
