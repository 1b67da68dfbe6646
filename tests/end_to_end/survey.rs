//! The faults of docs/check/survey.md, each in the pinned release of its package.

use crate::languages::run;
use crate::languages_examples::copy;
use crate::support::Folder;

fn python(package: &str) -> Folder {
    copy(&format!("libraries/{package}"), &["plugin.axspec", "plugin.py", "requirements.txt"])
}

#[test]
#[ignore = "needs componentize-py, and installs a package"]
fn the_cuckoo_filter_of_pyprobables_exceeds_its_error_rate() {
    run(&python("pyprobables"), "run p --claim false_positives")
        .exits(1)
        .says("FAIL  ACC false_positives")
        .says("promised <= 0.01");
}

#[test]
#[ignore = "needs componentize-py, and installs a package"]
fn boyermoore_finds_a_pattern_that_is_not_there() {
    run(&python("boyermoore"), "run p --claim none_invented --budget 0.3")
        .exits(1)
        .says("FAIL  ACC none_invented")
        .says("the first difference is at");
}

#[test]
#[ignore = "needs componentize-py, and installs a package"]
fn the_counter_of_boltons_is_neither_exact_nor_within_its_bound() {
    let folder = python("boltons");
    run(&folder, "run p").exits(1).says("FAIL  ACC exact").says("pass  ACC bounded");

    // A key that comes r times outlasts r - 1 prunings, of which there is one in 50 items.
    let keys = |repeats: usize| (0..50).map(move |at| 100 * repeats + at / repeats);
    let stream: Vec<_> = (1..=6).rev().flat_map(keys).map(|key| key.to_string()).collect();
    folder.write("stream.txt", stream.join("\n"));
    run(&folder, "run p --claim bounded --param threshold=0.02 --input stream.txt")
        .exits(1)
        .says("2 / threshold = 100");
}

#[test]
#[ignore = "needs esbuild, and installs a package"]
fn a_published_skip_list_ranks_and_counts_wrongly_and_in_linear_time() {
    let files = ["package.json", "plugin.axspec", "plugin.js"];
    run(&copy("libraries/tlhunter-sorted-set", &files), "run p --budget 0.3")
        .exits(1)
        .says("Output.ranked = 4")
        .says("Output.count = 0")
        .says("FAIL  TIME count")
        .says("grows as n");
}

#[test]
#[ignore = "needs esbuild, and installs a package"]
fn streamsearch_loses_bytes_only_between_chunks() {
    let files = ["package.json", "plugin.axspec", "plugin.js", "rejoin.js"];
    let folder = copy("libraries/streamsearch", &files);
    run(&folder, "run p --budget 0.3").exits(1).says("the first difference is at");
    run(&folder, "run p --param chunk=200").exits(0);
}

#[test]
#[ignore = "needs a Rust compiler for WebAssembly"]
fn the_selection_of_floydrivest_never_ends() {
    let folder = copy("libraries/floydrivest", &["Cargo.toml", "plugin.axspec", "src/lib.rs"]);
    run(&folder, "run p --max-fuel 10000000").exits(1).says("ran out of fuel");
}
