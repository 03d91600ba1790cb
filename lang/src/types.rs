//! The language's types. All 24 of the paper's are values of one description, [`Numeric`].

use std::fmt;
use std::rc::Rc;

use vpiac_analysis::graph::{self, Operator};
use vpiac_isa::format::Element;

/// The greatest size, and the most cells. So no count of words overflows, and `size()` is an `int`.
pub const MOST_CELLS: i64 = i32::MAX as i64;

/// In the order of C's usual conversions: of two operands, the later type wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Integer {
    Bool,
    Int,
    Unsigned,
    Long,
}

impl Integer {
    /// Its least and greatest value.
    pub fn range(self) -> (i64, i64) {
        match self {
            Self::Bool => (0, 1),
            Self::Int => (i32::MIN.into(), i32::MAX.into()),
            Self::Unsigned => (0, u32::MAX.into()),
            Self::Long => (i64::MIN, i64::MAX),
        }
    }

    pub fn holds(self, n: i64) -> bool {
        (self.range().0..=self.range().1).contains(&n)
    }

    pub fn bits(self) -> i64 {
        if self == Self::Long { 64 } else { 32 }
    }

    /// What a cast to this type makes of `n`.
    pub fn wrap(self, n: i64) -> i64 {
        match self {
            Self::Bool => (n != 0).into(),
            Self::Int => (n as i32).into(),
            Self::Unsigned => (n as u32).into(),
            Self::Long => n,
        }
    }

    /// An operator's result in this type; `None` where the program traps.
    pub fn evaluate(self, operator: Operator, a: i64, b: i64) -> Option<i64> {
        operator.evaluate(self.into(), a.into(), b.into()).map(|result| result as i64)
    }

    /// The type in which arithmetic on it is done.
    pub fn promoted(self) -> Self {
        self.max(Self::Int)
    }
}

impl From<Integer> for graph::Type {
    fn from(ty: Integer) -> Self {
        if ty == Integer::Bool {
            Self::BOOL
        } else {
            Self { bits: ty.bits() as u32, signed: ty != Integer::Unsigned }
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    #[default]
    Scalar,
    Vector,
    Matrix,
}

impl Rank {
    pub const ALL: [Self; 3] = [Self::Scalar, Self::Vector, Self::Matrix];

    /// How many sizes it has.
    pub fn axes(self) -> usize {
        self as usize
    }
}

/// One of the paper's types: 2 × 2 × 2 × 3 of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Numeric {
    pub complex: bool,
    pub interval: bool,
    /// Of variable precision, and not double.
    pub long: bool,
    pub rank: Rank,
}

impl Numeric {
    pub const DOUBLE: Self = Self { complex: false, interval: false, long: false, rank: Rank::Scalar };

    pub fn all() -> impl Iterator<Item = Self> {
        let of = |rank, bits: u8| Self {
            complex: bits & 1 != 0,
            interval: bits & 2 != 0,
            long: bits & 4 != 0,
            rank,
        };
        Rank::ALL.into_iter().flat_map(move |rank| (0..8).map(move |bits| of(rank, bits)))
    }

    /// The least type that holds the values of both.
    pub fn join(self, other: Self) -> Self {
        Self {
            complex: self.complex | other.complex,
            interval: self.interval | other.interval,
            long: self.long | other.long,
            rank: self.rank.max(other.rank),
        }
    }

    /// The type of an entry.
    pub fn entry(self) -> Self {
        Self { rank: Rank::Scalar, ..self }
    }

    /// The type of a real or imaginary part.
    pub fn part(self) -> Self {
        Self { complex: false, ..self }
    }

    pub fn parts(self) -> i64 {
        1 + i64::from(self.complex)
    }

    /// What its instructions' mnemonics start with.
    pub fn prefix(self) -> &'static str {
        [["", "i"], ["c", "ci"]][usize::from(self.complex)][usize::from(self.interval)]
    }

