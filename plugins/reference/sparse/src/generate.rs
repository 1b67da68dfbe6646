//! Generators of sparse patterns. Every value is 1.

use std::collections::BTreeSet;

use axprof::{Choice, Rng, Tensor};

/// As many indices as fit in a guest's memory.
const MOST_INDICES: f64 = 1e8;

/// The stiffness pattern of a square or cubic mesh: a dense block for each two nodes of one element.
#[axprof::generator]
pub fn finite_elements(
    /// Nodes along each edge of the mesh.
    #[default(30)]
    side: u32,
    /// Unknowns at each node, which is the size of the blocks.
    #[default(3)]
    #[feature(blocking = 1..=10)]
    unknowns: u32,
    /// Dimensions of the mesh, from 1 to 3.
    #[default(2)]
    dimensions: u32,
) -> Result<Tensor, String> {
    if !(1..=3).contains(&dimensions) || unknowns == 0 {
        return Err("`dimensions` must be from 1 to 3, and `unknowns` at least 1".into());
    }
    let pairs = (3.0 * f64::from(side) - 2.0).max(0.0).powi(dimensions as i32);
    let mut indices = room(pairs * f64::from(unknowns).powi(2), 2)?;
    let nodes = side.pow(dimensions);
    let unknowns_of = |node: u32| node * unknowns..(node + 1) * unknowns;
    for node in 0..nodes {
        let neighbours = (0..dimensions).rev().fold(vec![0], |found: Vec<u32>, dimension| {
            let near = around(node / side.pow(dimension) % side, 1, side);
            found.iter().flat_map(|outer| near.clone().map(move |at| outer * side + at)).collect()
        });
        for row in unknowns_of(node) {
            let columns = neighbours.iter().flat_map(|&neighbour| unknowns_of(neighbour));
            indices.extend(columns.flat_map(|column| [row, column]));
        }
    }
    Ok(tensor(nodes * unknowns, 2, indices))
}

/// A square matrix with nonzeros on and near its diagonal.
#[axprof::generator]
pub fn banded(
    /// Rows, and columns.
    #[default(1000)]
    size: u32,
    /// Diagonals on each side of the main one.
    #[default(5)]
    bandwidth: u32,
    /// The chance that a cell of the band, off the main diagonal, is zero.
    #[default(0.0)]
    #[feature(sparsity = (0..10).map(|tenths| f64::from(tenths) / 10.0))]
    sparsity: f64,
    rng: &mut Rng,
) -> Result<Tensor, String> {
    if !(0.0..=1.0).contains(&sparsity) {
        return Err(format!("`sparsity` is {sparsity}, but must be from 0 to 1"));
    }
    let width = (2.0 * f64::from(bandwidth) + 1.0).min(size.into());
    let mut indices = room(f64::from(size) * width, 2)?;
    for row in 0..size {
        let kept = around(row, bandwidth, size).filter(|&at| at == row || !rng.chance(sparsity));
        indices.extend(kept.flat_map(|column| [row, column]));
    }
    Ok(tensor(size, 2, indices))
}

/// A tensor of any order whose nonzeros are in uniformly random cells.
#[axprof::generator]
pub fn random_sparse(
    /// The length of each dimension.
    #[default(1000)]
    size: u32,
    /// How many nonzeros there are.
    #[default(10_000)]
    nonzeros: u32,
    /// How many dimensions there are.
    #[default(2)]
    order: u32,
    rng: &mut Rng,
) -> Result<Tensor, String> {
    let cells = u64::from(size).checked_pow(order).filter(|_| (1..=64).contains(&order));
    let cells = cells.ok_or("`order` must be from 1 to 64, with size^order below 2^64")?;
    if u64::from(nonzeros) > cells {
        return Err(format!("{nonzeros} nonzeros do not fit in {cells} cells; raise `size`"));
    }
    let (mut indices, length) = (room(nonzeros.into(), order)?, u64::from(size));
    for cell in subset(nonzeros.into(), cells, rng) {
        indices.extend((0..order).rev().map(|place| (cell / length.pow(place) % length) as u32));
    }
    Ok(tensor(size, order, indices))
}

