//! Expressions. Each gives its integer, or its sizes, or nothing.

use vpiac_analysis::graph::{
    BlockId, Cause, Condition, End, Operand, Operation, Operator, Relation, Statement,
};
use vpiac_analysis::symbolic::Side;

use super::effects::Shared;
use super::{Check, Modeller};
use crate::branching::Branching;
use crate::builtin;
use crate::tree::{Expr, Kind, in_order};
use crate::types::{Integer, MOST_CELLS, Type};

/// Whether the compiled code may keep its value in a variable's own registers, where later effects can reach it.
fn is_exposed(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Integer(_) | Kind::Call(_) | Kind::Update { yields_old: true } | Kind::Compare(_) => false,
        Kind::Arithmetic(_) | Kind::Convert => expr.operands.iter().any(is_exposed),
        _ => true,
    }
}

/// Whether it is the place of an update, and finding that has effects. They come after those of the other operand.
fn hides_effects(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Current => expr.operands[0].effects,
        Kind::Convert => hides_effects(&expr.operands[0]),
        _ => false,
    }
}

fn gather_leaves<'e>(expr: &'e Expr, leaves: &mut Vec<&'e Expr>) {
    for operand in &expr.operands {
        if operand.is_entrywise() { gather_leaves(operand, leaves) } else { leaves.push(operand) }
    }
}

impl<'a> Modeller<'a> {
    pub(super) fn integer(&mut self, expr: &'a Expr) -> Operand {
        self.evaluate(expr)[0]
    }

    /// The value of an operand that waits while others are evaluated. If two have effects on one variable, C++ does
    /// not say what they give, and nor do we.
    pub(super) fn hold(&mut self, expr: &'a Expr, effects_follow: bool) -> Vec<Operand> {
        let value = self.evaluate(expr);
        if effects_follow && expr.effects && is_exposed(expr) { self.unknown(&expr.ty) } else { value }
    }

    fn operands(&mut self, all: impl IntoIterator<Item = &'a Expr> + Clone) -> Vec<Vec<Operand>> {
        let has_hidden = all.clone().into_iter().any(hides_effects);
        in_order(all, |_, operand, effects_follow| self.hold(operand, effects_follow || has_hidden))
    }

    /// A size that the program gives.
    pub(super) fn size(&mut self, expr: &'a Expr) -> Operand {
        let (size, site) = (self.integer(expr), self.check(Check::Size, expr));
        for (side, relation, limit) in
            [(Side::Lower, Relation::AtLeast, 0), (Side::Upper, Relation::AtMost, MOST_CELLS)]
        {
            self.code
                .push(Statement::Require(Condition(size, relation, i128::from(limit).into()), (site, side)));
        }
        size
    }

    fn require_equal(&mut self, pairs: Vec<(Operand, Operand)>, expr: &'a Expr) {
        if !pairs.is_empty() {
            let site = self.check(Check::Shape, expr);
            for (a, b) in pairs {
                self.code.push(Statement::Require(Condition(a, Relation::Equal, b), (site, Side::Lower)));
            }
        }
    }

    /// The sizes that all its vectors or matrices have.
    fn entrywise(&mut self, expr: &'a Expr) -> Vec<Operand> {
        let mut leaves = Vec::new();
        gather_leaves(expr, &mut leaves);
        let values = self.operands(leaves.iter().copied());
        let mut shapes =
            values.into_iter().zip(leaves).filter(|(_, leaf)| leaf.ty.aggregate().is_some()).map(|it| it.0);
        let sizes = shapes.next().unwrap_or_default();
        self.require_equal(shapes.flat_map(|other| sizes.iter().copied().zip(other)).collect(), expr);
        sizes
    }

