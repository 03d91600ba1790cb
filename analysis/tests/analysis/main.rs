//! The domains, held to the papers' worked examples and to enumeration. The compiler's tests hold the solver and the
//! checkers to programs.

mod affine_programs;
mod modules;
mod modulo;
mod modulo_papers;
mod support;
mod symbolic;
mod symbolic_paper;
