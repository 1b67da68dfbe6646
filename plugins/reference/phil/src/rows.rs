//! Algorithm 3.2 for CSR matrices. Each row of the window is a bit mask, so a population count
//! stands in for the prefix sum and the difference along it.

use std::array;

use sparse::Csr;

use crate::reach::Reach;

/// The largest B whose window fits in a mask.
pub const WIDEST: usize = 32;

/// See `Index::reciprocal_sums`.
pub fn reciprocal_sums(matrix: &Csr, max: usize, positions: &[usize]) -> Vec<f64> {
    match max {
        ..=4 => in_lanes::<4>(matrix, max, positions),
        5..=8 => in_lanes::<8>(matrix, max, positions),
        9..=12 => in_lanes::<12>(matrix, max, positions),
        _ => in_lanes::<WIDEST>(matrix, max, positions),
    }
}

/// Gives each block width a lane. A fixed number of lanes lets the compiler unroll and use SIMD.
fn in_lanes<const LANES: usize>(matrix: &Csr, max: usize, positions: &[usize]) -> Vec<f64> {
    let mut sums = vec![[0.0; LANES]; max];
    // For each width, the nonzeros that lie in the sample's block column and above each row.
    let mut above = vec![[0_i32; LANES]; 2 * max];
    let (mut down, mut across, mut slot) = (Reach::new(max), Reach::new(max), 0);
    for (position, times) in crate::tally(positions) {
        slot = search(&matrix.starts, slot + 1, position as u32 + 1) - 1;
        down.centre_on(matrix.rows[slot]);
        across.centre_on(matrix.columns[position]);
        // A spare lane counts the whole window, and is dropped at the end.
        let masks: [u64; LANES] = array::from_fn(|lane| {
            across.heads.get(lane).map_or(u64::MAX, |head| ((2 << lane) - 1) << head)
        });

        // Nearby rows tend to look alike, so each is searched from the sample's place in its own.
        let place = position - matrix.starts[slot] as usize;
        let (mut next, mut counts) = (search(&matrix.rows, slot, down.first), [0; LANES]);
        let (mut last_bits, mut in_row) = (0, [0; LANES]);
        for (above, step) in above[1..].iter_mut().zip(0..down.length) {
            if matrix.rows.get(next).is_some_and(|row| row - down.first == step) {
                let columns = &matrix.columns[matrix.positions(next..next + 1)];
                let bits = window_bits(columns, place, &across);
                if bits != last_bits {
                    last_bits = bits;
                    in_row = array::from_fn(|lane| (bits & masks[lane]).count_ones() as i32);
                }
                counts = array::from_fn(|lane| counts[lane] + in_row[lane]);
                next += 1;
            }
            *above = counts;
        }

        for ((sums, &head), height) in sums.iter_mut().zip(&down.heads).zip(1..) {
            let (top, bottom) = (above[head as usize], above[head as usize + height]);
            *sums = array::from_fn(|at| sums[at] + times / f64::from(bottom[at] - top[at]));
        }
    }
    sums.iter().flat_map(|lanes| &lanes[..max]).copied().collect()
}

/// A bit for each of `columns` that is in the window, and perhaps for some just after it.
#[inline]
fn window_bits(columns: &[u32], guess: usize, across: &Reach) -> u64 {
    let (mut at, mut bits) = (search(columns, guess.min(columns.len()), across.first), 0);
    while let Some(&column) = columns.get(at)
        && column - across.first < across.length
    {
        // Matrices that are worth blocking have runs of nonzeros, which go four at a time.
        let is_run = columns.get(at + 3).is_some_and(|fourth| fourth - column == 3);
        let (run, length) = if is_run { (0b1111, 4) } else { (1, 1) };
        bits |= run << (column - across.first);
        at += length;
    }
    bits
}

/// How many of the ascending `items` are below `target`. It takes doubling steps from `guess` and
/// then bisects, so its time is logarithmic in how far off the guess is.
#[inline(always)]
fn search(items: &[u32], guess: usize, target: u32) -> usize {
    let (mut low, mut high, mut step) = (guess, guess, 1);
    while low > 0 && items[low - 1] >= target {
        (low, high, step) = (low.saturating_sub(step), low - 1, 2 * step);
    }
    while high < items.len() && items[high] < target {
        (low, high, step) = (high + 1, items.len().min(high + step), 2 * step);
    }
    low + items[low..high].partition_point(|&item| item < target)
}
