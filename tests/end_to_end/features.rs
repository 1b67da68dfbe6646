//! `features`, against the manual analysis in Table V of the AxProf paper.

use crate::support::run;

/// The features that were varied and that do not matter, and then those that do.
fn split(arguments: &str) -> [Vec<String>; 2] {
    let report = run(&format!("features {arguments} --json -")).exits(0).json();
    [false, true].map(|matters| {
        let features = report["features"].as_array().unwrap().iter();
        let features = features.filter(|feature| feature["matters"] == matters);
        features.map(|feature| feature["name"].as_str().unwrap().to_string()).collect()
    })
}

#[test]
fn count_min_depends_on_frequency_and_not_on_order_or_distance() {
    let [idle, telling] = split("count-min --param n=2000 --param epsilon=0.01 --samples 130");
    assert_eq!(telling, ["frequency"]);
    assert_eq!(idle, ["order", "distance"]);
}

#[test]
fn hyperloglog_depends_on_no_feature() {
    let [idle, telling] = split("hyperloglog --param n=2000 --param k=8 --samples 130");
    assert_eq!((idle.len(), telling), (3, vec![]));
}
