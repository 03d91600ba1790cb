//! The IEEE processor and the translator, against the host computer's doubles and against the coprocessor.

mod arguments;
mod arithmetic;
mod complex;
mod dot;
mod enclosures;
mod functions;
mod intervals;
mod operands;
mod points;
mod programs;
mod referee;
mod routines;
mod support;
mod timing;
mod traps;
