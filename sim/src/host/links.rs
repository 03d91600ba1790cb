//! What `call` leaves in `ra`, and where `ret` goes from there.

use vpiac_isa::instruction::Target;

use super::Host;

/// Lets a derived program keep the original's return addresses, so that it computes the same integers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Links {
    /// For each derived instruction, the original one that it comes from.
    pub origins: Vec<u32>,
    /// For each original place that `ret` may go to, the derived one.
    pub entries: Vec<Option<Target>>,
}

impl Host<'_> {
    /// The place after the current instruction.
    pub(super) fn return_place(&self) -> i64 {
        i64::from(self.links.map_or(self.pc, |links| links.origins[self.pc as usize])) + 1
    }

    pub(super) fn return_target(&self, place: i64) -> Option<Target> {
        let place = u32::try_from(place).ok()?;
        match self.links {
            None => (place as usize <= self.program.code.len()).then_some(Target(place)),
            Some(links) => *links.entries.get(place as usize)?,
        }
    }
}
