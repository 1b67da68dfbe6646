//! Counts blocks one slab at a time. It shares no counting with Phil, whose oracle it is.

use axprof::Matrix;

use crate::{Base, Coordinates, Pattern, fills};

/// The exact fill of every block size up to B times `base`, in the layout of Phil's output.
#[axprof::helper]
pub fn exact_fill(
    tensor: &Pattern,
    #[name("B")] max: usize,
    base: &Base,
) -> Result<Matrix, String> {
    fills(tensor, max, base, |pattern| {
        let mut blocks = vec![0; max.pow(pattern.order() as u32)];
        match pattern {
            Pattern::Tensor(tensor) => count_in_tensor(tensor, max, &mut blocks),
            Pattern::Matrix(matrix) => {
                let mut counter = BlockRowCounter::default();
                for (blocks, height) in blocks.chunks_exact_mut(max).zip(1..) {
                    matrix.block_rows(height).for_each(|columns| counter.add(columns, blocks));
                }
            }
        }
        Ok(blocks.into_iter().map(f64::from).collect())
    })
}

/// Counts the blocks in block rows, reusing its memory from one to the next.
#[derive(Debug, Default)]
pub struct BlockRowCounter(Vec<u32>);

impl BlockRowCounter {
    /// Adds to `blocks[c - 1]` the number of blocks of width c that `columns` fall in.
    pub fn add(&mut self, columns: &[u32], blocks: &mut [u32]) {
        self.0.clear();
        self.0.extend_from_slice(columns);
        // The stable sort merges the rows, which are sorted already.
        self.0.sort();
        self.0.dedup();
        count_in_line(&self.0, blocks);
    }
}

/// `indices` ascend.
fn count_in_line(indices: &[u32], blocks: &mut [u32]) {
    for (blocks, width) in blocks.iter_mut().zip(1..) {
        let mut uncovered = 0;
        for &index in indices {
            if u64::from(index) >= uncovered {
                *blocks += 1;
                uncovered = u64::from(index - index % width) + u64::from(width);
            }
        }
    }
}

/// Flattens each slab of blocks along the first dimension, which leaves a tensor of lower order.
fn count_in_tensor(tensor: &Coordinates, max: usize, blocks: &mut [u32]) {
    if tensor.order == 1 {
        return count_in_line(&tensor.indices, blocks);
    }
    let coordinates: Vec<_> = tensor.iter().collect();
    let sizes_each = blocks.len() / max;
    for (blocks, depth) in blocks.chunks_exact_mut(sizes_each).zip(1..) {
        for slab in coordinates.chunk_by(|left, right| left[0] / depth == right[0] / depth) {
            let flat = Coordinates::distinct(tensor.order - 1, slab.iter().map(|at| &at[1..]));
            count_in_tensor(&flat, max, blocks);
        }
    }
}
