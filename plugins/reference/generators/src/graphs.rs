//! Undirected graphs as lists of edges, with no loops and no edge twice.

use axprof::{Rng, Rows};

use crate::arrange::Order;
use crate::{cells, doublings, draw, shares, within};

/// Two vertices, the lesser first.
type Edge = [usize; 2];

/// Weights up to this are exact as reals.
const MAX_WEIGHT: u64 = 1 << 53;

/// A graph chosen uniformly from those with this many vertices and edges.
#[axprof::generator]
pub fn random_graph(
    /// How many vertices, numbered from 0.
    #[default(100)]
    vertices: usize,
    /// How many edges.
    #[default(300)]
    edges: usize,
    /// If above 0, each edge has a whole weight from 1 to this.
    #[default(0)]
    #[feature(distance = doublings())]
    max_weight: u64,
    /// Of the edges: 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    /// Whether to start from a random tree, and choose only the other edges uniformly.
    #[default(false)]
    connected: bool,
    rng: &mut Rng,
) -> Result<Rows<i64>, String> {
    let pairs = pairs_among(cells(vertices, 1)? as u64);
    let least = if connected { vertices.saturating_sub(1) } else { 0 };
    within("edges", edges as u64, least as u64..=pairs)?;
    cells(edges, 3)?;
    let mut chosen = if connected { uniform_tree(vertices, rng) } else { Vec::new() };
    chosen.sort_unstable();
    let drawn = draw::distinct(edges, pairs.saturating_sub(1), rng).into_iter().map(pair_at);
    let others = drawn.filter(|edge| chosen.binary_search(edge).is_err());
    chosen.extend(others.take(edges - least).collect::<Vec<_>>());
    edge_list(chosen, max_weight, order, rng)
}

/// A grid, in which each vertex is joined to those beside, above and below it.
#[axprof::generator]
pub fn grid_graph(
    /// How many rows.
    #[default(10)]
    rows: usize,
    /// How many columns. The vertex in row r and column c is r * columns + c.
    #[default(10)]
    columns: usize,
    /// If above 0, each edge has a whole weight from 1 to this.
    #[default(0)]
    #[feature(distance = doublings())]
    max_weight: u64,
    /// Of the edges: 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    rng: &mut Rng,
) -> Result<Rows<i64>, String> {
    let vertices = cells(rows, columns)?;
    cells(vertices, 2 * 3)?;
    let across = (0..vertices).filter(|at| at % columns > 0).map(|at| [at - 1, at]);
    let down = (columns..vertices).map(|at| [at - columns, at]);
    edge_list(across.chain(down).collect(), max_weight, order, rng)
}

/// A tree chosen uniformly from all those on these vertices.
#[axprof::generator]
pub fn tree_graph(
    /// How many vertices, numbered from 0.
    #[default(100)]
    vertices: usize,
    /// If above 0, each edge has a whole weight from 1 to this.
    #[default(0)]
    #[feature(distance = doublings())]
    max_weight: u64,
    /// Of the edges: 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    rng: &mut Rng,
) -> Result<Rows<i64>, String> {
    cells(vertices, 3)?;
    edge_list(uniform_tree(vertices, rng), max_weight, order, rng)
}

/// A connected graph whose degrees follow a power law, by Barabási and Albert's method.
#[axprof::generator]
pub fn power_law_graph(
    /// How many vertices, numbered from 0.
    #[default(100)]
    vertices: usize,
    /// How many earlier vertices each is joined to, with chances in proportion to their degrees.
    #[default(3)]
    #[feature(density = 1..=10)]
    links: usize,
    /// If above 0, each edge has a whole weight from 1 to this.
    #[default(0)]
    #[feature(distance = doublings())]
    max_weight: u64,
    /// Of the edges: 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    rng: &mut Rng,
) -> Result<Rows<i64>, String> {
    within("links", links, 1..=usize::MAX)?;
    cells(cells(vertices, links.min(vertices))?, 3)?;
    let founders = links.saturating_add(1).min(vertices);
    let mut edges: Vec<_> = (0..pairs_among(founders as u64)).map(pair_at).collect();
    let mut last_chosen_by = vec![0; vertices];
    for vertex in founders..vertices {
        let earlier = edges.len();
        while edges.len() < earlier + links {
            // A vertex is an end of as many edges as its degree.
            let other = edges[rng.index(earlier)][rng.index(2)];
            if std::mem::replace(&mut last_chosen_by[other], vertex) != vertex {
                edges.push([other, vertex]);
            }
        }
    }
    edge_list(edges, max_weight, order, rng)
}

fn pairs_among(vertices: u64) -> u64 {
    vertices * vertices.saturating_sub(1) / 2
}

/// The pair at this place in [0, 1], [0, 2], [1, 2], [0, 3] and so on.
fn pair_at(place: u64) -> Edge {
    let greater = (8 * place + 1).isqrt().div_ceil(2);
    [(place - pairs_among(greater)) as usize, greater as usize]
}

/// Aldous's construction (1990): vertex i hangs from a uniform vertex, or from i − 1 if that is less,
/// and the vertices are then renamed at random.
fn uniform_tree(vertices: usize, rng: &mut Rng) -> Vec<Edge> {
    let mut names: Vec<_> = (0..vertices).collect();
    rng.shuffle(&mut names);
    let edge = |child: usize| {
        let (a, b) = (names[child], names[rng.index(vertices).min(child - 1)]);
        [a.min(b), a.max(b)]
    };
    (1..vertices).map(edge).collect()
}

/// Puts the edges in `order`, and gives them weights unless `max_weight` is 0.
fn edge_list(
    mut edges: Vec<Edge>,
    max_weight: u64,
    order: f64,
    rng: &mut Rng,
) -> Result<Rows<i64>, String> {
    within("max_weight", max_weight, 0..=MAX_WEIGHT)?;
    rng.shuffle(&mut edges);
    Order::new(order)?.sort(&mut edges, Edge::cmp, rng);
    let width = if max_weight > 0 { 3 } else { 2 };
    let mut numbers = Vec::with_capacity(edges.len() * width);
    for edge in edges {
        numbers.extend(edge.map(|vertex| vertex as i64));
        if max_weight > 0 {
            numbers.push(1 + rng.below(max_weight) as i64);
        }
    }
    Ok(Rows::with_width(numbers, width))
}
