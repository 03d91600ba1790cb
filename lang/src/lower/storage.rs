//! Taking words from the heap, and giving them back.

use super::Lowerer;
use super::place::{View, cell_words};
use crate::flow::{Address, Class, Operand, Scalar, heap};
use crate::model::Check;
use crate::tree::Expr;
use crate::types::{MOST_CELLS, Numeric, Type};
use vpiac_analysis::graph::{Operator, Relation};

impl Lowerer<'_> {
    /// A size that the program gives.
    pub(super) fn size(&mut self, expr: &Expr) -> Scalar {
        let (size, safe) = (self.scalar(expr), self.needless.sides(Check::Size, expr));
        if !safe.below {
            self.code.trap_if(size, Relation::Less, 0, "a size cannot be {}", &[size]);
        }
        if !safe.above {
            self.code.trap_if(
                size,
                Relation::Greater,
                MOST_CELLS,
                "out of memory: a size cannot be {}",
                &[size],
            );
        }
        // Later operands may change the variable that it is.
        self.steady(size)
    }

    fn steady(&mut self, size: Scalar) -> Scalar {
        if let Scalar::Value(_) = size { self.code.copy(Class::INTEGER, size).into() } else { size }
    }

    /// New cells for an array, a vector or a matrix. They hold anything.
    pub(super) fn take(&mut self, ty: &Type, sizes: &[Scalar]) -> View {
        let sizes: Vec<_> = sizes.iter().map(|&size| self.steady(size)).collect();
        let cells = sizes[1..].iter().fold(sizes[0], |cells, &size| {
            let product = self.code.wrapping(Operator::Multiply, cells, size);
            let message = "out of memory: there is no room for {} × {} entries";
            self.code.trap_if(product, Relation::Greater, MOST_CELLS, message, &[cells, size]);
            product
        });
        let words = self.volume(&[cells], cell_words(ty));
        self.code.emit("mov", [Operand::spelt(heap::ADDRESS), words.into()]);
        self.code.emit("call", [Operand::spelt(heap::TAKE)]);
        let address = self.code.compute(Class::INTEGER, "mov", [Operand::spelt(heap::ADDRESS)]);
        let message = "out of memory: there is no room for {} entries, which take {} words";
        self.code.trap_if(address, Relation::Less, 0, message, &[cells, words]);
        View { address: Address::held_in(address), sizes }
    }

    pub(super) fn give(&mut self, ty: &Type, view: &View) {
        let (address, words) = (self.code.pointer(view.address), self.volume(&view.sizes, cell_words(ty)));
        self.code.emit("mov", [Operand::spelt(heap::ADDRESS), address.into()]);
        self.code.emit("mov", [Operand::spelt(heap::WORDS), words.into()]);
        self.code.emit("call", [Operand::spelt(heap::GIVE)]);
    }

    /// Runs `body` on the address of each cell.
    pub(super) fn each_cell(&mut self, ty: &Type, view: &View, body: impl FnOnce(&mut Self, Address)) {
        let count = self.volume(&view.sizes, 1);
        self.walk(count, &[(view.address, cell_words(ty).into())], |lowerer, cells| body(lowerer, cells[0]));
    }

    /// Runs `body` `count` times, on addresses that each move on by their own number of words.
    pub(super) fn walk(
        &mut self,
        count: Scalar,
        walkers: &[(Address, Scalar)],
        body: impl FnOnce(&mut Self, &[Address]),
    ) {
        let (mut pointers, mut addresses) = (Vec::new(), Vec::new());
        for walker in walkers {
            let shared = pointers.iter().find(|(other, _)| other == walker).map(|&(_, pointer)| pointer);
            let pointer = shared.unwrap_or_else(|| self.code.pointer(walker.0));
            pointers.extend(shared.is_none().then_some((*walker, pointer)));
            addresses.push(Address::held_in(pointer));
        }
        self.repeat(count, |lowerer, _| {
            body(lowerer, &addresses);
            pointers.into_iter().for_each(|((_, step), pointer)| lowerer.code.advance(pointer, step));
        });
    }

    /// A first word of 0 makes a number zero in either format, and words of 0 make an empty vector.
    pub(super) fn clear(&mut self, ty: &Type, view: &View) {
        let cell = ty.cell();
        let step = cell.numeric().filter(|_| cell.aggregate().is_none()).map_or(1, Numeric::number_words);
        self.each_cell(ty, view, |lowerer, address| {
            for offset in (0..cell_words(ty)).step_by(step as usize) {
                lowerer.code.store(Class::INTEGER, address.plus(offset), 0);
            }
        });
    }

    /// Gives back the temporaries that `evaluate` makes.
    pub(super) fn tidily<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.temporaries.len();
        let result = evaluate(self);
        for (view, ty) in self.temporaries.split_off(before).into_iter().rev() {
            self.give(&ty.into(), &view);
        }
        result
    }
}
