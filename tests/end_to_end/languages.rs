//! From source code to a verdict, in each language.
//!
//! The ignored tests need the toolchains that `.ci/languages` installs. Python and JavaScript take
//! a minute to build, so each has one component, whose parameter `mode` plants the faults. Each
//! also runs from its source.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value as Json, json};

use crate::promises::{self, Promise};
use crate::support::{Folder, Outcome, in_repository};

const NUMBERS: &str = "Input list of real; Output real; GENERATE uniform(count = n);";

const SPECS: [(&str, &str); 3] = [
    ("biased", "PARAM n = 200; ACC Expectation over inputs [ Output - mean(Input) ] == 0;"),
    ("quadratic", "PARAM n = 32 to 512 times 2; TIME n;"),
    ("copy", "PARAM n = 1000 to 32000 times 2; SPACE 1;"),
];

pub fn fixture(name: &str) -> String {
    fs::read_to_string(in_repository("tests/fixtures/languages").join(name)).unwrap()
}

/// Runs the binary, and leaves it to choose where Cargo builds.
pub fn run(folder: &Folder, arguments: &str) -> Outcome {
    Outcome::of(folder.command(arguments).env_remove("CARGO_TARGET_DIR"), b"")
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

fn exec(folder: &Folder, plugin: &str, spec: &str, options: &str) -> Outcome {
    folder.write("exec.axspec", spec);
    run(folder, &format!("exec {plugin} --spec exec.axspec --json - {options}"))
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
fn keeps_the_promises_of_an_sdk(
    folder: &Folder,
    plugin: &str,
    source: &str,
    more: &[Promise],
) -> Json {
    planted_faults_fail_and_their_twin_passes(folder, plugin);
    promises::are_kept(
        folder,
        plugin,
        &[&[Promise::Randomness, Promise::Arguments], more].concat(),
    );
    let mode = |mode: &str| format!(r#"PARAM mode = "{mode}";"#);

    let line = read(folder, &format!("p/{source}")).lines().position(|it| it.contains("no mode"));
    let place = format!("{source}:{}", line.unwrap() + 1);
    exec(folder, plugin, &mode("odd"), "").exits(1).says("no mode odd").says(&place);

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
    assert_eq!(exec(folder, plugin, &spec, "--input value.json").exits(0).json()["output"], value);

    exec(folder, plugin, &mode("phases"), "").exits(0).json()["phases"]["build"].clone()
}

#[test]
#[ignore = "needs a Rust compiler for WebAssembly"]
fn rust_goes_from_source_to_verdict() {
    let (folder, second) = (new("rust"), new("rust"));
    second.write(
        "p/src/lib.rs",
        "#[axprof::plugin]\nfn seven(samples: u32) -> u32 { samples.min(7) }",
    );
    run(&folder, "build p").exits(0);
    run(&folder, "run p").exits(0);

    // Its source is older than the first project's build, which Cargo must not take for its own.
    let built = run(&second, "exec p --json -").exits(0).says("Compiling plugin");
    assert!(!built.stderr.contains("Compiling wit-bindgen"), "{}", built.stderr);
    assert_eq!(built.json()["output"], 7);

    let crates = "[dependencies]\nrand = \"0.9\"\n\
                  old_getrandom = { package = \"getrandom\", version = \"0.2\" }";
    folder.write("p/Cargo.toml", read(&folder, "p/Cargo.toml").replace("[dependencies]", crates));
    folder.write("p/src/lib.rs", fixture("faults.rs"));
    assert_eq!(
        keeps_the_promises_of_an_sdk(&folder, "p", "src/lib.rs", &[])["memory_bytes"],
        100_000
    );
}

#[test]
#[ignore = "needs Zig"]
fn c_goes_from_source_to_verdict() {
    let folder = new("c");
    run(&folder, "build p").exits(0);
    run(&folder, "run p").exits(0);

    folder.write("p/plugin.c", fixture("faults.c"));
    folder.write("p/promises.h", fixture("promises.h"));
    let more = [Promise::Clock, Promise::Sleep, Promise::Log];
    assert_eq!(
        keeps_the_promises_of_an_sdk(&folder, "p", "plugin.c", &more)["memory_bytes"],
        100_000
    );
    folder.write("stack.axspec", format!(r#"{NUMBERS} {} PARAM mode = "stack copy";"#, SPECS[2].1));
    run(&folder, "run p --spec stack.axspec").exits(1).says("memory grows as n");
}

#[test]
#[ignore = "needs componentize-py"]
fn python_goes_from_source_to_verdict() {
    let folder = new("python");
    run(&folder, "run p --budget 0").exits(0);
    folder.write("p/template.py", read(&folder, "p/plugin.py").replace("@axprof.plugin\n", ""));
    folder.write("p/promises.py", fixture("promises.py"));
    let keeps_the_promises = |plugin| {
        let more = [Promise::Clock, Promise::Sleep, Promise::Log];
        let bytes =
            keeps_the_promises_of_an_sdk(&folder, plugin, "plugin.py", &more)["memory_bytes"]
                .as_u64();
        assert!((100_000..103_000).contains(&bytes.unwrap()), "{bytes:?}");
    };
    let whole = fixture("faults.py");
    folder.write("p/plugin.py", whole.split("@axprof.generator").next().unwrap());
    keeps_the_promises("p");
    assert!(!folder.path("p/plugin.wasm").exists());

    // A spec loads generators and helpers from a build, so a project that has them is built.
    folder.write("p/plugin.py", whole);
    run(&folder, "exec p").exits(0).says("building");
    assert_eq!(run(&folder, "exec p").exits(0).stderr, "");
    keeps_the_promises("p/plugin.wasm");
    // The low half of `PYTHONHASHSEED=0 python3 -c 'print(hash("a"))'`, so the same in every build.
    let hashed = exec(&folder, "p", r#"PARAM mode = "hash";"#, "").exits(0).json();
    assert_eq!(hashed["output"], -468_864_544);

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
    let folder = javascript_with_faults();
    run(&folder, "build p").exits(0);
    javascript_keeps_the_promises(&folder, "p/plugin.wasm", 400_000);
}

#[test]
fn javascript_gets_its_verdict_with_no_tool_installed() {
    Outcome::of(new("js").command("run p --budget 0").env("PATH", ""), b"").exits(0);
    javascript_keeps_the_promises(&javascript_with_faults(), "p", 102_000);
}

fn javascript_with_faults() -> Folder {
    let folder = new("js");
    folder.write("p/template.js", read(&folder, "p/plugin.js"));
    folder
        .write("p/plugin.js", fixture("faults.js"))
        .write("p/promises.js", fixture("promises.js"));
    folder
}

#[track_caller]
fn javascript_keeps_the_promises(folder: &Folder, plugin: &str, most_bytes: u64) {
    let more = [Promise::Clock, Promise::Log];
    let bytes =
        keeps_the_promises_of_an_sdk(folder, plugin, "plugin.js", &more)["memory_bytes"].as_u64();
    assert!((100_000..most_bytes).contains(&bytes.unwrap()), "{bytes:?}");

    let garbage = r#"PARAM n = 100 to 6400 times 4; SPACE 1; PARAM mode = "garbage";"#;
    folder.write("garbage.axspec", format!("{NUMBERS} {garbage}"));
    run(folder, &format!("run {plugin} --spec garbage.axspec")).exits(0);
}

#[test]
#[ignore = "needs Zig and Go"]
fn programs_in_c_and_go_keep_the_promises() {
    for name in ["promises.c", "promises.go"] {
        let folder = Folder::new();
        folder.write(name, fixture(name)).write("promises.h", fixture("promises.h"));
        promises::are_kept(&folder, name, &promises::all(""));
    }
}

#[test]
#[ignore = "needs a Rust compiler for WebAssembly"]
fn a_lone_rust_file_with_main_is_a_program() {
    let folder = Folder::new();
    folder.write("promises.rs", fixture("promises.rs"));
    let asked = ["--print", "target-libdir", "--target", "wasm32-wasip1"];
    let libraries = Outcome::of(Command::new("rustc").args(asked), b"").stdout;
    // Not every machine can install the target, and a build must then say what it lacks.
    if Path::new(libraries.trim()).is_dir() {
        promises::are_kept(&folder, "promises.rs", &promises::all("promises.rs:30"));
    } else {
        run(&folder, "build promises.rs").exits(2).says("rustup target add wasm32-wasip1");
    }
    run(folder.write("empty.rs", "pub fn unused() {}"), "build empty.rs")
        .exits(2)
        .says("nothing to run");
}

#[test]
#[ignore = "needs Go"]
fn the_garbage_of_a_go_program_is_not_growth() {
    let folder = Folder::new();
    let spec = "Input list of real; Output real; PARAM n = 2000 to 32000 times 2;
                GENERATE linear(n, 100000, 1); SPACE 1;";
    folder.write("main.go", fixture("promises.go")).write("main.axspec", spec);
    run(&folder, "run main.go --param mode=garbage").exits(0);
    run(&folder, "run main.go --param mode=copy").exits(1).says("memory grows as");
}

#[test]
#[ignore = "needs Zig"]
fn cpp_has_all_headers_file_streams_exceptions_and_a_seed_that_stoul_reads() {
    let folder = Folder::new();
    let spec = "Output list of real; ACC Probability over runs [ Output[0] == 1 ] == 0.5;";
    folder.write("habits.cpp", fixture("habits.cpp")).write("habits.axspec", spec);
    run(&folder, "run habits.cpp").exits(0);
    let printed =
        run(folder.write("granted/number.txt", "42"), "exec habits.cpp --dir granted --json -");
    let output = printed.exits(0).json()["output"].clone();
    assert_eq!(json!(output.as_array().unwrap()[1..]), json!([43, -31, i32::MIN, 1, 615]));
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
        assert_eq!(exec(&folder, "p", "", "").exits(0).says("building").json()["output"], answer);
        assert_eq!(exec(&folder, "p", "", "").exits(0).stderr, "");
    }
    folder.write("p/main.c", "int main(void) { return missing; }");
    exec(&folder, "p", "", "").exits(2).says("main.c:1").says("the build failed");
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
