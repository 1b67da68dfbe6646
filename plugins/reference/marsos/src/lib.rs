//! MaRSOS: MapReduce with stratified, online sampling (Nitin, Thottethodi, Vijaykumar and Kulkarni,
//! 2015). See docs/papers/marsos.md, and [`Job`] for a job of your own.

mod cluster;
mod estimate;
mod generate;
mod job;
mod jobs;
mod oracle;
mod report;
mod reservoir;
mod table;
#[cfg(test)]
mod tests;
mod wire;

use std::marker::PhantomData;

use axprof::Rng;

pub use cluster::{Cluster, Samples, Sampling};
pub use estimate::Interval;
pub use job::{Emit, Job, Measured, Reduced};
pub use jobs::{JobName, Workload};
pub use report::{Report, Totals};
pub use reservoir::{Fair, Reservoir, Thinning, Tuple};
pub use table::Table;

axprof::export_generators!(generate::keyed_values, generate::movie_ratings);
axprof::export_helpers!(oracle::exact_totals);

/// Estimates each key's count, sum and mean from a MapReduce job that samples every key apart.
#[axprof::plugin(spec = "../../../specs/marsos.axspec")]
#[allow(clippy::too_many_arguments)]
pub fn marsos(
    input: &Table,
    /// aggregate, wcount, hmovies, hratings, huseravg, husers, invindex, classification or kmeans.
    #[default(Workload::DEFAULT.job)]
    job: JobName,
    /// stratified (MaRSOS), or a baseline: uniform or exact.
    #[default(Cluster::DEFAULT.sampling)]
    sampling: Sampling,
    /// The target sample size: a key keeps from n to 2n - 1 tuples, or all if it has fewer.
    #[default(Cluster::DEFAULT.n)]
    n: u32,
    /// The map tasks that run at once.
    #[default(Cluster::DEFAULT.mappers)]
    mappers: u16,
    /// The tasks that each mapper runs, one after another.
    #[default(Cluster::DEFAULT.waves)]
    waves: u16,
    /// The reducers that share the keys.
    #[default(Cluster::DEFAULT.reducers)]
    reducers: u16,
    /// 0 loads the mappers evenly; otherwise mapper i's share falls as this power of i.
    #[default(Cluster::DEFAULT.imbalance)]
    imbalance: f64,
    /// Whether a map task starts from the rates that the shuffle has reached.
    #[default(Cluster::DEFAULT.feedback)]
    feedback: bool,
    /// How many waves start before the feedback from a finished one arrives.
    #[default(Cluster::DEFAULT.feedback_delay)]
    feedback_delay: u16,
    /// The centroids of classification and kmeans.
    #[default(Workload::DEFAULT.clusters)]
    clusters: u16,
    /// The length of the documents into which invindex cuts running text.
    #[default(Workload::DEFAULT.document_words)]
    document_words: u32,
    rng: &mut Rng,
) -> Result<Report, String> {
    let cluster =
        Cluster { sampling, n, mappers, waves, reducers, imbalance, feedback, feedback_delay };
    run::<Fair>(input, Workload { job, clusters, document_words }, cluster, rng)
}

/// Runs a bundled job on a table.
pub fn run<T: Thinning>(
    table: &Table,
    workload: Workload,
    cluster: Cluster,
    rng: &mut Rng,
) -> Result<Report, String> {
    struct Run<'a, T>(Cluster, &'a mut Rng, PhantomData<T>);

    impl<T: Thinning> jobs::WithJob for Run<'_, T> {
        type Output = Result<Report, String>;

        fn call(self, job: &impl Job) -> Self::Output {
            self.0.run::<_, T>(job, self.1)
        }
    }

    workload.with(table, Run::<T>(cluster, rng, PhantomData))?
}
