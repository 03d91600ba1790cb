//! Which values are in the sixteen registers.
//!
//! The busiest values each have a *home* register, where every leader finds them. Within a basic block the
//! register file is a write-back cache that the translator manages: other values are loaded when they are
//! wanted, and stored when they are evicted or the block ends. Each number of homes is tried, and the one
//! with the fewest expected loads and stores wins.
//!
//! No value is ever taken for dead, so that all of the program's registers can be shown when it ends.

use std::cmp::Reverse;

use vpiac_isa::instruction::FReg;

use super::flow::Flow;
use super::template::{Name, Template};
use crate::baseline::convention::{REGISTERS, Value};

/// A value's move between a register and its word of memory.
#[derive(Clone, Copy, Debug)]
pub(super) enum Transfer {
    Load(FReg, Value),
    Store(FReg, Value),
}

/// How one template gets its registers.
#[derive(Clone, Debug, Default)]
pub(super) struct Binding {
    pub before: Vec<Transfer>,
    /// One for each of its names.
    pub registers: Vec<FReg>,
    pub after: Vec<Transfer>,
}

impl Binding {
    pub fn transfers(&self) -> usize {
        self.before.len() + self.after.len()
    }
}

pub(super) struct Allocation {
    /// The value whose home each register is, from `f0` on.
    pub homes: Vec<Value>,
    pub bindings: Vec<Binding>,
}

pub(super) fn registers(templates: &[Template], flow: &Flow) -> Allocation {
    let (busiest, next_reads) = (by_use(templates, flow), next_reads(templates, flow));
    let cost = |&count: &usize| -> u64 {
        let bindings = bindings(&busiest[..count], templates, flow, &next_reads);
        bindings.zip(&flow.weights).map(|(binding, weight)| binding.transfers() as u64 * weight).sum()
    };
    let most = busiest.len().min(REGISTERS);
    let homes =
        &busiest[..(0..=most).rev().min_by_key(cost).expect("there is always the choice of no homes")];
    Allocation { homes: homes.into(), bindings: bindings(homes, templates, flow, &next_reads).collect() }
}

fn bindings(
    homes: &[Value],
    templates: &[Template],
    flow: &Flow,
    next_reads: &[Vec<Option<usize>>],
) -> impl Iterator<Item = Binding> {
    let mut cache = Cache::new(homes);
    templates.iter().enumerate().map(move |(pc, template)| {
        if flow.leaders[pc] {
            cache = Cache::new(homes);
        }
        let mut binding = cache.bind(pc, &template.names, &next_reads[pc]);
        if flow.ends_block(pc) {
            cache.restore(&mut binding.after);
        }
        binding
    })
}

/// The values that the program uses, the busiest first.
fn by_use(templates: &[Template], flow: &Flow) -> Vec<Value> {
    let mut uses = [(0, None); Value::COUNT];
    for (template, weight) in templates.iter().zip(&flow.weights) {
        for name in &template.names {
            let Some(value) = name.value else { continue };
            let accesses = u64::from(name.read) + u64::from(name.written);
            uses[value.index()] = (uses[value.index()].0 + accesses * weight, Some(value));
        }
    }
    uses.sort_by_key(|&(count, _)| Reverse(count));
    uses.into_iter().filter_map(|(_, value)| value).collect()
}

/// For each name of each template, the next instruction before a leader that reads what it leaves there.
fn next_reads(templates: &[Template], flow: &Flow) -> Vec<Vec<Option<usize>>> {
    let mut upcoming = [None; Value::COUNT];
    let mut reads = vec![Vec::new(); templates.len()];
    for (pc, template) in templates.iter().enumerate().rev() {
        let exchange =
            |name: &Name| std::mem::replace(&mut upcoming[name.value?.index()], name.read.then_some(pc));
        reads[pc] = template.names.iter().map(exchange).collect();
        if flow.leaders[pc] {
            upcoming = [None; Value::COUNT];
        }
    }
    reads
}

/// What one register holds.
#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    value: Option<Value>,
    /// Whether the value's word of memory is out of date.
    dirty: bool,
    last_use: Option<usize>,
    next_read: Option<usize>,
}

struct Cache<'a> {
    homes: &'a [Value],
    entries: [Entry; REGISTERS],
}

fn register(index: usize) -> FReg {
    FReg::new(index).expect("the IEEE processor has fewer registers than a program can name")
}

impl<'a> Cache<'a> {
    /// The state at a leader.
    fn new(homes: &'a [Value]) -> Self {
        let at_home = |&value| Entry { value: Some(value), dirty: true, ..Entry::default() };
        Self {
            homes,
            entries: std::array::from_fn(|index| homes.get(index).map(at_home).unwrap_or_default()),
        }
    }

    fn home(&self, value: Option<Value>) -> Option<usize> {
        self.homes.iter().position(|&home| Some(home) == value)
    }

    fn holder(&self, value: Option<Value>) -> Option<usize> {
        self.entries.iter().position(|entry| value.is_some() && entry.value == value)
    }

    /// A value that has a home is never in another register. So those go first, then the values that can stay
    /// where they are, and the rest take what is left.
    fn bind(&mut self, pc: usize, names: &[Name], next_reads: &[Option<usize>]) -> Binding {
        let mut binding = Binding { registers: vec![register(0); names.len()], ..Binding::default() };
        let mut order: Vec<_> = (0..names.len()).collect();
        order.sort_by_key(|&k| (self.home(names[k].value).is_none(), self.holder(names[k].value).is_none()));
        for k in order {
            let Name { value, read, written } = names[k];
            let index = self.home(value).or(self.holder(value)).unwrap_or_else(|| self.victim(pc));
            self.admit(index, value, read, &mut binding.before);
            let entry = &mut self.entries[index];
            *entry =
                Entry { value, dirty: entry.dirty || written, last_use: Some(pc), next_read: next_reads[k] };
            binding.registers[k] = register(index);
        }
        binding
    }

    /// Belady's choice, the value that is read latest, but a home last: borrowing one costs a store and a
    /// load.
    fn victim(&self, pc: usize) -> usize {
        let harm = |&index: &usize| {
            let Entry { value, last_use, next_read, .. } = self.entries[index];
            (self.home(value).is_some(), next_read.map(Reverse), value.is_some(), last_use)
        };
        let others = (0..REGISTERS).filter(|&index| self.entries[index].last_use != Some(pc));
        others.min_by_key(harm).expect("no template has more names than there are registers")
    }

    fn admit(&mut self, index: usize, value: Option<Value>, load: bool, transfers: &mut Vec<Transfer>) {
        if self.entries[index].value != value {
            self.clean(index, transfers);
            self.entries[index] = Entry { value, ..Entry::default() };
            transfers.extend(value.filter(|_| load).map(|value| Transfer::Load(register(index), value)));
        }
    }

    fn clean(&mut self, index: usize, transfers: &mut Vec<Transfer>) {
        let entry = &mut self.entries[index];
        if let (Some(value), true) = (entry.value, std::mem::take(&mut entry.dirty)) {
            transfers.push(Transfer::Store(register(index), value));
        }
    }

    /// Puts each value in its home, or else in memory. The oldest go first, while the newest are computed.
    fn restore(&mut self, transfers: &mut Vec<Transfer>) {
        let mut order: [usize; REGISTERS] = std::array::from_fn(|index| index);
        order.sort_by_key(|&index| self.entries[index].last_use);
        for index in order {
            match self.homes.get(index) {
                Some(&value) => self.admit(index, Some(value), true, transfers),
                None => self.clean(index, transfers),
            }
        }
    }
}
