//! A program on many machines and at many precisions.

pub mod grid;
pub mod journal;
pub mod plot;
pub mod record;
pub mod rows;
pub mod runner;
pub mod table;
