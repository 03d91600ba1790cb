//! The domain: the module that the runs to a point generate.
//!
//! A run is a matrix, with a row for the constant 1 and one for each atom. It has a column for the constant too, and
//! one for each of the procedure's parameters, so it is the transpose of the paper's W. Where the parameters' own
//! values are known there is only the first column, and a run is a state. An atom without a row may be anything.

use super::form::Form;
use super::{Module, Ring};
use crate::graph::Value;
use crate::modulo::Congruence;

/// The most atoms that have rows. The oldest are the first to lose theirs.
const MOST_ATOMS: usize = 24;

#[derive(Clone, Debug)]
pub struct State {
    atoms: Vec<Value>,
    columns: usize,
    /// Each vector is a matrix, row after row.
    runs: Module,
}

impl State {
    pub fn new(atoms: Vec<Value>, runs: Module) -> Self {
        Self { columns: runs.length() / (atoms.len() + 1), atoms, runs }
    }

    /// The identity on some parameters.
    pub fn identity(ring: Ring, atoms: Vec<Value>) -> Self {
        let size = atoms.len() + 1;
        let identity = (0..size * size).map(|index| u64::from(index % (size + 1) == 0)).collect();
        Self::new(atoms, Module::new(ring, size * size, [identity]))
    }

    pub fn atoms(&self) -> &[Value] {
        &self.atoms
    }

    pub fn is_reached(&self) -> bool {
        !self.runs.is_zero()
    }

    /// About the work of bringing its generators into triangular form, with that of finding room for them.
    pub fn work(&self) -> usize {
        (self.runs.generators().count() + 16).pow(2) * (self.runs.length() + 2) / 2
    }

    /// About the words of memory that it takes.
    pub fn words(&self) -> usize {
        (self.runs.generators().count() + 3) * (self.runs.length() + 2)
    }

    /// The module of the matrices whose rows are the constant and these forms.
    ///
    /// An unknown, be it an atom without a row or a form's high bits, is x := 0 or x := 1 (constraint S4). The
    /// difference of the two is a matrix that has only the unknown's coefficients, in the constant's column.
    pub fn image(&self, forms: &[Form]) -> Module {
        let (ring, columns) = (self.runs.ring(), self.columns);
        let length = (forms.len() + 1) * columns;
        let (mut known, mut unknown) = (Vec::new(), Vec::<(Option<Value>, Vec<u64>)>::new());
        for (form, row) in forms.iter().zip(1..) {
            known.extend((form.constant != 0).then_some((row, 0, form.constant)));
            let high_bits = (form.bits < ring.bits()).then(|| (None, ring.power(form.bits)));
            for (atom, coefficient) in form.terms.iter().map(|&(atom, it)| (Some(atom), it)).chain(high_bits)
            {
                if let Some(from) = self.atoms.iter().position(|&other| Some(other) == atom) {
                    known.push((row, from + 1, coefficient));
                    continue;
                }
                let index =
                    unknown.iter().position(|it| it.0 == atom && atom.is_some()).unwrap_or(unknown.len());
                unknown.resize_with(unknown.len().max(index + 1), || (atom, vec![0; length]));
                unknown[index].1[row * columns] = ring.reduce(coefficient);
            }
        }
        let image = |run: &[u64]| {
            let mut image = vec![0; length];
            for &(to, from, coefficient) in [(0, 0, 1)].iter().chain(&known) {
                ring.combine(
                    (1, coefficient.wrapping_neg()),
                    &mut image[to * columns..][..columns],
                    &run[from * columns..],
                );
            }
            image
        };
        let unknown = unknown.into_iter().filter(|_| self.is_reached()).map(|(_, vector)| vector);
        Module::new(ring, length, self.runs.generators().map(image).chain(unknown))
    }

