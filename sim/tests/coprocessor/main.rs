//! The coprocessor against an exact oracle, the paper's counts, and the rules of its hardware.

mod arithmetic;
mod bench;
mod counts;
mod dot;
mod functions;
mod host;
mod identities;
mod operands;
mod oracle;
mod register_file;
mod transfers;