    /// Words of main memory that one number of it takes.
    pub fn number_words(self) -> i64 {
        if self.long { Element::Long } else { Element::Double }.words() as i64
    }

    /// Words of main memory that an entry takes.
    pub fn entry_words(self) -> i64 {
        self.parts() * (1 + i64::from(self.interval)) * self.number_words()
    }
}

impl fmt::Display for Numeric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.long { "vp_" } else { "" })?;
        match (self.rank, self.prefix()) {
            (Rank::Scalar, "") => f.write_str("real"),
            (Rank::Scalar, "c") => f.write_str("complex"),
            (Rank::Scalar, prefix) => write!(f, "{prefix}nterval"),
            (Rank::Vector, prefix) => write!(f, "{prefix}vector"),
            (Rank::Matrix, prefix) => write!(f, "{prefix}matrix"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Void,
    Integer(Integer),
    Numeric(Numeric),
    /// C's array: its element, and its length if that is a constant.
    Array(Rc<Type>, Option<i64>),
}

impl Type {
    pub const BOOL: Self = Self::Integer(Integer::Bool);
    pub const INT: Self = Self::Integer(Integer::Int);
    pub const LONG: Self = Self::Integer(Integer::Long);
    pub const DOUBLE: Self = Self::Numeric(Numeric::DOUBLE);

    /// A vector or a matrix in memory: its address, room for two sizes, and why its entries must not move, or 0.
    pub const DESCRIPTOR_WORDS: i64 = 4;

    pub fn integer(&self) -> Option<Integer> {
        if let Self::Integer(integer) = *self { Some(integer) } else { None }
    }

    pub fn numeric(&self) -> Option<Numeric> {
        if let Self::Numeric(numeric) = *self { Some(numeric) } else { None }
    }

    /// The type, if it is a vector or a matrix.
    pub fn aggregate(&self) -> Option<Numeric> {
        self.numeric().filter(|numeric| numeric.rank != Rank::Scalar)
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array(..))
    }

    /// An array's lengths, outermost first; none for another type.
    pub fn lengths(&self) -> Vec<Option<i64>> {
        let (mut lengths, mut ty) = (Vec::new(), self);
        while let Self::Array(element, length) = ty {
            lengths.push(*length);
            ty = element;
        }
        lengths
    }

    /// What lies side by side in the storage of an array, a vector or a matrix.
    pub fn cell(&self) -> Self {
        match self {
            Self::Array(element, _) if element.is_array() => element.cell(),
            Self::Array(element, _) => (**element).clone(),
            Self::Numeric(numeric) => numeric.entry().into(),
            other => other.clone(),
        }
    }

    /// Words that a variable of it takes in memory, if that is a constant. Entries of vectors lie elsewhere.
    pub fn words(&self) -> Option<i64> {
        match self {
            Self::Void => Some(0),
            Self::Integer(_) => Some(1),
            Self::Numeric(numeric) if numeric.rank == Rank::Scalar => Some(numeric.entry_words()),
            Self::Numeric(_) => Some(Self::DESCRIPTOR_WORDS),
            Self::Array(element, length) => Some(element.words()?.saturating_mul((*length)?)),
        }
    }
}

impl From<Integer> for Type {
    fn from(integer: Integer) -> Self {
        Self::Integer(integer)
    }
}

impl From<Numeric> for Type {
    fn from(numeric: Numeric) -> Self {
        Self::Numeric(numeric)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Void => f.write_str("void"),
            Self::Integer(integer) => f.write_str(["bool", "int", "unsigned", "long"][*integer as usize]),
            Self::Numeric(Numeric::DOUBLE) => f.write_str("double"),
            Self::Numeric(numeric) => numeric.fmt(f),
            Self::Array(..) => {
                self.cell().fmt(f)?;
                let text = |length: Option<i64>| length.map_or(String::new(), |length| length.to_string());
                self.lengths().into_iter().try_for_each(|length| write!(f, "[{}]", text(length)))
            }
        }
    }
}
