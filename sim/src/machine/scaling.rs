//! Area and delay at other sizes than the paper's.
//!
//! Its two tables give two sizes of multiplier, of adder and of memory. Each [`Law`] has two coefficients, which
//! those two points fix, so it reproduces both tables. Everything else that it gives is an estimate.
//!
//! A machine file's units have the paper's sizes, in any technology. The laws scale them in proportion.

use super::{Added, Description, Parameters, Part};
use crate::probe::Unit;
use crate::units::seed_table::SeedTable;

/// a f(n) + b g(n), through two points.
struct Law {
    terms: fn(f64) -> [f64; 2],
    /// The size and the figure in Table 1, then in Table 2.
    points: [(f64, f64); 2],
}

impl Law {
    fn at(&self, size: u32) -> f64 {
        let [([f1, g1], y1), ([f2, g2], y2)] = self.points.map(|(n, y)| ((self.terms)(n), y));
        let [f, g] = (self.terms)(size.into());
        ((y1 * g2 - y2 * g1) * f + (f1 * y2 - f2 * y1) * g) / (f1 * g2 - f2 * g1)
    }
}

/// n² cells in the tree, and n at its edges.
const MULTIPLIER_AREA: Law = Law { terms: |n| [n * n, n], points: [(64.0, 49.4), (53.0, 37.4)] };
/// A tree of n rows has log n levels.
const REDUCTION_DELAY: Law = Law { terms: |n| [1.0, n.log2()], points: [(64.0, 19.2), (53.0, 18.0)] };
const ADDER_AREA: Law = Law { terms: |n| [1.0, n], points: [(133.0, 5.2), (106.0, 4.3)] };
/// Ports, and n words. The points are the significand memory and the IEEE register file, both 64 bits wide.
const MEMORY_AREA: Law = Law { terms: |n| [1.0, n], points: [(256.0, 35.5), (16.0, 4.4)] };
/// A decoder of log n levels.
const MEMORY_DELAY: Law = Law { terms: |n| [1.0, n.log2()], points: [(256.0, 8.2), (16.0, 6.2)] };

/// A bit of a latch costs what one of the significand memory does.
const BIT_MM2: f64 = 35.5 / (256.0 * 64.0);
/// A test of 128 bits for all zeros: what sets Table 1's two shifters apart.
const DETECTOR_MM2: f64 = 8.5 - 8.2;

/// The units at the sizes of the machine's parameters.
pub(super) fn parts(machine: &Description) -> Vec<Part> {
    let (parameters, paper) = (machine.parameters, Parameters::PAPER);
    let scale = |part: &Part| match part.unit {
        Unit::Multiplier => restaged(narrowed(part, parameters.multiplier_bits), machine.multiplier_stages()),
        Unit::Header => memory(part, parameters.headers, paper.headers, 32),
        Unit::Significand => memory(part, parameters.significand_words, paper.significand_words, 64),
        Unit::Accumulator => {
            let segments = parameters.accumulator_segments;
            let flagged = memory(part, segments, paper.accumulator_segments, 128);
            if parameters.accumulator_flags {
                return flagged;
            }
            // Two bits for each segment, and the two detectors that set them.
            let flags = (2.0 * f64::from(segments) * BIT_MM2 + 2.0 * DETECTOR_MM2) * part.area_mm2 / 17.8;
            let size = format!("{segments} × 128 bits, no flags");
            Part { size, area_mm2: flagged.area_mm2 - flags, is_estimate: true, ..flagged }
        }
        _ => part.clone(),
    };
    machine.units.iter().map(scale).collect()
}

fn memory(part: &Part, words: u32, papers: u32, bits: u32) -> Part {
    if words == papers {
        return part.clone();
    }
    let ratio = |law: Law| law.at(words) / law.at(papers);
    Part {
        size: format!("{words} × {bits} bits"),
        area_mm2: part.area_mm2 * ratio(MEMORY_AREA),
        stages_ns: vec![part.stages_ns[0] * ratio(MEMORY_DELAY)],
        is_estimate: true,
        ..*part
    }
}

/// A narrow multiplier keeps both factors, and sums its passes in two rows of 128 bits, which go through the tree
/// again. Its last stage, the carry look-ahead adder, is as wide and as slow as ever.
fn narrowed(part: &Part, bits: u32) -> Part {
    if bits == Parameters::PAPER.multiplier_bits {
        return part.clone();
    }
    let area = MULTIPLIER_AREA.at(bits) + ADDER_AREA.at(128) - ADDER_AREA.at(2 * bits) + 384.0 * BIT_MM2;
    let mut stages_ns = part.stages_ns.clone();
    let tree = stages_ns.iter_mut().rev().skip(1);
    tree.for_each(|delay| *delay *= REDUCTION_DELAY.at(bits + 2) / REDUCTION_DELAY.at(64));
    Part {
        size: format!("{bits} × {bits} bits"),
        area_mm2: part.area_mm2 * area / MULTIPLIER_AREA.at(64),
        stages_ns,
        is_estimate: true,
        ..*part
    }
}

