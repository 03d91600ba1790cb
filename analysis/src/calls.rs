//! Which procedure calls which.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::graph::ProcedureId;
use crate::ssa::Routine;

#[derive(Debug)]
pub struct CallGraph {
    /// By procedure, each once.
    pub callees: Vec<Vec<ProcedureId>>,
    pub callers: Vec<Vec<ProcedureId>>,
    /// The strongly connected components, callers first.
    pub groups: Vec<Vec<ProcedureId>>,
    group_of: Vec<usize>,
}

impl CallGraph {
    pub fn new(routines: &[Routine]) -> Self {
        let mut graph = DiGraph::<(), (), usize>::default();
        let nodes: Vec<_> = routines.iter().map(|_| graph.add_node(())).collect();
        let mut callees: Vec<Vec<_>> = routines.iter().map(|routine| routine.callees().collect()).collect();
        let mut callers = vec![Vec::new(); routines.len()];
        for (caller, callees) in callees.iter_mut().enumerate() {
            callees.sort_unstable();
            callees.dedup();
            callees.iter().for_each(|&callee| callers[callee].push(caller));
            graph.extend_with_edges(callees.iter().map(|&callee| (nodes[caller], nodes[callee])));
        }
        let components = kosaraju_scc(&graph).into_iter().rev();
        let groups: Vec<Vec<_>> =
            components.map(|group| group.into_iter().map(|it| it.index()).collect()).collect();
        let mut group_of = vec![0; routines.len()];
        groups
            .iter()
            .enumerate()
            .for_each(|(index, group)| group.iter().for_each(|&id| group_of[id] = index));
        Self { callees, callers, groups, group_of }
    }

    /// Whether they are in one group.
    pub fn are_mutual(&self, a: ProcedureId, b: ProcedureId) -> bool {
        self.group_of[a] == self.group_of[b]
    }

    pub fn is_recursive(&self, id: ProcedureId) -> bool {
        self.callees[id].iter().any(|&callee| self.are_mutual(id, callee))
    }
}
