//! `grade`: the same algorithm earns the same marks in every language.
//!
//! The ignored tests need the toolchains that `.ci/languages` installs.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value as Json;

use crate::grading::{column, read};
use crate::support::{Folder, Outcome, in_repository};

/// The extension of each language that can be graded here. Not every machine can get Rust's target.
pub fn languages() -> Vec<&'static str> {
    let asked = ["--print", "target-libdir", "--target", "wasm32-wasip1"];
    let has_rust =
        Path::new(Outcome::of(Command::new("rustc").args(asked), b"").stdout.trim()).is_dir();
    ["py", "js", "c", "cpp", "go"].into_iter().chain(has_rust.then_some("rs")).collect()
}

/// A solution of `tests/fixtures/grading`, with `fault` turned on.
pub fn solution(file: &str, fault: &str) -> String {
    let source = fs::read_to_string(in_repository("tests/fixtures/grading").join(file)).unwrap();
    source.replace("\"none\"", &format!("\"{fault}\""))
}

pub fn assignment() -> String {
    fs::read_to_string(in_repository("examples/grading/assignment.axspec")).unwrap()
}

/// Grades the folder `class`, and gives each submission's marks, as in `2 4 review 0`.
pub fn marks(folder: &Folder, spec: &str, options: &str) -> BTreeMap<String, String> {
    folder.write("hw.axspec", spec);
    let graded =
        folder.run(&format!("grade class --spec hw.axspec --out out --seed 4815162342 {options}"));
    assert!(matches!(graded.code, Some(0 | 3)), "{graded:?}");
    let table = read(folder, "out/grades.csv");
    let rows = table.lines().skip(1).map(|row| Vec::from_iter(row.split(',')));
    rows.map(|cells| (cells[0].into(), cells[3..cells.len() - 1].join(" "))).collect()
}

/// Grades the fixture `kind` with each fault in each of its languages.
#[track_caller]
fn assert_marks(kind: &str, spec: &str, options: &str, cases: &[(&str, &[&str], &str)]) -> Folder {
    let (folder, mut expected) = (Folder::new(), BTreeMap::new());
    for (fault, languages, marks) in cases {
        for language in *languages {
            let source = solution(&format!("{kind}.{language}"), fault);
            folder.write(&format!("class/{fault}-{language}.{language}"), source);
            expected.insert(format!("{fault}-{language}"), marks.to_string());
        }
    }
    assert_eq!(marks(&folder, spec, options), expected, "{}", read(&folder, "out/grades.json"));
    folder
}

#[test]
#[ignore = "needs what .ci/languages installs"]
fn a_correct_program_earns_full_marks_and_a_fault_costs_its_own() {
    let cases = [
        ("none", &languages()[..], "2 4 2 2"),
        ("biased", &["c"], "2 0 2 2"),
        ("hoards", &["c"], "2 4 2 0"),
        ("short", &["c"], "0 0 2 2"),
        ("crashes", &["c", "py"], "0 0 0 0"),
        ("endless", &["c", "py"], "0 0 0 0"),
    ];
    assert_marks("program", &assignment(), "", &cases);
}

#[test]
#[ignore = "needs what .ci/languages installs"]
fn a_program_that_sorts_loses_the_marks_for_linear_time() {
    let cases = [("sorts", &["c", "cpp", "py", "js"][..], "0")];
    let folder = assert_marks("program", &assignment(), "--claim linear", &cases);
    assert_eq!(read(&folder, "out/grades.json").matches("grows as n log n").count(), 4);
}

#[test]
#[ignore = "needs what .ci/languages installs"]
fn a_function_does_not_pay_for_its_input() {
    let spec = assignment() + "FUNCTION sample(input, size, seed);";
    let cases = [("none", &languages()[..], "2 2"), ("hoards", &["py", "js", "c"], "2 0")];
    assert_marks("function", &spec, "--claim sample --claim streaming", &cases);
}

#[test]
#[ignore = "needs what .ci/languages installs"]
fn a_function_can_take_constant_time_and_each_type_of_parameter() {
    let spec = r#"Input list of real; Output boolean; GENERATE linear(n, 5, 1);
        PARAM n = 2000 to 32000 times 2 for TIME; PARAM rate = 0.5; PARAM word = "ab"; PARAM flag = true;
        PARAM n = 3 for ACC; FUNCTION first(input, rate, word, flag); ACC Output; TIME 1;"#;
    let test = "x[0] == 5.0 && rate == 0.5 && flag";
    let sources = BTreeMap::from([
        ("py", "def first(x, rate, word, flag): return (x[0], rate, word, flag) == (5, 0.5, 'ab', True)".into()),
        ("js", format!("function first(x, rate, word, flag) {{ return {test} && word == 'ab'; }}")),
        ("c", format!("int first(double *x, int n, double rate, char *word, int flag) {{ return {test} && word[1] == 'b'; }}")),
        ("cpp", format!("#include <string>\n#include <vector>\nbool first(std::vector<double> &x, double rate, std::string word, bool flag) {{ return {test} && word == \"ab\"; }}")),
        ("go", format!("package main\nfunc first(x []float64, rate float64, word string, flag bool) bool {{ return {test} && word == \"ab\" }}\nfunc main() {{}}")),
        ("rs", format!("fn first(x: &[f64], rate: f64, word: &str, flag: bool) -> bool {{ {test} && word == \"ab\" }}")),
    ]);
    let folder = Folder::new();
    for language in languages() {
        folder.write(&format!("class/{language}.{language}"), &sources[language]);
    }
    let expected = languages().into_iter().map(|language| (language.into(), "1 1".into()));
    assert_eq!(
        marks(&folder, spec, ""),
        expected.collect(),
        "{}",
        read(&folder, "out/grades.json")
    );
}

