//! The maximal information coefficient of Reshef et al. (Science, 2011).

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

/// The settings that Reshef et al. recommend.
const ALPHA: f64 = 0.6;
const CLUMPS: f64 = 15.0;

/// The maximal information coefficient of paired samples, by the ApproxMaxMI algorithm: 1 for a
/// noiseless relation, 0 when either sample is constant.
///
/// Grids have at most n^`alpha` cells, and each column chooses among `clumps` cuts; the paper uses
/// 0.6 and 15. Equal values always share a cell. Pairs with a NaN are left out.
pub fn mic(x: &[f64], y: &[f64], alpha: f64, clumps: f64) -> f64 {
    let (x, y) = complete_pairs(x, y);
    let cells = (x.len() as f64).powf(alpha.min(1.0)).max(4.0);
    let x_ln_x = (0..=x.len()).map(|i| i as f64 * (i.max(1) as f64).ln()).collect();
    let search = Search { cells, clumps, x_ln_x };
    let (x, y) = (ties_in_order(&x), ties_in_order(&y));
    search.best_score(&x, &y).max(search.best_score(&y, &x)).min(1.0)
}

/// A MIC set against what chance gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MicTest {
    /// The coefficient of the samples as paired.
    pub mic: f64,
    /// `mic` exceeds this exactly when `p_value` is at most the level. It is 1 when there are too
    /// few permutations to reach the level.
    pub threshold: f64,
    /// The share of pairings, the given one included, that score at least `mic`.
    pub p_value: f64,
}

/// Tests `x` and `y` for independence by scoring `permutations` random pairings, at alpha = 0.6 and
/// c = 15. `level` is the chance of a false alarm, such as 0.01. Assumes exchangeable pairs.
pub fn mic_permutation(
    x: &[f64],
    y: &[f64],
    permutations: usize,
    level: f64,
    seed: u64,
) -> MicTest {
    let (x, mut y) = complete_pairs(x, y);
    let observed = mic(&x, &y, ALPHA, CLUMPS);
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut by_chance: Vec<f64> = (0..permutations)
        .map(|_| {
            y.shuffle(&mut rng);
            mic(&x, &y, ALPHA, CLUMPS)
        })
        .collect();
    by_chance.sort_by(|a, b| b.total_cmp(a));
    let p_value = |as_high: usize| (as_high + 1) as f64 / (permutations + 1) as f64;
    let decisive = (0..permutations).take_while(|&as_high| p_value(as_high) <= level).last();
    MicTest {
        mic: observed,
        threshold: decisive.map_or(1.0, |rank| by_chance[rank]),
        p_value: p_value(by_chance.partition_point(|&score| score >= observed)),
    }
}

fn complete_pairs(x: &[f64], y: &[f64]) -> (Vec<f64>, Vec<f64>) {
    x.iter().zip(y).filter(|(x, y)| !x.is_nan() && !y.is_nan()).unzip()
}

/// The indices of `values`, grouped by value, in ascending order.
fn ties_in_order(values: &[f64]) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    order.chunk_by(|&a, &b| values[a] == values[b]).map(<[usize]>::to_vec).collect()
}

/// Deals consecutive groups into at most `parts` parts of nearly equal size, and returns the part
/// of each group.
fn equipartition(sizes: &[usize], parts: usize) -> Vec<usize> {
    let mut left: usize = sizes.iter().sum();
    let mut target = left as f64 / parts as f64;
    let (mut part, mut filled) = (0, 0);
    let deal = |&size: &usize| {
        let miss = |count: usize| (count as f64 - target).abs();
        if filled > 0 && part + 1 < parts && miss(filled + size) >= miss(filled) {
            (part, filled) = (part + 1, 0);
            target = left as f64 / (parts - part) as f64;
        }
        filled += size;
        left -= size;
        part
    };
    sizes.iter().map(deal).collect()
}

struct Search {
    cells: f64,
    clumps: f64,
    /// `i ln i` for every count up to the number of points.
    x_ln_x: Vec<f64>,
}

impl Search {
    /// The best normalized information over grids with even rows in `y` and optimal columns in `x`.
    fn best_score(&self, x: &[Vec<usize>], y: &[Vec<usize>]) -> f64 {
        let sizes: Vec<usize> = y.iter().map(Vec::len).collect();
        let mut row_of = vec![0; self.x_ln_x.len() - 1];
        let mut best = 0.0_f64;
        for wanted in 2..=(self.cells / 2.0) as usize {
            let parts = equipartition(&sizes, wanted);
            for (tie, &row) in y.iter().zip(&parts) {
                tie.iter().for_each(|&point| row_of[point] = row);
            }
            let rows = parts.last().map_or(0, |last| last + 1);
            if rows >= 2 {
                let columns = (self.cells / wanted as f64) as usize;
                let cuts = self.cuts(x, &row_of, rows, columns);
                best = best.max(self.best_columns(&cuts, rows, columns));
            }
        }
        best
    }