/// The whole delay is cut into equal stages, and each cut latches two rows of 128 bits.
fn restaged(part: Part, stages: u32) -> Part {
    let more = f64::from(stages) - part.stages_ns.len() as f64;
    if more == 0.0 {
        return part;
    }
    Part {
        area_mm2: (part.area_mm2 + more * 256.0 * BIT_MM2).max(0.0),
        stages_ns: vec![part.stages_ns.iter().sum::<f64>() / f64::from(stages); stages as usize],
        is_estimate: true,
        ..part
    }
}

/// The added hardware. The seed tables and the allocator grow with their bits.
pub(super) fn additions(machine: &Description) -> Vec<Added> {
    let bits_and_size = |name: &str, parameters: Parameters| match name {
        "seed tables" => {
            let (entries, width) = SeedTable::dimensions(parameters.seed_bits);
            (entries * width, format!("{entries} × {width} bits, read-only"))
        }
        "allocator" => {
            let words = parameters.significand_words;
            (words + 32 * 17, format!("{words}-bit map, 32 × 17-bit runs"))
        }
        _ => (1, String::new()),
    };
    let scale = |added: &Added| {
        let [(bits, size), (papers, _)] =
            [machine.parameters, Parameters::PAPER].map(|parameters| bits_and_size(&added.name, parameters));
        let area_mm2 = added.area_mm2 * f64::from(bits) / f64::from(papers);
        if bits == papers { added.clone() } else { Added { name: added.name.clone(), size, area_mm2 } }
    };
    machine.added.iter().map(scale).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::{Machine, Parameter};

    fn part(machine: &Machine, unit: Unit) -> Part {
        machine.parts().iter().find(|part| part.unit == unit).unwrap().clone()
    }

    #[track_caller]
    fn assert_near(got: f64, want: f64) {
        assert!((got - want).abs() < 0.005, "{got} is not {want}");
    }

    #[test]
    fn the_laws_reproduce_both_tables() {
        for (machine, bits, adder_bits, memory, words) in [
            (Machine::coprocessor(), 64, 133, Unit::Significand, 256),
            (Machine::ieee(), 53, 106, Unit::Registers, 16),
        ] {
            assert_near(MULTIPLIER_AREA.at(bits), part(&machine, Unit::Multiplier).area_mm2);
            assert_near(REDUCTION_DELAY.at(bits), part(&machine, Unit::Multiplier).stages_ns[0]);
            assert_near(ADDER_AREA.at(adder_bits), part(&machine, Unit::Adder).area_mm2);
            assert_near(MEMORY_AREA.at(words), part(&machine, memory).area_mm2);
            assert_near(MEMORY_DELAY.at(words), part(&machine, memory).stages_ns[0]);
            assert!(machine.parts() == machine.units && !machine.is_estimate());
        }
    }

    #[test]
    fn the_memory_law_predicts_the_header_memorys_delay() {
        assert_near(MEMORY_DELAY.at(64), part(&Machine::coprocessor(), Unit::Header).stages_ns[0]);
    }

    #[test]
    fn scaled_units_are_as_the_manual_works_them_out() {
        let with = |parameter, value| Machine::coprocessor().with([(parameter, value)]).unwrap();
        // 0.006019 × 32² + 0.3866 × 32, 64 more bits of adder at 1/30, and 384 bits of latch.
        let narrow = with(Parameter::MultiplierBits, 32);
        assert_near(part(&narrow, Unit::Multiplier).area_mm2, 18.536 + 2.133 + 0.832);
        assert_eq!(
            (narrow.cycle_ns(), narrow.is_estimate()),
            (21.0, true),
            "the adders' 18.4 ns set the clock"
        );

        let deep = part(&with(Parameter::MultiplierStages, 4), Unit::Multiplier);
        assert_near(deep.area_mm2, 49.4 + 1.109);
        deep.stages_ns.iter().for_each(|&delay| assert_near(delay, 9.4));

        let small = part(&with(Parameter::SignificandWords, 64), Unit::Significand);
        assert_near(small.area_mm2, 4.4 + 48.0 * 31.1 / 240.0);
        assert_near(small.stages_ns[0], 7.2);

        assert_near(part(&with(Parameter::AccumulatorFlags, 0), Unit::Accumulator).area_mm2, 17.8 - 0.877);
        assert_near(with(Parameter::SeedBits, 10).additions()[0].area_mm2, 2.8 * 4.0 * 1.2);
        assert_eq!(with(Parameter::MultiplierStages, 2).parts(), Machine::coprocessor().parts());
    }
}
