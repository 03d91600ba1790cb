//! The blocks of the paper's Figure 3, a file for each. They hold state and do one cycle's work;
//! [`Datapath::tick`](crate::datapath::Datapath::tick) wires them together.

pub(crate) mod adder;
pub(crate) mod exponent_adder;
pub(crate) mod long_accumulator;
pub(crate) mod multiplier;
pub(crate) mod register_file;
pub(crate) mod seed_table;
pub(crate) mod selector;
pub(crate) mod shifters;

#[inline(always)]
pub(crate) fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// Marks the branch that calls it as seldom taken, so that the compiler keeps its work out of the others.
#[cold]
pub(crate) fn seldom() {}
