//! The bound on a translation's length, and so on the translator's memory. One interval multiplication becomes
//! over a hundred instructions.

use crate::LoadError;

/// Instructions of the original and of the derived program, together.
const MOST: usize = 1 << 21;

pub(super) fn check(original: usize, derived: usize) -> Result<(), LoadError> {
    if original + derived > MOST { Err(LoadError::Translation { most: MOST }) } else { Ok(()) }
}
