//! Makes a [`Routine`] of a procedure.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::reaching::{Place, Reaching, Source, Uses};
use super::{COUNTER, Definition, Loop, Node, Phi, Routine, Shape};
use crate::graph::{
    self, BlockId, Cause, Condition, End, Operand, Operation, Procedure, Program, Relation, Statement, Type,
    Value, Variable, VariableId,
};

/// The steps that finding the joins may take, for any procedure and for each of its statements.
const BUDGET: [usize; 2] = [1 << 18, 16];
/// Those that it may take in a whole program, which bounds the memory of the phis.
const WHOLE_BUDGET: usize = 1 << 20;
/// The most variables whose relations are found.
const MOST_SHOWN: usize = 24;

struct Renamer<'a> {
    variables: &'a [Variable],
    procedure: &'a Procedure,
    routine: Routine,
    /// Of each variable that is followed.
    reaching: BTreeMap<VariableId, Reaching>,
    /// By the procedure's value.
    renamed: Vec<Operand>,
    sources: FxHashMap<(VariableId, Source), Operand>,
    /// The last value that each operation gave.
    computed: FxHashMap<(Type, Operation), Value>,
}

/// By procedure. Each gives up its blocks as soon as they have been read.
pub fn routines(program: &mut Program) -> Vec<Routine> {
    let mut budget = WHOLE_BUDGET;
    let routine = |procedure: &mut Procedure| {
        let routine = Routine::new(&program.variables, procedure, &mut budget);
        (procedure.blocks, procedure.types) = Default::default();
        routine
    };
    program.procedures.iter_mut().map(routine).collect()
}

impl Routine {
    fn new(variables: &[Variable], procedure: &Procedure, budget: &mut usize) -> Self {
        let results =
            |block: &graph::Block| if let End::Return(all) = &block.end { Some(all.len()) } else { None };
        let routine = Self {
            parameters: procedure.parameters,
            results: procedure.blocks.iter().find_map(results).unwrap_or(0),
            values: Vec::new(),
            blocks: Vec::new(),
            shape: Shape::new(&procedure.blocks),
            loops: Vec::new(),
            shown: Vec::new(),
            thresholds: FxHashMap::default(),
            is_partial: false,
        };
        let mut renamer = Renamer {
            variables,
            procedure,
            routine,
            reaching: BTreeMap::new(),
            renamed: vec![0.into(); procedure.types.len()],
            sources: FxHashMap::default(),
            computed: FxHashMap::default(),
        };
        let shown = renamer.follow_variables(budget);
        renamer.blocks();
        renamer.routine.loops = procedure.loops.iter().map(|it| renamer.source_loop(it)).collect();
        renamer.routine.shown = shown
            .into_iter()
            .filter_map(|(variable, place)| Some((variable, renamer.at(variable, place)?)))
            .collect();
        renamer.routine.values.shrink_to_fit();
        renamer.routine.blocks.shrink_to_fit();
        renamer.routine
    }
}

