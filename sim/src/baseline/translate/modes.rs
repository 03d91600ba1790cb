//! Where the rounding mode must be switched: a forward data-flow analysis of which mode is in force.

use super::flow::{self, Control, Flow};
use super::template::{Mode, Template};

/// The switches at one original instruction.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Switches {
    /// Before its label, so that a loop which starts there does not repeat it.
    pub on_the_way_in: Option<Mode>,
    /// After its label.
    pub first: Option<Mode>,
}

/// What is known of the mode at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Known {
    Unreached,
    Is(Mode),
    Varies,
}

impl Known {
    /// Takes in another path, and says whether that changed anything.
    fn meet(&mut self, other: Self) -> bool {
        let met = if *self == Self::Unreached || *self == other { other } else { Self::Varies };
        std::mem::replace(self, met) != met
    }

    /// The state after `switch`, if there is one.
    fn after(self, switch: Option<Mode>) -> Self {
        switch.map_or(self, Self::Is)
    }
}

/// `program_mode` is what the templates call the original program's mode.
pub(super) fn switches(templates: &[Template], flow: &Flow, program_mode: Mode) -> Vec<Switches> {
    let mut wanted: Vec<_> =
        templates.iter().map(|template| Switches { on_the_way_in: None, first: template.needs }).collect();
    hoist(&mut wanted, templates, flow);
    let start = Known::Is(program_mode);
    let leaving = |pc: usize, known: Known| known.after(wanted[pc].first).after(templates[pc].leaves);
    let falling_into =
        |pc: usize, known: Known| (pc, known.after(wanted.get(pc).and_then(|it| it.on_the_way_in)));

    let mut known = vec![Known::Unreached; templates.len() + 1];
    let mut returning = Known::Unreached;
    let mut paths = vec![falling_into(0, start)];
    while let Some((pc, arriving)) = paths.pop() {
        if !known[pc].meet(arriving) || pc == templates.len() {
            continue;
        }
        let mode = leaving(pc, known[pc]);
        match flow.controls[pc] {
            Control::Next => paths.push(falling_into(pc + 1, mode)),
            Control::Branch(to) => paths.extend([falling_into(pc + 1, mode), (to, mode)]),
            Control::Jump(to) | Control::Call(to) => paths.push((to, mode)),
            Control::Return if returning.meet(mode) => {
                paths.extend(
                    (0..known.len()).filter(|&place| flow.entries[place]).map(|place| (place, returning)),
                );
            }
            Control::Return | Control::Stop => {}
        }
    }

    let unless_in_force =
        |switch: Option<Mode>, known: Known| switch.filter(|&mode| known != Known::Is(mode));
    let needed = |pc: usize| {
        let before = pc.checked_sub(1).map_or(start, |before| leaving(before, known[before]));
        Switches {
            on_the_way_in: unless_in_force(wanted[pc].on_the_way_in, before),
            first: unless_in_force(wanted[pc].first, known[pc]),
        }
    };
    (0..templates.len()).map(needed).collect()
}

/// A loop that ends in the mode that it first needs can have that set once, before it. The analysis does not
/// rely on this: it only finds the mode known more often.
fn hoist(wanted: &mut [Switches], templates: &[Template], flow: &Flow) {
    let needs = Vec::from_iter((0..).zip(templates).filter_map(|(pc, it)| Some((pc, it.needs?))));
    let leaves = Vec::from_iter((0..).zip(templates).filter_map(|(pc, it)| Some((pc, it.leaves?))));
    for (first, last) in flow::loops(&flow.controls) {
        let mode = within(&needs, first, last).first().map(|&(_, mode)| mode);
        if mode != within(&leaves, first, last).last().map(|&(_, mode)| mode) {
            continue;
        }
        match first.checked_sub(1).map(|before| flow.controls[before]) {
            None | Some(Control::Next | Control::Branch(_)) => wanted[first].on_the_way_in = mode,
            Some(Control::Jump(to)) if (first..=last).contains(&to) => wanted[first - 1].first = mode,
            Some(_) => {}
        }
    }
}

/// Of modes in the order of their instructions, those from one instruction to another.
fn within(modes: &[(usize, Mode)], first: usize, last: usize) -> &[(usize, Mode)] {
    &modes[modes.partition_point(|&(pc, _)| pc < first)..modes.partition_point(|&(pc, _)| pc <= last)]
}
