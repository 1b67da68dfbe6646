//! Dirichlet-mixture e-values for counts in cells.
//!
//! A Dirichlet prior on a partition is a product of beta priors, one for each split of the tree. The
//! mixture is over priors of every strength on three kinds of partition: even ones of every fineness,
//! which see a wrong shape; those that halve only the tails; and each split alone, which sees a spike
//! or a hole.

use statrs::function::gamma::ln_gamma;

use super::cells::{Cells, Split, Sums};
use super::rounding::Precision;

/// The priors are worth 1, 4, 16, … draws. The strongest suits a fault that takes 10^10 draws to see.
const STRENGTHS: i32 = 18;

/// No term can be large unless Pearson's statistic is this many deviations above its mean. A term
/// that rejects has it at five or more.
const NOTABLE_DEVIATIONS: f64 = 4.0;

/// At this many even boundaries, and at those of the tails, all draws below are set against all above.
const ACROSS: usize = 31;

/// Draws that went one of two ways.
#[derive(Debug, Clone, Copy)]
struct Contest {
    counts: [f64; 2],
    /// The chance of the first way that fits best, among those that the claim allows.
    chance: f64,
    /// The prior's share for each way.
    prior: [f64; 2],
}

impl Contest {
    fn pearson(&self) -> f64 {
        let total = self.counts[0] + self.counts[1];
        let excess = self.counts[0] - total * self.chance;
        if excess == 0.0 {
            0.0
        } else {
            excess * excess / (total * self.chance * (1.0 - self.chance))
        }
    }

    /// The log ratio of the beta mixture of this `strength` to the claim.
    fn log_ratio(&self, strength: f64) -> f64 {
        let claimed = weighted_log(self.counts[0], self.chance)
            + weighted_log(self.counts[1], 1.0 - self.chance);
        log_mixture(self.counts.into_iter().zip(self.prior), strength) - claimed
    }
}

/// The log likelihood of a sequence under a Dirichlet prior, from each cell's count and share.
pub(super) fn log_mixture(cells: impl Iterator<Item = (f64, f64)>, strength: f64) -> f64 {
    let rising = |from: f64, steps: f64| {
        if steps == 0.0 { 0.0 } else { ln_gamma(from + steps) - ln_gamma(from) }
    };
    let (mut sum, mut draws, mut worth) = (0.0, 0.0, 0.0);
    for (count, share) in cells {
        // A cell that the claim all but rules out must still be possible under the prior.
        let weight = strength * share.max(1e-12);
        (sum, draws, worth) = (sum + rising(weight, count), draws + count, worth + weight);
    }
    sum - rising(worth, draws)
}

/// `count` · ln `chance`, which is 0 when the count is.
pub(super) fn weighted_log(count: f64, chance: f64) -> f64 {
    if count == 0.0 { 0.0 } else { count * chance.ln() }
}

/// The largest weighted term of `log_ratio` over all strengths, if `pearson` gives any hope of one.
pub(super) fn strongest(pearson: f64, freedom: f64, log_ratio: impl Fn(f64) -> f64) -> f64 {
    if pearson <= freedom + NOTABLE_DEVIATIONS * (2.0 * freedom).sqrt() {
        return f64::NEG_INFINITY;
    }
    largest((0..STRENGTHS).map(|power| log_ratio(4f64.powi(power))))
}

/// The log of the largest term in the mean of some e-values, from their logs.
pub(super) fn largest(terms: impl Iterator<Item = f64>) -> f64 {
    let (count, top) = terms.fold((0u32, f64::NEG_INFINITY), |(n, top), it| (n + 1, top.max(it)));
    top - f64::from(count.max(1)).ln()
}

fn together(contests: &[Contest]) -> f64 {
    let held = || contests.iter().filter(|it| it.counts != [0.0; 2]);
    let log_ratio = |strength| held().map(|it| it.log_ratio(strength)).sum();
    strongest(held().map(Contest::pearson).sum(), held().count() as f64, log_ratio)
}

/// 1, 3, 7, … and at last `all`: how many splits make each partition.
pub(super) fn finenesses(all: usize) -> impl Iterator<Item = usize> {
    let coarser = (1..usize::BITS).map(|level| (1 << level) - 1).take_while(move |&it| it < all);
    coarser.chain((all > 0).then_some(all))
}

/// The log e-value against independent draws having the probabilities of `cells`.
///
/// The claim allows each split a range of chances, for rounding. The mixture is divided by the best
/// likelihood in that range (Wasserman, Ramdas and Balakrishnan, 2020), which keeps it valid for all.
pub fn against_fit(cells: &Cells, counts: &[u64], precision: Precision) -> f64 {
    let sums = Sums::new(counts);
    let contest = |split: &Split| {
        let counts = split.parts().map(|part| sums.of(part));
        let [left, right] = split.parts().map(|part| cells.allowed(part, precision));
        let (least, most) = (left.0 / (left.0 + right.1), left.1 / (left.1 + right.0));
        let chance = (counts[0] / (counts[0] + counts[1])).max(least).min(most);
        Contest { counts, chance, prior: split.parts().map(|part| cells.mass(part)) }
    };
    let [even, tails] =
        [&cells.splits, &cells.tails].map(|splits| splits.iter().map(contest).collect::<Vec<_>>());
    let nested = |all: &[Contest]| largest(finenesses(all.len()).map(|it| together(&all[..it])));
    // A split of all cells has one boundary and not three, so coarse rounding hides less from it.
    let across = cells.splits.iter().take(ACROSS).chain(&cells.tails);
    let across = across.map(|split| contest(&Split { start: 0, end: cells.count(), ..*split }));
    let alone = largest(even.iter().copied().chain(across).map(|it| together(&[it])));
    largest([nested(&even), nested(&tails), alone].into_iter())
}

/// The log e-value against two independent samples of equal size having one law. `cells` needs only
/// rough probabilities, which must not depend on these draws.
///
/// For any function f into [-1, 1] with mean m, a pair of draws gives (1 + f(x)) (1 - f(y)) the mean
/// 1 - m², which is at most 1. So each cell can be tested as if a fair coin chose its draws' sample.
pub fn against_sameness(cells: &Cells, counts: [&[u64]; 2]) -> f64 {
    let sums = counts.map(Sums::new);
    let contest = |part: std::ops::Range<usize>| Contest {
        counts: sums.each_ref().map(|sums| sums.of(part.clone())),
        chance: 0.5,
        prior: [cells.mass(part); 2],
    };
    let nested = |splits: &[Split]| {
        let cut = |count| cells.cut(&splits[..count]).into_iter().map(contest).collect::<Vec<_>>();
        largest(finenesses(splits.len()).map(|count| together(&cut(count))))
    };
    let parts = cells.splits.iter().flat_map(|split| split.parts());
    let alone = largest(parts.map(|part| together(&[contest(part)])));
    largest([nested(&cells.splits), nested(&cells.tails), alone].into_iter())
}
