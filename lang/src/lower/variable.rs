//! A variable's home, and its first value.

use super::Lowerer;
use super::place::{Place, View, cell_words};
use crate::flow::{Address, Area, Data, Scalar};
use crate::tree::{Expr, Home, Kind, Variable, VariableId};
use crate::types::{Numeric, Type};

impl Lowerer<'_> {
    /// A scalar or a descriptor gets its registers when it is first named.
    pub(super) fn home(&mut self, id: VariableId) -> Place {
        if let Some(place) = self.places.get(&id) {
            return place.clone();
        }
        let variable = &self.program.variables[id.0];
        let parts = self.values(&variable.ty);
        let suffixes: &[&str] = match (variable.ty.aggregate(), parts.len()) {
            (Some(_), 2) => &["'s address", "'s size"],
            (Some(_), _) => &["'s address", "'s rows", "'s columns"],
            (None, 2) => &[".re", ".im"],
            (None, _) => &[""],
        };
        for (&part, suffix) in parts.iter().zip(suffixes).filter(|_| !variable.name.is_empty()) {
            self.code.name(part, &format!("{}{suffix}", variable.name));
        }
        self.places.entry(id).or_insert(Place::Registers(parts)).clone()
    }

    pub(super) fn declare(&mut self, id: VariableId, lengths: &[Expr], value: Option<&Expr>) {
        let variable = &self.program.variables[id.0];
        let (ty, is_global, line) = (&variable.ty, variable.home != Home::Local, self.code.line);
        let literals =
            value.and_then(literals).filter(|cells| is_global || self.may_be_data(variable, cells));
        let name = &if is_global { variable.name.clone() } else { format!("{}.v{}", variable.name, id.0) };
        if ty.is_array() {
            let is_data = is_global || literals.is_some();
            let view = match is_data {
                true => View {
                    address: self.data(name, ty, ty.words(), literals.as_deref()),
                    sizes: known_sizes(ty),
                },
                false => self.local_array(ty, lengths),
            };
            self.code.line = line;
            if !is_data && value.is_none_or(|list| !is_complete(list)) {
                self.clear(ty, &view);
            }
            value.filter(|_| literals.is_none()).inspect(|list| self.fill_from_list(&view, list));
            self.places.insert(id, Place::Fixed(view));
            return;
        }
        if variable.home == Home::Shared {
            let scalar = literals.as_deref().filter(|_| ty.aggregate().is_none());
            let address = self.data(name, ty, ty.words(), scalar);
            self.places.insert(id, Place::Memory(address));
            if value.is_none() || scalar.is_some() {
                return;
            }
        }
        let place = self.home(id);
        match (value, literals) {
            (None, _) => self.set_to_zero(&place, ty),
            (Some(Expr { kind: Kind::List { sizes, .. }, .. }), Some(literals)) => {
                // The heap may be given these words, so they are as many as it would have given.
                let words = (sizes.iter().product::<i64>() * cell_words(ty) + 1) & !1;
                let address = self.data(&format!("{name}.entries"), ty, Some(words), Some(&literals));
                self.laid_down.extend(variable.constant.then_some(id));
                self.adopt(
                    &place,
                    ty,
                    &View { address, sizes: sizes.iter().map(|&size| size.into()).collect() },
                );
            }
            (Some(value), _) => self.initialise(&place, value),
        }
    }

    /// Whether a local's list can be data, which cost no cycles: it is needed only once or never changes, and
    /// the precision that the run starts at rounds it as the precision of the moment would.
    fn may_be_data(&self, variable: &Variable, cells: &[(i64, String)]) -> bool {
        let ty = &variable.ty;
        (ty.is_array() || ty.aggregate().is_some())
            && (variable.constant || !self.recurs)
            && !(self.program.sets_precision && depends_on_precision(ty, cells))
    }

    /// Gives a first value to a place that owns no storage.
    pub(super) fn initialise(&mut self, place: &Place, value: &Expr) {
        let line = self.code.line;
        if value.ty.aggregate().is_some() {
            let view = self.fresh(value);
            self.code.line = line;
            self.adopt(place, &value.ty, &view);
        } else {
            let scalar = self.scalar(value);
            self.code.line = line;
            self.write(place, &value.ty, scalar);
        }
    }

    pub(super) fn set_to_zero(&mut self, place: &Place, ty: &Type) {
        match ty.numeric().filter(|_| ty.aggregate().is_none()) {
            Some(numeric) => {
                let parts: Vec<_> = (0..numeric.parts()).map(|_| self.zero(numeric)).collect();
                self.store_values(place, ty, &parts);
            }
            None => self.store(place, ty, &[Scalar::Constant(0); Type::DESCRIPTOR_WORDS as usize]),
        }
    }

    fn local_array(&mut self, ty: &Type, lengths: &[Expr]) -> View {
        if let Some(words) = ty.words() {
            return View { address: self.code.reserve(words), sizes: known_sizes(ty) };
        }
        let mut lengths = lengths.iter();
        let mut size =
            |known: Option<i64>| known.map(Scalar::from).or_else(|| Some(self.size(lengths.next()?)));
        let sizes: Vec<_> = ty.lengths().into_iter().filter_map(&mut size).collect();
        self.take(ty, &sizes)
    }

    /// Lays down a variable's words: these cells at their positions, and zeros around them.
    fn data(
        &mut self,
        name: &str,
        ty: &Type,
        words: Option<i64>,
        cells: Option<&[(i64, String)]>,
    ) -> Address {
        let directive = match ty.cell().numeric() {
            None => ".int",
            Some(Numeric { interval, long, .. }) => [[".double", ".dinterval"], [".number", ".interval"]]
                [usize::from(long)][usize::from(interval)],
        };
        let (mut directives, mut laid) = (Vec::new(), 0);
        let space = |words| (words > 0).then(|| format!(".space {words}"));
        for (position, text) in cells.unwrap_or_default() {
            directives.extend(space(position * cell_words(ty) - laid));
            directives.push(format!("{directive} {text}"));
            laid = (position + 1) * cell_words(ty);
        }
        self.module.has_long_data |= depends_on_precision(ty, cells.unwrap_or_default());
        directives.push(format!(".space {}", words.unwrap_or_default() - laid));
        directives.pop_if(|last| last == ".space 0" && laid > 0);
        self.module.data.push(Data {
            label: format!("_{name}"),
            directives,
            words: words.unwrap_or_default(),
        });
        Address::new(Area::Data(self.module.data.len() - 1), 0)
    }
}

