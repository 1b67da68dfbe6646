//! MaRSOS, its baselines and its jobs, on generated input and on a user's files.

use serde_json::{Value as Json, json};

use crate::support::{Folder, run};

fn exec(options: &str) -> Json {
    run(&format!("exec marsos {options} --json -")).exits(0).json()
}

#[test]
fn uniform_sampling_misses_keys() {
    run("run marsos --param sampling=uniform --claim no_key_missed").exits(1).says("no_key_missed");
}

#[test]
fn the_words_of_a_text_are_counted() {
    let folder = Folder::new();
    folder.write("book.txt", "to be, or not\nto be.\n");
    let result = folder.run("exec marsos --input book.txt --format words --json -").exits(0).json();
    assert_eq!(result["output"]["kept"], json!({"to": 2, "be": 2, "or": 1, "not": 1}));
}

#[test]
fn two_columns_give_a_mean_for_each_key_without_the_missing_values() {
    let folder = Folder::new();
    folder.write(
        "flights.csv",
        "delay,year,dest\n10,2013,IAH\nNA,2013,IAH\n-4,2013,IAH\n7,2013,MIA\n",
    );
    let arguments = "exec marsos --input flights.csv --column dest --column delay --json -";
    let result = folder.run(arguments).exits(0).says("skipped 1 row").json();
    let mean = |key: &str| result["output"]["mean"][key][0].as_f64();
    assert_eq!([mean("IAH"), mean("MIA")], [Some(3.0), Some(7.0)]);
}

#[test]
fn every_job_keeps_its_keys_and_bounds_its_samples() {
    let ratings = ["hmovies", "hratings", "huseravg", "husers", "classification", "kmeans"];
    let inputs = [
        (ratings.join(","), "movie_ratings(count = 1000, reviews = 4, users = 20)"),
        ("wcount,invindex".into(), "words(count = 1000, keys = 20)"),
    ];
    for (jobs, input) in inputs {
        run(&format!(
            "run marsos --param job={jobs} --generate '{input}' --param n=5 --param imbalance=1 \
             --claim no_key_missed --claim rare_keys_exact --claim sample_size"
        ))
        .exits(0);
    }
}

#[test]
fn dropping_tuples_saves_fuel() {
    let fuel = |sampling: &str| {
        exec(&format!("--param tuples=100000 --param sampling={sampling}"))["fuel"]
            .as_u64()
            .unwrap()
    };
    assert!(fuel("stratified") < fuel("exact"));
}

#[test]
fn ten_times_the_input_costs_at_most_eleven_times_the_fuel() {
    let fuel = |count: u32| {
        exec(&format!("--generate 'keyed_values(count = {count})'"))["fuel"].as_u64().unwrap()
    };
    let [small, medium, large] = [2000, 20_000, 200_000].map(fuel);
    assert!(medium <= 11 * small && large <= 11 * medium, "{small}, {medium}, {large}");
}
