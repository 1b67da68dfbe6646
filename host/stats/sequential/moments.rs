//! A running mean and variance.

/// The count, mean and variance of a stream, by Welford's update, in constant memory.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Moments {
    count: u64,
    mean: f64,
    squares: f64,
}

impl Moments {
    /// Those of `trials` values, of which `hits` are `base` + 1 and the rest are `base`.
    pub(super) fn of_events(hits: u64, trials: u64, base: f64) -> Self {
        let share = hits as f64 / trials.max(1) as f64;
        Self { count: trials, mean: base + share, squares: hits as f64 * (1.0 - share) }
    }

    /// Takes in one value. After an infinite one the mean is infinite and the variance is NaN.
    #[inline]
    pub fn add(&mut self, value: f64) {
        self.count += 1;
        let step = value - self.mean;
        if step.is_finite() {
            self.mean += step / self.count as f64;
            self.squares += step * (value - self.mean);
        } else {
            self.mean += value;
            self.squares = f64::NAN;
        }
    }

    /// How many values were taken in.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Their mean; 0 before the first.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// Their sample variance; 0 before the second.
    pub fn variance(&self) -> f64 {
        self.squares / self.count.saturating_sub(1).max(1) as f64
    }

    /// The mean in standard errors: Student's t against 0.
    pub fn t(&self) -> f64 {
        if self.mean == 0.0 {
            0.0
        } else {
            self.mean / (self.variance() / self.count as f64).sqrt()
        }
    }

    /// The variance after one more, imaginary, value that lies √`prior` from the mean.
    pub(super) fn variance_with(&self, prior: f64) -> f64 {
        (self.squares + prior) / (self.count + 1) as f64
    }
}
