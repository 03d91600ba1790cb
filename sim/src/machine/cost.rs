//! Area and cycle time, computed from the units as in the paper's Section 5.

use super::Machine;
use crate::Cycle;
use crate::probe::Unit;

impl Machine {
    /// The units and latches.
    pub fn units_area_mm2(&self) -> f64 {
        self.parts().iter().map(|part| part.area_mm2).sum::<f64>() + self.latches.area_mm2
    }

    /// Control, global routing and pads.
    pub fn overhead_area_mm2(&self) -> f64 {
        self.units_area_mm2() * self.overhead
    }

    /// The chip as the paper counts it, without the [added](super::Description::added) hardware.
    pub fn total_area_mm2(&self) -> f64 {
        self.units_area_mm2() + self.overhead_area_mm2()
    }

    /// The added hardware, before its share of overhead.
    pub fn added_area_mm2(&self) -> f64 {
        self.additions().iter().fold(0.0, |sum, added| sum + added.area_mm2)
    }

    /// The chip with the added hardware, and that hardware's share of overhead.
    pub fn whole_area_mm2(&self) -> f64 {
        self.total_area_mm2() + self.added_area_mm2() * (1.0 + self.overhead)
    }

    /// The longest path between latches: one stage of a unit, or a memory in series with a shifter, the
    /// selector or another memory.
    pub fn critical_path_ns(&self) -> f64 {
        use Unit::*;
        let slowest = |among: &[Unit]| {
            let parts = self.parts().iter().filter(|part| among.contains(&part.unit));
            parts.flat_map(|part| &part.stages_ns).copied().fold(0.0, f64::max)
        };
        let memory = slowest(&[Header, Significand, Accumulator, Registers]);
        slowest(&Unit::ALL).max(memory + memory.max(slowest(&[Shifter0, Shifter1, Selector])))
    }

    /// The critical path and a latch, rounded up to whole nanoseconds.
    pub fn cycle_ns(&self) -> f64 {
        // Delays are decimal, so their binary sum may lie a hair above a whole number that it stands for.
        let picoseconds = ((self.critical_path_ns() + self.latches.delay_ns) * 1e3).round();
        (picoseconds / 1e3).ceil().max(1.0)
    }

    /// How long so many cycles take.
    pub fn time_ns(&self, cycles: Cycle) -> f64 {
        cycles.0 as f64 * self.cycle_ns()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::BUILT_IN;

    #[test]
    fn the_papers_totals_follow_from_its_units() {
        for (machine, area, cycle) in [(Machine::coprocessor(), 227.5, 22.0), (Machine::ieee(), 100.8, 20.0)]
        {
            assert!((machine.total_area_mm2() - area).abs() < 0.05, "{}", machine.total_area_mm2());
            assert_eq!(machine.cycle_ns(), cycle);
        }
    }

    #[test]
    fn a_read_and_a_shift_must_fit_one_cycle() {
        let slow_shifter = Machine::from_ron(&BUILT_IN[0].replace("[9.2]", "[14.0]")).unwrap();
        assert_eq!(slow_shifter.cycle_ns(), 25.0, "8.2 + 14.0 + 2.0, rounded up");
    }
}
