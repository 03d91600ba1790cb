//! What the clock keeps from one instruction to the next.

use super::{Clock, ExtraCycles};
use crate::datapath::{Datapath, Hardware};
use crate::host::HostState;
use crate::replay::Observer;

#[derive(Clone)]
pub(crate) struct ClockState {
    datapath: Datapath,
    host: HostState,
    extra: Option<ExtraCycles>,
}

impl<P> Clock<'_, P> {
    /// Only between instructions. The fields that are left out are set anew for each.
    pub fn save(&self) -> ClockState {
        let Self {
            datapath,
            host,
            extra,
            probe: _,
            pc: _,
            issuing: _,
            uses_memory: _,
            host_did: _,
            parked_until: _,
            is_plain: _,
            is_narrow: _,
            unwritten: _,
        } = self;
        ClockState { datapath: datapath.clone(), host: host.save(), extra: *extra }
    }

    pub fn restore(&mut self, ClockState { datapath, host, extra }: &ClockState) {
        self.datapath.clone_from(datapath);
        self.host.restore(host);
        (self.extra, self.unwritten) = (*extra, None);
    }

    pub fn hardware(&self, observer: Observer) -> Hardware {
        self.datapath.hardware(observer)
    }
}
