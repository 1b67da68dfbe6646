//! Wilcoxon's signed-rank test.

use super::normal;

/// The largest samples whose p-value is counted exactly, without and with ties or zeros.
const EXACT_UP_TO: usize = 50;
const EXACT_WITH_TIES_UP_TO: usize = 13;

/// The two-sided p-value of Wilcoxon's signed-rank test that independent `differences` are
/// symmetric about zero.
///
/// As in `scipy.stats.wilcoxon`, zeros are dropped, ties share their mean rank, and large samples
/// use the normal approximation with no continuity correction. Nothing but zeros gives 1.
pub fn wilcoxon_signed_rank(differences: &[f64]) -> f64 {
    if differences.iter().any(|d| d.is_nan()) {
        return f64::NAN;
    }
    let mut sorted: Vec<f64> = differences.iter().copied().filter(|&d| d != 0.0).collect();
    if sorted.is_empty() {
        return 1.0;
    }
    sorted.sort_by(|a, b| a.abs().total_cmp(&b.abs()));

    // Ranks are doubled, so that the mean rank of a tie is whole.
    let mut ranks = Vec::with_capacity(sorted.len());
    let mut distinct = 0;
    for tie in sorted.chunk_by(|a, b| a.abs() == b.abs()) {
        let rank = 2 * ranks.len() + tie.len() + 1;
        ranks.resize(ranks.len() + tie.len(), rank);
        distinct += 1;
    }
    let total: usize = ranks.iter().sum();
    let positive: usize =
        ranks.iter().zip(&sorted).filter(|(_, d)| **d > 0.0).map(|(r, _)| r).sum();
    let smaller = positive.min(total - positive);

    let limit = if distinct == differences.len() { EXACT_UP_TO } else { EXACT_WITH_TIES_UP_TO };
    let tail = if differences.len() <= limit {
        share_of_subsets(&ranks, smaller)
    } else {
        let variance = ranks.iter().map(|&rank| (rank as f64).powi(2)).sum::<f64>() / 4.0;
        normal::upper_tail((total as f64 / 2.0 - smaller as f64) / variance.sqrt())
    };
    (2.0 * tail).min(1.0)
}

/// The share of all subsets of `ranks` that add up to `most` or less.
fn share_of_subsets(ranks: &[usize], most: usize) -> f64 {
    let mut ways = vec![0.0; most + 1];
    ways[0] = 1.0;
    for &rank in ranks {
        for sum in (rank..=most).rev() {
            ways[sum] += ways[sum - rank];
        }
    }
    ways.iter().sum::<f64>() / (ranks.len() as f64).exp2()
}
