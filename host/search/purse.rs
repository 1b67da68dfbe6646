//! What one claim's search may still spend, in work and in alpha.

use crate::model::Options;

/// No more candidates than this are put to a full check.
const MOST_TRIALS: u64 = 24;

pub(super) struct Purse {
    pub budget: f64,
    pub spent: f64,
    alpha: f64,
    seed: u64,
    trials: u64,
}

/// The terms of one full check.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    seed: u64,
    alpha: f64,
}

impl Purse {
    pub(super) fn new(budget: f64, alpha: f64, seed: u64) -> Self {
        Self { budget, spent: 0.0, alpha, seed, trials: 0 }
    }

    pub(super) fn left(&self) -> f64 {
        (self.budget - self.spent).max(0.0)
    }

    pub(super) fn spend(&mut self, work: u64) {
        self.spent += work as f64;
    }

    pub(super) fn has_trials(&self) -> bool {
        self.trials < MOST_TRIALS
    }

    /// Trial k gets alpha / (k (k + 1)), and those shares add up to less than alpha. Each has a master seed
    /// that no other trial and no screening run of the claim has had.
    pub(super) fn trial(&mut self) -> Trial {
        let seed = self.seed.wrapping_add(self.trials);
        self.trials += 1;
        Trial { seed, alpha: one_digit(self.alpha / (self.trials * (self.trials + 1)) as f64) }
    }
}

impl Trial {
    pub(super) fn apply(self, options: &mut Options) {
        (options.seed, options.alpha) = (self.seed, Some(self.alpha));
    }
}

/// `number` rounded down to one significant digit, which reads well in a command.
pub(super) fn one_digit(number: f64) -> f64 {
    let text = format!("{:.9e}", number);
    let (digits, power) = text.split_once('e').unwrap_or_default();
    format!("{}e{power}", digits.get(..1).unwrap_or_default()).parse().unwrap_or(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_trials_together_stay_within_alpha_and_share_no_seed() {
        let mut purse = Purse::new(1.0, 0.01, u64::MAX);
        let trials: Vec<_> = (0..MOST_TRIALS).map(|_| purse.trial()).collect();
        assert_eq!([trials[0].alpha, trials[1].alpha, trials[2].alpha], [0.005, 0.001, 0.0008]);
        assert!(trials.iter().map(|it| it.alpha).sum::<f64>() < 0.01 && !purse.has_trials());
        assert_eq!(
            trials.iter().map(|it| it.seed).collect::<std::collections::HashSet<_>>().len(),
            24
        );
    }
}