impl Renamer<'_> {
    /// Gives the variables to show, and where.
    fn follow_variables(&mut self, whole_budget: &mut usize) -> Vec<(VariableId, Place)> {
        let (shape, mut uses) = (&self.routine.shape, BTreeMap::<_, Uses>::new());
        let (mut budget, mut exit) = (BUDGET[0], None);
        for (block, position) in shape.blocks.iter().enumerate() {
            let graph::Block { statements, end } = &self.procedure.blocks[position.original];
            for (index, statement) in statements.iter().enumerate() {
                match *statement {
                    Statement::Load { from, .. } => uses.entry(from).or_default().loads.push((block, index)),
                    Statement::Store { to, .. } => uses.entry(to).or_default().stores.push((block, index)),
                    _ => {}
                }
            }
            budget += BUDGET[1] * statements.len();
            exit = exit.or(matches!(end, End::Return(_)).then_some((block, statements.len())));
        }
        let show = |variable: &VariableId| {
            let (uses, exit) = (uses.get_mut(variable)?, exit?);
            uses.shown =
                Some(exit).filter(|_| uses.stores.iter().any(|store| shape.dominates(store.0, exit.0)));
            Some((*variable, uses.shown?))
        };
        let shown = self.procedure.shown.iter().filter_map(show).take(MOST_SHOWN).collect();
        let frontiers = shape.frontiers(budget);
        budget = budget.min(*whole_budget);
        *whole_budget -= budget;
        for (&variable, uses) in &uses {
            let reaching = Reaching::new(uses, shape, frontiers.as_deref(), &mut budget);
            self.routine.is_partial |= reaching.is_none();
            self.reaching.extend(reaching.map(|reaching| (variable, reaching)));
        }
        *whole_budget += budget;
        shown
    }

    /// A variable's value before a statement that has been renamed, if something sees that.
    fn at(&self, variable: VariableId, place: Place) -> Option<Operand> {
        Some(self.source(variable, self.reaching.get(&variable)?.at(place, &self.routine.shape)))
    }

    fn source(&self, variable: VariableId, source: Source) -> Operand {
        self.sources.get(&(variable, source)).copied().unwrap_or(0.into())
    }

    /// A value of the block being made.
    fn define(&mut self, ty: Type, operation: Option<Operation>, variable: Option<VariableId>) -> Value {
        self.routine.values.push(Definition { ty, block: self.routine.blocks.len(), operation, variable });
        Value::new(self.routine.values.len() - 1)
    }

    fn redefine(&mut self, old: Value, operation: Option<Operation>) -> Value {
        let new = self.define(self.procedure.types[old.index()], operation, None);
        self.renamed[old.index()] = new.into();
        new
    }

    fn rename(&self, operand: &mut Operand) {
        *operand = operand.value().map_or(*operand, |old| self.renamed[old.index()]);
    }

    fn blocks(&mut self) {
        let mut joins = vec![Vec::new(); self.routine.shape.blocks.len()];
        for (&variable, reaching) in &self.reaching {
            for (source, &is_loaded) in &reaching.seen {
                if let &Source::Phi(block) = source {
                    joins[block].push((variable, is_loaded));
                }
            }
        }
        for parameter in 0..self.procedure.parameters {
            self.redefine(Value::new(parameter), None);
        }
        for (block, joins) in joins.iter().enumerate() {
            let node = self.block(block, joins);
            self.routine.blocks.push(node);
        }
        for block in 0..joins.len() {
            let mut phis = std::mem::take(&mut self.routine.blocks[block].phis);
            for phi in &mut phis {
                let Some(variable) = self.routine.definition(phi.value).variable else { continue };
                let sources = self.reaching[&variable].inputs(block, &self.routine.shape);
                phi.inputs = sources.into_iter().map(|source| self.source(variable, source)).collect();
            }
            self.routine.blocks[block].phis = phis;
        }
        for thresholds in self.routine.thresholds.values_mut() {
            thresholds.sort_unstable();
        }
    }

    fn block(&mut self, block: BlockId, joins: &[(VariableId, bool)]) -> Node {
        let counter = self.routine.shape.blocks[block].is_natural.then(|| self.define(COUNTER, None, None));
        let mut node = Node { counter, ..Node::default() };
        node.phis.extend(counter.map(|value| Phi { value, inputs: Vec::new(), is_read: true }));
        for &(variable, is_loaded) in joins {
            let value = self.variables[variable.0].ty.map(|ty| self.define(ty, None, Some(variable)));
            self.sources.extend(value.map(|value| ((variable, Source::Phi(block)), value.into())));
            node.phis.extend(value.map(|value| Phi { value, inputs: Vec::new(), is_read: is_loaded }));
            node.carried.extend(is_loaded.then_some((variable, value)));
        }
        let original = &self.procedure.blocks[self.routine.shape.blocks[block].original];
        node.statements.reserve_exact(original.statements.len());
        for (index, statement) in original.statements.iter().enumerate() {
            self.statement(statement.clone(), (block, index), &mut node.statements);
        }
        node.statements.shrink_to_fit();
        node.phis.shrink_to_fit();
        node.end = original.end.clone();
        match &mut node.end {
            End::Jump(to) => *to = self.routine.shape.number(*to),
            End::Branch(condition, to) => {
                *to = to.map(|to| self.routine.shape.number(to));
                if let Some(Condition(a, _, b)) = condition {
                    [a, b].into_iter().for_each(|operand| self.rename(operand));
                }
                condition.iter().for_each(|&condition| self.note_thresholds(condition));
            }
            End::Return(results) => results.iter_mut().for_each(|result| self.rename(result)),
            End::Exit | End::Fail(_) | End::Abandon => {}
        }
        node
    }

    fn statement(&mut self, mut statement: Statement, place: Place, out: &mut Vec<Statement>) {
        statement.operands_mut().into_iter().for_each(|operand| self.rename(operand));
        match &mut statement {
            Statement::Compute { to, operation, .. } => {
                // The same operation gave the same value before, and any trap would have come there.
                let key = (self.procedure.types[to.index()], *operation);
                let dominates = |value: &&Value| {
                    self.routine.shape.dominates(self.routine.definition(**value).block, place.0)
                };
                if let Some(&earlier) = self.computed.get(&key).filter(dominates) {
                    self.renamed[to.index()] = earlier.into();
                    return;
                }
                *to = self.redefine(*to, Some(*operation));
                self.computed.extend((!matches!(operation, Operation::Unknown(_))).then_some((key, *to)));
            }
            &mut Statement::Load { to, from, site } => match self.at(from, place) {
                Some(operand) => self.renamed[to.index()] = operand,
                None => {
                    let operation = Operation::Unknown(self.procedure.types[to.index()].values());
                    out.push(Statement::Compute { to: self.redefine(to, Some(operation)), operation, site });
                }
            },
            &mut Statement::Store { to, from, ref mut cause, .. } => {
                self.sources.insert((to, Source::Store(place)), from);
                if let Some(value) = from.value() {
                    self.routine.values[value.index()].variable.get_or_insert(to);
                }
                let is_loaded = |it: &Reaching| it.seen.get(&Source::Store(place)) == Some(&true);
                if *cause == Cause::Unset {
                    *cause = if self.reaching.get(&to).is_none_or(is_loaded) {
                        Cause::Assigned
                    } else {
                        Cause::Relayed
                    };
                }
            }
            Statement::Call { results, .. } => {
                results.iter_mut().for_each(|it| *it = self.redefine(*it, None))
            }
            Statement::Require(..) | Statement::Touch(_) | Statement::Declare(_) => {}
        }
        out.push(statement);
    }

    /// The constants on either side of the line that a condition draws.
    fn note_thresholds(&mut self, condition: Condition) {
        let (value, relation, n) = match condition {
            Condition(Operand::Value(value), relation, Operand::Constant(n)) => (value, relation, n),
            Condition(Operand::Constant(n), relation, Operand::Value(value)) => {
                (value, relation.mirrored(), n)
            }
            _ => return,
        };
        let near = match relation {
            Relation::Less | Relation::AtLeast => n - 1..=n,
            Relation::AtMost | Relation::Greater => n..=n + 1,
            Relation::Equal | Relation::NotEqual => n - 1..=n + 1,
        };
        if let Some(variable) = self.routine.definition(value).variable {
            self.routine.thresholds.entry(variable).or_default().extend(near);
        }
    }

    fn source_loop(&self, original: &graph::Loop) -> Option<Loop> {
        let shape = &self.routine.shape;
        let head = shape.renumbered[original.head]?;
        let mut entries = shape.blocks[head].predecessors.iter().filter(|&&(from, _)| from < head);
        let entry = entries.next().filter(|_| entries.next().is_none());
        let start =
            |&variable: &VariableId| Some((variable, self.at(variable, (entry?.0, usize::MAX))?.value()?));
        Some(Loop {
            head,
            body: shape.renumbered[original.body],
            skipped: original.skipped.and_then(|skipped| shape.renumbered[skipped]),
            stepped: original.stepped.clone(),
            names: original.names.iter().filter_map(start).collect(),
        })
    }
}
