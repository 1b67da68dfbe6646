//! `grade`: finding each student's program in what a course platform exports.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::write::DeflateEncoder;
use rawzip::{CompressionMethod, ZipArchiveWriter, path::EntryPath};
use serde_json::Value as Json;

use crate::grading::{column, read};
use crate::support::{Folder, Outcome};

const SPEC: &str = "Output real; ACC right: Output == 7; POINTS right = 5;";
const RIGHT: &[u8] = b"console.log(7);";
const WRONG: &[u8] = b"console.log(8);";
const IMPORTS: &[u8] = b"console.log(require('./helper.js').seven);";
const HELPER: &[u8] = b"exports.seven = 7;";

/// A zip whose entries have exactly these names. Content that begins with `->` makes a link.
fn zip(files: &[(impl AsRef<[u8]>, &[u8])]) -> Vec<u8> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for (name, content) in files {
        let file = archive.new_file(EntryPath::verbatim(name.as_ref()));
        let file =
            file.unix_permissions(if content.starts_with(b"->") { 0o120777 } else { 0o100644 });
        let (mut entry, config) =
            file.compression_method(CompressionMethod::DEFLATE).start().unwrap();
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, flate2::Compression::fast()));
        writer.write_all(content).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

fn grade(folder: &Folder, class: &str) -> Outcome {
    folder.write("hw1.axspec", SPEC).run(&format!("grade {class} --spec hw1.axspec --out out"))
}

fn grade_zip(files: &[(&str, &[u8])], code: i32) -> Folder {
    let folder = Folder::new();
    grade(folder.write("class.zip", zip(files)), "class.zip").exits(code);
    folder
}

/// Each submission's mark, or `review`.
#[track_caller]
fn assert_marks(folder: &Folder, expected: &[(&str, &str)]) {
    let expected = expected.iter().map(|(name, mark)| (name.to_string(), mark.to_string()));
    assert_eq!(column(folder, "out/grades.csv", "right"), BTreeMap::from_iter(expected));
}

/// The reason for each file that was not used.
fn unused(folder: &Folder) -> BTreeMap<String, String> {
    let book: Json = serde_json::from_str(&read(folder, "out/grades.json")).unwrap();
    let lists = book["grades"].as_array().unwrap().iter().chain([&book]);
    let text = |it: &Json| it.as_str().unwrap().to_string();
    let files = lists.filter_map(|it| it["unused"].as_array()).flatten();
    files.map(|it| (text(&it["file"]), text(&it["reason"]))).collect()
}

#[test]
fn a_zip_from_canvas_keeps_identifiers_and_late_marks() {
    let nested =
        zip(&[("hw 1/main.js", IMPORTS), ("hw 1/helper.js", HELPER), ("__MACOSX/._main.js", b"")]);
    let folder = grade_zip(
        &[
            ("student001_101_9001_my_sample.js", RIGHT),
            ("stüdent002_LATE_102_9002_sample.JS", WRONG),
            // Canvas renames a file that is uploaded again.
            ("student003_103_9003_main-2.js", IMPORTS),
            ("student003_103_9004_helper-1.js", HELPER),
            ("student003_103_9005_notes.pdf", b"%PDF"),
            ("学生004_104_9006_hw.zip", &nested),
            ("student005_105_text.html", b"<p>console.log(7)</p>"),
            ("LATE_anon_x7Kq2_9007_sample.js", RIGHT),
            ("__MACOSX/._student001_101_9001_my_sample.js", b""),
        ],
        3,
    );
    assert_eq!(
        read(&folder, "out/grades.import.csv"),
        "Student,ID,SIS User ID,SIS Login ID,Section,hw1\nPoints Possible,,,,,5\n,anon_x7Kq2,,,,5\n\
         student001,101,,,,5\nstudent003,103,,,,5\nstudent005,105,,,,\nstüdent002,102,,,,0\n学生004,104,,,,5\n"
    );
    let late = column(&folder, "out/grades.csv", "late").into_iter().filter(|it| it.1 == "late");
    assert_eq!(Vec::from_iter(late.map(|it| it.0)), ["anon_x7Kq2", "stüdent002_102"]);
    assert_eq!(
        Vec::from_iter(unused(&folder).into_keys()),
        [
            "__MACOSX",
            "student003_103_9005_notes.pdf",
            "student005_105_text.html",
            "学生004_104_9006_hw.zip/__MACOSX"
        ]
    );
}

