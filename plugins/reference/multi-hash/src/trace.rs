//! Events, and the intervals that they fall into (sections 3 and 5.1).

use axprof::{Error, FromValue, Numbers, Value};
use generators::within;

/// The name of an event, such as ⟨load pc, value⟩ or ⟨branch pc, target⟩.
pub type Tuple = [u64; 2];

/// A list of tuples, left in the memory that it arrived in. A negative number stands for its two's
/// complement.
#[derive(Debug, Clone)]
pub struct Trace(Vec<u64>);

impl Trace {
    /// The events in order.
    pub fn events(&self) -> &[Tuple] {
        self.0.as_chunks().0
    }
}

impl From<Vec<Tuple>> for Trace {
    fn from(events: Vec<Tuple>) -> Self {
        Self(events.into_flattened())
    }
}

impl FromValue for Trace {
    fn from_value(value: Value) -> Result<Self, Error> {
        let paired = |ends: &[u32]| (1..).zip(ends).all(|(row, &end)| end == 2 * row);
        let unsigned = |cells: Vec<i64>| cells.into_iter().map(i64::cast_unsigned).collect();
        Ok(Self(match value {
            Value::Rows(Numbers::Naturals(cells), ends) if paired(&ends) => cells,
            Value::Rows(Numbers::Integers(cells), ends) if paired(&ends) => unsigned(cells),
            other => unsigned(Vec::<[i64; 2]>::from_value(other)?.into_flattened()),
        }))
    }
}

/// The length of an interval, and what makes a tuple a candidate in one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Intervals {
    /// The events in an interval.
    pub length: u32,
    /// The candidate threshold, in percent of `length`.
    pub threshold: f64,
}

impl Intervals {
    /// The paper's first setting.
    pub const SHORT: Self = Self { length: 10_000, threshold: 1.0 };
    /// The paper's second setting, which puts the tables under pressure.
    pub const LONG: Self = Self { length: 1_000_000, threshold: 0.1 };

    /// The whole intervals of `events`. There must be at least one.
    pub fn of(self, events: &[Tuple]) -> Result<std::slice::ChunksExact<'_, Tuple>, String> {
        within("interval", self.length, 1..=u32::MAX)?;
        within("threshold", self.threshold, 0.001..=100.0)?;
        if events.len() < self.length as usize {
            return Err(format!(
                "the trace has {} events, fewer than one interval of {}; lower `interval`",
                events.len(),
                self.length
            ));
        }
        Ok(events.chunks_exact(self.length as usize))
    }

    /// The fewest occurrences of a candidate: the paper's T.
    pub fn candidate_count(self) -> u32 {
        (f64::from(self.length) * self.threshold / 100.0 * (1.0 - ROUNDING)).ceil() as u32
    }

    /// The most candidates that an interval can have.
    pub fn most_candidates(self) -> u32 {
        (100.0 / self.threshold * (1.0 + ROUNDING)) as u32
    }
}

/// Keeps a percentage such as 0.07, which no `f64` holds exactly, from tipping a whole number.
const ROUNDING: f64 = 1e-14;
