//! Reservation tables: which units an instruction takes in each of its cycles.
//!
//! No schedule depends on the data. An instruction issues only when every unit is free in each cycle that it
//! will need it, and from then on nothing holds it up.

use std::collections::VecDeque;
use std::ops::BitOr;

use super::routines::{Action, Routine};
use crate::machine::Machine;

/// A set of things that serve one instruction in a cycle. The read ports are not among them, because only
/// the instruction that is issuing uses those.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Resources(u8);

impl Resources {
    pub const NONE: Self = Self(0);
    /// The first stage. Each later one follows it.
    pub const MULTIPLIER: Self = Self(1);
    pub const ADDER: Self = Self(1 << 1);
    pub const SHIFTER0: Self = Self(1 << 2);
    pub const SHIFTER1: Self = Self(1 << 3);
    pub const EXPONENT: Self = Self(1 << 4);
    pub const WRITE_PORT: Self = Self(1 << 5);
    pub const BUS: Self = Self(1 << 6);
    /// The seed table, and the latches of a division or a square root.
    pub const ITERATION: Self = Self(1 << 7);

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Resources {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// One cycle of an instruction.
#[derive(Clone, Debug, Default)]
pub(super) struct Stage {
    pub actions: Vec<Action>,
    pub resources: Resources,
}

/// The stages of each routine on one machine. Stage 0 is the issue cycle.
pub(super) struct Schedules([Vec<Stage>; Routine::ALL.len()]);

impl Schedules {
    pub fn new(machine: &Machine) -> Self {
        Self(Routine::ALL.map(|routine| stretch(routine.table(), machine)))
    }

    pub fn of(&self, routine: Routine) -> &[Stage] {
        &self.0[routine as usize]
    }
}

/// Fits a table that was written for the paper's machine to a deeper multiplier or a slower bus, so that no
/// routine knows a latency.
fn stretch(table: &[&[Action]], machine: &Machine) -> Vec<Stage> {
    let mut stages: Vec<Stage> = Vec::new();
    let mut finishes = VecDeque::new();
    for row in table {
        stages.push(Stage::default());
        for &action in *row {
            let (now, resources) = (stages.len() - 1, action.resources());
            if resources.overlaps(Resources::MULTIPLIER) {
                finishes.push_back(now + machine.multiplier_stages() as usize - 1);
            }
            let cycle = match action {
                _ if resources.overlaps(Resources::BUS) => now + machine.host.bus as usize - 1,
                _ if action.finishes_product() => finishes.pop_front().map_or(now, |due| due.max(now)),
                _ => now,
            };
            stages.resize_with(cycle + 1, Stage::default);
            stages[now..].iter_mut().for_each(|stage| stage.resources = stage.resources | resources);
            stages[cycle].actions.push(action);
        }
    }
    stages
}

/// What has been promised, in the current cycle and each later one.
#[derive(Default)]
pub(super) struct Reservations(VecDeque<Resources>);

impl Reservations {
    /// Whether an instruction with these stages could issue in the current cycle.
    pub fn allow(&self, stages: &[Stage]) -> bool {
        self.0.iter().zip(stages).all(|(taken, stage)| !taken.overlaps(stage.resources))
    }

    pub fn reserve(&mut self, stages: &[Stage]) {
        self.0.resize(self.0.len().max(stages.len()), Resources::NONE);
        self.0.iter_mut().zip(stages).for_each(|(taken, stage)| *taken = *taken | stage.resources);
    }

    /// Ends the current cycle, and gives what was taken in it.
    pub fn advance(&mut self) -> Resources {
        self.0.pop_front().unwrap_or_default()
    }
}