#[test]
fn a_zip_from_moodle_is_read_with_folders_or_without() {
    let folder = grade_zip(
        &[
            ("Student 001_11_assignsubmission_file/main.js", IMPORTS),
            ("Student 001_11_assignsubmission_file/helper.js", HELPER),
            ("Student 001_11_assignsubmission_onlinetext/onlinetext.html", b""),
            ("Студент 002_12_assignsubmission_file_/a b.js", WRONG),
            ("Student 001_13_assignsubmission_file_my_sample.js", RIGHT),
        ],
        0,
    );
    assert_eq!(
        read(&folder, "out/grades.import.csv"),
        "Identifier,Full name,Grade,Maximum Grade,Last modified (grade)\nParticipant 11,Student 001,5,5,\n\
         Participant 13,Student 001,5,5,\nParticipant 12,Студент 002,0,5,\n"
    );
}

#[test]
fn a_zip_from_gradescope_gives_each_member_of_a_group_a_row() {
    let metadata = "---
submission_501:
  :submitters:
  - :name: Student 001
    :sid: '0042'
    :email: s001@example.edu
  - :name: \"Stud\\xE9nt 002\"
    :sid:
    :email: s002@example.edu
  :created_at: 2026-01-01 10:00:00.000000000 Z
  :results: &1 {tests: [{name: right}]}
  :history:
  - :submitters:
    - :name: Student 009
    :results: *1
submission_502:
  :submitters:
  - :name: Student 003
    :sid: 43
    :email: s003@example.edu
";
    let folder = grade_zip(
        &[
            ("assignment_9_export/submission_metadata.yml", metadata.as_bytes()),
            ("assignment_9_export/submission_501/sample.js", RIGHT),
        ],
        0,
    );
    assert_eq!(
        read(&folder, "out/grades.import.csv"),
        "Name,SID,Email,Score,Max Points\nStudent 001,0042,s001@example.edu,5,5\n\
         Studént 002,,s002@example.edu,5,5\nStudent 003,43,s003@example.edu,0,5\n"
    );
    assert_eq!(column(&folder, "out/grades.csv", "status")["Student 003_502"], "empty");
}

#[test]
fn clones_from_github_classroom_go_by_user_name() {
    let folder = Folder::new();
    for (file, content) in [
        ("student-001/src/sample.js", RIGHT),
        ("student-001/test/check.js", WRONG),
        ("student-001/.git/HEAD", b""),
        ("student-001/node_modules/left/index.js", WRONG),
        ("student-002/index.js", WRONG),
        ("student-002/scratch.js", RIGHT),
    ] {
        folder.write(&format!("hw-1-submissions/hw-1-{file}"), content);
    }
    grade(&folder, "hw-1-submissions").exits(0);
    assert_eq!(
        read(&folder, "out/grades.import.csv"),
        "github_username,points_awarded,points_available\nstudent-001,5,5\nstudent-002,0,5\n"
    );
    assert_eq!(unused(&folder).len(), 4);
}

#[test]
fn in_a_mixed_folder_every_student_has_a_row_and_every_other_file_a_reason() {
    let folder = Folder::new();
    let built = crate::support::Guest::new("(f64.const 7)").build();
    let utf16 = [0xff, 0xfe].into_iter().chain(RIGHT.iter().flat_map(|&byte| [byte, 0]));
    folder.write("class/windows.js", utf16.collect::<Vec<_>>());
    for (file, content) in [
        ("Student Ø 1.js", RIGHT),
        ("upper.WASM", &built),
        ("both.wasm", &built),
        ("both.js", WRONG),
        ("zipped.zip", &zip(&[("inner.zip", &zip(&[("a.js", RIGHT)]))])),
        ("again/sample.js", WRONG),
        ("again/sample (2).js", RIGHT),
        ("again/sample (1).js", WRONG),
        ("two/part-1.js", RIGHT),
        ("two/part-2.js", WRONG),
        ("hw_1_2_first.js", RIGHT),
        ("coffee.java", b"class A {}"),
        ("packed.rar", b"Rar!"),
        ("notes.txt", b""),
        ("._upper.WASM", b""),
    ] {
        folder.write(&format!("class/{file}"), content);
    }
    std::fs::create_dir(folder.path("class/nothing")).unwrap();
    grade(&folder, "class").exits(3).says("coffee.java is Java").says("part-1.js, part-2.js");
    let full = ["Student Ø 1", "upper", "both", "zipped", "again", "hw_1_2_first", "windows"];
    let rest = [("two", "review"), ("coffee", "review"), ("packed", "review"), ("nothing", "0")];
    assert_marks(&folder, &[&full.map(|name| (name, "5"))[..], &rest].concat());
    let unused = unused(&folder);
    assert_eq!(unused["again/sample.js"], "sample (2).js is a later copy of it");
    assert_eq!((&*unused["notes.txt"], unused.len()), ("it is not a program", 9));
    assert!(!folder.path("out/grades.import.csv").exists());
}

