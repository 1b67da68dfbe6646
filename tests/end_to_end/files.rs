//! A user's binary files, as `--input` takes them.

use std::fs;

use serde_json::json;

use crate::support::{Folder, Outcome, in_repository};

fn fixture(name: &str) -> Vec<u8> {
    fs::read(in_repository("tests/fixtures/files").join(name)).unwrap()
}

#[test]
fn a_failure_on_a_sheet_is_replayed_on_that_sheet() {
    let folder = Folder::new();
    folder.write("book.xlsx", fixture("book.xlsx"));
    folder.write("s.axspec", "Input list of real; PARAM size = 1; ACC Output[0] != 99;");
    let command = "run reservoir --spec s.axspec --input book.xlsx";
    folder.run(&format!("{command} --column amount")).exits(0);
    let failed = folder.run(&format!("{command} --sheet Hidden")).exits(1);
    let replay = failed.stdout.lines().find_map(|line| line.split_once("replay: axprof-host "));
    assert_eq!(
        folder.run(&format!("{} --json -", replay.unwrap().1)).exits(0).json()["output"],
        json!([99])
    );
}

#[test]
fn each_binary_format_is_known_on_standard_input() {
    for (name, pick, expected) in [
        ("big-endian.npy", "", json!([1, -2, 300])),
        ("nested.parquet", "--column user.owes", json!([1.25, 3.0])),
        ("book.xlsx", "--sheet Hidden", json!([99])),
    ] {
        let folder = Folder::new();
        let command = format!("exec reservoir --param size=5 --input - {pick} --json -");
        let run = Outcome::of(&mut folder.command(&command), &fixture(name)).exits(0).json();
        assert_eq!(run["output"], expected, "{name}");
    }
}
