//! Phase 3: the value of every name.
//!
//! A constant may use names that are defined later, and a data label depends on the sizes of all data before
//! it, which may use constants. So definitions and sizes are the nodes of one graph, evaluated depth first.
//! The search keeps its own stack, since a chain may be as long as the program.

use std::collections::HashMap;
use std::mem;

use super::phrase::Phrase;
use super::scope::{self, Scope, Value};
use super::statement::Statement;
use super::token::Class;
use crate::diagnostic::{Checked, Fault, Faults};
use crate::instruction::Target;
use crate::program::Label;

/// The scope of a program, and its code labels.
pub fn resolve<'a>(statements: &[Statement<'a>], faults: &mut Faults) -> (Scope<'a>, Vec<Label>) {
    let mut graph = Graph::default();
    for statement in statements {
        graph.declare(statement, faults);
    }
    graph.place_labels(graph.next_instruction(), faults);
    graph.evaluate_all(faults);
    let labels = graph.nodes.iter().filter_map(|node| match node.rule {
        Rule::CodeLabel(target) => Some(Label { name: node.phrase.text().into(), target }),
        _ => None,
    });
    (graph.scope, labels.collect())
}

#[derive(Clone, Copy)]
struct Node<'a> {
    /// The name that it defines, or the data that it measures.
    phrase: Phrase<'a>,
    rule: Rule<'a>,
}

