//! The debugger, held to fresh runs and to what programs print.

mod commands;
mod replay;
mod support;
mod variables;
mod watches;
