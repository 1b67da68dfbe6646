use super::*;

/// Two intervals of 16 events, in which a candidate occurs 3 times. The second has none.
fn trace() -> Trace {
    let first = [(1, 5), (2, 4), (3, 3), (4, 2), (5, 1), (6, 1)];
    let first = first.into_iter().flat_map(|(value, times)| vec![[9, value]; times]);
    first.chain((0..16).map(|value| [9, value])).collect::<Vec<_>>().into()
}

fn score(rows: &[Row]) -> Result<Score, String> {
    profile_error(&trace(), rows, 16, 18.75)
}

#[test]
fn the_perfect_profile_lists_the_candidates_and_has_no_error() {
    let rows = perfect_profile(&trace(), 16, 18.75).unwrap();
    assert_eq!(rows, [[0, 9, 1, 5], [0, 9, 2, 4], [0, 9, 3, 3]]);
    assert_eq!(score(&rows).unwrap().overall, Error::default());
}

#[test]
fn each_kind_of_error_is_weighed_by_the_candidates_of_both_profiles() {
    // 1 is four too high, 2 is one too low, 3 is missed, and 5 is five too high and no candidate.
    let score = score(&[[0, 9, 1, 9], [0, 9, 2, 3], [0, 9, 5, 6]]).unwrap();
    let weight = f64::from(5 + 4 + 3 + 1);
    assert_eq!(score.by_interval[0].parts(), [5.0, 3.0, 4.0, 1.0].map(|part| part / weight));
    assert_eq!(score.by_interval[0].false_positive_share, 1.0 / 3.0);
    assert_eq!((score.by_interval[1], score.most_reported), (Error::default(), 3));
    assert!((score.overall.total - 0.5).abs() < 1e-15);
}

#[test]
fn rows_that_would_escape_the_score_are_refused() {
    assert!(score(&[[0, 9, 1, 5], [0, 9, 1, 5]]).unwrap_err().contains("twice"));
    assert!(score(&[[1, 9, 1, 5], [0, 9, 1, 5]]).unwrap_err().contains("out of order"));
    assert!(score(&[[2, 9, 1, 5]]).unwrap_err().contains("beyond"));
}
