//! What a user implements.

use std::hash::Hash;

use axprof::{Keys, Map, Rows};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::cluster::Samples;

/// A value that stands for a number, whose sum and mean are estimated for each key.
pub trait Measured {
    /// That number.
    fn measure(&self) -> f64;
}

/// A tuple that is only counted.
impl Measured for () {
    fn measure(&self) -> f64 {
        1.0
    }
}

impl Measured for f64 {
    fn measure(&self) -> f64 {
        *self
    }
}

/// A number, and more data for the job's own `reduce`.
impl<T> Measured for (f64, T) {
    fn measure(&self) -> f64 {
        self.0
    }
}

/// Where a mapper puts its tuples.
pub trait Emit<K, V> {
    /// Offers a tuple. If it is dropped, `value` is never called.
    fn emit(&mut self, key: K, value: impl FnOnce() -> V);
}

/// A MapReduce job, with its data.
///
/// ```
/// use axprof::{Keys, Rng};
/// use marsos::{Cluster, Emit, Fair, Job};
///
/// /// The mean length of the lines that start with each letter.
/// struct Lengths<'a>(Vec<&'a str>);
///
/// impl Job for Lengths<'_> {
///     type Key = char;
///     type Value = f64;
///
///     fn records(&self) -> usize {
///         self.0.len()
///     }
///
///     fn map(&self, record: usize, out: &mut impl Emit<char, f64>) {
///         if let Some(first) = self.0[record].chars().next() {
///             out.emit(first, || self.0[record].chars().count() as f64);
///         }
///     }
///
///     fn names(&self, keys: &[char]) -> Keys {
///         keys.iter().map(char::to_string).collect()
///     }
/// }
///
/// let job = Lengths(vec!["to be", "or not", "to sleep"]);
/// let report = Cluster::default().run::<_, Fair>(&job, &mut Rng::new(1)).unwrap();
/// assert_eq!(report.mean.keys, Keys::from_iter(["t", "o"]));
/// assert_eq!(report.mean.values, [[6.5; 3], [6.0; 3]]);
/// ```
pub trait Job {
    /// What tuples are grouped and sampled by.
    type Key: Hash + Eq + Clone + Serialize + DeserializeOwned;
    /// What a tuple carries through the shuffle.
    type Value: Measured + Serialize + DeserializeOwned;

    /// How many records the input has. Each map task gets a run of them.
    fn records(&self) -> usize;

    /// Emits any number of tuples for one record.
    fn map(&self, record: usize, out: &mut impl Emit<Self::Key, Self::Value>);

    /// How these keys appear in the report: a different name for each.
    fn names(&self, keys: &[Self::Key]) -> Keys;

    /// A result beyond the count, sum and mean that every key gets.
    fn reduce(&self, _samples: &Samples<Self>) -> Reduced {
        Map { keys: self.names(&[]), values: Rows::default() }
    }
}

/// A job's own result: a list of numbers under each of some names.
pub type Reduced = Map<Keys, Rows<f64>>;
