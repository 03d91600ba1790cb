//! The affine relations at a procedure's return, as text.

use crate::affine::{Module, Ring, solved_for_last};
use crate::graph::Program;
use crate::modulo::ModuloInterval;
use crate::ranges::Solution;
use crate::symbolic::text::sum;

/// A variable at the return.
struct Shown<'a> {
    name: &'a str,
    bits: u32,
    values: ModuloInterval,
}

/// The relations of the affine analysis, with those that modulo intervals add by following the tests. Variables of
/// one width are taken modulo that width's power of two, together with all narrower ones.
pub fn relations(program: &Program, solution: &Solution) -> Option<Vec<String>> {
    let routine = solution.subject.routine;
    let (point, exit) = (solution.end(routine.exit()?.0)?, solution.subject.affine.exit.as_ref());
    let shown = routine.shown.iter().enumerate().filter_map(|(index, &(variable, operand))| {
        let variable = &program.variables[variable.0];
        Some((
            index + 1,
            Shown { name: &variable.name, bits: variable.ty?.bits.max(32), values: point.values_of(operand) },
        ))
    });
    let mut shown: Vec<_> = shown.collect();
    shown.sort_by_key(|(_, variable)| variable.bits);
    let (rows, shown): (Vec<_>, Vec<_>) = shown.into_iter().unzip();

    let (mut texts, mut done) = (Vec::new(), 0);
    while let Some(first) = shown.get(done) {
        let (ring, count) =
            (Ring::new(first.bits)?, shown.partition_point(|variable| variable.bits <= first.bits));
        let state =
            |run: &[u64]| [0].iter().chain(&rows[..count]).map(|&row| ring.reduce(run[row])).collect();
        let states = exit.map(|states| Module::new(ring, count + 1, states.generators().map(state)));
        let mut relations = states.map_or_else(|| Module::new(ring, count + 1, []), |states| states.dual());
        for (variable, index) in shown[..count].iter().zip(1..) {
            let factor = ring.power(ring.bits().saturating_sub(variable.values.modulus().trailing_zeros()));
            let mut relation = vec![0; count + 1];
            (relation[0], relation[index]) = ((-variable.values.residue()) as u64, 1);
            relations.insert(ring.scaled(&relation, factor));
        }
        // One that follows from those before it, or from the next, says nothing.
        let solved = solved_for_last(&relations, |_| true);
        let whole = |(small, relation): &(Ring, Vec<i128>)| {
            let padded: Vec<_> = (0..=count).map(|at| relation.get(at).map_or(0, |&it| it as u64)).collect();
            ring.scaled(&padded, ring.power(ring.bits() - small.bits()))
        };
        let mut needed = vec![true; solved.len()];
        for index in 0..solved.len() {
            let others = solved.iter().enumerate().filter(|&(other, _)| other != index && needed[other]);
            needed[index] = !Module::new(ring, count + 1, others.map(|(_, it)| whole(it)))
                .contains(&whole(&solved[index]));
        }
        let wanted = solved
            .iter()
            .zip(needed)
            .filter(|((_, relation), is_needed)| *is_needed && relation.len() > done + 1);
        // Signed arithmetic never wraps, so what comes from it alone holds in the widest ring.
        let widest = |relation: &[i128]| {
            let sum = |run: &[u64]| {
                [0].iter()
                    .chain(&rows)
                    .zip(relation)
                    .map(|(&row, it)| it.wrapping_mul(run[row].into()) as u64)
                    .fold(0, u64::wrapping_add)
            };
            exit.filter(|states| states.generators().all(|run| sum(run) == 0)).map(Module::ring)
        };
        texts.extend(
            wanted.map(|((ring, relation), _)| text(widest(relation).unwrap_or(*ring), relation, &shown)),
        );
        done = count;
    }
    Some(texts)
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
