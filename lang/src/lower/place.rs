//! Where values are kept, and how they are read and written there.

use super::{Lowerer, classes};
use crate::flow::{Address, Class, Scalar, Value};
use crate::model::{Check, Safe};
use crate::tree::{Expr, Kind};
use crate::types::{Rank, Type};
use vpiac_analysis::graph::{Operator, Relation};

#[derive(Clone, Debug)]
pub enum Place {
    /// A scalar's parts; or the descriptor of a vector or a matrix, which is its address and its sizes.
    Registers(Vec<Value>),
    /// The same, side by side.
    Memory(Address),
    /// An array or a matrix's row, whose cells stay where they are.
    Fixed(View),
}

/// Why the entries of a vector or a matrix must not move.
#[derive(Clone, Copy)]
pub enum Pin {
    /// It is a row of a matrix.
    Row = 1,
    /// A call has a reference to one of them.
    Referenced,
}

impl Pin {
    /// Where a descriptor has it.
    pub fn word(descriptor: Address) -> Address {
        descriptor.plus(Type::DESCRIPTOR_WORDS - 1)
    }
}

/// Cells in memory, row after row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    pub address: Address,
    pub sizes: Vec<Scalar>,
}

impl View {
    /// The view of a descriptor, or of an array argument.
    pub fn new(ty: &Type, parts: &[Value]) -> Self {
        let mut given = parts[1..].iter().map(|&size| Scalar::from(size));
        let sizes = match ty {
            Type::Array(..) => ty
                .lengths()
                .into_iter()
                .filter_map(|it| it.map(Scalar::from).or_else(|| given.next()))
                .collect(),
            _ => given.collect(),
        };
        Self { address: Address::held_in(parts[0]), sizes }
    }
}

/// Words from one cell of an array, a vector or a matrix to the next.
pub fn cell_words(ty: &Type) -> i64 {
    ty.cell().words().expect("a cell is no array")
}

