//! The eight jobs of Table 1, and one for any key and value columns.

mod columns;
mod index;
mod movies;
#[cfg(test)]
mod tests;

use axprof::{Choice, IntoValue, Value, unmetered};

use crate::job::Job;
use crate::table::Table;
use columns::{Average, Count};
use index::InvertedIndex;
use movies::{KMeans, MovieHistogram, Movies};

/// A bundled job.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Choice)]
pub enum JobName {
    /// The values of each key. With no column of values, it is `wcount`.
    Aggregate,
    /// How often each word occurs.
    Wcount,
    /// How many movies have each mean rating, to half a star.
    Hmovies,
    /// How many reviews give each rating.
    Hratings,
    /// Each user's mean rating.
    Huseravg,
    /// How many reviews each user wrote.
    Husers,
    /// The documents in which each word occurs.
    Invindex,
    /// How many movies are nearest to each of some centroids.
    Classification,
    /// One step of k-means on the movies.
    Kmeans,
}

/// A bundled job and its settings, which are the plugin's parameters of the same names.
#[derive(Debug, Clone, Copy)]
#[allow(missing_docs)]
pub struct Workload {
    pub job: JobName,
    pub clusters: u16,
    pub document_words: u32,
}

/// Something to do with a job of any type.
pub(crate) trait WithJob {
    type Output;

    fn call(self, job: &impl Job) -> Self::Output;
}

impl Workload {
    pub(crate) const DEFAULT: Self =
        Self { job: JobName::Aggregate, clusters: 32, document_words: 1000 };

    /// Lays `table` out as the job's records, off the meter, and hands the job to `action`.
    pub(crate) fn with<A: WithJob>(&self, table: &Table, action: A) -> Result<A::Output, String> {
        use JobName::*;
        Ok(match (self.job, &table.0[..]) {
            (Aggregate, [keys])
            | (Wcount, [keys] | [keys, _])
            | (Hratings, [keys] | [_, keys] | [_, _, keys])
            | (Husers, [keys] | [keys, _] | [_, keys, _]) => {
                action.call(&unmetered(|| Count::new(keys)))
            }
            (Aggregate | Huseravg, [keys, values]) | (Huseravg, [_, keys, values]) => {
                action.call(&unmetered(|| Average::new(keys, values))?)
            }
            (Invindex, [words]) => {
                action.call(&unmetered(|| InvertedIndex::of_text(words, self.document_words))?)
            }
            (Invindex, [words, documents]) => {
                action.call(&unmetered(|| InvertedIndex::of_columns(words, documents))?)
            }
            (job @ (Hmovies | Classification | Kmeans), [movies, users, ratings]) => {
                let movies = unmetered(|| Movies::new(movies, users, ratings))?;
                let classifier =
                    || unmetered(|| movies::Classification::new(&movies, self.clusters));
                match job {
                    Hmovies => action.call(&MovieHistogram(&movies)),
                    Classification => action.call(&classifier()?),
                    _ => action.call(&KMeans(classifier()?)),
                }
            }
            (job, columns) => return Err(job.misfit(columns.len())),
        })
    }
}

impl Default for Workload {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl JobName {
    fn misfit(self, columns: usize) -> String {
        let needed = match self {
            Self::Aggregate | Self::Wcount => "words, or the columns key and value",
            Self::Invindex => "words, or the columns word and document",
            _ => "the columns movie, user and rating",
        };
        let name = if let Value::Text(name) = self.into_value() { name } else { String::new() };
        format!(
            "the job `{name}` takes {needed}, but the input has {columns} column{}; \
             pick them with --column, or read running text with --format words",
            if columns == 1 { "" } else { "s" }
        )
    }
}
