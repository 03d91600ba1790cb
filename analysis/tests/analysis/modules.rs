//! Generators and linear systems modulo 2^w: the examples of *Analysis of Modular Arithmetic*, and enumeration.

use std::collections::BTreeSet;

use vpiac_analysis::affine::{Module, Ring, solve};

use crate::support::{cases, product};

pub fn ring(bits: u32) -> Ring {
    Ring::new(bits).unwrap()
}

pub fn vectors(bits: u32, length: usize) -> Vec<Vec<u64>> {
    product(&vec![(0..1 << bits).collect(); length])
}

/// Every combination of some vectors.
pub fn span<'a>(bits: u32, length: usize, generators: impl Iterator<Item = &'a [u64]>) -> BTreeSet<Vec<u64>> {
    generators.fold(BTreeSet::from([vec![0; length]]), |all, generator| {
        let sum =
            |x: &Vec<u64>, k: u64| x.iter().zip(generator).map(|(a, b)| (a + k * b) % (1 << bits)).collect();
        all.iter().flat_map(|x| (0..1 << bits).map(move |k| sum(x, k))).collect()
    })
}

#[test]
fn example_1_inverts_21() {
    assert_eq!(ring(32).inverse(21), 1_022_611_261);
    assert_eq!(ring(32).inverse(7_654_321), 69_246_289);
    for mut rng in cases(500) {
        let (ring, odd) = (ring(rng.u32(1..=64)), rng.u64(..) | 1);
        assert_eq!(ring.reduce(odd.wrapping_mul(ring.inverse(odd))), 1);
    }
    assert_eq!([Ring::new(0), Ring::new(65)], [None; 2]);
}

#[test]
fn example_2_makes_a_triangular_set() {
    let module = Module::new(ring(4), 3, [[2, 6, 9], [0, 2, 4], [1, 2, 1]].map(Vec::from));
    assert_eq!(module.generators().collect::<Vec<_>>(), [[1, 2, 1], [0, 2, 4], [0, 0, 3]]);
}

#[test]
fn a_triangular_set_need_not_be_minimal() {
    let (one, two) =
        (Module::new(ring(3), 2, [vec![4, 1]]), Module::new(ring(3), 2, [vec![4, 1], vec![0, 2]]));
    assert!(one.contains(&[0, 2]) && one != two);
    assert_eq!(one.canonical(), two.canonical());
}

#[test]
fn example_3_solves_a_diagonal_system() {
    let solutions = solve(ring(4), 2, [(vec![2, 0], 0), (vec![0, 8], 0)]);
    assert_eq!(solutions.homogeneous.generators().collect::<Vec<_>>(), [[8, 0], [0, 2]]);
}

#[test]
fn example_4_has_four_solutions() {
    let solutions = solve(ring(4), 2, [(vec![12, 6], 10), (vec![14, 4], 8)]);
    let x = solutions.particular.unwrap();
    let shifted = |y: Vec<u64>| [0, 1].map(|index| (x[index] + y[index]) % 16);
    let all: BTreeSet<_> = span(4, 2, solutions.homogeneous.generators()).into_iter().map(shifted).collect();
    assert_eq!(all, BTreeSet::from([[2, 3], [2, 11], [10, 3], [10, 11]]));
}

#[test]
fn example_5_finds_its_relations_from_its_matrices() {
    let c: u64 = 7_654_321;
    let relations = Module::new(ring(32), 3, [vec![1, 5, 0], vec![0, 0, 5 * c + 5]]).dual();
    let expected = Module::new(ring(32), 3, [vec![(1 << 32) - 5, 1, 0], vec![0, 0, 1 << 31]]);
    assert_eq!(relations.canonical(), expected.canonical());
}

#[test]
fn modules_and_systems_agree_with_enumeration() {
    for mut rng in cases(600) {
        let (bits, length, count) = (rng.u32(1..=3), rng.usize(1..=3), rng.usize(..5));
        let mut entry = || (rng.u64(..8) << rng.u32(..2)) % (1 << bits);
        let rows: Vec<(Vec<_>, _)> =
            (0..count).map(|_| ((0..length).map(|_| entry()).collect(), entry())).collect();
        let module = Module::new(ring(bits), length, rows.iter().map(|row| row.0.clone()));
        let members = span(bits, length, rows.iter().map(|row| &row.0[..]));
        assert_eq!(span(bits, length, module.generators()), members);
        assert!(vectors(bits, length).iter().all(|x| module.contains(x) == members.contains(x)), "{rows:?}");
        assert_eq!(Module::new(ring(bits), length, members).canonical(), module.canonical());

        let left = |row: &[u64], x: &[u64]| row.iter().zip(x).map(|(a, b)| a * b).sum::<u64>() % (1 << bits);
        let solving = |weight| {
            let solves = |x: &Vec<u64>| rows.iter().all(|(row, right)| left(row, x) == weight * right);
            vectors(bits, length).into_iter().filter(solves).collect::<BTreeSet<_>>()
        };
        let solutions = solve(ring(bits), length, rows.clone());
        assert_eq!(span(bits, length, solutions.homogeneous.generators()), solving(0), "{rows:?}");
        assert!(solutions.particular.map_or(solving(1).is_empty(), |x| solving(1).contains(&x)), "{rows:?}");
    }
}

#[test]
fn systems_of_any_width_are_solved() {
    for mut rng in cases(300) {
        let (ring, length, count) = (ring(rng.u32(1..=64)), rng.usize(1..7), rng.usize(..7));
        let mut vector = || (0..length).map(|_| ring.reduce(rng.u64(..) << rng.u32(..5))).collect::<Vec<_>>();
        let (planted, rows): (_, Vec<_>) = (vector(), (0..count).map(|_| vector()).collect());
        let solutions = solve(ring, length, rows.iter().map(|row| (row.clone(), ring.dot(row, &planted))));
        let found = solutions.particular.unwrap();
        let gap: Vec<_> = planted.iter().zip(&found).map(|(a, b)| ring.reduce(a.wrapping_sub(*b))).collect();
        assert!(solutions.homogeneous.contains(&gap));
        assert!(solutions.homogeneous.generators().all(|x| rows.iter().all(|row| ring.dot(row, x) == 0)));
    }
}
