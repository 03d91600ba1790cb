//! Where control can go in the original program, and how often it is likely to.

use vpiac_isa::instruction::{HostOp, Instruction, Int, Operand, XReg};

use super::template::target_of;

/// A loop is taken to turn this many times.
const TURNS: u64 = 8;
/// Nesting beyond this counts for no more. It also ends the search through recursive calls.
const DEEPEST: u32 = 8;

/// How an instruction passes control on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Control {
    Next,
    Branch(usize),
    Jump(usize),
    Call(usize),
    Return,
    Stop,
}

impl Control {
    pub fn of(instruction: &Instruction) -> Self {
        match (instruction, target_of(instruction)) {
            (Instruction::Host(HostOp::Jump { to }), _) => Self::Jump(to.0 as usize),
            (Instruction::Host(HostOp::Call { to }), _) => Self::Call(to.0 as usize),
            (Instruction::Host(HostOp::Return {}), _) => Self::Return,
            (Instruction::Host(HostOp::Exit { .. } | HostOp::Trap { .. } | HostOp::TrapWith { .. }), _) => {
                Self::Stop
            }
            (_, Some(to)) => Self::Branch(to.0 as usize),
            _ => Self::Next,
        }
    }
}

pub(super) struct Flow {
    /// By instruction.
    pub controls: Vec<Control>,
    /// By place, the end included: whether `ret` may go there.
    pub entries: Vec<bool>,
    /// By place: whether control can come other than from the instruction before.
    pub leaders: Vec<bool>,
    /// By instruction: a guess at how often it runs.
    pub weights: Vec<u64>,
}

impl Flow {
    pub fn new(code: &[Instruction]) -> Self {
        let controls: Vec<_> = code.iter().map(Control::of).collect();
        let anywhere = controls.contains(&Control::Return) && code.iter().any(computes_return_place);
        let after_call = controls.iter().map(|control| anywhere || matches!(control, Control::Call(_)));
        let entries: Vec<_> = std::iter::once(anywhere).chain(after_call).collect();
        let mut leaders = entries.clone();
        leaders[0] = true;
        for control in &controls {
            if let &(Control::Branch(to) | Control::Jump(to) | Control::Call(to)) = control {
                leaders[to] = true;
            }
        }
        let weights = depths(&controls).into_iter().map(|depth| TURNS.pow(depth)).collect();
        Self { controls, entries, leaders, weights }
    }

    /// Whether `pc` is the last chance to put the registers as every leader expects them.
    pub fn ends_block(&self, pc: usize) -> bool {
        let stays = matches!(self.controls.get(pc + 1), Some(Control::Next | Control::Stop));
        self.leaders[pc + 1] || !stays
    }
}

/// The first and last instruction of each loop, in order of the first. A loop is what a backward branch
/// spans.
pub(super) fn loops(controls: &[Control]) -> impl Iterator<Item = (usize, usize)> {
    let mut lasts = std::collections::BTreeMap::new();
    for (pc, control) in controls.iter().enumerate() {
        if let &(Control::Branch(to) | Control::Jump(to)) = control
            && to <= pc
        {
            lasts.insert(to, pc);
        }
    }
    lasts.into_iter()
}

/// Whether it gives `ra` a value other than by a call, or by fetching one that was saved.
fn computes_return_place(instruction: &Instruction) -> bool {
    let restores = matches!(
        instruction,
        Instruction::Host(HostOp::Load { .. } | HostOp::Mov { a: Int::Register(_), .. })
    );
    let mut operands = instruction.row().operands.iter().zip(instruction.operands());
    !restores && operands.any(|(&(name, _), operand)| name == "d" && operand == Operand::XReg(XReg::RA))
}

/// How many loops surround each instruction, with those around the calls that reach it. A routine is taken to
/// run from one call's target to the next.
fn depths(controls: &[Control]) -> Vec<u32> {
    let mut changes = vec![0; controls.len() + 1];
    for (first, last) in loops(controls) {
        changes[first] += 1;
        changes[last + 1] -= 1;
    }
    let mut open = 0_u32;
    let own = Vec::from_iter(changes.into_iter().map(|change| {
        open = open.wrapping_add_signed(change);
        open
    }));
    let call = |(pc, control): (usize, &Control)| {
        if let &Control::Call(to) = control { Some((pc, to)) } else { None }
    };
    let calls: Vec<_> = controls.iter().enumerate().filter_map(call).collect();
    let mut starts: Vec<_> = calls.iter().map(|&(_, to)| to).collect();
    starts.sort_unstable();
    let routine = |pc| starts.partition_point(|&start| start <= pc);

    let mut inherited = vec![0; starts.len() + 1];
    let depth = |inherited: &[u32], pc| DEEPEST.min(inherited[routine(pc)] + own[pc]);
    for _ in 0..DEEPEST {
        for &(pc, to) in &calls {
            inherited[routine(to)] = inherited[routine(to)].max(depth(&inherited, pc));
        }
    }
    (0..controls.len()).map(|pc| depth(&inherited, pc)).collect()
}