    pub(super) fn evaluate(&mut self, expr: &'a Expr) -> Vec<Operand> {
        let (ty, mut value) = (&expr.ty, Vec::new());
        match (&expr.kind, &expr.operands[..]) {
            _ if expr.is_entrywise() => value = self.entrywise(expr),
            (&Kind::Integer(n), _) => value.push(i128::from(n).into()),
            (Kind::Variable(_) | Kind::Index, _) => {
                let place = self.locate(expr);
                value = self.read(&place, ty);
            }
            (
                Kind::Convert | Kind::Apply(_) | Kind::Arithmetic(_) | Kind::Compare(_) | Kind::Not,
                operands,
            ) => {
                let operands = self.operands(operands).concat();
                value.extend(ty.integer().map(|ty| self.operate(expr, ty, &operands)));
            }
            (Kind::And | Kind::Or, _) => {
                value = self.choose(expr, ty, |_, holds| vec![i128::from(holds).into()])
            }
            (Kind::Conditional, [condition, yes, no]) => {
                value = self
                    .choose(condition, ty, |modeller, holds| modeller.evaluate(if holds { yes } else { no }));
            }
            (Kind::Sequence, all) => all.iter().for_each(|operand| value = self.evaluate(operand)),
            (Kind::Test(_), _) => {
                self.entrywise(expr);
                value = self.unknown(ty);
            }
            (Kind::Product, operands) => {
                let factors = self.operands(operands);
                let (left, right) = (factors[0].split_at(factors[0].len() - 1), factors[1].split_at(1));
                self.require_equal(vec![(left.1[0], right.0[0])], expr);
                value = [left.0, right.1].concat();
            }
            (Kind::Transpose, [matrix]) => value.extend(self.evaluate(matrix).into_iter().rev()),
            (&Kind::Size(axis), [whole]) => value.push(self.size_along(axis, whole)),
            (Kind::Filled, operands) => {
                let (sizes, entry) = operands.split_at(super::parts(ty).len());
                value.extend(sizes.iter().map(|size| self.size(size)));
                entry.iter().for_each(|entry| drop(self.evaluate(entry)));
            }
            (Kind::List { sizes, .. }, cells) => {
                cells.iter().for_each(|cell| drop(self.evaluate(cell)));
                value.extend(
                    sizes.iter().filter(|_| !ty.is_array()).map(|&size| Operand::from(i128::from(size))),
                );
            }
            (&Kind::Call(id), _) => value = self.call(id, expr),
            (Kind::Assign | Kind::Current | Kind::Update { .. } | Kind::Swap | Kind::Read, _) => {
                value = self.assignment(expr)
            }
            (Kind::Assert(_), [condition]) => {
                let [passed, failed] = [(); 2].map(|()| self.code.block());
                self.branch(condition, [passed, failed]);
                self.code.begin(failed);
                let site = self.check(Check::Assert, expr);
                self.code.end(End::Fail((site, Side::Lower)));
                self.code.begin(passed);
            }
            (kind, operands) => {
                operands.iter().for_each(|operand| drop(self.evaluate(operand)));
                if matches!(kind, Kind::Exit) {
                    self.exit();
                }
                value = self.unknown(ty);
            }
        }
        Shared::of(&expr.kind).into_iter().for_each(|shared| self.change(shared, expr.span));
        value
    }

    /// An operation whose result is an integer, on those of its operands that are.
    fn operate(&mut self, expr: &'a Expr, ty: Integer, operands: &[Operand]) -> Operand {
        let is_zero = |a, relation| Operation::Compare(Condition(a, relation, 0.into()));
        let operation = match (&expr.kind, operands) {
            (&Kind::Arithmetic(operator), &[a, b]) => {
                self.check(Check::Arithmetic, expr);
                return self.code.compute(ty.into(), Operation::Binary(operator, a, b));
            }
            (&Kind::Compare(relation), &[a, b]) => Operation::Compare(Condition(a, relation, b)),
            (Kind::Not, &[a]) => is_zero(a, Relation::Equal),
            (Kind::Convert, &[a]) => match expr.operands[0].ty.integer().map(Integer::range) {
                Some((least, greatest)) if ty.holds(least) && ty.holds(greatest) => return a,
                _ if ty == Integer::Bool => is_zero(a, Relation::NotEqual),
                _ => Operation::Convert(a),
            },
            (Kind::Apply(builtin::Operation::Abs), &[a]) if ty == Integer::Unsigned => return a,
            (Kind::Apply(builtin::Operation::Abs), &[a]) => {
                self.check(Check::Arithmetic, expr);
                Operation::Extreme(
                    Side::Upper,
                    a,
                    self.code.compute(ty.into(), Operation::Binary(Operator::Subtract, 0.into(), a)),
                )
            }
            (Kind::Apply(builtin::Operation::Min { .. }), &[a, b]) => Operation::Extreme(Side::Lower, a, b),
            (Kind::Apply(builtin::Operation::Max { .. }), &[a, b]) => Operation::Extreme(Side::Upper, a, b),
            _ => return self.code.unknown(ty.into()),
        };
        self.code.compute(ty.into(), operation)
    }

