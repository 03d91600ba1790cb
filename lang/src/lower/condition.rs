//! Truth: branches, and comparisons of numbers and intervals.

use super::Lowerer;
use super::arithmetic::format;
use crate::branching::Branching;
use crate::builtin::Predicate;
use crate::flow::{BlockId, Class, Scalar};
use crate::tree::{Expr, Kind};
use vpiac_analysis::graph::{Operator, Relation};

const UNDECIDED: &str = "this comparison is undecided, for the intervals overlap; use more precision, or a predicate such as `subset`";
const EMPTY: &str = "an interval in this comparison is empty; test it first with `empty`";

/// Whether a predicate surely holds, and whether it surely fails. The second is 0 where the first tells all.
type Verdict = [Scalar; 2];

impl Branching<'_> for Lowerer<'_> {
    type Block = BlockId;

    fn new_block(&mut self) -> BlockId {
        self.code.block()
    }

    fn resume(&mut self, block: BlockId) {
        self.code.begin(block);
    }

    fn decide(&mut self, condition: &Expr, to: [BlockId; 2]) {
        if let Kind::Compare(relation) = condition.kind {
            let operands = self.scalars(condition);
            self.code.branch(operands[0], relation, operands[1], to);
        } else {
            let truth = self.scalar(condition);
            self.code.branch(truth, Relation::NotEqual, 0, to);
        }
    }
}

impl Lowerer<'_> {
    /// Runs `arm(true)` if the condition holds, and else `arm(false)`.
    pub(super) fn choose(&mut self, condition: &Expr, mut arm: impl FnMut(&mut Self, bool)) {
        let [yes, no, end] = [(); 3].map(|()| self.code.block());
        self.branch(condition, [yes, no]);
        self.code.begin(yes);
        arm(self, true);
        self.code.jump(end);
        self.code.begin(no);
        arm(self, false);
        self.code.begin(end);
    }

    pub(super) fn test(&mut self, predicate: Predicate, expr: &Expr) -> Scalar {
        let (on_intervals, plan) =
            (format(&expr.operands[0].ty).interval, self.entrywise(&expr.operands, expr));
        let joins =
            [if matches!(predicate, Predicate::Any(_)) { Operator::Or } else { Operator::And }, Operator::Or];
        let join = |lowerer: &mut Self, a: Verdict, b: Verdict| {
            [0, 1].map(|i| lowerer.code.wrapping(joins[i], a[i], b[i]))
        };
        let of_entry = |lowerer: &mut Self, entries: &[Scalar]| {
            let parts: Vec<_> = entries.iter().map(|&entry| lowerer.code.parts(entry)).collect();
            let of_part = |lowerer: &mut Self, part: usize| {
                let operands: Vec<_> = parts.iter().map(|parts| Scalar::from(parts[part])).collect();
                lowerer.verdict(predicate, on_intervals, &operands)
            };
            let first = of_part(lowerer, 0);
            (1..parts[0].len()).fold(first, |so_far, part| {
                let next = of_part(lowerer, part);
                join(lowerer, so_far, next)
            })
        };
        let [holds, fails] = if plan.sizes.is_empty() {
            let entries = self.entries(&plan, &[]);
            of_entry(self, &entries)
        } else {
            let all = joins.map(|join| self.code.copy(Class::INTEGER, i64::from(join == Operator::And)));
            self.each_entry(&plan, None, |lowerer, entries, _| {
                let next = of_entry(lowerer, entries);
                let joined = join(lowerer, all.map(Scalar::from), next);
                all.into_iter().zip(joined).for_each(|(value, joined)| lowerer.code.set(value, joined));
            });
            all.map(Scalar::from)
        };
        if on_intervals && matches!(predicate, Predicate::Relation(_)) {
            self.code.trap_if(holds, Relation::Equal, fails, UNDECIDED, &[]);
        }
        holds
    }

    /// A predicate of real operands.
    fn verdict(&mut self, predicate: Predicate, on_intervals: bool, operands: &[Scalar]) -> Verdict {
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        let verdict = match predicate {
            Predicate::All(mnemonic) | Predicate::Any(mnemonic) => {
                return [self.ask(mnemonic, operands), 0.into()];
            }
            Predicate::Relation(relation) if !on_intervals => {
                return [self.ask(relation.mnemonic(), operands), 0.into()];
            }
            Predicate::Relation(relation @ (Relation::Greater | Relation::AtLeast)) => {
                return self.verdict(Predicate::Relation(relation.mirrored()), true, &[b, a]);
            }
            Predicate::Relation(Relation::Less) => {
                [self.ask("istrictprecedes", &[a, b]), self.ask("iprecedes", &[b, a])]
            }
            Predicate::Relation(Relation::AtMost) => {
                [self.ask("iprecedes", &[a, b]), self.ask("istrictprecedes", &[b, a])]
            }
            Predicate::Relation(_) => {
                let (below, above) = (self.ask("iprecedes", &[a, b]), self.ask("iprecedes", &[b, a]));
                [self.code.host("and", below, above), self.ask("idisjoint", &[a, b])]
            }
        };
        let [holds, fails] = verdict;
        self.when(holds, Relation::Equal, fails, |lowerer| {
            // Only of no points can both be said.
            lowerer.code.trap_if(holds, Relation::NotEqual, 0, EMPTY, &[]);
            // In `compare`'s row of plain doubles neither is said of a NaN, and there the relation fails, as in C.
            let [first, second] = [a, b].map(|operand| lowerer.ask("iempty", &[operand]));
            let (has_nan, fails) = (lowerer.code.host("or", first, second), lowerer.code.parts(fails)[0]);
            lowerer.code.set(fails, has_nan);
        });
        verdict
    }

    /// An instruction of the unit that gives a truth.
    pub(super) fn ask(&mut self, mnemonic: &str, operands: &[Scalar]) -> Scalar {
        self.code
            .compute(Class::INTEGER, mnemonic, operands.iter().map(|&it| it.into()).collect::<Vec<_>>())
            .into()
    }
}
