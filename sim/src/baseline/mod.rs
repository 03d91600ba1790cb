//! What the coprocessor is compared with: the IEEE double-precision processor of the paper's Table 2, and a
//! translator that derives code for it from a coprocessor program. `docs/comparison.md` and
//! `docs/software-intervals.md` have the assumptions.
//!
//! ```
//! use vpiac_sim::baseline::{IeeeProcessor, Method, Translation};
//! use vpiac_sim::{Settings, Transcript, machine::Machine};
//!
//! let program = vpiac_isa::assemble_alone("third.vasm", "ili v0, 3 \n irecip v0, v0 \n iprint v0")?;
//! let translation = Translation::new(&program, Method::DoubleIntervals)?;
//! let mut console = Transcript::default();
//! IeeeProcessor::new(&Machine::ieee(), &translation, Settings::default(), &mut console, ())?.run();
//! assert_eq!(console.output(), "[0.33333333333333331, 0.33333333333333338]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assembly;
mod binary64;
mod budget;
mod convention;
mod library;
mod processor;
mod software;
mod translate;

pub use processor::IeeeProcessor;
pub use translate::Translation;
use vpiac_isa::instruction::UnitOp;

/// What becomes of a program's intervals. Its numbers have the format of their bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Method {
    /// Each is one double, rounded to nearest, as a programmer without intervals would have had it.
    Double,
    /// Each is two doubles, and software rounds them outward.
    DoubleIntervals,
    /// Each is what it is on the coprocessor, bit for bit, and multi-word routines on the host compute it.
    SoftwareIntervals,
}

impl Method {
    /// In the order of a comparison's rows.
    pub const ALL: [Self; 3] = [Self::Double, Self::DoubleIntervals, Self::SoftwareIntervals];

    /// Whether a run ends at this instruction, with [`Fault::Lacking`](crate::Fault::Lacking).
    pub fn lacks(self, op: UnitOp) -> bool {
        self == Self::SoftwareIntervals && software::lacks(op)
    }

    /// Its name in reports.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Double => "double",
            Self::DoubleIntervals => "double-intervals",
            Self::SoftwareIntervals => "software-intervals",
        }
    }
}