    /// What a form is in every state, as far as powers of two can say.
    pub fn congruence(&self, form: &Form) -> Congruence {
        let ring = self.runs.ring();
        if form.terms.iter().any(|(atom, coefficient)| coefficient % 2 == 1 && !self.atoms.contains(atom)) {
            return Congruence::ANY;
        }
        let image = self.image(std::slice::from_ref(form)).canonical();
        let mut generators = image.generators();
        let (residue, step) =
            (generators.next().map_or(0, |it| it[1]), generators.next().map_or(0, |it| it[1]));
        Congruence::new(1 << ring.rank(step), residue.into())
    }

    /// The atoms that stay `live`, or are named by forms and would, other than those `assigned`.
    fn kept(&self, assigned: &[Value], forms: &[Form], live: &dyn Fn(Value) -> bool) -> Vec<Value> {
        let named = forms.iter().flat_map(|form| &form.terms).map(|&(atom, _)| atom);
        let mut kept: Vec<_> = self.atoms.iter().copied().chain(named).collect();
        kept.retain(|atom| live(*atom) && !assigned.contains(atom));
        kept.sort_unstable();
        kept.dedup();
        kept.split_off((kept.len() + assigned.len()).saturating_sub(MOST_ATOMS).min(kept.len()))
    }

    /// After each of some atoms is given its form, all at once (constraint S3).
    pub fn assign(
        &self,
        assignments: impl Iterator<Item = (Value, Form)>,
        live: &dyn Fn(Value) -> bool,
    ) -> Self {
        let (mut assigned, mut forms): (Vec<_>, Vec<_>) = assignments.unzip();
        let mut atoms = self.kept(&assigned, &forms, live);
        if assigned.is_empty() && atoms == self.atoms {
            return self.clone();
        }
        assigned.truncate(MOST_ATOMS);
        forms.truncate(MOST_ATOMS);
        forms.splice(..0, atoms.iter().map(|&atom| Form::atom(atom)));
        atoms.extend(assigned);
        Self::new(atoms, self.image(&forms))
    }

    /// After a call, whose `effect` is a module of matrices from its arguments to its results (constraint S5). The
    /// caller's own atoms come through unchanged: they are scaled by the matrix's first entry, as the constant is.
    pub fn call(
        &self,
        effect: &Module,
        arguments: &[Form],
        results: &[Value],
        live: &dyn Fn(Value) -> bool,
    ) -> Self {
        let (ring, columns, mut atoms) =
            (self.runs.ring(), self.columns, self.kept(results, arguments, live));
        let forms: Vec<_> =
            atoms.iter().map(|&atom| Form::atom(atom)).chain(arguments.iter().cloned()).collect();
        let (before, own) = (self.image(&forms), (atoms.len() + 1) * columns);
        let product = |run: &[u64], matrix: &[u64]| {
            let mut after = ring.scaled(&run[..own], matrix[0]);
            for coefficients in matrix.chunks(arguments.len() + 1).skip(1) {
                let inputs = [&run[..columns]].into_iter().chain(run[own..].chunks(columns));
                let mut row = vec![0; columns];
                inputs
                    .zip(coefficients)
                    .for_each(|(input, it)| ring.combine((1, it.wrapping_neg()), &mut row, input));
                after.extend(row);
            }
            after
        };
        let products =
            before.generators().flat_map(|run| effect.generators().map(move |matrix| product(run, matrix)));
        let runs = Module::new(ring, own + results.len() * columns, products);
        atoms.extend(results);
        Self::new(atoms, runs)
    }

    /// Adds another's runs, and says whether that changed it. No relation can name an atom that one of them lacks.
    pub fn join(&mut self, other: &Self) -> bool {
        let shared: Vec<_> = self.atoms.iter().copied().filter(|atom| other.atoms.contains(atom)).collect();
        let forms: Vec<_> = shared.iter().map(|&atom| Form::atom(atom)).collect();
        let shrinks = shared.len() < self.atoms.len();
        if shrinks {
            *self = Self::new(shared, self.image(&forms));
        }
        let runs = if other.atoms == self.atoms { other.runs.clone() } else { other.image(&forms) };
        self.runs.extend(runs.generators().map(<[u64]>::to_vec)) || shrinks
    }
}