/// The worst case for sampling by row: a few dense rows, and one nonzero at the start of the others.
#[axprof::generator]
pub fn pathological_oski(
    /// Rows, and columns. The paper's tables have a million.
    #[default(10_000)]
    size: u32,
    /// How many rows at the top are dense.
    #[default(6)]
    dense_rows: u32,
) -> Result<Tensor, String> {
    let mut indices = room(f64::from(size) * (f64::from(dense_rows.min(size)) + 1.0), 2)?;
    for row in 0..size {
        let length = if row < dense_rows { size } else { 1 };
        indices.extend((0..length).flat_map(|column| [row, column]));
    }
    Ok(tensor(size, 2, indices))
}

/// The worst case for Phil: full blocks, and as many with one nonzero, in random places.
#[axprof::generator]
pub fn pathological_phil(
    /// Rows, and columns. The paper's tables have 120,000.
    #[default(12_000)]
    size: u32,
    /// How many blocks there are of each kind. The paper's tables have 100,000.
    #[default(1000)]
    blocks: u32,
    /// The side of a block.
    #[default(12)]
    block: u32,
    rng: &mut Rng,
) -> Result<Tensor, String> {
    let across = u64::from(size.checked_div(block).ok_or("`block` must be at least 1")?);
    let count = 2 * u64::from(blocks);
    if count > across * across {
        return Err(format!("{count} blocks do not fit in {size} rows and columns; raise `size`"));
    }
    let mut indices = room(f64::from(blocks) * (f64::from(block).powi(2) + 1.0), 2)?;
    let mut sides = [1, block].repeat(blocks as usize);
    rng.shuffle(&mut sides);
    let head = |place: u64| [place / across, place % across].map(|at| at as u32 * block);
    let heads = subset(count, across * across, rng).into_iter().map(head);
    let squares: Vec<_> = heads.zip(sides).collect();
    for squares in squares.chunk_by(|(left, _), (right, _)| left[0] == right[0]) {
        for down in 0..block {
            for &([top, left], side) in squares.iter().filter(|(_, side)| down < *side) {
                indices.extend((left..left + side).flat_map(|column| [top + down, column]));
            }
        }
    }
    Ok(tensor(size, 2, indices))
}

/// One of the other generators.
#[derive(Debug, Clone, Copy, Choice)]
#[allow(missing_docs)]
pub enum Kind {
    FiniteElements,
    Banded,
    RandomSparse,
    PathologicalOski,
    PathologicalPhil,
}

/// A matrix from any of the other generators, so that a spec can vary the kind and the size.
#[axprof::generator]
pub fn test_matrix(
    /// The generator's name, with hyphens.
    #[default("finite-elements")]
    kind: Kind,
    /// About how many nonzeros there are.
    #[default(100_000)]
    nonzeros: u32,
    rng: &mut Rng,
) -> Result<Tensor, String> {
    match kind {
        Kind::FiniteElements => finite_elements(((nonzeros / 9).isqrt() + 2).div_ceil(3), 3, 2),
        Kind::Banded => banded(nonzeros.div_ceil(11), 5, 0.0, rng),
        Kind::RandomSparse => random_sparse(10 * nonzeros.isqrt(), nonzeros, 2, rng),
        Kind::PathologicalOski => pathological_oski(nonzeros.div_ceil(7), 6),
        Kind::PathologicalPhil => {
            // As in the paper, one block in 500 is not empty.
            let blocks = nonzeros.div_ceil(145);
            pathological_phil(12 * (1000 * u64::from(blocks)).isqrt() as u32, blocks, 12, rng)
        }
    }
}

/// The indices below `end` that are within `reach` of `index`.
fn around(index: u32, reach: u32, end: u32) -> std::ops::RangeInclusive<u32> {
    index.saturating_sub(reach)..=index.saturating_add(reach).min(end - 1)
}

/// A uniformly random set of `count` numbers below `end`, by Floyd's method.
fn subset(count: u64, end: u64, rng: &mut Rng) -> BTreeSet<u64> {
    let mut chosen = BTreeSet::new();
    for largest in end - count..end {
        if !chosen.insert(rng.below(largest + 1)) {
            chosen.insert(largest);
        }
    }
    chosen
}

fn room(nonzeros: f64, order: u32) -> Result<Vec<u32>, String> {
    let most = (MOST_INDICES / f64::from(order)).floor();
    if nonzeros > most {
        return Err(format!("this is up to {nonzeros} nonzeros, but at most {most} fit"));
    }
    Ok(Vec::with_capacity(nonzeros as usize * order as usize))
}

fn tensor(size: u32, order: u32, coordinates: Vec<u32>) -> Tensor {
    let shape = vec![size; order as usize];
    Tensor { shape, coordinates, values: Vec::new(), imaginary: Vec::new() }
}
