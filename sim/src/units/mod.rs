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
