//! On random affine programs, recursive ones too, the analysis finds just the relations that hold.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use vpiac_analysis::affine::{Module, relations};
use vpiac_analysis::graph::{
    Builder, Cause, End, Operand, Operation, Operator, Program, Type, Variable, VariableId,
};

use crate::modules::{ring, span, vectors};
use crate::support::cases;

/// The variables are some globals, and then a local of each procedure.
#[derive(Clone, Debug)]
enum Step {
    /// The constant comes first among the coefficients.
    Assign(usize, Vec<u64>),
    Unknown(usize),
    Call(usize),
}

/// Steps, and the blocks that may follow. The last block has none, and returns.
type Block = (Vec<Step>, Vec<usize>);

/// The first procedure starts with any globals, and nothing calls it. A local starts at zero.
#[derive(Debug)]
struct Affine {
    bits: u32,
    globals: usize,
    procedures: Vec<Vec<Block>>,
}

type State = Vec<u64>;

impl Affine {
    fn random(rng: &mut Rng) -> Self {
        let (bits, globals) = rng.choice([(1, 3), (2, 2), (2, 2), (3, 1), (4, 1)]).unwrap();
        let count = rng.usize(1..4);
        let step = |rng: &mut Rng| match rng.u8(..12) {
            0 => Step::Unknown(rng.usize(..=globals)),
            1..4 if count > 1 => Step::Call(rng.usize(1..count)),
            _ => Step::Assign(
                rng.usize(..=globals),
                (0..globals + 2).map(|_| rng.u64(..1 << bits) * rng.u64(..2)).collect(),
            ),
        };
        let mut procedures = Vec::new();
        for _ in 0..count {
            let last = rng.usize(1..5);
            let mut block = |index| {
                let mut next = vec![index + 1; usize::from(index < last)];
                next.extend((index < last && rng.bool()).then(|| rng.usize(..=last)));
                ((0..rng.usize(..3)).map(|_| step(rng)).collect(), next)
            };
            procedures.push((0..=last).map(&mut block).collect::<Vec<Block>>());
        }
        let constant =
            |global| Step::Assign(global, [vec![rng.u64(..1 << bits)], vec![0; globals + 1]].concat());
        procedures[0][0].0.splice(..0, (0..globals).map(constant).collect::<Vec<_>>());
        Self { bits, globals, procedures }
    }

    fn graph(&self) -> Program {
        let ty = Type { bits: self.bits, signed: false };
        let (types, all): (_, Vec<_>) =
            (vec![ty; self.globals], (0..=self.globals).map(VariableId).collect());
        let load =
            |code: &mut Builder| all[..self.globals].iter().map(|&it| code.load(ty, it)).collect::<Vec<_>>();
        let store = |code: &mut Builder, values: Vec<Operand>| {
            all.iter().zip(values).for_each(|(&to, value)| code.store(to, value, Cause::Assigned));
        };
        let procedure = |blocks: &Vec<Block>| {
            let (mut code, parameters) = Builder::new(&types);
            store(&mut code, parameters.into_iter().map(Operand::from).chain([0.into()]).collect());
            let ids: Vec<_> = blocks.iter().map(|_| code.block()).collect();
            for (&id, (steps, next)) in ids.iter().zip(blocks) {
                code.begin(id);
                for step in steps {
                    let (to, value) = match step {
                        Step::Assign(to, coefficients) => {
                            let mut sum = i128::from(coefficients[0]).into();
                            for (&variable, &coefficient) in all.iter().zip(&coefficients[1..]) {
                                let term = Operation::Binary(
                                    Operator::Multiply,
                                    code.load(ty, variable),
                                    i128::from(coefficient).into(),
                                );
                                let term = code.compute(ty, term);
                                sum = code.compute(ty, Operation::Binary(Operator::Add, sum, term));
                            }
                            (*to, sum)
                        }
                        &Step::Unknown(to) => (to, code.unknown(ty)),
                        &Step::Call(callee) => {
                            let arguments = load(&mut code);
                            let results = code.call(callee, arguments, &types);
                            store(&mut code, results);
                            continue;
                        }
                    };
                    code.store(all[to], value, Cause::Assigned);
                }
                let end = match next[..] {
                    [] => End::Return(load(&mut code)),
                    [only] => End::Jump(ids[only]),
                    _ => End::Branch(None, [ids[next[0]], ids[next[1]]]),
                };
                code.end(end);
            }
            code.procedure.shown = all.clone();
            code.procedure
        };
        let variables = all.iter().map(|_| Variable { name: String::new(), ty: Some(ty) }).collect();
        Program {
            variables,
            procedures: self.procedures.iter().map(procedure).collect(),
            ..Program::default()
        }
    }