    fn assignment(&mut self, expr: &'a Expr) -> Vec<Operand> {
        let ty = &expr.ty;
        let (place, new, old) = match (&expr.kind, &expr.operands[..]) {
            (Kind::Assign, [place, value]) => {
                let value = self.evaluate(value);
                (self.locate(place), value, None)
            }
            (Kind::Current, [place]) => {
                let place = self.locate(place);
                let value = self.read(&place, ty);
                self.targets.push((place, value.clone()));
                return value;
            }
            (&Kind::Update { yields_old }, [value]) => {
                let value = self.evaluate(value);
                let (place, old) = self.targets.pop().expect("an update has one place");
                (place, value, yields_old.then_some(old))
            }
            (Kind::Swap, places) => {
                let (ty, places) = (&places[0].ty, in_order(places, |_, place, _| self.locate(place)));
                let mut values = [1, 0].map(|other| self.read(&places[other], ty));
                if ty.aggregate().is_some() && expr.operands.iter().all(|place| place.effects) {
                    values = [(); 2].map(|()| self.unknown(ty));
                }
                places
                    .iter()
                    .zip(values)
                    .for_each(|(place, value)| self.write(place, ty, &value, Cause::Assigned));
                return Vec::new();
            }
            (_, places) => {
                let (ty, place) = (&places[0].ty, self.locate(&places[0]));
                let input = if ty.integer().is_some() { self.unknown(ty) } else { Vec::new() };
                self.write(&place, ty, &input, Cause::Assigned);
                return Vec::new();
            }
        };
        self.write(&place, ty, &new, Cause::Assigned);
        if ty.aggregate().is_some() { self.sizes_of(&place, ty) } else { old.unwrap_or(new) }
    }

    /// The value of `arm(true)` if the condition holds, and else that of `arm(false)`.
    pub(super) fn choose(
        &mut self,
        condition: &'a Expr,
        ty: &Type,
        mut arm: impl FnMut(&mut Self, bool) -> Vec<Operand>,
    ) -> Vec<Operand> {
        let ([yes, no, end], holders) = ([(); 3].map(|()| self.code.block()), self.temporaries(ty));
        self.branch(condition, [yes, no]);
        for (block, holds) in [(yes, true), (no, false)] {
            self.code.begin(block);
            let value = arm(self, holds);
            self.store(&holders, &value, Cause::Relayed);
            self.code.end(End::Jump(end));
        }
        self.code.begin(end);
        self.load(&holders)
    }
}

impl<'a> Branching<'a> for Modeller<'a> {
    type Block = BlockId;

    fn new_block(&mut self) -> BlockId {
        self.code.block()
    }

    fn resume(&mut self, block: BlockId) {
        self.code.begin(block);
    }

    fn decide(&mut self, condition: &'a Expr, to: [BlockId; 2]) {
        if let Kind::Compare(relation) = condition.kind {
            let operands = self.operands(&condition.operands).concat();
            self.code.branch(Some(Condition(operands[0], relation, operands[1])), to);
        } else {
            let truth = self.integer(condition);
            self.code.branch(Some(Condition(truth, Relation::NotEqual, 0.into())), to);
        }
    }
}
