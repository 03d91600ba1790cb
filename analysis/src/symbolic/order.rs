//! The order in which symbols are replaced, from the range dependence graph of section 2.3. It has an edge from x
//! to y if the range of x names y, and x must go first.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::{DfsPostOrder, Walker};

use super::{Dictionary, Polynomial, Range, Symbol};

/// The `wanted` symbols that `p` leads to, each with its range. Strongly connected components come in topological
/// order. One of several symbols is sorted without its back edges, and comes twice.
///
/// The graph has at most `most` symbols. It grows from the last ones, which in a program are the nearest.
pub fn replacement_order(
    p: &Polynomial,
    dictionary: &dyn Dictionary,
    wanted: &dyn Fn(Symbol) -> bool,
    most: usize,
) -> Vec<(Symbol, Range)> {
    let (mut pending, mut found) = (p.symbols().collect::<Vec<_>>(), Vec::<(Symbol, Range)>::new());
    let mut goes_down = true;
    while let Some(x) = pending.iter().copied().max().filter(|_| found.len() < most) {
        pending.retain(|&y| y != x);
        if wanted(x) && found.iter().all(|&(y, _)| y != x) {
            let range = dictionary.range(x);
            pending.extend(range.bounds().flat_map(Polynomial::symbols).inspect(|&y| goes_down &= y < x));
            found.push((x, range));
        }
    }
    // If every edge leads to an earlier symbol, they were found in topological order.
    if goes_down { found } else { sorted(p, &found) }
}

fn sorted(p: &Polynomial, found: &[(Symbol, Range)]) -> Vec<(Symbol, Range)> {
    let mut graph = DiGraph::<(), (), usize>::default();
    let nodes: Vec<_> = found.iter().map(|_| graph.add_node(())).collect();
    let node = |x| found.iter().position(|&(y, _)| y == x).map(|index| nodes[index]);
    for (&from, (_, range)) in nodes.iter().zip(found) {
        graph.extend_with_edges(
            range.bounds().flat_map(Polynomial::symbols).filter_map(node).map(|to| (from, to)),
        );
    }
    let root = graph.add_node(());
    graph.extend_with_edges(p.distinct_symbols().into_iter().rev().filter_map(node).map(|to| (root, to)));
    let finished: Vec<_> = DfsPostOrder::new(&graph, root).iter(&graph).collect();
    let rank = |node: &_| std::cmp::Reverse(finished.iter().position(|other| other == node));
    let mut components = kosaraju_scc(&graph);
    components.iter_mut().for_each(|component| component.sort_unstable_by_key(rank));
    components.sort_unstable_by_key(|component| rank(&component[0]));
    let repeated = components.iter().flat_map(|component| component.repeat(component.len().min(2)));
    repeated.filter_map(|node| found.get(node.index()).cloned()).collect()
}
