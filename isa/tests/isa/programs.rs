//! Random valid programs, each with an instruction of every row of the table.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use vpiac_isa::format::{Element, Rounding};
use vpiac_isa::instruction::{
    Address, Double, FReg, Instruction, Int, IntervalId, Kind, NumberId, Operand, Pair, Row, Slot, Target,
    TextId, VReg, Vector, XReg,
};
use vpiac_isa::literal::{IntervalLiteral, NumberLiteral};
use vpiac_isa::program::{Datum, Label, Place, Program, Source};

use crate::support::{FINITE, number};

/// Entries in each table of literals.
const LITERALS: u32 = 3;

pub fn programs() -> impl Strategy<Value = Program> {
    let code = Instruction::rows().map(instructions).collect::<Vec<_>>().prop_shuffle();
    let count = LITERALS as usize;
    let literals = (vec(numbers(), count), vec(intervals(), count), vec("(?s).{0,12}", count));
    let name = prop_oneof!["(?s).{0,3}", "[Lxf][0-9]{1,2}_?", "inf|double|up|add|\\.int|\\.include|é|a b"];
    let labels = vec((name, targets()).prop_map(|(name, target)| Label { name, target }), 0..40).prop_map(
        |mut labels| {
            labels.sort_by_key(|label| label.target);
            labels
        },
    );
    let source = ("(?s).{0,5}", "(?s)(.{0,9}\n){3}").prop_map(|(name, text)| Source { name, text });
    let places = vec(
        (0..2_u32, 1..=3_u32).prop_map(|(source, line)| Place { source, line }),
        Instruction::rows().count(),
    );
    let origin = (vec(source, 2), prop_oneof![Just(Vec::new()), places]);
    (code, vec(data(), 0..8), literals, labels, origin).prop_map(
        |(code, data, (numbers, intervals, texts), labels, (sources, places))| Program {
            code,
            places,
            data,
            numbers,
            intervals,
            texts,
            sources,
            labels,
        },
    )
}

fn instructions(row: &'static Row) -> impl Strategy<Value = Instruction> {
    let operands: Vec<_> = row.operands.iter().map(|&(_, kind)| operands(kind)).collect();
    (operands, any::<bool>())
        .prop_map(|(operands, double)| Instruction::new(row, &operands, double && row.takes_double).unwrap())
}

fn operands(kind: Kind) -> BoxedStrategy<Operand> {
    let x = || select(Vec::from_iter(XReg::all()));
    let f = || select(Vec::from_iter(FReg::all()));
    let v = || select(Vec::from_iter(VReg::all()));
    let int = || prop_oneof![x().prop_map(Int::Register), integers().prop_map(Int::Constant)];
    let address = || (x(), integers()).prop_map(|(base, offset)| Address { base, offset });
    let slot = || (address(), elements()).prop_map(|(address, element)| Slot { address, element });
    match kind {
        Kind::XReg => x().prop_map(Operand::XReg).boxed(),
        Kind::FReg => f().prop_map(Operand::FReg).boxed(),
        Kind::VReg => v().prop_map(Operand::VReg).boxed(),
        Kind::FPair => (f(), f()).prop_map(|(re, im)| Operand::FPair(Pair { re, im })).boxed(),
        Kind::VPair => (v(), v()).prop_map(|(re, im)| Operand::VPair(Pair { re, im })).boxed(),
        Kind::Int => int().prop_map(Operand::Int).boxed(),
        Kind::Address => address().prop_map(Operand::Address).boxed(),
        Kind::Slot => slot().prop_map(Operand::Slot).boxed(),
        Kind::Vector => {
            (slot(), int()).prop_map(|(first, stride)| Operand::Vector(Vector { first, stride })).boxed()
        }
        Kind::Target => targets().prop_map(Operand::Target).boxed(),
        Kind::NumberId => (0..LITERALS).prop_map(|id| Operand::NumberId(NumberId(id))).boxed(),
        Kind::IntervalId => (0..LITERALS).prop_map(|id| Operand::IntervalId(IntervalId(id))).boxed(),
        Kind::TextId => (0..LITERALS).prop_map(|id| Operand::TextId(TextId(id))).boxed(),
        Kind::Rounding => select(Rounding::ALL.to_vec()).prop_map(Operand::Rounding).boxed(),
        Kind::Double => Just(Operand::Double(Double)).boxed(),
    }
}

fn data() -> impl Strategy<Value = Datum> {
    prop_oneof![
        integers().prop_map(Datum::Integer),
        (elements(), numbers()).prop_map(|(element, number)| Datum::Number(element, number.into())),
        (elements(), intervals()).prop_map(|(element, interval)| Datum::Interval(element, interval.into())),
        prop_oneof![0..3_u64, 0..1_u64 << 59].prop_map(Datum::Zeros),
    ]
}

fn targets() -> impl Strategy<Value = Target> {
    let end = Instruction::rows().count() as u32;
    prop_oneof![0..10_u32, Just(end), 0..end].prop_map(Target)
}

fn integers() -> impl Strategy<Value = i64> {
    prop_oneof![-2..3_i64, Just(i64::MIN), Just(i64::MAX), any::<i64>()]
}

fn elements() -> impl Strategy<Value = Element> {
    select(vec![Element::Long, Element::Double])
}

fn numbers() -> impl Strategy<Value = NumberLiteral> {
    prop_oneof![FINITE, "-?(0|inf|nan)"].prop_map(|text| number(&text))
}

fn intervals() -> impl Strategy<Value = IntervalLiteral> {
    (numbers(), numbers()).prop_map(|(lo, hi)| IntervalLiteral::new(lo, hi).unwrap_or(IntervalLiteral::EMPTY))
}
