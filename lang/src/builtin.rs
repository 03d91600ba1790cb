//! The functions and constants that every program has.

use vpiac_analysis::graph::{Operator, Relation};

/// What can be done to scalars, and so to vectors and matrices entry by entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// `+`, `-`, `*` or `/`.
    Arithmetic(Operator),
    Negate,
    Abs,
    Square,
    /// In C's `fmin` and `fmax` a NaN gives way. C++'s `min` and `max` keep a first operand that is one.
    Min {
        skips_nan: bool,
    },
    Max {
        skips_nan: bool,
    },
    Sign,
    /// One that numbers and intervals each have an instruction for, by its mnemonic.
    Elementary(&'static str),
    Pow,
    /// A power whose exponent is an integer, and stays one.
    Pown,
    /// Rounding to an integer, by the mnemonic of the instruction on intervals.
    Round(&'static str),
    /// A number that describes an interval, likewise.
    Measure(&'static str),
    Hull,
    Intersect,
    /// The interval between two numbers or intervals.
    Between,
    /// A complex value from its parts.
    Compose,
    Re,
    Im,
    Arg,
    Conjugate,
    /// Its second operand, which must have the shape of the first.
    Replace,
}

impl Operation {
    pub fn arity(self) -> usize {
        use Operation::*;
        match self {
            Elementary("fma") => 3,
            Elementary("atan2")
            | Arithmetic(_)
            | Min { .. }
            | Max { .. }
            | Replace
            | Pow
            | Pown
            | Hull
            | Intersect
            | Between
            | Compose => 2,
            _ => 1,
        }
    }

    pub fn takes_complex(self) -> bool {
        match self {
            Self::Elementary(name) => COMPLEX_FUNCTIONS.contains(&name),
            other => !matches!(other, Self::Min { .. } | Self::Max { .. } | Self::Sign | Self::Round(_)),
        }
    }

    /// Whether it is real for a complex operand.
    pub fn gives_real(self) -> bool {
        matches!(self, Self::Abs | Self::Arg | Self::Re | Self::Im | Self::Measure("imag" | "imig"))
    }
}

pub const COMPLEX_FUNCTIONS: [&str; 13] =
    ["abs", "arg", "conj", "sqrt", "exp", "log", "pow", "sin", "cos", "tan", "sinh", "cosh", "tanh"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predicate {
    /// Never `!=`, which is the negation of `==`.
    Relation(Relation),
    /// True if this instruction says so of every part of every entry.
    All(&'static str),
    /// True if it says so of any.
    Any(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Apply(Operation),
    Test(Predicate),
    Size,
    Rows,
    Columns,
    Transpose,
    Dot,
    Hypot,
    Swap,
    Pi,
    Precision,
    Exit,
    Assert,
}

const ELEMENTARY: [&str; 23] = [
    "sqrt", "fma", "exp", "exp2", "exp10", "expm1", "log", "log2", "log10", "log1p", "sin", "cos", "tan",
    "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
];

/// Those that C++ has too. A program's own function of such a name hides it only for an exact match.
const STANDARD: [(&str, Builtin); 18] = {
    use {Builtin::*, Operation::*};
    [
        ("abs", Apply(Abs)),
        ("fabs", Apply(Abs)),
        ("labs", Apply(Abs)),
        ("min", Apply(Min { skips_nan: false })),
        ("max", Apply(Max { skips_nan: false })),
        ("fmin", Apply(Min { skips_nan: true })),
        ("fmax", Apply(Max { skips_nan: true })),
        ("pow", Apply(Pow)),
        ("floor", Apply(Round("ifloor"))),
        ("ceil", Apply(Round("iceil"))),
        ("trunc", Apply(Round("itrunc"))),
        ("round", Apply(Round("iround"))),
        ("nearbyint", Apply(Round("iroundeven"))),
        ("arg", Apply(Arg)),
        ("conj", Apply(Conjugate)),
        ("imag", Apply(Im)),
        ("hypot", Hypot),
        ("swap", Swap),
    ]
};

const OWN: [(&str, Builtin); 32] = {
    use {Builtin::*, Operation::*, Predicate::*};
    [
        ("sqr", Apply(Square)),
        ("sign", Apply(Sign)),
        ("inf", Apply(Measure("iinf"))),
        ("sup", Apply(Measure("isup"))),
        ("mid", Apply(Measure("imid"))),
        ("rad", Apply(Measure("irad"))),
        ("width", Apply(Measure("iwid"))),
        ("mag", Apply(Measure("imag"))),
        ("mig", Apply(Measure("imig"))),
        ("hull", Apply(Hull)),
        ("intersect", Apply(Intersect)),
        ("re", Apply(Re)),
        ("real", Apply(Re)),
        ("im", Apply(Im)),
        ("empty", Test(Any("iempty"))),
        ("entire", Test(All("ientire"))),
        ("equal", Test(All("iequal"))),
        ("subset", Test(All("isubset"))),
        ("interior", Test(All("iinterior"))),
        ("disjoint", Test(Any("idisjoint"))),
        ("less", Test(All("iless"))),
        ("precedes", Test(All("iprecedes"))),
        ("strictprecedes", Test(All("istrictprecedes"))),
        ("size", Size),
        ("rows", Rows),
        ("cols", Columns),
        ("transpose", Transpose),
        ("dot", Dot),
        ("pi", Pi),
        ("precision", Precision),
        ("exit", Exit),
        ("assert", Assert),
    ]
};

impl Builtin {
    pub fn all() -> impl Iterator<Item = (&'static str, Self)> {
        ELEMENTARY
            .into_iter()
            .map(|name| (name, Self::Apply(Operation::Elementary(name))))
            .chain(STANDARD)
            .chain(OWN)
    }

    /// A name may start with a capital, as the paper's `Sin` does.
    pub fn find(name: &str) -> Option<Self> {
        let spelt = |known: &str| known.eq_ignore_ascii_case(name) && known[1..] == name[1..];
        Self::all().find(|(known, _)| spelt(known)).map(|(_, builtin)| builtin)
    }

    pub fn is_standard(name: &str) -> bool {
        ELEMENTARY.contains(&name) || STANDARD.iter().any(|&(known, _)| known == name)
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Apply(operation) => operation.arity(),
            Self::Pi => 0,
            Self::Test(Predicate::Any("iempty") | Predicate::All("ientire")) => 1,
            Self::Test(_) | Self::Dot | Self::Hypot | Self::Swap => 2,
            _ => 1,
        }
    }
}

/// A transcendental constant, and three ways to have it.
#[derive(Debug)]
pub struct Constant {
    pub name: &'static str,
    /// The instruction that encloses it.
    pub enclosure: &'static str,
    /// An instruction, and the integer at which that rounds it correctly.
    pub function: (&'static str, i64),
    pub double: f64,
}

pub const CONSTANTS: [Constant; 3] = [
    Constant { name: "M_PI", enclosure: "ipi", function: ("acos", -1), double: std::f64::consts::PI },
    Constant { name: "M_E", enclosure: "ie", function: ("exp", 1), double: std::f64::consts::E },
    Constant { name: "M_LN2", enclosure: "iln2", function: ("log", 2), double: std::f64::consts::LN_2 },
];
