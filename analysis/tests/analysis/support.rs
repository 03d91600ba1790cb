use std::ops::{Add, Mul, Sub};

use fastrand::Rng;
use vpiac_analysis::symbolic::{Polynomial, Symbol};

/// `count` generators, the same on every run. The variable `VPIAC_CASES` multiplies their number.
pub fn cases(count: u64) -> impl Iterator<Item = Rng> {
    (0..count * std::env::var("VPIAC_CASES").map_or(1, |factor| factor.parse().unwrap())).map(Rng::with_seed)
}

/// A polynomial with operators, for sizes that cannot fail.
#[derive(Clone, Debug, PartialEq)]
pub struct P(pub Polynomial);

pub fn symbols<const N: usize>() -> [P; N] {
    std::array::from_fn(|index| P(Polynomial::symbol(Symbol::new(index))))
}

pub fn number(n: i128) -> P {
    P(Polynomial::constant(n).unwrap())
}

impl From<i128> for P {
    fn from(n: i128) -> Self {
        number(n)
    }
}

impl From<&P> for P {
    fn from(p: &P) -> Self {
        p.clone()
    }
}

macro_rules! operator {
    ($name:ident, $function:ident, $method:ident, $($left:ty),*) => {$(
        impl<T: Into<P>> $name<T> for $left {
            type Output = P;

            fn $function(self, other: T) -> P {
                P(self.0.$method(&other.into().0).unwrap())
            }
        }
    )*};
}

operator!(Add, add, plus, P, &P);
operator!(Sub, sub, minus, P, &P);
operator!(Mul, mul, times, P, &P);

/// A sum of monomials, to be evaluated without the code under test.
#[derive(Clone, Debug)]
pub struct Plain(pub Vec<(i128, Vec<usize>)>);

impl Plain {
    /// In some of these symbols.
    pub fn random(rng: &mut Rng, symbols: &[usize], degree: usize) -> Self {
        let term = |rng: &mut Rng| {
            let factors = (0..rng.usize(..=degree)).filter_map(|_| rng.choice(symbols).copied()).collect();
            (rng.choice([-3, -2, -1, -1, 1, 1, 1, 2, 5]).unwrap(), factors)
        };
        Self((0..rng.usize(1..4)).map(|_| term(rng)).collect())
    }

    pub fn at(&self, point: &[i128]) -> i128 {
        self.0
            .iter()
            .map(|(coefficient, factors)| factors.iter().fold(*coefficient, |it, &x| it * point[x]))
            .sum()
    }

    pub fn polynomial(&self) -> Polynomial {
        let all = symbols::<4>();
        let term = |(coefficient, factors): &(i128, Vec<usize>)| {
            factors.iter().fold(number(*coefficient), |it, &x| it * &all[x])
        };
        self.0.iter().map(term).fold(number(0), P::add).0
    }
}

/// Every choice of one from each list.
pub fn product<T: Copy>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    lists.iter().fold(vec![Vec::new()], |all, list| {
        all.iter().flat_map(|start| list.iter().map(move |&last| [&start[..], &[last]].concat())).collect()
    })
}
