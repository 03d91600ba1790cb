//! Names in nested scopes, each found in constant time.

use std::collections::HashMap;

pub struct Scopes<T> {
    /// Each name's meanings with their scopes' depths, the innermost last.
    meanings: HashMap<String, Vec<(usize, T)>>,
    /// The names that each open scope declares. The predeclared ones lie outside them all.
    open: Vec<Vec<String>>,
}

impl<T> Scopes<T> {
    /// Opens the program's outermost scope.
    pub fn new(predeclared: impl IntoIterator<Item = (String, T)>) -> Self {
        let meanings = predeclared.into_iter().map(|(name, meaning)| (name, vec![(0, meaning)])).collect();
        Self { meanings, open: vec![Vec::new()] }
    }

    pub fn is_outermost(&self) -> bool {
        self.open.len() == 1
    }

    pub fn open(&mut self) {
        self.open.push(Vec::new());
    }

    pub fn close(&mut self) {
        for name in self.open.pop().unwrap_or_default() {
            self.meanings.get_mut(&name).and_then(Vec::pop);
        }
    }

    pub fn declare(&mut self, name: &str, meaning: T) {
        let depth = self.open.len();
        self.meanings.entry(name.into()).or_default().push((depth, meaning));
        self.open[depth - 1].push(name.into());
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.meanings.get(name)?.last().map(|(_, meaning)| meaning)
    }

    /// Its meaning, if the innermost scope gave it that.
    pub fn get_innermost(&self, name: &str) -> Option<&T> {
        self.meanings
            .get(name)?
            .last()
            .filter(|(depth, _)| *depth == self.open.len())
            .map(|(_, meaning)| meaning)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.meanings.iter().filter_map(|(name, meanings)| Some((name.as_str(), &meanings.last()?.1)))
    }
}