    /// By procedure and by the globals that it is called with: every state that it can return in.
    fn exits(&self) -> HashMap<(usize, State), BTreeSet<State>> {
        let mut exits: HashMap<_, _> =
            vectors(self.bits, self.globals).into_iter().map(|it| ((0, it), BTreeSet::new())).collect();
        loop {
            let before = exits.clone();
            for call in before.keys() {
                let found = self.explore(call, &mut exits);
                exits.insert(call.clone(), found);
            }
            if exits == before {
                return exits;
            }
        }
    }

    fn explore(
        &self,
        (id, globals): &(usize, State),
        exits: &mut HashMap<(usize, State), BTreeSet<State>>,
    ) -> BTreeSet<State> {
        let (mut pending, mut seen, mut found) =
            (vec![(0, 0, [&globals[..], &[0]].concat())], BTreeSet::new(), BTreeSet::new());
        while let Some((block, index, state)) = pending.pop() {
            if !seen.insert((block, index, state.clone())) {
                continue;
            }
            let (steps, next) = &self.procedures[*id][block];
            let with =
                |to: usize, value| (block, index + 1, [&state[..to], &[value], &state[to + 1..]].concat());
            match steps.get(index) {
                None if next.is_empty() => drop(found.insert(state)),
                None => pending.extend(next.iter().map(|&to| (to, 0, state.clone()))),
                Some(Step::Assign(to, coefficients)) => {
                    let sum: u64 = [1].iter().chain(&state).zip(coefficients).map(|(a, b)| a * b).sum();
                    pending.push(with(*to, sum % (1 << self.bits)));
                }
                Some(&Step::Unknown(to)) => pending.extend((0..1 << self.bits).map(|value| with(to, value))),
                Some(&Step::Call(callee)) => {
                    let returned = exits.entry((callee, state[..self.globals].to_vec())).or_default().iter();
                    pending.extend(returned.map(|it| {
                        (block, index + 1, [&it[..self.globals], &state[self.globals..]].concat())
                    }));
                }
            }
        }
        found
    }
}

#[test]
fn the_relations_are_sound_and_complete() {
    let (mut compared, mut across_calls) = (0, 0);
    for mut rng in cases(500) {
        let program = Affine::random(&mut rng);
        let (exits, length) = (program.exits(), program.globals + 2);
        // One that is never called counts as a start, and its calls add to the states of others.
        if (0..program.procedures.len()).any(|id| exits.keys().all(|call| call.0 != id)) {
            continue;
        }
        for (id, found) in relations(&program.graph(), ring(program.bits)).into_iter().enumerate() {
            let states: BTreeSet<_> =
                exits.iter().filter(|(call, _)| call.0 == id).flat_map(|(_, all)| all).collect();
            let holds = |relation: &Vec<u64>| {
                let sum =
                    |state: &State| [1].iter().chain(state).zip(relation).map(|(a, b)| a * b).sum::<u64>();
                states.iter().all(|state| sum(state) % (1 << program.bits) == 0)
            };
            let valid = Some(vectors(program.bits, length).into_iter().filter(holds).collect())
                .filter(|_| !states.is_empty());
            let found = found.map(|found| span(program.bits, length, found.generators()));
            assert_eq!(found, valid, "in {id} of {program:?}");
            let is_telling = valid.is_some_and(|valid| valid.len() > 1);
            compared += usize::from(is_telling);
            across_calls += usize::from(is_telling && program.procedures.len() > 1);
        }
    }
    assert!(compared > 200 && across_calls > 100, "{compared} {across_calls}");
}

/// Figure 2, with an odd c and its inverse. Then x2 is a multiple of 5(c + 1) at the end.
#[test]
fn the_recursive_example_at_every_width() {
    for (bits, c) in (1..=64).flat_map(|bits| [7_654_321, 3, 0xdead_beef_0000_00ff].map(|c| (bits, c))) {
        let ring = ring(bits);
        let scale = |factor| [Step::Assign(0, vec![0, factor, 0, 0]), Step::Assign(1, vec![0, 1, 1, 0])];
        let body = [&scale(ring.reduce(c))[..], &[Step::Call(1)], &scale(ring.inverse(c))].concat();
        let start =
            vec![Step::Assign(0, vec![ring.reduce(5), 0, 0, 0]), Step::Assign(1, vec![0; 4]), Step::Call(1)];
        let q = vec![(Vec::new(), vec![1, 2]), (body, vec![2]), (Vec::new(), Vec::new())];
        let program = Affine { bits, globals: 2, procedures: vec![vec![(start, Vec::new())], q] };
        let annihilator = ring.power(bits - ring.rank(ring.reduce(c + 1)));
        let expected = [[ring.reduce(5_u64.wrapping_neg()), 1, 0, 0], [0, 0, annihilator, 0], [0, 0, 0, 1]];
        let found = relations(&program.graph(), ring).swap_remove(0).unwrap();
        assert_eq!(
            found.canonical(),
            Module::new(ring, 4, expected.map(Vec::from)).canonical(),
            "{bits} {c}"
        );
    }
}
