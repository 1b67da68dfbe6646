//! Shards, Ctrl-C, resuming after a kill, and a Dask cluster.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Lines};
use std::net::TcpListener;
use std::process::{Child, ChildStderr, Command, Stdio};
use std::{env, fs};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value as Json;

use crate::grading::{class, column};
use crate::support::{Folder, Guest, Outcome, in_repository};

/// Some checks fail, and each configuration takes long enough that a signal lands part way.
const SPEC: &str = "PARAM n = 10000 to 240000 step 10000; GENERATE linear(count = n / 10000);
    ACC Probability over runs [ Output == 1 ] >= if n == 30000 then 0.9 else 0.4;
    ACC Output <= 1; TIME n;";

fn study() -> Folder {
    let folder = Folder::new();
    let body =
        format!("(call $burn (i64.mul (local.get $n) (i64.const 5))) {}", Guest::coin(0.5).body);
    folder.write("p.wasm", Guest::new(&body).build()).write("p.axspec", SPEC);
    folder
}

/// A saved report, without what depends on the clock.
fn saved(folder: &Folder, file: &str) -> Json {
    let mut report: Json = serde_json::from_slice(&fs::read(folder.path(file)).unwrap()).unwrap();
    report["timing"].take();
    report
}

/// A process that is killed when the test ends, however it does.
struct Running(Child, Lines<BufReader<ChildStderr>>);

