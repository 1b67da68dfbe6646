//! Subjects outside the sandbox, and claims about a count.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use serde_json::json;

use crate::languages::fixture;
use crate::promises::{self, Promise};
use crate::support::{Folder, Outcome, in_repository};

/// Prints the first parameter to the power of the second.
const POWER: &str = r#"--command 'sh power.sh'"#;

fn with_power(claims: &str) -> Folder {
    let folder = Folder::new();
    folder.write(
        "power.sh",
        r#"for it; do eval "$it"; done; echo $((power == 1 ? 3 * n + 5 : n * n))"#,
    );
    folder.write("s.axspec", format!("Output real; PARAM n = 16 to 256 times 2; {claims}"));
    folder
}

#[test]
fn growth_by_a_count_is_judged_and_plain_time_is_not_checked() {
    let folder = with_power("TIME n by Output; SPACE n by Output; TIME plain: n;");
    let check =
        |power| folder.run(&format!("run {POWER} --spec s.axspec --param power={power} --json -"));
    let linear = check(1).exits(3).says("outside the sandbox, and may not repeat").json();
    let verdicts = [0, 1, 2].map(|at| linear["checks"][at]["verdict"].clone());
    assert_eq!(verdicts.iter().filter(|it| *it == "pass").count(), 2, "{verdicts:?}");
    check(1).says("Output ≈ 3·n + 5").says("not checked: nothing meters");
    check(2).exits(1).says("Output grows as n^2").says("axprof-host run --command 'sh power.sh'");
}

#[test]
fn a_count_must_come_from_the_output_and_by_is_not_reserved() {
    let check = |claims| with_power(claims).run("check s.axspec");
    check("TIME n by n;").exits(2).says("does not read `Output`");
    check("PARAM by = 1, 2, 4; TIME by * n by Output + by;")
        .exits(0)
        .says("Output + by that grows faster than by * n");
    let negative = with_power("TIME n by -Output;")
        .run(&format!("run {POWER} --spec s.axspec --param power=1"));
    negative.exits(1).says("not negative");
}

#[test]
fn a_command_that_cannot_start_is_refused() {
    let folder = Folder::new();
    folder.run("exec --command 'no-such-program 1'").exits(2).says("no program `no-such-program`");
    folder.run("exec --command ''").exits(2).says("names no program");
    folder.write("s.js", "").run("exec --native s.js").exits(2).says("FILE.py:FUNCTION");
}

/// Starts a child that would run for a day, and which holds the named pipe `alive` open until it ends.
fn with_lingering_child() -> Folder {
    let folder = Folder::new();
    assert!(Command::new("mkfifo").arg(folder.path("alive")).status().unwrap().success());
    folder.write("linger.sh", "(echo started; exec sleep 86400) > alive & wait");
    folder
}

#[test]
fn a_timeout_ends_all_that_a_command_started() {
    let folder = with_lingering_child();
    thread::scope(|scope| {
        let heard = scope.spawn(|| fs::read_to_string(folder.path("alive")).unwrap());
        folder.run("exec --command 'sh linger.sh' --timeout 2").exits(1).says("took more than 2 s");
        assert_eq!(heard.join().unwrap(), "started\n");
    });
}

#[test]
fn ctrl_c_ends_all_that_a_command_started() {
    let folder = with_lingering_child();
    let mut host =
        folder.command("exec --command 'sh linger.sh'").stderr(Stdio::null()).spawn().unwrap();
    let mut heard = BufReader::new(fs::File::open(folder.path("alive")).unwrap()).lines();
    assert_eq!(heard.next().unwrap().unwrap(), "started");
    let signal = rustix::process::Signal::INT;
    rustix::process::kill_process(rustix::process::Pid::from_child(&host), signal).unwrap();
    assert!(!host.wait().unwrap().success() && heard.next().is_none());
}

#[test]
#[ignore = "needs Python"]
fn native_subjects_keep_the_promises_that_need_no_sandbox() {
    let folder = Folder::new();
    folder.write("promises.py", fixture("promises.py"));
    for subject in ["--native promises.py:observe", "--command 'python3 promises.py'"] {
        let kept = [Promise::Arguments, Promise::Log, Promise::Error("line 24, in observe")];
        promises::are_kept(&folder, subject, &kept);
    }
}

/// Runs the binary with the Python that has the packages of `examples/native`.
fn with_numpy(folder: &Folder, arguments: &str) -> Outcome {
    let bin = env::var("AXPROF_NUMPY_BIN").expect("source .ci/native");
    let path = format!("{bin}:{}", env::var("PATH").unwrap());
    Outcome::of(folder.command(arguments).env("PATH", path), b"")
}

#[test]
#[ignore = "needs NumPy"]
fn a_native_function_is_seeded_and_may_return_what_numpy_makes() {
    let folder = Folder::new();
    let script = "import os, random, time, numpy as np
def draw(items): return [random.random(), np.random.random()]
def shapes(items, top=np.inf): return {'grid': np.eye(2), 'flag': np.bool_(True), 'top': np.float32(top), 'same': items}
def spoil(items): return items.pop()
def die(items): os._exit(4)
def hang(items): time.sleep(86400)";
    folder.write("s.py", script).write("s.axspec", "Input list of real; GENERATE linear(3, 5, 2); ACC Probability over runs [ Output == 9 ] >= 0.9;");
    let exec = |rest: &str| with_numpy(&folder, &format!("exec --json - --native s.py:{rest}"));
    let [first, again, second] = [0, 0, 1]
        .map(|it| exec(&format!("draw --run-number {it}")).exits(0).json()["output"].clone());
    assert!(first == again && first[0] != second[0] && first[1] != second[1]);
    let shapes = json!({ "grid": [[1.0, 0.0], [0.0, 1.0]], "flag": true, "top": "Infinity", "same": [5, 7, 9] });
    assert_eq!(exec("shapes").exits(0).json()["output"], shapes);
    with_numpy(&folder, "run --native s.py:spoil --budget 0").exits(0);
    exec("die").exits(1).says("exited with status 4");
    exec("hang --timeout 0.2").exits(1).says("took more than 0.2 s");
    exec("absent").exits(2).says("no function `absent`");
}

fn example(files: [&str; 2]) -> Folder {
    let folder = Folder::new();
    for file in files {
        folder.write(file, fs::read(in_repository("examples/native").join(file)).unwrap());
    }
    folder
}

#[test]
#[ignore = "needs datasketch"]
fn the_minhash_of_datasketch_keeps_its_promise() {
    with_numpy(&example(["minhash.py", "minhash.axspec"]), "run --native minhash.py:similarity")
        .exits(0);
}

#[test]
#[ignore = "needs Java"]
fn a_java_program_gets_its_verdict() {
    let folder = example(["Select.java", "Select.axspec"]);
    assert!(Command::new("javac").arg(folder.path("Select.java")).status().unwrap().success());
    folder
        .run("run --command 'java Select' --spec Select.axspec")
        .exits(0)
        .says("Output.comparisons ≈");
}

#[test]
fn a_command_can_be_held_to_a_distribution() {
    let folder = Folder::new();
    folder.write("die.sh", r#"echo $((AXPROF_SEED % 6 + 1))"#);
    for (high, code) in [(6, 0), (8, 1)] {
        folder.write(
            "s.axspec",
            format!("ACC Distribution over runs [ Output ] == Integers(1, {high})"),
        );
        folder.run("run --command 'sh die.sh' --spec s.axspec").exits(code);
    }
}
