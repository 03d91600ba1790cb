//! The IEEE processor and the translator, against the host computer's doubles and against the coprocessor.

mod arithmetic;
mod dot;
mod intervals;
mod operands;
mod points;
mod programs;
mod referee;
mod support;
mod timing;
mod traps;
