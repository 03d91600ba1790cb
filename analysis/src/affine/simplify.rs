//! Of the many sets of relations that generate one module, one that people and other analyses can use.

use super::{Module, Ring};

/// How many coefficients of one relation are tried as the one to make small.
const MOST_TRIED: usize = 3;

/// Generators of some relations, no two of which end with the same variable, as far as that variable's index is
/// `wanted`. Each is the constant and the coefficients up to that one, in the least ring that says as much.
pub fn solved_for_last(relations: &Module, wanted: impl Fn(usize) -> bool) -> Vec<(Ring, Vec<i128>)> {
    let (ring, reversed) = (relations.ring(), |x: &[u64]| x.iter().rev().copied().collect::<Vec<_>>());
    let canonical = Module::new(ring, relations.length(), relations.generators().map(reversed)).canonical();
    let trimmed = |x: &[u64]| reversed(&x[x.iter().take_while(|&&it| it == 0).count()..]);
    let all: Vec<_> = canonical.generators().rev().map(trimmed).collect();
    let chosen = (0..all.len()).filter(|&index| wanted(all[index].len() - 1));
    chosen.filter_map(|index| smallest(ring, &all[index], &all[..index])).collect()
}

/// The relation with the smallest coefficients among some odd multiples of one, less multiples of the `shorter` ones.
/// Euclid's algorithm finds the multiples that make one coefficient small, modulo what those leave of its column.
fn smallest(ring: Ring, relation: &[u64], shorter: &[Vec<u64>]) -> Option<(Ring, Vec<i128>)> {
    let (twos, mut factors) = (relation.iter().map(|&it| ring.rank(it)).min()?, vec![1]);
    let large = (1..relation.len() - 1).filter(|&column| ring.signed(relation[column]).abs() > 1 << twos);
    for column in large.take(MOST_TRIED) {
        let modulus =
            shorter.iter().find(|it| it.len() == column + 1).map_or(1 << ring.bits(), |it| it[column].into());
        let ([mut a, mut b], [mut u, mut v]) = ([modulus, i128::from(relation[column])], [0, 1]);
        while b > 0 {
            factors.extend((v % 2 != 0).then_some(v as u64));
            ([a, b], [u, v]) = ([b, a % b], [v, u - a / b * v]);
        }
    }
    let multiple = |factor| {
        let mut multiple = ring.scaled(relation, factor);
        for other in shorter.iter().rev() {
            let (entry, pivot) = (multiple[other.len() - 1], other[other.len() - 1]);
            ring.combine((1, entry / pivot + u64::from(entry % pivot > pivot / 2)), &mut multiple, other);
        }
        let twos = multiple.iter().map(|&it| ring.rank(it)).min()?;
        let least = Ring::new(ring.bits() - twos)?;
        Some((least, multiple.into_iter().map(|it| least.signed(it >> twos)).collect::<Vec<_>>()))
    };
    let size =
        |(_, all): &(Ring, Vec<i128>)| (all[1..].iter().map(|it| it.abs()).sum::<i128>(), all[0].abs());
    factors.into_iter().filter_map(multiple).min_by_key(size)
}
