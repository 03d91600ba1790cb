//! What each function may do to what its callers can see: its reference parameters and the globals.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::tree::{Expr, FunctionId, Home, Kind, Program, VariableId};

/// The most globals that are followed through one function and its callees.
const MOST_GLOBALS: usize = 32;

/// How a function uses a variable that it names. It may always read it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Access {
    /// It may write some part.
    pub writes: bool,
    /// It may write a scalar, or give a vector or a matrix other sizes.
    pub changes: bool,
}

/// State that is no variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shared {
    Input,
    Output,
    Precision,
    /// The globals beyond [`MOST_GLOBALS`].
    Others,
}

/// That of a function and of all that it calls.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effect {
    pub parameters: BTreeMap<VariableId, Access>,
    pub globals: BTreeMap<VariableId, Access>,
    pub shared: BTreeSet<Shared>,
    pub exits: bool,
}

/// A variable that is passed by reference.
pub struct Loan {
    pub root: VariableId,
    pub parameter: VariableId,
    /// False if only an element or a row of it is.
    pub is_whole: bool,
}

pub struct Call {
    pub caller: FunctionId,
    pub callee: FunctionId,
    pub loans: Vec<Loan>,
}

pub struct Effects<'a> {
    program: &'a Program,
    /// By function.
    pub of: Vec<Effect>,
    pub calls: Vec<Call>,
    /// The variables that anything but their declarations may write.
    pub written: HashSet<VariableId>,
    /// The globals that some function had no room for.
    pub dropped: HashSet<VariableId>,
}

impl Effect {
    pub fn access(&self, variable: VariableId) -> Option<Access> {
        self.parameters.get(&variable).or(self.globals.get(&variable)).copied()
    }
}

impl<'a> Effects<'a> {
    pub fn new(program: &'a Program) -> Self {
        let of = vec![Effect::default(); program.functions.len()];
        let mut effects =
            Self { program, of, calls: Vec::new(), written: HashSet::new(), dropped: HashSet::new() };
        for (id, function) in program.functions.iter().enumerate() {
            let globals = program.globals.iter().filter(|_| function.is_main());
            for statement in globals.chain(function.body.iter().flat_map(|(body, _)| body)) {
                statement.each_expression(&mut |expr| effects.expression(FunctionId(id), expr));
            }
        }
        let (calls, mut by_callee) =
            (std::mem::take(&mut effects.calls), vec![Vec::new(); program.functions.len()]);
        calls.iter().for_each(|call| by_callee[call.callee.0].push(call));
        let mut pending: BTreeSet<_> = (0..program.functions.len()).collect();
        while let Some(callee) = pending.pop_first() {
            let effect = effects.of[callee].clone();
            for call in &by_callee[callee] {
                pending.extend(effects.inherit(call, &effect).then_some(call.caller.0));
            }
        }
        Self { calls, ..effects }
    }

    /// Says whether that is news to the function's callers.
    fn note(&mut self, function: FunctionId, id: VariableId, access: Access) -> bool {
        self.written.extend(access.writes.then_some(id));
        let (effect, variable) = (&mut self.of[function.0], &self.program.variables[id.0]);
        let is_fixed =
            variable.constant && variable.ty.integer().is_none() && variable.ty.aggregate().is_none();
        let accesses = match variable.home {
            Home::Reference => &mut effect.parameters,
            Home::Shared if !is_fixed && !self.program.functions[function.0].is_main() => {
                if effect.globals.len() == MOST_GLOBALS && !effect.globals.contains_key(&id) {
                    self.dropped.insert(id);
                    return effect.shared.insert(Shared::Others);
                }
                &mut effect.globals
            }
            _ => return false,
        };
        let old = accesses.get(&id).copied().unwrap_or_default();
        let new = Access { writes: old.writes | access.writes, changes: old.changes | access.changes };
        accesses.insert(id, new) != Some(new)
    }

    fn write(&mut self, function: FunctionId, place: &Expr, may_resize: bool) {
        let changes =
            matches!(place.kind, Kind::Variable(_)) && (may_resize || place.ty.aggregate().is_none());
        if let Some(root) = place.root() {
            self.note(function, root, Access { writes: true, changes });
        }
    }

    /// Notes what the expression itself does, apart from its operands.
    fn expression(&mut self, function: FunctionId, expr: &Expr) {
        self.of[function.0].shared.extend(Shared::of(&expr.kind));
        match (&expr.kind, &expr.operands[..]) {
            (&Kind::Variable(id), _) => drop(self.note(function, id, Access::default())),
            (Kind::Assign, [place, value]) => self.write(function, place, value.ty.aggregate().is_some()),
            (Kind::Read, [place]) => self.write(function, place, false),
            (Kind::Current | Kind::Swap, places) => {
                places.iter().for_each(|it| self.write(function, it, true))
            }
            (Kind::Exit, _) => self.of[function.0].exits = true,
            (&Kind::Call(callee), arguments) => {
                let loan = |(argument, &parameter): (&Expr, &VariableId)| {
                    let root = argument
                        .root()
                        .filter(|_| self.program.variables[parameter.0].home == Home::Reference)?;
                    Some(Loan { root, parameter, is_whole: matches!(argument.kind, Kind::Variable(_)) })
                };
                let loans =
                    arguments.iter().zip(&self.program.functions[callee.0].parameters).filter_map(loan);
                self.calls.push(Call { caller: function, callee, loans: loans.collect() });
            }
            _ => {}
        }
    }

    /// Gives a caller the effect of its callee, and says whether that is news.
    fn inherit(&mut self, call: &Call, effect: &Effect) -> bool {
        let own = &mut self.of[call.caller.0];
        let before = (own.shared.len(), own.exits);
        own.shared.extend(&effect.shared);
        own.exits |= effect.exits;
        let is_news = (own.shared.len(), own.exits) != before;
        let lent = call.loans.iter().filter_map(|loan| {
            let access = effect.access(loan.parameter)?;
            Some((loan.root, Access { changes: access.changes && loan.is_whole, ..access }))
        });
        let accesses = lent.chain(effect.globals.iter().map(|(&id, &access)| (id, access)));
        accesses.fold(is_news, |is_news, (id, access)| self.note(call.caller, id, access) | is_news)
    }
}

impl Shared {
    pub const ALL: [Self; 4] = [Self::Input, Self::Output, Self::Precision, Self::Others];

    /// What an expression of this kind changes.
    pub fn of(kind: &Kind) -> Option<Self> {
        match kind {
            Kind::Read | Kind::More => Some(Self::Input),
            Kind::Print | Kind::Text(_) => Some(Self::Output),
            Kind::Precision => Some(Self::Precision),
            _ => None,
        }
    }

    /// What changing it is called.
    pub fn change(self) -> &'static str {
        ["read input", "print", "set the precision", "use more globals than are followed"][self as usize]
    }
}
