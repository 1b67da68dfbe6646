//! Algorithm 3.2 for tensors of any order, on the hashed blocks of section 3.3.

use std::collections::HashMap;

use sparse::Coordinates;

use crate::reach::Reach;

/// A tensor, with its nonzeros grouped by their block of side B.
pub struct HashedBlocks {
    tensor: Coordinates,
    max: u32,
    /// The coordinates in each block that is not empty, one after another.
    blocks: HashMap<Vec<u32>, Vec<u32>>,
}

impl HashedBlocks {
    pub fn new(tensor: Coordinates, max: usize) -> Self {
        let (mut blocks, max) = (HashMap::<_, Vec<_>>::new(), max as u32);
        for at in tensor.iter() {
            blocks.entry(at.iter().map(|index| index / max).collect()).or_default().extend(at);
        }
        Self { tensor, max, blocks }
    }

    /// See `Index::reciprocal_sums`.
    pub fn reciprocal_sums(&self, positions: &[usize]) -> Vec<f64> {
        let (order, max) = (self.tensor.order, self.max as usize);
        let mut sums = vec![0.0; max.pow(order as u32)];
        let mut window = vec![Reach::new(max); order];
        for (position, times) in crate::tally(positions) {
            let sample = &self.tensor.indices[position * order..][..order];
            window.iter_mut().zip(sample).for_each(|(reach, &index)| reach.centre_on(index));
            let counts = block_counts(&self.nonzeros_in(&window), &window);
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += times / f64::from(count));
        }
        sums
    }

    /// NonzerosInRange, which looks in at most three blocks along each dimension.
    fn nonzeros_in(&self, window: &[Reach]) -> Vec<&[u32]> {
        let inside = |at: &&[u32]| {
            at.iter().zip(window).all(|(index, reach)| (reach.first..=reach.last()).contains(index))
        };
        let first: Vec<_> = window.iter().map(|reach| reach.first / self.max).collect();
        let (mut block, mut found) = (first.clone(), Vec::new());
        loop {
            if let Some(indices) = self.blocks.get(&block) {
                found.extend(indices.chunks_exact(window.len()).filter(inside));
            }
            let has_more =
                |&dimension: &usize| block[dimension] < window[dimension].last() / self.max;
            let Some(dimension) = (0..window.len()).find(has_more) else { return found };
            block[..dimension].copy_from_slice(&first[..dimension]);
            block[dimension] += 1;
        }
    }
}

/// For each block size, how many of `nonzeros` share the block at the centre of `window`.
///
/// The dense array covers only the box around `nonzeros`, which in a sparse tensor is often far
/// smaller than the window. Each dimension in turn is summed, and its indices become block lengths.
fn block_counts(nonzeros: &[&[u32]], window: &[Reach]) -> Vec<i32> {
    let extent = |dimension: usize| {
        let indices = nonzeros.iter().map(|at| at[dimension]);
        let (low, high) = indices.fold((u32::MAX, 0), |(low, high), i| (low.min(i), high.max(i)));
        (low, (high - low) as usize + 1)
    };
    let extents: Vec<_> = (0..window.len()).map(extent).collect();
    let mut counts = vec![0; extents.iter().map(|(_, length)| length).product()];
    for at in nonzeros {
        let places = at.iter().zip(&extents);
        counts[places.fold(0, |cell, (i, (low, length))| cell * length + (i - low) as usize)] = 1;
    }

    let mut stride = counts.len();
    for (reach, &(low, length)) in window.iter().zip(&extents) {
        stride /= length;
        let skipped = (low - reach.first) as usize;
        let clamp = |offset: usize| offset.saturating_sub(skipped).min(length) * stride;
        let mut prefix = vec![0; (length + 1) * stride];
        let mut differences = Vec::with_capacity(counts.len() / length * reach.heads.len());
        for slab in counts.chunks_exact(length * stride) {
            for (cell, count) in slab.iter().enumerate() {
                prefix[cell + stride] = prefix[cell] + count;
            }
            for (&head, side) in reach.heads.iter().zip(1..) {
                let (start, end) = (clamp(head as usize), clamp(head as usize + side));
                differences.extend((0..stride).map(|at| prefix[end + at] - prefix[start + at]));
            }
        }
        counts = differences;
    }
    counts
}