impl Lowerer<'_> {
    /// The place of a variable, or of an element.
    pub(super) fn place(&mut self, expr: &Expr) -> Place {
        self.locate(expr).0
    }

    /// The same; and if it is an entry or a row, the place of the vector or the matrix that owns it.
    pub(super) fn locate(&mut self, expr: &Expr) -> (Place, Option<Place>) {
        match (&expr.kind, &expr.operands[..]) {
            (&Kind::Variable(variable), _) => (self.home(variable), None),
            (Kind::Index, [whole, index]) => {
                let early = index.precedes(whole).then(|| self.scalar(index));
                let (view, owner) = if whole.root().is_some() {
                    let (place, owner) = self.locate(whole);
                    (self.view_of(&place, &whole.ty), owner.or(whole.ty.aggregate().map(|_| place)))
                } else {
                    (self.view(whole), None)
                };
                let index = early.unwrap_or_else(|| self.scalar(index));
                self.at(expr.span);
                (self.element(&whole.ty, view, index, self.needless.sides(Check::Index, expr)), owner)
            }
            _ => unreachable!("the checker lets only variables and elements be places"),
        }
    }

    fn element(&mut self, ty: &Type, View { address, sizes }: View, index: Scalar, safe: Safe) -> Place {
        let message = match ty.aggregate().map(|ty| ty.rank) {
            Some(Rank::Matrix) => "index {} is out of bounds: the matrix has {} rows",
            _ => "index {} is out of bounds: the size is {}",
        };
        let shown = [index, sizes[0]];
        match (safe.below || matches!(index, Scalar::Constant(0..)), safe.above) {
            (true, true) => {}
            (true, false) => self.code.trap_if(index, Relation::AtLeast, sizes[0], message, &shown),
            (false, true) => self.code.trap_if(index, Relation::Less, 0, message, &shown),
            (false, false) => {
                // As an unsigned word, a negative index is above every size.
                let inside = self.code.host("ltu", index, sizes[0]);
                self.code.trap_if(inside, Relation::Equal, 0, message, &shown);
            }
        }
        let stride = self.volume(&sizes[1..], cell_words(ty));
        let words = self.code.wrapping(Operator::Multiply, index, stride);
        let address = self.code.displace(address, words);
        if sizes.len() > 1 {
            Place::Fixed(View { address, sizes: sizes[1..].to_vec() })
        } else {
            Place::Memory(address)
        }
    }

    /// The product of some sizes and a constant.
    pub(super) fn volume(&mut self, sizes: &[Scalar], factor: i64) -> Scalar {
        sizes
            .iter()
            .fold(factor.into(), |product, &size| self.code.wrapping(Operator::Multiply, product, size))
    }

    /// What a place holds: a scalar's parts, or a descriptor.
    pub(super) fn load(&mut self, place: &Place, ty: &Type) -> Vec<Value> {
        match place {
            Place::Registers(parts) => parts.clone(),
            Place::Memory(address) => {
                let parts = classes(ty).into_iter().zip(0..);
                parts
                    .map(|(class, index)| self.code.load(class, address.plus(index * class.words())))
                    .collect()
            }
            Place::Fixed(view) => self.describe(view, ty),
        }
    }

    /// A view as a descriptor, or as an argument for an array of this type.
    pub(super) fn describe(&mut self, view: &View, ty: &Type) -> Vec<Value> {
        let lengths = ty.lengths();
        let wanted =
            view.sizes.iter().enumerate().filter(|&(axis, _)| lengths.get(axis).is_none_or(Option::is_none));
        let mut parts = vec![self.code.pointer(view.address)];
        parts.extend(wanted.map(|(_, &size)| self.code.copy(Class::INTEGER, size)));
        parts
    }

    pub(super) fn view_of(&mut self, place: &Place, ty: &Type) -> View {
        match place {
            Place::Fixed(view) => view.clone(),
            _ => View::new(ty, &self.load(place, ty)),
        }
    }

    pub(super) fn read(&mut self, place: &Place, ty: &Type) -> Scalar {
        Scalar::of(&self.load(place, ty))
    }

    /// Puts parts in a place. Memory takes them exactly, and a register rounds them.
    pub(super) fn store(&mut self, place: &Place, ty: &Type, parts: &[Scalar]) {
        let was_torn = self.code.context.is_torn;
        for ((class, &part), index) in classes(ty).into_iter().zip(parts).zip(0..) {
            self.code.context.is_torn |= index > 0;
            match place {
                Place::Registers(values) => self.code.set(values[index as usize], part),
                Place::Memory(address) => self.code.store(class, address.plus(index * class.words()), part),
                Place::Fixed(_) => unreachable!("an array or a row has no descriptor to change"),
            }
        }
        self.code.context.is_torn = was_torn;
    }

    pub(super) fn store_values(&mut self, place: &Place, ty: &Type, parts: &[Value]) {
        self.store(place, ty, &parts.iter().map(|&part| part.into()).collect::<Vec<_>>());
    }

    /// Assigns a scalar, which rounds it to the precision of the moment.
    pub(super) fn write(&mut self, place: &Place, ty: &Type, value: Scalar) -> Scalar {
        let value = if matches!(place, Place::Memory(_)) { self.rounded(ty, value) } else { value };
        self.put(place, ty, value);
        if let Place::Registers(parts) = place { Scalar::of(parts) } else { value }
    }

    /// As [`store`](Self::store), for a scalar.
    pub(super) fn put(&mut self, place: &Place, ty: &Type, value: Scalar) {
        match value {
            Scalar::Pair(re, im) => self.store_values(place, ty, &[re, im]),
            _ => self.store(place, ty, &[value]),
        }
    }

    pub(super) fn rounded(&mut self, ty: &Type, value: Scalar) -> Scalar {
        if ty.numeric().is_some_and(|ty| ty.long) { self.duplicate(ty, value) } else { value }
    }

    /// A scalar in new values, rounded to a type.
    pub(super) fn duplicate(&mut self, ty: &Type, value: Scalar) -> Scalar {
        let place = Place::Registers(self.values(ty));
        self.write(&place, ty, value)
    }
}
