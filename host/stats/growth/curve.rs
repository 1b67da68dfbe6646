//! A slice as plain numbers, and its *level*: the quantity that the formula says is bounded.
//!
//! Where a term grows along the slice, the level is the slope of cost against that term. Where none
//! does, it is the cost itself. Either way, a start-up cost drops out of a difference of levels.

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub size: f64,
    pub term: f64,
    pub cost: f64,
    /// The variance of `cost`.
    pub noise: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Curve {
    /// By ascending size and, if there is one, strictly ascending term.
    pub samples: Vec<Sample>,
    pub has_term: bool,
    pub resolution: f64,
}

/// The level over a window of samples, or a difference of such levels.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Level {
    pub value: f64,
    /// What `value` would be if the level were ln(size): where the window lies, or how far apart.
    pub position: f64,
    /// The variance of `value` from run-to-run variation.
    pub noise: f64,
    /// Its further variance from steps and sawteeth, which more runs do not reduce.
    pub roughness: f64,
    /// The most that the meter's rounding can move it.
    pub slack: f64,
}

impl Level {
    pub fn minus(self, other: Self) -> Self {
        Self {
            value: self.value - other.value,
            position: self.position - other.position,
            noise: self.noise + other.noise,
            roughness: self.roughness + other.roughness,
            slack: self.slack + other.slack,
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            value: self.value * factor,
            position: self.position * factor,
            noise: self.noise * factor * factor,
            roughness: self.roughness * factor * factor,
            slack: self.slack * factor.abs(),
        }
    }

    /// The same level, with no allowance for roughness: a coarse grid cannot measure it.
    pub fn smooth(self) -> Self {
        Self { roughness: 0.0, ..self }
    }

    /// A difference of levels per unit of ln(size). Logarithmic growth has a constant rate.
    pub fn rate(self) -> Self {
        self.times(self.position.recip())
    }

    /// `z` standard errors, plus the meter's rounding.
    pub fn margin(self, z: f64) -> f64 {
        z * (self.noise + self.roughness).sqrt() + self.slack
    }

    pub fn is_positive(self, z: f64) -> bool {
        self.value > self.margin(z)
    }
}

impl Curve {
    pub fn last(&self) -> usize {
        self.samples.len() - 1
    }

    /// The fewest steps between samples that show a change of level.
    pub fn shortest(&self) -> usize {
        1 + usize::from(self.has_term)
    }

    /// The ratio of two samples' sizes.
    pub fn span(&self, from: usize, to: usize) -> f64 {
        self.samples[to].size / self.samples[from].size
    }

    /// The last sample that is at least `span` times smaller than sample `to`.
    pub fn back(&self, to: usize, span: f64) -> Option<usize> {
        (0..to).rfind(|&from| self.span(from, to) >= span)
    }

    /// The levels of `count` equal windows over `from..=to`. Slopes share their end samples.
    pub fn windows(&self, from: usize, to: usize, count: usize) -> Vec<Level> {
        let apart = usize::from(!self.has_term);
        let edge = |index: usize| from + (to + apart - from) * index / count;
        (0..count).map(|index| self.level(edge(index), edge(index + 1) - apart)).collect()
    }

    /// The change of level from the lower half of `from..=to` to the upper half.
    pub fn rise(&self, from: usize, to: usize) -> Level {
        let halves = self.windows(from, to, 2);
        halves[1].minus(halves[0])
    }

    /// The least-squares slope, or the mean cost, over `from..=to`.
    pub fn level(&self, from: usize, to: usize) -> Level {
        let window = &self.samples[from..=to];
        let count = window.len() as f64;
        let centre = window.iter().map(|s| s.term).sum::<f64>() / count;
        let spread: f64 = window.iter().map(|s| (s.term - centre).powi(2)).sum();
        let origin = if self.has_term { window[0].cost } else { 0.0 };
        // Only dents beyond two standard errors count. A jump makes one dent but shifts every
        // sample after it, so those count threefold.
        let excess =
            |index: usize| 3.0 * (self.dent(index).powi(2) - 4.0 * self.samples[index].noise);
        let roughness = ((from..=to).map(excess).sum::<f64>() / count).max(0.0);

        let mut level = Level::default();
        // The cost of a subject whose level is exactly ln(size).
        let mut logarithmic = 0.0;
        for (index, sample) in window.iter().enumerate() {
            let weight = if self.has_term {
                let before = window[index.saturating_sub(1)];
                logarithmic += (sample.term - before.term) * (sample.size * before.size).ln() / 2.0;
                (sample.term - centre) / spread
            } else {
                logarithmic = sample.size.ln();
                count.recip()
            };
            level.value += weight * (sample.cost - origin);
            level.position += weight * logarithmic;
            level.noise += weight * weight * sample.noise;
            level.roughness += weight * weight * roughness;
            level.slack += weight.abs() * self.resolution / 2.0;
        }
        level
    }

    /// How far a sample stands above where an ever-rising level could put it.
    fn dent(&self, index: usize) -> f64 {
        let (here, Some(next)) = (self.samples[index], self.samples.get(index + 1)) else {
            return 0.0;
        };
        let ceiling = match index.checked_sub(1).map(|before| self.samples[before]) {
            _ if !self.has_term => next.cost,
            Some(before) => {
                let share = (here.term - before.term) / (next.term - before.term);
                before.cost + share * (next.cost - before.cost)
            }
            None => here.cost,
        };
        (here.cost - ceiling).max(0.0)
    }

    /// The change of cost between two samples, with no allowance for roughness.
    pub fn step(&self, from: usize, to: usize) -> Level {
        let (from, to) = (self.samples[from], self.samples[to]);
        Level {
            value: to.cost - from.cost,
            position: (to.size / from.size).ln(),
            noise: from.noise + to.noise,
            roughness: 0.0,
            slack: self.resolution,
        }
    }

    /// The slope from a sample to the next.
    pub fn slope(&self, from: usize) -> Level {
        let run = self.samples[from + 1].term - self.samples[from].term;
        self.step(from, from + 1).times(run.recip())
    }

    /// The curve with its isolated jumps taken out, if it has any. The last step goes too, since it
    /// cannot be told from a jump.
    pub fn without_jumps(&self) -> Option<Self> {
        let mut samples = self.samples[..self.last()].to_vec();
        let mut removed = 0.0;
        for from in 0..self.last() - 1 {
            let (before, after) =
                (self.slope(from.checked_sub(1).unwrap_or(1)), self.slope(from + 1));
            let jump =
                self.slope(from).minus(if before.value > after.value { before } else { after });
            if jump.is_positive(4.0) {
                removed += jump.value * (samples[from + 1].term - samples[from].term);
            }
            samples[from + 1].cost -= removed;
        }
        (removed > 0.0).then_some(Self { samples, ..*self })
    }

    /// Whether the term's exponent falls with size, as that of `n log n` does.
    pub fn term_has_logarithm(&self) -> bool {
        let exponent = |from: usize, to: usize| {
            (self.samples[to].term / self.samples[from].term).ln() / self.span(from, to).ln()
        };
        let (early, middle) = (self.last() / 4, self.last() / 2);
        self.has_term && exponent(middle, self.last()) < 0.999 * exponent(early, middle)
    }
}
