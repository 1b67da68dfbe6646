//! Each job on a few records, worked out on paper.

use axprof::{FromValue, Keys, Rng};

use super::*;
use crate::{Cluster, Fair, Report};

fn run(job: JobName, input: impl IntoValue) -> Result<Report, String> {
    let (table, workload) =
        (Table::from_value(input.into_value())?, Workload { job, clusters: 2, document_words: 3 });
    crate::run::<Fair>(&table, workload, Cluster::default(), &mut Rng::new(1))
}

fn assert_counts<K: IntoValue + Clone>(report: &Report, expected: &[(K, f64)]) {
    assert_eq!(report.count.keys, expected.iter().map(|(key, _)| key).collect());
    assert_eq!(report.count.values, expected.iter().map(|&(_, it)| [it; 3]).collect::<Vec<_>>());
}

/// Movies 10 and 20 are the centroids. Movie 30 shares user 1 with the first and leans its way.
fn ratings() -> Vec<[u8; 3]> {
    vec![[10, 1, 5], [20, 2, 2], [30, 1, 4], [20, 3, 2], [30, 2, 5], [40, 1, 2]]
}

fn words() -> Vec<&'static str> {
    "to be to be or not to".split(' ').collect()
}

#[test]
fn wcount_counts_words() {
    let expected = [("to", 3.0), ("be", 2.0), ("or", 1.0), ("not", 1.0)];
    assert_counts(&run(JobName::Wcount, words()).unwrap(), &expected);
}

#[test]
fn invindex_lists_the_documents_of_each_word() {
    let report = run(JobName::Invindex, words()).unwrap();
    assert_eq!(report.reduced.keys, Keys::from_iter(["to", "be", "or", "not"]));
    let expected: [&[f64]; 4] = [&[0.0, 2.0], &[0.0, 1.0], &[1.0], &[1.0]];
    assert!(report.reduced.values.iter().eq(expected));
    let report = run(JobName::Invindex, vec![("a", 7), ("a", 9), ("a", 7)]).unwrap();
    assert_counts(&report, &[("a@7", 2.0), ("a@9", 1.0)]);
}

#[test]
fn the_histograms_count_movies_ratings_and_users() {
    let report = |job| run(job, ratings()).unwrap();
    assert_counts(&report(JobName::Hmovies), &[(2.0, 2.0), (5.0, 1.0), (4.5, 1.0)]);
    assert_counts(&report(JobName::Hratings), &[(2, 3.0), (5, 2.0), (4, 1.0)]);
    assert_counts(&report(JobName::Husers), &[(1, 3.0), (2, 2.0), (3, 1.0)]);
}

#[test]
fn huseravg_averages_each_users_ratings() {
    let report = run(JobName::Huseravg, ratings()).unwrap();
    assert_eq!(report.sum.values, [[11.0; 3], [7.0; 3], [2.0; 3]]);
    assert_eq!(report.mean.values, [[11.0 / 3.0; 3], [3.5; 3], [2.0; 3]]);
}

#[test]
fn classification_goes_by_angle_and_not_by_product() {
    // With the roles swapped, movie 30's products are 5·2 and 2·4, but its cosines are as 2 to 2.8.
    let mut swapped = ratings();
    (swapped[2], swapped[4]) = ([30, 1, 2], [30, 2, 4]);
    assert_counts(&run(JobName::Classification, ratings()).unwrap(), &[(0, 3.0), (1, 1.0)]);
    assert_counts(&run(JobName::Classification, swapped).unwrap(), &[(0, 2.0), (1, 2.0)]);
}

#[test]
fn kmeans_moves_each_centroid_to_the_mean_of_its_movies() {
    let centroids = run(JobName::Kmeans, ratings()).unwrap().reduced.values;
    let expected = [11.0 / 3.0, 5.0 / 3.0, 0.0, 0.0, 2.0, 2.0];
    assert_eq!(centroids.cells().len(), expected.len());
    assert!(centroids.cells().iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12));
}

#[test]
fn input_that_does_not_fit_the_job_says_what_would() {
    let refusal = |result: Result<Report, String>| result.unwrap_err();
    assert!(refusal(run(JobName::Kmeans, words())).contains("movie, user and rating"));
    assert!(refusal(run(JobName::Aggregate, ratings())).contains("has 3 columns"));
    assert!(refusal(run(JobName::Aggregate, vec![(1, "a")])).contains("order of the columns"));
    assert!(refusal(run(JobName::Aggregate, vec![[1.0, f64::NAN]])).contains("finite"));
    assert!(refusal(run(JobName::Wcount, vec![vec![1], vec![1, 2]])).contains("row 2"));
}
