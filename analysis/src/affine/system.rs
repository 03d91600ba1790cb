//! Systems of linear equations modulo 2^w (Lemmas 2 and 3).

use super::{Module, Ring};

/// The solutions of Ax = b.
#[derive(Clone, Debug)]
pub struct Solutions {
    /// One of them, if there is any.
    pub particular: Option<Vec<u64>>,
    /// Those of Ax = 0, by which any two differ.
    pub homogeneous: Module,
}

/// Solves equations in so many unknowns. Each is its coefficients and its right side.
///
/// Each step takes an entry of the least rank as its pivot, which so divides all others, and clears the pivot's
/// column and row. Steps on columns change the unknowns, so they are also done on a basis.
pub fn solve(ring: Ring, unknowns: usize, equations: impl IntoIterator<Item = (Vec<u64>, u64)>) -> Solutions {
    let mut rows: Vec<_> = equations.into_iter().map(|(left, right)| [left, vec![right]].concat()).collect();
    let unit = |column| (0..unknowns).map(|index| u64::from(index == column)).collect::<Vec<_>>();
    let mut basis: Vec<_> = (0..unknowns).map(unit).collect();
    // By column: the equation d · y = b that its pivot leaves.
    let mut diagonal = vec![(0, 0); unknowns];
    loop {
        let entries = (0..rows.len()).flat_map(|row| (0..unknowns).map(move |column| (row, column)));
        let entries = entries.filter(|&(row, column)| rows[row][column] != 0);
        let Some((row, column)) = entries.min_by_key(|&(row, column)| ring.rank(rows[row][column])) else {
            break;
        };
        let (equation, pivot_vector) = (rows.swap_remove(row), basis[column].clone());
        let pivot = equation[column];
        for other in rows.iter_mut().filter(|other| other[column] != 0) {
            ring.combine(ring.eliminators(other[column], pivot), other, &equation);
        }
        for other in (0..unknowns).filter(|&other| other != column && equation[other] != 0) {
            let (u, v) = ring.eliminators(equation[other], pivot);
            ring.combine((u, v), &mut basis[other], &pivot_vector);
            rows.iter_mut().for_each(|row| row[other] = ring.reduce(row[other].wrapping_mul(u)));
        }
        diagonal[column] = (pivot, equation[unknowns]);
    }

    let mut particular = Some(vec![0; unknowns]).filter(|_| rows.iter().all(|row| row[unknowns] == 0));
    for (&(d, b), vector) in diagonal.iter().zip(&basis).filter(|((d, _), _)| *d != 0) {
        particular = particular.filter(|_| ring.rank(d) <= ring.rank(b));
        let (odd, quotient) = ring.eliminators(b, d);
        let y = ring.inverse(odd).wrapping_mul(quotient);
        particular.iter_mut().for_each(|x| ring.combine((1, y.wrapping_neg()), x, vector));
    }
    let annihilated = diagonal
        .iter()
        .zip(&basis)
        .map(|(&(d, _), vector)| ring.scaled(vector, ring.power(ring.bits() - ring.rank(d))));
    Solutions { particular, homogeneous: Module::new(ring, unknowns, annihilated) }
}

impl Module {
    /// The vectors whose scalar product with each of its own is zero. So states give their relations.
    pub fn dual(&self) -> Self {
        solve(self.ring(), self.length(), self.generators().map(|x| (x.to_vec(), 0))).homogeneous
    }
}
