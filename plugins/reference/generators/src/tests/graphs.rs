use std::collections::BTreeSet;

use axprof::Rows;

use super::{assert_follows, rng, tally};
use crate::graphs::{grid_graph, power_law_graph, random_graph, tree_graph};

type Edges = BTreeSet<[i64; 2]>;

/// The edges of a graph, which must have no loop, no edge twice and no vertex beyond `vertices`.
fn simple(graph: Result<Rows<i64>, String>, vertices: usize) -> Edges {
    let graph = graph.unwrap();
    let edges: Edges = graph.iter().map(|row| row.try_into().unwrap()).collect();
    assert_eq!(edges.len(), graph.len());
    assert!(edges.iter().all(|&[u, v]| 0 <= u && u < v && v < vertices as i64));
    edges
}

fn is_connected(edges: &Edges, vertices: usize) -> bool {
    let mut reached = BTreeSet::from([0]);
    while let Some(edge) = edges.iter().find(|[u, v]| reached.contains(u) != reached.contains(v)) {
        reached.extend(edge);
    }
    reached.len() >= vertices
}

/// Each of `kinds` graphs must come equally often.
fn assert_uniform(graphs: impl Iterator<Item = Edges>, kinds: usize) {
    let counts = tally(graphs);
    assert_eq!(counts.len(), kinds);
    let cells = counts.values().enumerate().flat_map(|(cell, &count)| vec![cell; count]);
    assert_follows(cells, &vec![1.0; kinds]);
}

#[test]
fn a_tree_is_connected_by_one_edge_fewer_than_its_vertices() {
    for vertices in [0, 1, 2, 3, 200] {
        let edges = simple(tree_graph(vertices, 0, 0.0, &mut rng()), vertices);
        assert_eq!(edges.len(), vertices.saturating_sub(1));
        assert!(is_connected(&edges, vertices));
    }
}

#[test]
fn each_of_cayleys_125_trees_on_five_vertices_is_as_likely() {
    let mut rng = rng();
    assert_uniform((0..25_000).map(|_| simple(tree_graph(5, 0, 0.0, &mut rng), 5)), 125);
}

#[test]
fn each_choice_of_three_edges_among_ten_pairs_is_as_likely() {
    let mut rng = rng();
    let graphs = (0..24_000).map(|_| simple(random_graph(5, 3, 0, 0.0, false, &mut rng), 5));
    assert_uniform(graphs, 120);
}

#[test]
fn a_large_random_graph_has_poisson_degrees() {
    let edges = simple(random_graph(20_000, 20_000, 0, 0.0, false, &mut rng()), 20_000);
    let degrees = tally(edges.into_iter().flatten());
    let degree = |vertex| degrees.get(&vertex).map_or(0, |&degree| degree.min(5));
    // 2^k / k! up to 4, and the rest of e^2.
    let weights = [1.0, 2.0, 2.0, 4.0 / 3.0, 2.0 / 3.0, 2_f64.exp() - 7.0];
    assert_follows((0..20_000).map(degree), &weights);
}

#[test]
fn a_connected_random_graph_has_any_size_from_a_tree_to_all_pairs() {
    for (vertices, count) in [(0, 0), (1, 0), (100, 99), (100, 120), (100, 4_950)] {
        let edges = simple(random_graph(vertices, count, 0, 0.0, true, &mut rng()), vertices);
        assert!(edges.len() == count && is_connected(&edges, vertices));
    }
}

#[test]
fn a_grid_joins_neighbours_row_by_row() {
    let expected = [[0, 1], [1, 2], [3, 4], [4, 5], [0, 3], [1, 4], [2, 5]];
    assert_eq!(simple(grid_graph(2, 3, 0, 0.0, &mut rng()), 6), expected.into());
    for (rows, columns) in [(0, 3), (3, 0), (1, 1)] {
        assert!(grid_graph(rows, columns, 0, 0.0, &mut rng()).unwrap().is_empty());
    }
}

#[test]
fn preferential_attachment_gives_the_degree_law_of_bollobas_and_others() {
    // With m links, a share m(m + 1) / (k(k + 1)) of the vertices have degree k or more.
    let edges = simple(power_law_graph(30_000, 2, 0, 0.0, &mut rng()), 30_000);
    assert_eq!(edges.len(), 3 + 2 * (30_000 - 3));
    let from = |k: usize| if k > 30 { 0.0 } else { 6.0 / (k * (k + 1)) as f64 };
    let weights: Vec<_> = (2..=30).map(|k| from(k) - from(k + 1)).collect();
    let degrees = tally(edges.into_iter().flatten()).into_values();
    assert_follows(degrees.map(|degree| degree.min(30) - 2), &weights);
}

#[test]
fn a_power_law_graph_is_connected_and_starts_complete() {
    assert!(is_connected(&simple(power_law_graph(200, 1, 0, 0.0, &mut rng()), 200), 200));
    assert_eq!(simple(power_law_graph(4, usize::MAX, 0, 0.0, &mut rng()), 4).len(), 6);
}

#[test]
fn weights_are_uniform_and_edges_take_the_asked_order() {
    let graph = tree_graph(10_000, 20, 1.0, &mut rng()).unwrap();
    assert!(graph.iter().is_sorted() && graph.iter().all(|row| row.len() == 3));
    assert_follows(graph.iter().map(|row| row[2] as usize - 1), &[1.0; 20]);

    let mut rng = rng();
    let first = |_| grid_graph(1, 9, 0, 0.0, &mut rng).unwrap()[0][0] as usize;
    assert_follows((0..4_000).map(first), &[1.0; 8]);
}

#[test]
fn impossible_graphs_are_refused() {
    let refusal = |graph: Result<Rows<i64>, String>| graph.unwrap_err();
    assert!(refusal(random_graph(4, 7, 0, 0.0, false, &mut rng())).contains("from 0 to 6"));
    assert!(refusal(random_graph(4, 2, 0, 0.0, true, &mut rng())).contains("from 3 to 6"));
    assert!(refusal(power_law_graph(4, 0, 0, 0.0, &mut rng())).contains("`links`"));
    assert!(refusal(tree_graph(4, u64::MAX, 0.0, &mut rng())).contains("`max_weight`"));
    assert!(refusal(grid_graph(1 << 20, 1 << 20, 0, 0.0, &mut rng())).contains("at most"));
}
