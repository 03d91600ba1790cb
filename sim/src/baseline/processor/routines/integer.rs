//! Conversions from and to the host's integers.
//!
//! | Cycle | `fromint` | `toint` |
//! | --- | --- | --- |
//! | 0 | issue | read |
//! | 1 | the integer crosses the bus | the exponent gives a shift; shifter 1 drops the fraction |
//! | 2 | the adder takes its magnitude | the adder gives it its sign |
//! | 3 | shifter 0 [normalises](super::round) | the integer crosses the bus |
//! | 4 | the adder rounds | |
//! | 5 | write | |

use super::Action::{Complement, Magnitude, Normalise, Receive, Round, Send, Truncate, Write};
use super::round::Unrounded;
use super::{Flight, Table};
use crate::baseline::binary64::Binary64;
use crate::baseline::processor::units::{self, ONES, POINT};
use crate::host::Memory;
use crate::probe::{Probe, Unit};
use crate::units::exponent_adder;

pub(super) const FROM_INTEGER: Table = &[&[], &[Receive], &[Magnitude], &[Normalise], &[Round], &[Write]];
pub(super) const TO_INTEGER: Table = &[&[], &[Truncate], &[Complement], &[Send]];

impl Flight {
    pub(super) fn receive(&mut self, memory: &Memory, probe: &mut impl Probe) {
        let n = self.bus_in(memory, probe) as i64;
        self.unrounded = Unrounded::new(n < 0, POINT as i32);
        self.addends[1] = n as u128 & ONES;
    }

    pub(super) fn magnitude(&mut self, probe: &mut impl Probe) {
        self.unrounded.bits = units::negate_if(self.unrounded.negative, self.addends[1], probe);
    }

    pub(super) fn truncate(&mut self, probe: &mut impl Probe) {
        let [x, _] = self.operands;
        let amount = exponent_adder::add(x.exponent(), -(Binary64::FRACTION_BITS as i32), probe);
        self.addends[1] = units::shift(Unit::Shifter1, x.significand().into(), amount, probe).bits;
    }

    pub(super) fn complement(&mut self, probe: &mut impl Probe) {
        self.addends[1] = units::negate_if(self.operands[0].is_negative(), self.addends[1], probe);
    }

    pub(super) fn send(&mut self, probe: &mut impl Probe) {
        self.result = Some(self.bus_out(self.addends[1] as u64, probe));
    }
}
