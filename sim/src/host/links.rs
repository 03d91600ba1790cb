//! What `call` leaves in `ra`, and where `ret` goes from there.

use vpiac_isa::instruction::{Target, XReg};

use super::Host;
use crate::run::Fault;

/// What shared routines have for `ra`.
pub(super) const ROUTINE_LINK: XReg = XReg::reserved(XReg::RA.index());

/// Lets a derived program keep the original's return addresses, so that it computes the same integers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Links {
    /// For each derived instruction before the `routines`, the original one that it comes from.
    pub origins: Vec<u32>,
    /// For each original place that `ret` may go to, the derived one.
    pub entries: Vec<Option<Target>>,
    /// Where shared routines start, if the code ends with some. They have all the reserved registers, and a call
    /// of one leaves its true place in [`ROUTINE_LINK`].
    pub routines: Option<u32>,
}

impl Links {
    #[inline(always)]
    pub fn is_routine(&self, pc: u32) -> bool {
        self.routines.is_some_and(|first| pc >= first)
    }
}

impl<'a> Host<'a> {
    /// Takes its program for one that was derived from another.
    pub fn link(&mut self, links: &'a Links) {
        self.links = Some(links);
        if links.routines.is_some() {
            self.spill_bases = XReg::reserved(0);
        }
    }

    /// Records the place after the current instruction, which calls `to`.
    pub(super) fn leave_return_place(&mut self, to: Target) {
        let (link, place) = match self.links {
            None => (XReg::RA, self.pc),
            Some(links) if links.is_routine(to.0) => (ROUTINE_LINK, self.pc),
            Some(links) => (XReg::RA, links.origins[self.pc as usize]),
        };
        self.set(link, i64::from(place) + 1);
    }

    pub(super) fn return_target(&self) -> Result<Target, Fault> {
        let place = self.register(XReg::RA);
        let target = match (self.links, u32::try_from(place)) {
            (Some(links), _) if links.is_routine(self.pc) => Some(Target(self.register(ROUTINE_LINK) as u32)),
            (_, Err(_)) => None,
            (None, Ok(place)) => (place as usize <= self.program.code.len()).then_some(Target(place)),
            (Some(links), Ok(place)) => links.entries.get(place as usize).copied().flatten(),
        };
        target.ok_or(Fault::Return(place))
    }
}
