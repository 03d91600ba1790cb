//! The affine relations at a procedure's return, as text.

use crate::affine::{Module, Ring, solved_for_last};
use crate::graph::{Operand, Program, VariableId};
use crate::modulo::ModuloInterval;
use crate::ranges::Solution;
use crate::symbolic::text::sum;

/// The ring is never narrower than an `int`, so that a `bool` can be related to one.
const LEAST_BITS: u32 = 32;

/// A variable at the return.
struct Shown<'a> {
    name: &'a str,
    bits: u32,
    values: ModuloInterval,
    /// Its entry in a state.
    row: usize,
}

/// Its ring, its constant and its coefficients.
type Relation = (Ring, Vec<i128>);

/// Variables of one width are taken modulo that width's power of two, together with all narrower ones.
pub fn relations(program: &Program, solution: &Solution) -> Option<Vec<String>> {
    let routine = solution.subject.routine;
    let (point, states) = (solution.end(routine.exit()?.0)?, solution.subject.affine.exit.as_ref());
    let show = |(&(variable, operand), row): (&(VariableId, Operand), _)| {
        let (variable, values) = (&program.variables[variable.0], point.values_of(operand));
        Some(Shown { name: &variable.name, bits: variable.ty?.bits.max(LEAST_BITS), values, row })
    };
    let mut shown: Vec<_> = routine.shown.iter().zip(1..).filter_map(show).collect();
    shown.sort_by_key(|variable| variable.bits);

    let (mut texts, mut done) = (Vec::new(), 0);
    for alike in shown.chunk_by(|a, b| a.bits == b.bits) {
        let (ring, shown) = (Ring::new(alike[0].bits)?, &shown[..done + alike.len()]);
        for (ring, relation) in
            fewest(&known(ring, states, shown)).into_iter().filter(|it| it.1.len() > done + 1)
        {
            // Signed arithmetic never wraps, so what comes from it alone holds in the widest ring.
            let holds = |states: &&Module| {
                states
                    .generators()
                    .all(|it| states.ring().dot(&words(&relation), &select(states.ring(), it, shown)) == 0)
            };
            texts.push(text(states.filter(holds).map_or(ring, Module::ring), &relation, shown));
        }
        done = shown.len();
    }
    Some(texts)
}

fn words(relation: &[i128]) -> Vec<u64> {
    relation.iter().map(|&it| it as u64).collect()
}

/// A state's entries for the constant and for some variables.
fn select(ring: Ring, state: &[u64], shown: &[Shown]) -> Vec<u64> {
    [0].into_iter()
        .chain(shown.iter().map(|variable| variable.row))
        .map(|row| ring.reduce(state[row]))
        .collect()
}

/// The relations of the affine analysis, with those that modulo intervals add by following the tests.
fn known(ring: Ring, states: Option<&Module>, shown: &[Shown]) -> Module {
    let length = shown.len() + 1;
    let dual = |states: &Module| {
        Module::new(ring, length, states.generators().map(|it| select(ring, it, shown))).dual()
    };
    let mut relations = states.map_or_else(|| Module::new(ring, length, []), dual);
    for (Shown { values, .. }, index) in shown.iter().zip(1..) {
        let mut relation = vec![0; length];
        (relation[0], relation[index]) = (-values.residue() as u64, 1);
        let unknown_bits = ring.bits().saturating_sub(values.modulus().trailing_zeros());
        relations.insert(ring.scaled(&relation, ring.power(unknown_bits)));
    }
    relations
}

/// Generators of which none follows from the others.
fn fewest(relations: &Module) -> Vec<Relation> {
    let (ring, length) = (relations.ring(), relations.length());
    let widened = |(narrow, relation): &Relation| {
        let mut words = ring.scaled(&words(relation), ring.power(ring.bits() - narrow.bits()));
        words.resize(length, 0);
        words
    };
    let (mut kept, mut others) = (Vec::new(), solved_for_last(relations, |_| true).into_iter());
    while let Some(relation) = others.next() {
        let rest = Module::new(ring, length, kept.iter().chain(others.as_slice()).map(widened));
        kept.extend(Some(relation).filter(|relation| !rest.contains(&widened(relation))));
    }
    kept
}

/// It is an equation if the left side has only one value that fits, and otherwise a congruence.
fn text(ring: Ring, relation: &[i128], shown: &[Shown]) -> String {
    let sign = relation[1..].iter().find(|&&it| it != 0).map_or(1, |it| it.signum());
    let terms =
        || relation[1..].iter().map(|it| sign * it).zip(shown).filter(|&(coefficient, _)| coefficient != 0);
    let left = sum(terms().map(|(coefficient, variable)| (coefficient, variable.name.into())));
    let values = terms().fold(ModuloInterval::constant(0), |all, (it, variable)| {
        all + ModuloInterval::constant(it) * variable.values
    });
    let (right, modulus) = (-sign * relation[0], 1 << ring.bits());
    match values.meet(ModuloInterval::new(values.lo(), values.hi(), modulus, right)).single() {
        Some(right) => format!("{left} = {right}"),
        None if ring.bits() > 10 => format!("{left} = {right} (mod 2^{})", ring.bits()),
        None => format!("{left} = {} (mod {modulus})", right.rem_euclid(modulus)),
    }
}