#[test]
fn a_function_that_cannot_be_called_is_told_why() {
    let folder = Folder::new();
    folder.write("class/other.js", "function g(xs) { return 1; }");
    folder.write("class/renamed.js", "function f(xs, k) { return 1; }");
    let spec = "Output real; PARAM size = 1; ACC Output == 1; FUNCTION f(input, size);";
    assert_eq!(Vec::from_iter(marks(&folder, spec, "").into_values()), ["0", "0"]);
    assert!(read(&folder, "out/other/results.json").contains("there is no function `f`"));
    assert!(read(&folder, "out/renamed/results.json").contains("must be among: size, seed"));
    folder.write("hw.axspec", "ACC Output == 1; FUNCTION f(input, k);");
    folder.run("grade class --spec hw.axspec --out out").exits(2).says("takes `k`, so PARAM must");
}

#[test]
#[ignore = "needs what .ci/languages installs"]
fn a_program_may_have_several_files() {
    let folder = Folder::new();
    for (file, source) in [
        ("py/run.py", "from parts.seven import SEVEN\nprint(SEVEN)"),
        ("py/parts/seven.py", "SEVEN = 7"),
        ("py/test_run.py", "import run"),
        (
            "c/src/a b.c",
            "#include <stdio.h>\n#include \"seven.h\"\nint main() { printf(\"%d\", seven()); }",
        ),
        ("c/src/-seven.c", "int seven(void) { return 7; }"),
        ("c/include/seven.h", "int seven(void);"),
        ("c/test.c", "int main() { return 1; }"),
        (
            "cpp/A-1.CPP",
            "#include <bits/stdc++.h>\nint main() { try { throw 7; } catch (int it) { std::cout << it; } }",
        ),
        ("go/go.mod", "module example.edu/hw\nrequire example.edu/absent v1.0.0"),
        (
            "go/hw_linux.go",
            "package main\nimport (\"os\"; \"example.edu/hw/seven\")\nfunc main() { os.Stdout.WriteString(seven.Text) }",
        ),
        ("go/seven/seven.go", "package seven\nconst Text = \"7\""),
        ("rs/src/main.rs", "mod seven;\nfn main() { print!(\"{}\", seven::SEVEN); }"),
        ("rs/src/seven/mod.rs", "pub const SEVEN: u8 = 7;"),
    ] {
        folder.write(&format!("class/{file}"), source);
    }
    let marks = marks(&folder, "Output real; ACC Output == 7;", "");
    for language in languages().into_iter().filter(|it| *it != "js") {
        assert_eq!(
            marks[language],
            "1",
            "{}",
            read(&folder, &format!("out/{language}/results.json"))
        );
    }
}

#[test]
#[ignore = "needs what .ci/languages installs"]
fn a_failed_build_scores_nothing_and_shows_the_message() {
    let folder = Folder::new();
    let sources = BTreeMap::from([
        ("py", "misspelt = = 1"),
        ("js", "let misspelt = = 1;"),
        ("c", "int main() { return misspelt; }"),
        ("cpp", "int main() { return misspelt; }"),
        ("go", "package main\nfunc main() { misspelt() }"),
        ("rs", "fn main() { misspelt() }"),
    ]);
    for language in languages() {
        folder.write(&format!("class/{language}.{language}"), sources[language]);
    }
    for (language, mark) in marks(&folder, "ACC Output == 7;", "") {
        let page = read(&folder, &format!("out/handback/{language}.html"));
        assert!(mark == "0" && page.contains("misspelt"), "{language}: {mark}");
    }
}

#[test]
fn a_missing_toolchain_is_for_review() {
    let folder = Folder::new();
    folder.write("hw.axspec", "ACC Output == 7;");
    for language in ["py", "c", "cpp", "go", "rs"] {
        folder.write(&format!("class/{language}.{language}"), "");
    }
    let mut grade = folder.command("grade class --spec hw.axspec --out out");
    grade.env("PATH", "").env("AXPROF_CACHE_DIR", folder.path("cache"));
    Outcome::of(&mut grade, b"").exits(3).says("pip install ziglang").says("componentize-py");
    assert_eq!(
        Vec::from_iter(column(&folder, "out/grades.csv", "status").into_values()),
        ["review"; 5]
    );
}

#[test]
#[cfg(unix)]
#[ignore = "needs what .ci/languages installs"]
fn the_example_autograder_marks_python_and_c() {
    use crate::grading::{autograder, script};

    // Python's interpreter is not compiled once more, for any processor, as C is.
    for (language, portable, file, score) in
        [("python", "", "wrong.py", 6.0), ("c", "1", "mine.c", 10.0)]
    {
        let folder = autograder();
        folder.write("source/solutions/mine.c", solution("program.c", "none"));
        folder.write(
            &format!("submission/{file}"),
            read(&folder, &format!("source/solutions/{file}")),
        );
        for name in ["setup.sh", "run_autograder"] {
            let mut script = script(&folder, name);
            script.env("AUTOGRADER_LANGUAGES", language).env("AXPROF_PORTABLE_CODE", portable);
            Outcome::of(&mut script, b"").exits(0);
        }
        let results: Json = serde_json::from_str(&read(&folder, "results/results.json")).unwrap();
        assert_eq!(results["score"], score, "{results}");
    }
}