impl Running {
    fn start(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stderr.take().unwrap()).lines();
        Self(child, lines)
    }

    fn await_line(&mut self, text: &str) {
        assert!(self.1.any(|line| line.unwrap().contains(text)), "it ended before saying {text:?}");
    }

    fn end(mut self) -> Option<i32> {
        self.1.by_ref().for_each(drop);
        self.0.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

fn stop_part_way(folder: &Folder, signal: Signal) -> Option<i32> {
    let mut running = Running::start(&mut folder.command("run p.wasm -v --jobs 1 --json out.json"));
    (0..6).for_each(|_| running.await_line(" runs at "));
    kill_process(Pid::from_child(&running.0), signal).unwrap();
    running.end()
}

#[test]
fn shards_merge_into_the_unsharded_report() {
    let folder = study();
    folder.write("plain.axspec", SPEC.replace("TIME n;", ""));
    for options in [
        "--param n=10000,20000,30000,40000",
        "--spec plain.axspec --param n=10000,20000,30000 --inputs 2 --cheapest fuel",
    ] {
        folder.run(&format!("run p.wasm {options} --json whole.json")).exits(1);
        (1..=7).for_each(|part| {
            drop(folder.run(&format!("run p.wasm {options} --shard {part}/7 --json {part}.json")))
        });
        folder
            .run("merge 7.json 2.json 3.json 4.json 5.json 6.json 1.json --json merged.json")
            .exits(1);
        assert!(saved(&folder, "merged.json") == saved(&folder, "whole.json"), "{options}");
    }
}

#[test]
fn shards_that_do_not_make_a_whole_are_refused() {
    let folder = Folder::new();
    for (file, options) in [
        ("a", "--shard 1/2"),
        ("b", "--shard 2/2"),
        ("c", "--shard 2/3"),
        ("d", "--shard 2/2 --seed 2"),
        ("e", ""),
    ] {
        folder.run(&format!("run coin {options} --json {file}")).exits(0);
    }
    for (files, cause) in [
        ("a", "2/2 is missing"),
        ("a b a", "repeated"),
        ("a c", "one of 3"),
        ("a d", "`seed`"),
        ("a e", "not a shard"),
    ] {
        folder.run(&format!("merge {files} --json out")).exits(2).says(cause);
    }
    folder.run("run coin --shard 0/2").exits(2).says("from 1 to N");
}

#[test]
fn stopped_work_resumes_to_the_report_of_an_unbroken_run() {
    let folder = study();
    let whole = folder.run("run p.wasm --json whole.json").exits(1).stdout;
    let runs = |summary: &str| {
        summary.rsplit_once('(').unwrap().1.split(' ').next().unwrap().parse::<u64>().unwrap()
    };

    assert!(matches!(stop_part_way(&folder, Signal::INT), Some(1 | 3)));
    let partial = saved(&folder, "out.json");
    assert!(
        partial["partial"] == true
            && (6..49).contains(&partial["checks"].as_array().unwrap().len())
    );

    assert_eq!(stop_part_way(&folder, Signal::KILL), None);
    folder.run("run p.wasm --resume --seed 2").exits(2).says("`seed` has changed");
    folder
        .write("p.axspec", SPEC.replace("0.4", "0.3"))
        .run("run p.wasm --resume")
        .exits(2)
        .says("the spec has changed");
    let resumed = folder
        .write("p.axspec", SPEC)
        .run("run p.wasm --resume --json out.json")
        .exits(1)
        .says("resuming");
    assert!(saved(&folder, "out.json") == saved(&folder, "whole.json"));
    assert!(runs(&resumed.stdout) < runs(&whole));
}

#[test]
fn stopped_grading_resumes_to_the_right_marks() {
    let (folder, scores) = class(30);
    let grade = "grade class --spec spec.axspec --out out --jobs 1 --resume";
    let stop_after = |name: &str, signal| {
        let mut running = Running::start(&mut folder.command(&format!("{grade} -v")));
        running.await_line(name);
        kill_process(Pid::from_child(&running.0), signal).unwrap();
        running.end()
    };
    assert_eq!(stop_after("s001", Signal::INT), Some(3));
    assert!((2..30).contains(&column(&folder, "out/grades.partial.csv", "score").len()));
    assert_eq!(stop_after("s012", Signal::KILL), None);
    assert!(!folder.path("out/grades.csv").exists());
    folder.run(grade).exits(0);
    assert_eq!(column(&folder, "out/grades.csv", "score"), scores);
}

#[test]
fn a_file_that_is_no_resume_file_is_left_alone() {
    let folder = Folder::new();
    for content in ["my thesis\n", "my thesis"] {
        folder
            .write("thesis.txt", content)
            .run("run coin --resume thesis.txt")
            .exits(2)
            .says("not a resume file");
        assert_eq!(fs::read_to_string(folder.path("thesis.txt")).unwrap(), content);
    }
}

fn python(folder: &Folder, arguments: &str) -> Command {
    let mut command = Command::new(env::var("AXPROF_DASK_PYTHON").expect("a Python that has Dask"));
    command.args(shlex::split(arguments).unwrap()).current_dir(folder.path(""));
    command.env("AXPROF_CACHE_DIR", folder.path("cache"));
    command
}

fn driver(folder: &Folder, options: &str) -> Command {
    let (script, program) =
        (in_repository("examples/cluster/sweep.py"), env!("CARGO_BIN_EXE_axprof-host"));
    python(folder, &format!("{script:?} --program {program:?} --json merged.json {options}"))
}

#[test]
#[ignore = "needs Dask"]
fn a_dask_cluster_that_loses_a_worker_gives_the_report_of_one_machine() {
    let (folder, elsewhere) = (study(), Folder::new());
    folder.run_as_typed("run p.wasm --json whole.json").exits(1);

    let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let local = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0";
    let mut scheduler = Running::start(&mut python(
        &elsewhere,
        &format!("-m dask scheduler {local} --port {port}"),
    ));
    scheduler.await_line("Scheduler at");
    let worker = format!("-m dask worker tcp://127.0.0.1:{port} {local} --no-nanny --nthreads 1");
    let mut workers = [(); 2].map(|()| Running::start(&mut python(&elsewhere, &worker)));
    workers.iter_mut().for_each(|worker| worker.await_line("Registered to"));

    let mut sweep = Running::start(&mut driver(
        &folder,
        &format!("--scheduler tcp://127.0.0.1:{port} --shards 25 -- p.wasm"),
    ));
    sweep.await_line("3 of 25 shards done");
    workers[0].0.kill().unwrap();
    scheduler.await_line("Remove worker");
    assert_eq!(sweep.end(), Some(1));
    assert!(saved(&folder, "merged.json") == saved(&folder, "whole.json"));
}

#[test]
#[ignore = "needs Dask"]
fn with_no_scheduler_the_driver_starts_a_cluster_of_its_own() {
    let folder = Folder::new();
    folder.run_as_typed("run coin --json whole.json").exits(0);
    Outcome::of(&mut driver(&folder, "--shards 3 -- coin"), b"").exits(0);
    assert!(saved(&folder, "merged.json") == saved(&folder, "whole.json"));
}
