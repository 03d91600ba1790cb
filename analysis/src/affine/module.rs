//! Submodules of (Z/2^w)^k, as sets of generators in triangular form (Theorem 1).

use super::Ring;

/// No two generators have the same leading index, which is that of a vector's first entry other than zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    ring: Ring,
    /// By leading index.
    generators: Vec<Option<Vec<u64>>>,
}

fn leading(x: &[u64], from: usize) -> Option<usize> {
    (from..x.len()).find(|&index| x[index] != 0)
}

impl Module {
    /// The one that vectors of this length generate.
    pub fn new(ring: Ring, length: usize, vectors: impl IntoIterator<Item = Vec<u64>>) -> Self {
        let mut module = Self { ring, generators: vec![None; length] };
        module.extend(vectors);
        module
    }

    /// The ring of its entries.
    pub fn ring(&self) -> Ring {
        self.ring
    }

    /// How many entries a vector has.
    pub fn length(&self) -> usize {
        self.generators.len()
    }

    /// In the order of their leading indices.
    pub fn generators(&self) -> impl DoubleEndedIterator<Item = &[u64]> + Clone {
        self.generators.iter().flatten().map(Vec::as_slice)
    }

    /// Whether it has only the zero vector.
    pub fn is_zero(&self) -> bool {
        self.generators().next().is_none()
    }

    /// Adds a vector, and says whether the generators changed. Then the sum of their leading entries' ranks is
    /// lower, so they change at most k · w times.
    pub fn insert(&mut self, mut x: Vec<u64>) -> bool {
        let (ring, mut changed, mut from) = (self.ring, false, 0);
        while let Some(index) = leading(&x, from) {
            let Some(y) = &mut self.generators[index] else {
                self.generators[index] = Some(x);
                return true;
            };
            if ring.rank(x[index]) < ring.rank(y[index]) {
                std::mem::swap(&mut x, y);
                changed = true;
            }
            ring.combine(ring.eliminators(x[index], y[index]), &mut x[index..], &y[index..]);
            from = index + 1;
        }
        changed
    }

    /// [`insert`](Self::insert)s each.
    pub fn extend(&mut self, vectors: impl IntoIterator<Item = Vec<u64>>) -> bool {
        vectors.into_iter().fold(false, |changed, x| self.insert(x) | changed)
    }

    /// The same module in Howell's form, which is unique. The generators from any index on give all the vectors that
    /// start with so many zeros; a leading entry is a power of two; and the entries above it are smaller.
    pub fn canonical(mut self) -> Self {
        let ring = self.ring;
        for index in 0..self.length() {
            let Some(x) = self.generators[index].take() else { continue };
            let rank = ring.rank(x[index]);
            let x = ring.scaled(&x, ring.inverse(x[index] >> rank));
            self.insert(ring.scaled(&x, ring.power(ring.bits() - rank)));
            for above in self.generators[..index].iter_mut().flatten() {
                ring.combine((1, above[index] >> rank), above, &x);
            }
            self.generators[index] = Some(x);
        }
        self
    }

    /// Whether a vector is a combination of the generators.
    pub fn contains(&self, x: &[u64]) -> bool {
        !self.clone().canonical().insert(x.to_vec())
    }
}
