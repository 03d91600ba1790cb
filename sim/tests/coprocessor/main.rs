//! The coprocessor against an exact oracle, the paper's counts, and the rules of its hardware.

mod arithmetic;
mod bench;
mod case;
mod complex;
mod complex_division;
mod complex_library;
mod counts;
mod dot;
mod fma;
mod functions;
mod host;
mod identities;
mod lock_step;
mod operands;
mod oracle;
mod register_file;
mod schedules;
mod software;
mod stored;
mod transfers;
mod variants;
