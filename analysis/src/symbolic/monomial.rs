//! Symbols, and products of them.

const MOST_FACTORS: usize = 8;

/// An unknown integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// The one of this number.
    pub fn new(index: usize) -> Self {
        Self(u32::try_from(index + 1).expect("no program has so many values"))
    }

    /// Its number.
    pub fn index(self) -> usize {
        self.0 as usize - 1
    }
}

/// A product of symbols, the last first, and then zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial([u32; MOST_FACTORS]);

impl Monomial {
    pub fn of(x: Symbol) -> Self {
        let mut monomial = Self::default();
        monomial.0[0] = x.0;
        monomial
    }

    /// `None` if it has too many factors. Each new one sinks to its place, and pushes the last out.
    pub fn times(mut self, other: Self) -> Option<Self> {
        for Symbol(mut number) in other.factors() {
            self.0.iter_mut().for_each(|own| (*own, number) = (number.max(*own), number.min(*own)));
            (number == 0).then_some(())?;
        }
        Some(self)
    }

    pub fn without(self, x: Symbol) -> Self {
        let mut rest = Self::default();
        rest.0
            .iter_mut()
            .zip(self.factors().filter(|&factor| factor != x))
            .for_each(|(own, factor)| *own = factor.0);
        rest
    }

    pub fn factor(self, at: usize) -> Option<Symbol> {
        self.0.get(at).filter(|&&number| number != 0).map(|&number| Symbol(number))
    }

    pub fn factors(self) -> impl Iterator<Item = Symbol> {
        self.0.into_iter().take_while(|&number| number != 0).map(Symbol)
    }

    pub fn power_of(self, x: Symbol) -> usize {
        self.0.iter().filter(|&&number| number == x.0).count()
    }
}
