//! Reports as other programs read them: Chromium, and the parsers that `tests/reports/` calls.

use std::env;
use std::process::Command;

use crate::reports::{ALL_FORMATS, hostile_reports};
use crate::support::{Folder, Outcome, in_repository};

/// Runs one of the scripts in `folder`, with the Python that `.ci/reports` sets up.
fn python(folder: &Folder, script: &str, arguments: &[&str]) {
    let python = env::var_os("AXPROF_TEST_PYTHON").expect("source .ci/reports first");
    let mut command = Command::new(python);
    command.arg(in_repository("tests/reports").join(script)).args(arguments);
    Outcome::of(command.current_dir(folder.path("")), b"").exits(0);
}

#[test]
#[ignore = "needs what .ci/reports installs"]
fn the_report_of_a_faulty_lsh_works_in_chromium() {
    let folder = Folder::new();
    let options = "--param metric=l1 --claim ACC --claim SPACE --html r.html";
    folder.run(&format!("run faulty/lsh-truncated-cells {options}")).exits(1);
    python(&folder, "browser.py", &["failing", "r.html"]);
}

#[test]
#[ignore = "needs what .ci/reports installs"]
fn other_parsers_find_the_same_checks_in_every_format() {
    let folder = Folder::new();
    let options = "--param bias=0.5,0.7 --max-runs 40";
    folder
        .run(&format!("run coin {options} --json r.json {ALL_FORMATS}"))
        .exits(1)
        .says("inconclusive");
    python(&folder, "parsers.py", &["run"]);
    folder.run("features count-min --samples 20 --param n=1000 --json r.json").exits(0);
    python(&folder, "parsers.py", &["features"]);
    folder.run("run reservoir --param n=30 --claim ACC --cheapest fuel --json r.json").exits(0);
    folder.run(&format!("report r.json {ALL_FORMATS}")).exits(0);
    python(&folder, "parsers.py", &["run"]);
}

#[test]
#[ignore = "needs what .ci/reports installs"]
fn hostile_text_does_nothing_in_chromium_or_in_other_parsers() {
    let (folder, _) = hostile_reports();
    python(&folder, "browser.py", &["hostile", "r.html"]);
    python(&folder, "parsers.py", &["run"]);
}
