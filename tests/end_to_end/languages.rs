//! From source code to a verdict, in each language.
//!
//! The ignored tests need the toolchains that `.ci/languages` installs. Python and JavaScript take
//! a minute to build, so each has one component, whose parameter `mode` plants the faults.

use std::fs;
use std::path::Path;

use serde_json::{Value as Json, json};

use crate::support::{Folder, Outcome, in_repository};

const NUMBERS: &str = "Input list of real; Output real; GENERATE uniform(count = n);";

const SPECS: [(&str, &str); 3] = [
    ("biased", "PARAM n = 200; ACC Expectation over inputs [ Output - mean(Input) ] == 0;"),
    ("quadratic", "PARAM n = 32 to 512 times 2; TIME n;"),
    ("copy", "PARAM n = 1000 to 32000 times 2; SPACE 1;"),
];

fn fixture(name: &str) -> String {
    fs::read_to_string(in_repository("tests/fixtures/languages").join(name)).unwrap()
}

/// Runs the binary, with one folder for all that Cargo builds.
pub fn run(folder: &Folder, arguments: &str) -> Outcome {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("guests");
    Outcome::of(folder.command(arguments).env("CARGO_TARGET_DIR", target), b"")
}

/// A folder that holds the new project `p`.
fn new(language: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("new p --lang {language}")).exits(0).says("axprof-host run p");
    folder
}

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

fn exec(folder: &Folder, spec: &str, options: &str) -> Outcome {
    folder.write("exec.axspec", spec);
    run(folder, &format!("exec p --spec exec.axspec --json - {options}"))
}