fn known_sizes(ty: &Type) -> Vec<Scalar> {
    ty.lengths().into_iter().flatten().map(Scalar::from).collect()
}

/// Whether a list sets every word that counts. A descriptor's last word is left to be zero.
fn is_complete(list: &Expr) -> bool {
    let all = |sizes: &[i64]| sizes.iter().product::<i64>() == list.operands.len() as i64;
    matches!(&list.kind, Kind::List { sizes, .. } if all(sizes)) && list.ty.cell().aggregate().is_none()
}

fn depends_on_precision(ty: &Type, cells: &[(i64, String)]) -> bool {
    let is_short = |text: &str| text.strip_suffix(".0").unwrap_or(text).parse::<i32>().is_ok();
    ty.cell().numeric().is_some_and(|it| it.long) && !cells.iter().all(|(_, text)| is_short(text))
}

/// The position and text of each cell, if all are literals.
fn literals(value: &Expr) -> Option<Vec<(i64, String)>> {
    let text = |cell: &Expr| match &cell.kind {
        &Kind::Integer(n) => Some(crate::emit::integer(n)),
        Kind::Literal(text) => Some(text.clone()),
        _ => None,
    };
    match &value.kind {
        Kind::List { positions, .. } => {
            positions.iter().zip(&value.operands).map(|(&at, cell)| Some((at, text(cell)?))).collect()
        }
        _ => Some(vec![(0, text(value)?)]),
    }
}
