//! How rows and kinds of operand are named to people, in messages and in the reference.

use super::{Kind, Row};

impl Row {
    /// The row as a pattern of assembly, such as `add d:x, a:x, b:int`.
    pub fn form(&self) -> String {
        let operand = |&(name, kind): &(&str, Kind)| match kind {
            Kind::Double => format!(" {}", kind.tag()),
            _ => format!(" {name}:{}", kind.tag()),
        };
        self.mnemonic.to_owned() + &self.operands.iter().map(operand).collect::<Vec<_>>().join(",")
    }
}

impl Kind {
    /// What stands for this kind in a [`Row::form`].
    pub fn tag(self) -> &'static str {
        self.words().0
    }

    /// What it is, as the object of a sentence.
    pub fn noun(self) -> &'static str {
        self.words().1
    }

    /// Operands of this kind, as assembly writes them.
    pub fn examples(self) -> &'static [&'static str] {
        self.words().2
    }

    fn words(self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::XReg => ("x", "an integer register", &["x0", "x31", "zero", "sp", "ra"]),
            Self::FReg => ("f", "a number register", &["f0", "f31"]),
            Self::VReg => ("v", "an interval register", &["v0", "v15"]),
            Self::FPair => ("(f, f)", "a pair of number registers", &["(f0, f1)"]),
            Self::VPair => ("(v, v)", "a pair of interval registers", &["(v0, v1)"]),
            Self::Int => ("int", "an integer or its register", &["x1", "-42", "3 * NUMBER"]),
            Self::Address => ("address", "an address in brackets", &["[table]", "[x1]", "[sp - 2]"]),
            Self::Slot => ("slot", "a slot in brackets", &["[table + x1]", "double [table]"]),
            Self::Vector => {
                ("vector", "a vector in brackets", &["[table]", "[x1, x2]", "double [table, -1]"])
            }
            Self::Target => ("label", "a code label", &["loop"]),
            Self::NumberId => ("number", "a number", &["0.1", "-1/3", "0x1.8p+3", "inf"]),
            Self::IntervalId => ("interval", "an interval", &["[1, 2]", "3.56?1", "0.1", "[empty]"]),
            Self::TextId => ("string", "a string", &[r#""done\n""#]),
            Self::Rounding => ("mode", "a rounding mode", &["nearest", "down", "up", "zero"]),
            Self::Double => ("double", "the word `double`", &["double"]),
        }
    }
}
