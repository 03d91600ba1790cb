//! The derived code in its final order: each template's usual path, in the order of the original, then an
//! `exit`, then every path that was set aside.

use std::collections::HashMap;

use vpiac_isa::format::Element;
use vpiac_isa::instruction::{Address, FReg, HostOp, Instruction, Int, Operand, Slot, Target, UnitOp};

use super::allocate::{Allocation, Binding, Transfer};
use super::flow::{Control, Flow};
use super::modes::Switches;
use super::template::{Item, Mode, Template, retarget, rewrite, target_of};
use crate::LoadError;
use crate::baseline::budget;
use crate::baseline::convention::{Duty, SPILLS, Value, WIRED_ZERO, Whereabouts};
use crate::host::Links;

#[derive(Default)]
pub(super) struct Layout {
    pub code: Vec<Instruction>,
    pub links: Links,
    /// By derived instruction.
    pub duties: Vec<Option<Box<Duty>>>,
    /// By derived place, the end included.
    pub whereabouts: Vec<Whereabouts>,
    /// The derived place of each original place and of each mark.
    places: HashMap<Target, Target>,
    /// The original instruction that is being laid out, and where the values are at this point of it.
    origin: u32,
    current: Whereabouts,
}

impl Layout {
    pub fn new(
        templates: &[Template],
        flow: &Flow,
        switches: &[Switches],
        allocation: &Allocation,
    ) -> Result<Self, LoadError> {
        let switched = switches.iter().flat_map(|it| [it.on_the_way_in, it.first]).flatten().count();
        let moved: usize = allocation.bindings.iter().map(Binding::transfers).sum();
        let length = templates.iter().map(Template::instructions).sum::<usize>() + switched + moved + 1;
        budget::check(templates.len(), length)?;
        let (code, whereabouts) = (Vec::with_capacity(length), Vec::with_capacity(length + 1));
        let mut layout = Self { code, whereabouts, ..Self::default() };
        let mut asides = Vec::new();
        for (pc, (template, binding)) in templates.iter().zip(&allocation.bindings).enumerate() {
            layout.origin = pc as u32;
            if flow.leaders[pc] {
                layout.current.registers = std::array::from_fn(|index| allocation.homes.get(index).copied());
            }
            layout.switch(switches[pc].on_the_way_in);
            layout.mark(Target(pc as u32));
            layout.switch(switches[pc].first);
            let inside = layout.body(template, binding);
            if !template.aside.is_empty() {
                asides.push((pc, inside));
            }
        }
        layout.current.registers = std::array::from_fn(|index| allocation.homes.get(index).copied());
        let at_end = layout.current;
        layout.mark(Target(templates.len() as u32));
        if !asides.is_empty() {
            layout.push(HostOp::Exit { status: Int::Constant(0) }.into(), None);
        }
        for (pc, inside) in asides {
            (layout.origin, layout.current) = (pc as u32, inside);
            layout.items(&templates[pc].aside, &allocation.bindings[pc]);
        }
        layout.whereabouts.push(at_end);
        layout.link(flow);
        Ok(layout)
    }

    /// Where an original place or a mark has come to lie.
    pub fn resolve(&self, target: Target) -> Target {
        self.places[&target]
    }

    fn mark(&mut self, target: Target) {
        self.places.insert(target, Target(self.code.len() as u32));
    }

    fn push(&mut self, instruction: Instruction, duty: Option<Box<Duty>>) {
        self.code.push(instruction);
        self.links.origins.push(self.origin);
        self.duties.push(duty);
        self.whereabouts.push(self.current);
    }

    fn switch(&mut self, mode: Option<Mode>) {
        if let Some(mode) = mode {
            self.push(mode.switch().into(), None);
        }
    }

    /// Lays out a usual path with its transfers, and gives the whereabouts inside the template.
    fn body(&mut self, template: &Template, binding: &Binding) -> Whereabouts {
        self.transfers(&binding.before);
        let (first, untouched) = (self.code.len(), self.current);
        for (name, register) in template.names.iter().zip(&binding.registers) {
            self.current.registers[register.index()] = name.value;
            self.current.unsettled |= name.value.map_or(0, |value| u64::from(name.written) << value.index());
        }
        let inside = self.current;
        self.items(&template.usual, binding);
        if let Some(whereabouts) = self.whereabouts.get_mut(first) {
            *whereabouts = untouched;
        }
        self.current.unsettled = 0;
        self.transfers(&binding.after);
        inside
    }

    fn transfers(&mut self, transfers: &[Transfer]) {
        let word = |value: Value| Slot {
            address: Address { base: SPILLS, offset: value.index() as i64 },
            element: Element::Double,
        };
        for &transfer in transfers {
            match transfer {
                Transfer::Store(a, value) => self.push(UnitOp::Store { a, to: word(value) }.into(), None),
                Transfer::Load(d, value) => {
                    self.push(UnitOp::Load { d, from: word(value) }.into(), None);
                    self.current.registers[d.index()] = Some(value);
                }
            }
        }
    }

    fn items(&mut self, items: &[Item], binding: &Binding) {
        let real = |name: FReg| binding.registers[name.index()];
        for item in items {
            match item {
                Item::Mark(mark) => self.mark(*mark),
                Item::Instruction(instruction, duty) => {
                    let bound = rewrite(instruction, |_, operand| match operand {
                        Operand::FReg(name) if name != WIRED_ZERO => Operand::FReg(real(name)),
                        other => other,
                    });
                    self.push(bound, duty.clone());
                }
            }
        }
    }

    fn link(&mut self, flow: &Flow) {
        let branches =
            self.code.iter().enumerate().filter_map(|(pc, it)| Some((pc, self.thread(target_of(it)?, flow))));
        for (pc, to) in Vec::from_iter(branches) {
            retarget(&mut self.code[pc], |_| to);
        }
        let entry = |(place, &open): (usize, &bool)| open.then(|| self.resolve(Target(place as u32)));
        self.links.entries = flow.entries.iter().enumerate().map(entry).collect();
    }

    /// Resolves a target, and goes past any jumps of the translator's own that stand there. Those form no
    /// loop.
    fn thread(&self, target: Target, flow: &Flow) -> Target {
        let place = self.resolve(target);
        let is_derived = |pc: usize| flow.controls[self.links.origins[pc] as usize] == Control::Next;
        match self.code.get(place.0 as usize) {
            Some(&Instruction::Host(HostOp::Jump { to })) if is_derived(place.0 as usize) => {
                self.thread(to, flow)
            }
            _ => place,
        }
    }
}
