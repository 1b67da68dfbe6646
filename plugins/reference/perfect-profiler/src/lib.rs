//! The perfect interval profiler, and the error of another against it (section 5.5 of the
//! multi-hash paper). See docs/papers/multi-hash.md.

use axprof::Record;
use multi_hash::{Intervals, Trace, Tuple};
use rustc_hash::FxHashMap;

axprof::export_helpers!(perfect_profile, profile_error);

/// An interval (from 0), a tuple's two numbers, and its count.
pub type Row = [u64; 4];

/// The true candidates, as rows of interval, the tuple's two numbers and its count.
#[axprof::helper]
pub fn perfect_profile(trace: &Trace, interval: u32, threshold: f64) -> Result<Vec<Row>, String> {
    let mut rows = Vec::new();
    for (at, truth) in (0..).zip(Truth::of(trace, Intervals { length: interval, threshold })?) {
        rows.extend(truth.candidates.iter().map(|(&[pc, value], &count)| [at, pc, value, count]));
    }
    rows.sort_unstable_by_key(|&row| (row[0], std::cmp::Reverse(row[3]), row));
    Ok(rows)
}

/// The error of a profiler's candidates by formula 1, in its four parts, per interval and overall.
#[axprof::helper]
pub fn profile_error(
    trace: &Trace,
    candidates: &[Row],
    interval: u32,
    threshold: f64,
) -> Result<Score, String> {
    Score::of(Truth::of(trace, Intervals { length: interval, threshold })?, candidates)
}

/// The exact counts of one interval.
#[derive(Debug, Clone)]
pub struct Truth {
    /// A pair hashes much faster than an array.
    counts: FxHashMap<(u64, u64), u64>,
    candidates: FxHashMap<Tuple, u64>,
}

impl Truth {
    /// Each whole interval's, made as it is asked for.
    pub fn of(trace: &Trace, intervals: Intervals) -> Result<impl Iterator<Item = Self>, String> {
        let (threshold, mut distinct) = (intervals.candidate_count().into(), 0);
        Ok(intervals.of(trace.events())?.map(move |events| {
            let mut counts = FxHashMap::<(u64, u64), u64>::with_capacity_and_hasher(
                distinct,
                Default::default(),
            );
            events.iter().for_each(|&tuple| *counts.entry(tuple.into()).or_default() += 1);
            distinct = counts.len();
            let frequent = counts.iter().filter(|&(_, &count)| count >= threshold);
            Self {
                candidates: frequent.map(|(&tuple, &count)| (tuple.into(), count)).collect(),
                counts,
            }
        }))
    }

    /// How many different tuples occur.
    pub fn distinct(&self) -> usize {
        self.counts.len()
    }

    /// How many of them are candidates.
    pub fn candidates(&self) -> usize {
        self.candidates.len()
    }

    fn error(&self, reported: &FxHashMap<Tuple, u64>) -> Error {
        let (mut error, mut weight, mut intruders) = (Error::default(), 0, 0);
        for (tuple, &claimed) in reported {
            let actual = self.counts.get(&(*tuple).into()).copied().unwrap_or(0);
            let part = if !self.candidates.contains_key(tuple) {
                (weight, intruders) = (weight + actual, intruders + 1);
                &mut error.false_positive
            } else if claimed > actual {
                &mut error.neutral_positive
            } else {
                &mut error.neutral_negative
            };
            *part += claimed.abs_diff(actual) as f64;
        }
        for (tuple, &actual) in &self.candidates {
            weight += actual;
            if !reported.contains_key(tuple) {
                error.false_negative += actual as f64;
            }
        }
        let share = f64::from(intruders) / (self.distinct() - self.candidates()).max(1) as f64;
        Error::from_parts(error.parts().map(|part| part / weight.max(1) as f64), share)
    }
}

/// Σ|fp − fh| / Σfp over the candidates of either profiler, as a fraction, and its parts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Record)]
pub struct Error {
    /// The sum of the four parts.
    pub total: f64,
    /// From tuples that are reported, but are no candidates.
    pub false_positive: f64,
    /// From candidates that are not reported.
    pub false_negative: f64,
    /// From candidates whose count is too high.
    pub neutral_positive: f64,
    /// From candidates whose count is too low.
    pub neutral_negative: f64,
    /// Of the different tuples that are no candidates, the share reported: the p of section 6.2.
    pub false_positive_share: f64,
}

impl Error {
    /// False positive, false negative, neutral positive and neutral negative.
    pub fn parts(&self) -> [f64; 4] {
        [self.false_positive, self.false_negative, self.neutral_positive, self.neutral_negative]
    }

    fn from_parts(parts: [f64; 4], false_positive_share: f64) -> Self {
        let [false_positive, false_negative, neutral_positive, neutral_negative] = parts;
        Self {
            total: parts.iter().sum(),
            false_positive,
            false_negative,
            neutral_positive,
            neutral_negative,
            false_positive_share,
        }
    }

    /// The simple average of `errors`.
    pub fn mean(errors: &[Self]) -> Self {
        let mean = |of: &dyn Fn(&Self) -> f64| {
            errors.iter().map(of).sum::<f64>() / errors.len().max(1) as f64
        };
        let parts = std::array::from_fn(|part| mean(&|error| error.parts()[part]));
        Self::from_parts(parts, mean(&|error| error.false_positive_share))
    }
}

/// The error of a whole profile.
#[derive(Debug, Clone, PartialEq, Record)]
pub struct Score {
    /// The simple average over the intervals.
    pub overall: Error,
    /// The error of each interval. One with no candidate in either profile has none.
    pub by_interval: Vec<Error>,
    /// The most candidates reported for one interval.
    pub most_reported: usize,
}

impl Score {
    /// Scores `rows`, which must be in order of interval.
    pub fn of<T: std::borrow::Borrow<Truth>>(
        truths: impl IntoIterator<Item = T>,
        mut rows: &[Row],
    ) -> Result<Self, String> {
        let (mut by_interval, mut most_reported) = (Vec::new(), 0);
        for (at, truth) in (0..).zip(truths) {
            let own;
            (own, rows) = rows.split_at(rows.iter().take_while(|row| row[0] == at).count());
            let reported: FxHashMap<_, _> = own.iter().map(|it| ([it[1], it[2]], it[3])).collect();
            if reported.len() < own.len() {
                return Err(format!("a tuple is reported twice in interval {at}"));
            }
            most_reported = most_reported.max(own.len());
            by_interval.push(truth.borrow().error(&reported));
        }
        match rows.first() {
            Some([at, ..]) => Err(format!("interval {at} is out of order, or beyond the trace")),
            None => Ok(Self { overall: Error::mean(&by_interval), by_interval, most_reported }),
        }
    }
}

#[cfg(test)]
mod tests;
