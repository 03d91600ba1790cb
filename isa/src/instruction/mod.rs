//! The instruction set. One table defines it, and everything that lists instructions derives from that.

mod form;
mod operand;
mod table;

pub use operand::{
    Address, Double, FPair, FReg, Int, IntervalId, Kind, NumberId, Operand, Pair, Slot, Target, TextId,
    VPair, VReg, Vector, XReg,
};
pub use table::{HostOp, UnitOp};

/// One row of the instruction table.
#[derive(Debug, PartialEq, Eq)]
pub struct Row {
    /// The instruction's number in object files. It never changes.
    pub opcode: u16,
    /// Its name in assembly. Rows share a mnemonic only if their operands tell them apart.
    pub mnemonic: &'static str,
    /// The name and type of each operand, in the order that assembly writes them.
    pub operands: &'static [(&'static str, Kind)],
    /// Whether it takes the suffix `.d`, which makes its precision `double` whatever the setting.
    pub takes_double: bool,
    /// Whether an operand is in main memory.
    pub uses_memory: bool,
    /// The heading that it stands under in the reference.
    pub group: &'static str,
    /// What it does.
    pub meaning: &'static str,
}

impl Row {
    /// How many of its operands are results. They come first.
    pub fn results(&self) -> usize {
        self.operands.iter().take_while(|(name, _)| matches!(*name, "d" | "e")).count()
    }

    /// Whether it is an elementary function, or a constant such as π.
    pub fn is_function(&self) -> bool {
        self.group.starts_with("Functions")
    }
}

/// An instruction of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// One that the host carries out itself.
    Host(HostOp),
    /// One that the host issues to the arithmetic unit.
    Unit {
        /// The operation.
        op: UnitOp,
        /// The suffix `.d`; see [`Row::takes_double`].
        double: bool,
    },
}

impl Instruction {
    /// Every row of the table, in the order of the reference.
    pub fn rows() -> impl Iterator<Item = &'static Row> {
        HostOp::ROWS.iter().chain(UnitOp::ROWS).copied()
    }

    /// Builds an instruction of a row; `None` if the operands or the suffix do not suit it.
    pub fn new(row: &Row, operands: &[Operand], double: bool) -> Option<Self> {
        if double && !row.takes_double {
            return None;
        }
        let unit = || UnitOp::new(row.opcode, operands).map(|op| Self::Unit { op, double });
        HostOp::new(row.opcode, operands).map(Self::Host).or_else(unit)
    }

    /// Its row of the table.
    pub fn row(&self) -> &'static Row {
        match self {
            Self::Host(op) => op.row(),
            Self::Unit { op, .. } => op.row(),
        }
    }

    /// Whether it has the suffix `.d`.
    pub fn is_double(&self) -> bool {
        matches!(self, Self::Unit { double: true, .. })
    }

    /// Its operands, in the order of its row.
    pub fn operands(&self) -> Vec<Operand> {
        match self {
            Self::Host(op) => op.operands(),
            Self::Unit { op, .. } => op.operands(),
        }
    }
}

impl From<HostOp> for Instruction {
    fn from(op: HostOp) -> Self {
        Self::Host(op)
    }
}

impl From<UnitOp> for Instruction {
    fn from(op: UnitOp) -> Self {
        Self::Unit { op, double: false }
    }
}

/// Turns table rows into an enum with typed operands, and into the [`Row`]s that describe it.
///
/// A row reads `opcode Variant "mnemonic" .d? (operands) "meaning";`.
macro_rules! instructions {
    (
        $(#[$doc:meta])* $name:ident:
        $($group:literal {$(
            $opcode:literal $variant:ident $mnemonic:literal $(.$suffix:ident)?
            ($($field:ident: $kind:ident),*) $meaning:literal;
        )*})*
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs, reason = "each row's meaning explains its operands")]
        pub enum $name {
            $($(#[doc = $meaning] $variant { $($field: $kind),* },)*)*
        }

        impl $name {
            /// Its rows of the table, in the order of the reference.
            pub const ROWS: &[&Row] = &[$($(Self::row_of($opcode),)*)*];

            const fn row_of(opcode: u16) -> &'static Row {
                match opcode {
                    $($($opcode => &const { Row {
                        opcode: $opcode,
                        mnemonic: $mnemonic,
                        operands: &[$((stringify!($field), Kind::$kind)),*],
                        takes_double: instructions!(@given $($suffix)?),
                        uses_memory: false $(|| matches!(Kind::$kind, Kind::Address | Kind::Slot | Kind::Vector))*,
                        group: $group,
                        meaning: $meaning,
                    } },)*)*
                    _ => panic!("only the table's own opcodes are looked up"),
                }
            }

            pub(super) fn new(opcode: u16, operands: &[Operand]) -> Option<Self> {
                match (opcode, operands) {
                    $($(($opcode, &[$(Operand::$kind($field)),*]) => Some(Self::$variant { $($field),* }),)*)*
                    _ => None,
                }
            }

            /// Its row of the table.
            #[inline]
            pub fn row(&self) -> &'static Row {
                match self {
                    $($(Self::$variant { .. } => const { Self::row_of($opcode) },)*)*
                }
            }

            /// Its operands, in the order of its row.
            pub fn operands(&self) -> Vec<Operand> {
                match *self {
                    $($(Self::$variant { $($field),* } => vec![$(Operand::$kind($field)),*],)*)*
                }
            }
        }
    };
    (@given d) => { true };
    (@given) => { false };
}
use instructions;