#[track_caller]
fn planted_faults_fail_and_their_twin_passes(folder: &Folder, plugin: &str) {
    for (fault, claim) in SPECS {
        folder.write("claim.axspec", format!("{NUMBERS} {claim}"));
        let check = |mode| {
            run(
                folder,
                &format!(r#"run {plugin} --spec claim.axspec --param 'mode="{mode}"' --json -"#),
            )
        };
        let failed = check(fault).exits(1).json();
        assert!(failed["checks"][0]["failed_run"]["fault"].is_null(), "{failed}");
        check("exact").exits(0);
    }
}

/// What every SDK promises. `source` throws at the line that holds "no mode". Returns the figures
/// of a phase that holds 100,000 bytes.
#[track_caller]
fn keeps_the_promises_of_an_sdk(folder: &Folder, source: &str) -> Json {
    planted_faults_fail_and_their_twin_passes(folder, "p");
    let mode = |mode: &str| format!(r#"PARAM mode = "{mode}";"#);

    let drawn = |number: u8| {
        let options = format!("--run-number {number}");
        exec(folder, &mode("random"), &options).exits(0).json()["output"]
            .as_array()
            .unwrap()
            .clone()
    };
    let (first, again, second) = (drawn(0), drawn(0), drawn(1));
    assert_eq!(first, again);
    assert!(first.iter().zip(&second).all(|(one, other)| one != other), "{first:?} {second:?}");

    let line = read(folder, &format!("p/{source}")).lines().position(|it| it.contains("no mode"));
    let place = format!("{source}:{}", line.unwrap() + 1);
    exec(folder, &mode("odd"), "").exits(1).says("no mode odd").says(&place);

    let value = json!({
        "whole": [1, -2, 9_007_199_254_740_993_i64], "wide": [u64::MAX], "real": [0.5, -1.25],
        "words": ["a", "", "né"], "rows": [[1, 2], [], [3]], "mixed": [true, "b", 2.5, [7]],
        "grid": [[1.5, 2.5], [3.5, 4.5]], "counts": { "x": 1, "y": 2 },
    });
    let declared = "record { whole: list of real, wide: list of real, real: list of real, \
        words: list of text, rows: list of (list of real), mixed: list of any, grid: matrix, \
        counts: map from text to real }";
    let spec = format!("Input {declared}; Output {declared}; {}", mode("echo"));
    folder.write("value.json", value.to_string());
    assert_eq!(exec(folder, &spec, "--input value.json").exits(0).json()["output"], value);

    exec(folder, &mode("phases"), "").exits(0).json()["phases"]["build"].clone()
}

#[test]
#[ignore = "needs a Rust compiler for WebAssembly"]
fn rust_goes_from_source_to_verdict() {
    let folder = new("rust");
    run(&folder, "build p").exits(0);
    run(&folder, "run p").exits(0);

    let crates = "[dependencies]\nrand = \"0.9\"\n\
                  old_getrandom = { package = \"getrandom\", version = \"0.2\" }";
    folder.write("p/Cargo.toml", read(&folder, "p/Cargo.toml").replace("[dependencies]", crates));
    folder.write("p/src/lib.rs", fixture("faults.rs"));
    assert_eq!(keeps_the_promises_of_an_sdk(&folder, "src/lib.rs")["memory_bytes"], 100_000);
}

#[test]
#[ignore = "needs Zig"]
fn c_goes_from_source_to_verdict() {
    let folder = new("c");
    run(&folder, "build p").exits(0);
    run(&folder, "run p").exits(0);

    folder.write("p/plugin.c", fixture("faults.c"));
    assert_eq!(keeps_the_promises_of_an_sdk(&folder, "plugin.c")["memory_bytes"], 100_000);
    folder.write("stack.axspec", format!(r#"{NUMBERS} {} PARAM mode = "stack copy";"#, SPECS[2].1));
    run(&folder, "run p --spec stack.axspec").exits(1).says("memory grows as n");
}

#[test]
#[ignore = "needs componentize-py"]
fn python_goes_from_source_to_verdict() {
    let folder = new("python");
    folder.write("p/template.py", read(&folder, "p/plugin.py").replace("@axprof.plugin\n", ""));
    folder.write("p/plugin.py", fixture("faults.py"));
    run(&folder, "build p").exits(0);
    run(&folder, "run p").exits(0).says("compiling");
    assert_eq!(run(&folder, "exec p").exits(0).stderr, "");

    let bytes = keeps_the_promises_of_an_sdk(&folder, "plugin.py")["memory_bytes"].as_u64();
    assert!((100_000..102_000).contains(&bytes.unwrap()), "{bytes:?}");

    let tools = r#"USE "p/plugin.wasm"; Input list of real; Output real; PARAM mode = "exact";
        GENERATE bits(count = 100, zeros = 0.25);
        ACC Output == share_of_ones(Input);
        ACC Expectation over inputs [ Output ] == 0.75;"#;
    folder.write("tools.axspec", tools);
    run(&folder, "run p --spec tools.axspec").exits(0);
}

#[test]
#[ignore = "needs ComponentizeJS"]
fn javascript_goes_from_source_to_verdict() {
    let folder = new("js");
    folder.write("p/template.js", read(&folder, "p/plugin.js"));
    folder.write("p/plugin.js", fixture("faults.js"));
    run(&folder, "build p").exits(0);
    run(&folder, "run p").exits(0);

    let bytes = keeps_the_promises_of_an_sdk(&folder, "plugin.js")["memory_bytes"].as_u64();
    assert!((100_000..400_000).contains(&bytes.unwrap()), "{bytes:?}");

    let garbage = r#"PARAM n = 100 to 6400 times 4; SPACE 1; PARAM mode = "garbage";"#;
    folder.write("garbage.axspec", format!("{NUMBERS} {garbage}"));
    run(&folder, "run p --spec garbage.axspec").exits(0);
}

#[test]
#[ignore = "needs Zig"]
fn cpp_has_its_library_and_shows_an_exception() {
    let folder = Folder::new();
    folder.write("distinct.cpp", fixture("distinct.cpp"));
    run(&folder, "build distinct.cpp -o out.wasm").exits(0);
    let counted = run(&folder, "exec out.wasm --generate 'linear(count = 50)' --json -");
    assert_eq!(counted.exits(0).json()["output"], 50);
    run(&folder, "exec out.wasm").exits(1).says("exception: the input is empty");
}

#[test]
#[ignore = "needs Zig"]
fn a_plain_c_program_is_checked_unchanged() {
    let folder = Folder::new();
    folder.write("program.c", fixture("program.c"));
    planted_faults_fail_and_their_twin_passes(&folder, "program.c");

    let fair =
        r#"Output real; PARAM mode = "coin"; ACC Probability over runs [ Output == 1 ] == 0.5;"#;
    folder.write("program.axspec", fair);
    run(&folder, "run program.wasm").exits(0);
    run(&folder, r#"exec program.wasm --param 'mode=""'"#).exits(1).says("program.c: main: 14");
}

#[test]
#[ignore = "needs Zig"]
fn a_project_is_built_again_when_anything_that_it_read_changes() {
    let folder = Folder::new();
    let main = "#include <stdio.h>\n#include <answer.h>\nint main(void) { printf(ANSWER); }";
    folder.write("p/main.c", main).write("p/compile_flags.txt", "-I../library");
    for answer in [1, 2] {
        folder.write("library/answer.h", format!("#define ANSWER \"{answer}\""));
        assert_eq!(exec(&folder, "", "").exits(0).says("building").json()["output"], answer);
        assert_eq!(exec(&folder, "", "").exits(0).stderr, "");
    }
    folder.write("p/main.c", "int main(void) { return missing; }");
    exec(&folder, "", "").exits(2).says("main.c:1").says("the build failed");
}

#[test]
fn a_missing_toolchain_is_named_with_the_command_that_installs_it() {
    let pinned = fs::read_to_string(in_repository(".ci/languages")).unwrap();
    for language in ["python", "c"] {
        let built = Outcome::of(new(language).command("build p").env("PATH", ""), b"").exits(2);
        let (_, package) = built.stderr.split_once("python3 -m pip install ").unwrap();
        assert!(pinned.contains(package.trim()), "{package} is not the version that is tested");
    }
}

#[test]
fn a_new_project_has_a_valid_spec_and_replaces_nothing() {
    let folder = new("rust");
    folder.run("check p/plugin.axspec").exits(0);
    folder.write("p/plugin.axspec", "mine");
    folder.run("new p --lang python").exits(2).says("already exists");
    assert_eq!(read(&folder, "p/plugin.axspec"), "mine");
}

#[test]
fn what_is_not_a_project_is_refused_with_advice() {
    let folder = Folder::new();
    folder.write("notes/a.txt", "").write("main.c", "mine");
    folder.run("run notes").exits(2).says("axprof-host new");
    folder.run("build main.c -o main.c").exits(2).says("name another output");
}