/// How a node gets its value. `start` is the node for the end of the data before, if there are any.
#[derive(Clone, Copy)]
enum Rule<'a> {
    Constant(Phrase<'a>),
    Register(Phrase<'a>),
    CodeLabel(Target),
    DataLabel {
        start: Option<usize>,
    },
    /// The address past a data directive: of so many words, or else of as many as the node's phrase says.
    DataEnd {
        start: Option<usize>,
        words: Option<u64>,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Waiting,
    Open,
    Done,
}

#[derive(Default)]
struct Graph<'a> {
    nodes: Vec<Node<'a>>,
    by_name: HashMap<&'a str, usize>,
    /// Labels that wait to see whether code or data follows them.
    labels: Vec<Phrase<'a>>,
    instructions: u32,
    last_data: Option<usize>,
    /// The values of the `DataEnd` nodes.
    data_ends: HashMap<usize, i64>,
    scope: Scope<'a>,
}

impl<'a> Graph<'a> {
    fn declare(&mut self, statement: &Statement<'a>, faults: &mut Faults) {
        match statement {
            Statement::Label(name) => self.labels.push(*name),
            Statement::Constants(list) => {
                list.iter().for_each(|&(name, value)| self.define(name, Rule::Constant(value), faults));
            }
            Statement::Registers(list) => {
                list.iter().for_each(|&(name, value)| self.define(name, Rule::Register(value), faults));
            }
            Statement::Data { directive, format, values } => {
                self.lay_data(*directive, Some(format.words() * values.len() as u64), faults);
            }
            Statement::Space(size) => self.lay_data(*size, None, faults),
            Statement::Instruction(_) => {
                self.place_labels(self.next_instruction(), faults);
                self.instructions += 1;
            }
            Statement::Broken(line) => {
                let names = line.tokens().filter(|token| token.is(Class::Name));
                self.scope.excused.extend(self.labels.drain(..).chain(names).map(Phrase::text));
            }
        }
    }

    fn next_instruction(&self) -> Rule<'a> {
        Rule::CodeLabel(Target(self.instructions))
    }

    fn lay_data(&mut self, phrase: Phrase<'a>, words: Option<u64>, faults: &mut Faults) {
        let start = self.last_data;
        self.place_labels(Rule::DataLabel { start }, faults);
        self.last_data = Some(self.nodes.len());
        self.nodes.push(Node { phrase, rule: Rule::DataEnd { start, words } });
    }

    fn place_labels(&mut self, rule: Rule<'a>, faults: &mut Faults) {
        for name in mem::take(&mut self.labels) {
            self.define(name, rule, faults);
        }
    }

    fn define(&mut self, name: Phrase<'a>, rule: Rule<'a>, faults: &mut Faults) {
        if scope::built_in(name.text()).is_some() {
            faults.add(name.fault(format!("{name} is built in, and cannot be defined")));
        } else if let Some(&first) = self.by_name.get(name.text()) {
            let first = self.nodes[first].phrase;
            let help = format!("it is also defined at {}:{}", first.file.source.name, first.line());
            faults.add(name.fault(format!("{name} is defined twice")).help(help));
        } else {
            self.by_name.insert(name.text(), self.nodes.len());
            self.scope.excused.insert(name.text());
            self.nodes.push(Node { phrase: name, rule });
        }
    }

    fn dependencies(&self, node: usize) -> Vec<usize> {
        let (start, expression) = match self.nodes[node].rule {
            Rule::Constant(value) | Rule::Register(value) => (None, Some(value)),
            Rule::CodeLabel(_) => (None, None),
            Rule::DataLabel { start } | Rule::DataEnd { start, words: Some(_) } => (start, None),
            Rule::DataEnd { start, words: None } => (start, Some(self.nodes[node].phrase)),
        };
        let names = expression.into_iter().flat_map(Phrase::tokens);
        let mut nodes: Vec<_> = names.filter_map(|name| self.by_name.get(name.text()).copied()).collect();
        nodes.extend(start);
        nodes
    }

    fn evaluate_all(&mut self, faults: &mut Faults) {
        let mut visits = vec![Visit::Waiting; self.nodes.len()];
        let mut in_cycle = vec![false; self.nodes.len()];
        // Each open node with the dependencies that it has yet to visit, above a root that needs them all.
        let mut stack = vec![(None, (0..self.nodes.len()).rev().collect::<Vec<_>>())];
        while !faults.overflowed()
            && let Some((node, unvisited)) = stack.last_mut()
        {
            match unvisited.pop().map(|next| (next, visits[next])) {
                Some((next, Visit::Waiting)) => {
                    visits[next] = Visit::Open;
                    stack.push((Some(next), self.dependencies(next)));
                }
                Some((next, Visit::Open)) if !mem::replace(&mut in_cycle[next], true) => {
                    faults.add(self.nodes[next].cycle());
                }
                Some(_) => {}
                None => {
                    if let Some(node) = *node {
                        visits[node] = Visit::Done;
                        faults.check(self.evaluate(node));
                    }
                    stack.pop();
                }
            }
        }
    }

    fn evaluate(&mut self, node: usize) -> Checked<()> {
        let Node { phrase, rule } = self.nodes[node];
        let value = match rule {
            Rule::Constant(value) => self.scope.constant(value)?,
            Rule::Register(value) => {
                let register = self.scope.named(value)?.filter(Value::is_register);
                register.ok_or_else(|| self.scope.misfit(value, "a register"))?
            }
            Rule::CodeLabel(target) => Value::CodeLabel(target),
            Rule::DataLabel { start } => Value::DataLabel(self.address(start)?),
            Rule::DataEnd { start, words } => {
                let words = words.map_or_else(|| self.scope.size(phrase), Ok)?;
                let end = self.address(start)?.checked_add_unsigned(words);
                self.data_ends
                    .insert(node, end.ok_or_else(|| phrase.fault("the data reach 2^63 words here"))?);
                return Ok(());
            }
        };
        self.scope.values.insert(phrase.text(), value);
        Ok(())
    }

    fn address(&self, start: Option<usize>) -> Checked<i64> {
        start.map_or(Ok(0), |node| self.data_ends.get(&node).copied().ok_or(Fault::ECHO))
    }
}

impl Node<'_> {
    fn cycle(self) -> Fault {
        match self.rule {
            Rule::DataEnd { .. } => self.phrase.fault("this size depends on the address of data after it"),
            _ => self.phrase.fault(format!("{} is defined in terms of itself", self.phrase)),
        }
    }
}