#[test]
fn names_that_only_look_like_those_of_canvas_stay_apart() {
    let folder =
        grade_zip(&[("class/hw_1_2_first.js", RIGHT), ("class/hw_1_2_second.js", WRONG)], 0);
    assert_marks(&folder, &[("hw_1_2_first", "5"), ("hw_1_2_second", "0")]);
}

#[test]
fn names_from_windows_are_read() {
    let folder = Folder::new();
    let files = [(&b"class\\Stud\x82nt 1\\a.js"[..], RIGHT), (b"class\\b.js", WRONG)];
    grade(folder.write("class.zip", zip(&files)), "class.zip").exits(0);
    assert_marks(&folder, &[("Studént 1", "5"), ("b", "0")]);
}

#[test]
fn a_bad_zip_within_the_class_costs_no_one_else_a_mark() {
    let deep = (0..4).fold(zip(&[("a.js", RIGHT)]), |inner, _| zip(&[("a.zip", &inner)]));
    let names: Vec<_> = (0..10_100).map(|it| format!("{it}.txt")).collect();
    let many = zip(&Vec::from_iter(names.iter().map(|name| (name, &b""[..]))));
    let folder = grade_zip(
        &[
            ("honest.js", RIGHT),
            ("deep.zip", &deep),
            ("huge.zip", &zip(&[("a.js", &vec![b' '; 9 << 20])])),
            ("many.zip", &many),
            ("cut.zip", &deep[..deep.len() / 2]),
            ("link/a.js", b"->../honest.js"),
            ("out.zip", &zip(&[("../../escaped.js", RIGHT), ("/absolute.js", RIGHT)])),
        ],
        3,
    );
    let refused = ["deep", "huge", "many", "cut", "link", "out"].map(|name| (name, "review"));
    assert_marks(&folder, &[&refused[..], &[("honest", "5")]].concat());
    let book = read(&folder, "out/grades.json");
    for reason in
        ["at most 3 deep", "8 MiB", "10000 files", "is damaged", "links are not", "leads out"]
    {
        assert!(book.contains(reason), "{reason}");
    }
}

#[test]
fn what_is_no_class_is_refused_with_the_cause() {
    let folder = Folder::new();
    grade(folder.write("class.zip", "PK"), "class.zip").exits(2).says("not a zip, or is damaged");
    grade(folder.write("class/notes.txt", ""), "class").exits(2).says("holds no submission");
    grade(&folder, "absent").exits(2).says("cannot read absent");
    folder.write("class/submission_metadata.yml", "a: [");
    grade(&folder, "class").exits(2).says("cannot read submission_metadata.yml");
    folder.run("grade class --spec hw1.axspec").exits(2).says("a class needs --out");
}

#[test]
fn results_within_the_class_are_not_students() {
    let folder = Folder::new();
    folder.write("hw1.axspec", SPEC).write("a.js", RIGHT);
    for out in ["earlier", "out", "out"] {
        folder.run(&format!("grade . --spec hw1.axspec --out {out}")).exits(0);
    }
    assert_marks(&folder, &[("a", "5")]);
}

#[test]
fn resuming_notices_a_change_in_any_file_of_the_source() {
    let folder = Folder::new();
    folder.write("class/a/main.js", IMPORTS).write("class/a/helper.js", "exports.seven = 8;");
    grade(&folder, "class").exits(0);
    grade(folder.write("class/a/helper.js", HELPER), "class --resume")
        .exits(0)
        .says("a has changed");
    assert_marks(&folder, &[("a", "5")]);
}
