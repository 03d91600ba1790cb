//! The propagation of modulo intervals and symbolic ranges, together, through a whole program.
//!
//! | File | Part |
//! | --- | --- |
//! | `point.rs`, `guards.rs` | The domain |
//! | `transfer.rs`, `assume.rs`, `join.rs` | The transfer functions |
//! | `head.rs`, `guess.rs` | Widening and narrowing |
//! | `solver.rs`, `solution.rs` | The solver within a routine, and its result |
//! | `boundary.rs`, `rounds.rs` | The solver across routines |

mod assume;
mod boundary;
mod guards;
mod guess;
mod head;
mod join;
mod point;
mod rounds;
mod solution;
mod solver;
mod transfer;

pub use guards::Guards;
pub use guess::Tests;
pub use point::{Point, Subject};
pub use rounds::solve;
pub use solution::Solution;
pub use transfer::Exact;
