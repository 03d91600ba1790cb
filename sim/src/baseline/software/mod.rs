//! [`Method::SoftwareIntervals`](super::Method::SoftwareIntervals): the coprocessor's arithmetic as routines in
//! the host's own instructions. `docs/software-intervals.md` has the assumptions and the measurements.
//!
//! | Part | Job |
//! | --- | --- |
//! | [`library`] | the routines, in assembly |
//! | [`link`] | replaces each instruction of the unit's with a call, and appends the library |
//! | [`services`] | what costs no cycles on the coprocessor either: decimal text, and the checks that trap |
//! | [`run`] | steps the host, and charges a routine's cycles to its caller |

mod library;
mod link;
mod run;
mod services;

pub(super) use link::{Linked, lacks, link};
pub(super) use run::Software;
