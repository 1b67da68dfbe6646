//! Shards, resume files and marks of format 1, which every release must go on reading.

use std::fs;

use crate::grading::column;
use crate::support::{Folder, Outcome, in_repository};

/// A folder with the files of `tests/fixtures/stored-1`, and the program that they were made with.
fn stored() -> Folder {
    let (folder, fixtures) = (Folder::new(), in_repository("tests/fixtures/stored-1"));
    for entry in fs::read_dir(&fixtures).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        folder.write(&name, fs::read(fixtures.join(&name)).unwrap());
    }
    let program = wat::parse_file(fixtures.join("seven.wat")).unwrap();
    folder.write("class/a.wasm", &program).write("class/b.wasm", &program);
    folder
}

#[test]
fn shards_still_merge() {
    let report = stored().run("merge shard-1.json shard-2.json --json -").exits(1).json();
    let verdicts: Vec<_> =
        report["checks"].as_array().unwrap().iter().map(|check| &check["verdict"]).collect();
    assert_eq!(verdicts, ["fail", "pass", "pass"]);
}

#[test]
fn a_resume_file_still_resumes() {
    stored()
        .run("run class/a.wasm --spec seven.axspec --resume resume.jsonl")
        .exits(1)
        .says("resuming, with 2 pieces")
        .says("1 of 3 checks failed");
}

#[test]
fn marks_still_merge_and_resume() {
    let folder = stored();
    folder.run("merge grades-1.json grades-2.json --csv all.csv").exits(0);
    assert_eq!(Vec::from_iter(column(&folder, "all.csv", "score").into_keys()), ["a", "b"]);

    folder.write("out/a/grade.json", fs::read(folder.path("grade.json")).unwrap());
    folder.run("grade class --spec seven.axspec --out out --resume").exits(0);
    let graded = ["a", "b"].map(|name| folder.path(&format!("out/{name}/report.html")).exists());
    assert_eq!(graded, [false, true]);
}

#[test]
fn the_first_shard_may_come_from_standard_input() {
    let folder = stored();
    for (first, second, code) in [("shard-1", "shard-2", 1), ("grades-1", "grades-2", 0)] {
        let first = fs::read(folder.path(&format!("{first}.json"))).unwrap();
        Outcome::of(&mut folder.command(&format!("merge - {second}.json")), &first).exits(code);
    }
}

#[test]
fn damaged_marks_are_not_taken_for_a_report() {
    let folder = stored();
    let marks = fs::read_to_string(folder.path("grades-1.json")).unwrap();
    folder.write("grades-1.json", marks.replace("\"outcome\"", "\"other\""));
    let merged = folder.run("merge grades-1.json grades-2.json").exits(2);
    merged.says("is not the grades.json of `grade`: missing field `outcome`");
}

#[test]
fn another_version_of_the_metering_is_noticed() {
    let folder = stored();
    let edit = |file: &str, before: &str, added: &str| {
        let text = fs::read_to_string(folder.path(file)).unwrap();
        assert!(text.contains(before));
        folder.write(file, text.replacen(before, &format!("{added},{before}"), 1));
    };
    folder.write("same.json", fs::read(folder.path("shard-1.json")).unwrap());
    edit("shard-1.json", r#""host_version""#, r#""metering_version": 2"#);
    folder.run("merge shard-1.json shard-2.json").exits(2).says("the version of the metering");
    let compared = folder.run("compare same.json shard-1.json --json -").exits(0);
    let compared = compared.says("versions of the metering differ").json();
    assert!(compared["changes"].as_array().unwrap().iter().all(|it| it["kind"] == "accuracy"));

    edit("resume.jsonl", r#""the plugin""#, r#""the version of the metering": 2"#);
    let resumed = folder.run("run class/a.wasm --spec seven.axspec --resume resume.jsonl").exits(1);
    assert!(
        !resumed.says("is made again").says("1 of 3 checks failed").stderr.contains("resuming")
    );

    edit("grade.json", r#""the plugin""#, r#""the version of the metering": 2"#);
    folder.write("out/a/grade.json", fs::read(folder.path("grade.json")).unwrap());
    folder
        .run("grade class --spec seven.axspec --out out --resume")
        .exits(0)
        .says("a is graded again");
}