    /// For each place where a column may end, from the left edge on, the points per row before it.
    fn cuts(
        &self,
        x: &[Vec<usize>],
        row_of: &[usize],
        rows: usize,
        columns: usize,
    ) -> Vec<Vec<usize>> {
        // No optimal column ends inside a clump: a run of points in one row.
        let clumps: Vec<&[Vec<usize>]> = x
            .chunk_by(|a, b| a.iter().chain(b).all(|&point| row_of[point] == row_of[a[0]]))
            .collect();
        let most = ((self.clumps * columns as f64) as usize).max(1);
        let parts = if clumps.len() > most {
            let sizes: Vec<usize> = clumps.iter().map(|c| c.iter().map(Vec::len).sum()).collect();
            equipartition(&sizes, most)
        } else {
            (0..clumps.len()).collect()
        };
        let mut counts = vec![0; rows];
        let mut cuts = vec![counts.clone()];
        for (index, clump) in clumps.iter().enumerate() {
            clump.iter().flatten().for_each(|&point| counts[row_of[point]] += 1);
            if parts.get(index + 1) != Some(&parts[index]) {
                cuts.push(counts.clone());
            }
        }
        cuts
    }

    /// Dynamic programming over the cuts: the entropy of rows given columns is a sum over columns.
    fn best_columns(&self, cuts: &[Vec<usize>], rows: usize, columns: usize) -> f64 {
        // least[end * columns + c]: the least entropy of the points before `end`, in c + 1 columns.
        let mut least = vec![0.0; cuts.len() * columns];
        for end in 1..cuts.len() {
            let (earlier, here) = least[..(end + 1) * columns].split_at_mut(end * columns);
            here.fill(self.entropy(&cuts[0], &cuts[end]));
            for (start, before) in earlier.chunks_exact(columns).enumerate().skip(1) {
                let last_column = self.entropy(&cuts[start], &cuts[end]);
                for (slot, before) in here[1..].iter_mut().zip(before) {
                    *slot = slot.min(before + last_column);
                }
            }
        }
        let whole = &least[least.len() - columns..];
        let points = (self.x_ln_x.len() - 1) as f64;
        let score = |count: usize| (whole[0] - whole[count - 1]) / (count.min(rows) as f64).ln();
        (2..=columns).map(score).fold(0.0, f64::max) / points
    }

    /// The entropy of the rows of the points between two cuts, times the number of those points.
    fn entropy(&self, from: &[usize], to: &[usize]) -> f64 {
        let (mut total, mut sum) = (0, 0.0);
        for (from, to) in from.iter().zip(to) {
            total += to - from;
            sum += self.x_ln_x[to - from];
        }
        self.x_ln_x[total] - sum
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use rand::RngExt;

    use super::*;

    fn line(count: usize) -> Vec<f64> {
        (0..count).map(|i| i as f64 / (count - 1) as f64).collect()
    }

    fn score(x: &[f64], relation: impl Fn(f64) -> f64) -> f64 {
        mic(x, &x.iter().map(|&x| relation(x)).collect::<Vec<_>>(), ALPHA, CLUMPS)
    }

    #[test]
    fn noiseless_relations_score_one_and_a_constant_zero() {
        let x = line(1000);
        assert!(score(&x, |x| 3.0 * x + 1.0) > 1.0 - 1e-9);
        assert!(score(&x, |x| (10.0 * x).exp2()) > 1.0 - 1e-9);
        assert!(score(&x, |x| (8.0 * PI * x).sin()) > 1.0 - 1e-9);
        assert!(score(&x, |x| (10.0 * PI * x).sin() + x) > 1.0 - 1e-9);
        assert_eq!(score(&x, |_| 7.0), 0.0);
    }

    #[test]
    fn a_step_scores_the_entropy_of_its_two_levels() {
        let bits = -(0.25 * 0.25_f64.log2() + 0.75 * 0.75_f64.log2());
        assert!((score(&line(400), |x| f64::from(x < 0.25)) - bits).abs() < 1e-9);
    }

    #[test]
    fn ties_are_never_split_by_their_order_in_the_sample() {
        let x: Vec<f64> = (0..400).map(|i| f64::from(i / 20)).collect();
        let y: Vec<f64> = (0..400).map(|i| f64::from(i % 20)).collect();
        assert!(mic(&x, &y, ALPHA, CLUMPS) < 1e-9);
    }

    #[test]
    fn tiny_and_incomplete_samples_score_zero() {
        assert_eq!(mic(&[], &[], ALPHA, CLUMPS), 0.0);
        assert_eq!(mic(&[1.0, f64::NAN], &[1.0, 2.0], ALPHA, CLUMPS), 0.0);
    }

    #[test]
    fn permutations_tell_a_noisy_relation_from_noise() {
        let x = line(60);
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut alarms = |slope: f64| {
            let trials = (0..40).filter(|&seed| {
                let y: Vec<f64> = x.iter().map(|x| slope * x + rng.random::<f64>()).collect();
                let test = mic_permutation(&x, &y, 19, 0.05, seed);
                assert_eq!(test.mic > test.threshold, test.p_value <= 0.05);
                test.p_value <= 0.05
            });
            trials.count()
        };
        assert!(alarms(0.0) <= 7);
        assert!(alarms(2.0) >= 38);
    }
}
