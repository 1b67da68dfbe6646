//! What a failure shows of its cause.

use crate::support::{Folder, Guest, check};

fn uniform() -> Guest {
    Guest::new("(call $uniform)")
}

#[test]
fn each_example_replays_the_run_whose_values_it_shows() {
    let folder = Folder::new();
    let spec = "ACC Probability over runs [ 2 * Output < 1 ] >= 0.9";
    folder.write("guest.wasm", uniform().build()).write("guest.axspec", spec);
    let report = folder.run("run guest.wasm --json -").exits(1).json();
    let examples = report["checks"][0]["examples"].as_array().unwrap();
    assert_eq!(examples.len(), 3);
    for example in examples {
        let replay = example["replay"].as_str().unwrap().strip_prefix("axprof-host ").unwrap();
        let output =
            folder.run(&format!("{replay} --json -")).exits(0).json()["output"].as_f64().unwrap();
        let facts = example["facts"].as_str().unwrap();
        assert!(output >= 0.5 && facts.contains(&format!("Output = {output}")), "{facts}");
    }
    for format in ["", "--html -", "--junit -", "--markdown -"] {
        folder
            .run(&format!("run guest.wasm {format}"))
            .says(examples[1]["replay"].as_str().unwrap());
    }
}

#[test]
fn two_lists_show_where_they_first_differ() {
    let spec = "ACC [if i == 50 then Output + 60 else i for i in range(99)] == range(99)";
    check(&uniform(), spec, "").exits(1).says("the first difference is at [50]");
}

#[test]
fn a_seeded_plugin_is_not_said_to_ignore_its_seed() {
    let seeded = Guest::new("(f64.floor (f64.mul (call $uniform) (f64.const 1)))");
    let certain = check(&seeded, "ACC Probability over runs [ Output == 1 ] == 1", "").exits(1);
    let passing = check(&seeded, "ACC Expectation over runs [ Output ] <= 1", "").exits(0);
    let off_by_one = Folder::new()
        .run("run faulty/reservoir-off-by-one --param size=1 --param n=2,5 --claim ACC")
        .exits(1);
    for outcome in [certain, passing, off_by_one] {
        assert!(!outcome.stdout.contains("ignore its seed"), "{}", outcome.stdout);
    }
}

#[test]
fn an_empty_range_is_named_with_its_remedy() {
    check(&uniform(), "ACC Probability over x in range(0) [ x > Output ] >= 0.5", "")
        .exits(3)
        .says("the range `x in range(0)` is empty in every run")
        .says("choose parameters or an input that give it items");
}
