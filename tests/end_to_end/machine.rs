//! Verdicts do not depend on the machine, and its failures are not blamed on the guest.
#![cfg(target_os = "linux")]

use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
use serde_json::Value as Json;

use crate::grading::column;
use crate::support::{Folder, Guest, Outcome};

const CLUSTER: &str = "-v 8000000";

fn untimed(outcome: Outcome) -> Json {
    let mut report = outcome.exits(0).json();
    report["timing"].take();
    report
}

/// Grows its memory by `n` pages of 64 KiB, one at a time, and writes to each.
fn hoarder() -> Guest {
    Guest::new(
        "(loop $again
           (i32.store (i32.shl (memory.grow (i32.const 1)) (i32.const 16)) (i32.const 1))
           (br_if $again (i64.lt_u (local.tee $i (i64.add (local.get $i) (i64.const 1))) (local.get $n))))
         (f64.convert_i32_u (i32.load (i32.const 0x20000)))",
    )
}

#[test]
fn a_limit_on_address_space_changes_no_report() {
    let folder = Folder::new();
    let spec = "PARAM n = 250 to 2000 times 2; ACC Output == 1; TIME n; SPACE n;";
    folder.write("hoarder.wasm", hoarder().build()).write("hoarder.axspec", spec);
    for plugin in ["coin", "hoarder.wasm"] {
        let run = format!("run {plugin} --jobs 2 --json -");
        assert!(
            untimed(folder.run_limited(CLUSTER, &run)) == untimed(folder.run(&run)),
            "{plugin}"
        );
    }
}

#[test]
fn a_limit_on_address_space_costs_a_student_no_points() {
    let folder = Folder::new();
    let spec = "PARAM n = 100 to 800 times 2; ACC Output <= 1; TIME 1; SPACE 1;";
    folder.write("class/a.wasm", Guest::coin(0.5).build()).write("spec.axspec", spec);
    folder.run_limited(CLUSTER, "grade class --spec spec.axspec --out out").exits(0);
    assert_eq!(column(&folder, "out/grades.csv", "score")["a"], "3");
}

#[test]
fn memory_that_the_machine_refuses_is_no_verdict() {
    let all_at_once = Guest::new("(drop (memory.grow (i32.const 60000))) (f64.const 1)");
    let program = wat::parse_str(r#"(module (memory 60000) (func (export "_start")))"#).unwrap();
    for guest in [all_at_once.build(), program] {
        let folder = Folder::new();
        folder.write("class/a.wasm", guest).write("spec.axspec", "Output text; ACC true;");
        let options = "--spec spec.axspec --max-memory 4GiB --jobs 1";
        for command in ["run", "exec"] {
            let outcome =
                folder.run_limited("-v 3000000", &format!("{command} class/a.wasm {options}"));
            outcome.exits(2).says("the host failed").says("ulimit -v");
        }
        folder.run_limited("-v 3000000", &format!("grade class --out out {options}")).exits(3);
        assert_eq!(column(&folder, "out/grades.csv", "status")["a"], "review");
    }
}

/// Does `work` as on a system that cannot map a guest's initial memory, which is any but Linux.
fn without_memfd<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let (allow, absent) = (SeccompAction::Allow, SeccompAction::Errno(libc::ENOSYS as u32));
    let rules = [(libc::SYS_memfd_create, Vec::new())].into();
    let filter =
        SeccompFilter::new(rules, allow, absent, std::env::consts::ARCH.try_into().unwrap());
    let filter = BpfProgram::try_from(filter.unwrap()).unwrap();
    // The filter holds for one thread and the processes that it starts.
    let filtered = || {
        seccompiler::apply_filter(&filter).unwrap();
        work()
    };
    std::thread::scope(|scope| scope.spawn(filtered).join().unwrap())
}

#[test]
fn fuel_is_the_same_where_initial_memory_is_copied() {
    let folder = Folder::new();
    let data = |at: &str| format!(r#"(data (offset {at}) "{}")"#, "x".repeat(9000));
    let near = data("(i32.const 8192)");
    let programs = [
        near.clone(),
        format!("{near} (func $first (drop (i32.const 1))) (start $first)"),
        format!("{near} {}", data("(i32.const 30000000)")),
        format!("{near} {}", data("(i32.add (i32.const 1) (i32.const 30000))")),
    ];
    let mut guests = vec!["coin".to_string(), "hyperloglog".into()];
    for (number, fields) in programs.iter().enumerate() {
        let module = format!(r#"(module (memory 500) {fields} (func (export "_start")))"#);
        folder.write(&format!("{number}.wasm"), wat::parse_str(module).unwrap());
        folder.write(&format!("{number}.axspec"), "Output text;");
        guests.push(format!("{number}.wasm"));
    }
    for guest in guests {
        let exec = || untimed(folder.run(&format!("exec {guest} --json -")));
        assert_eq!(without_memfd(exec), exec(), "{guest}");
    }
    without_memfd(|| folder.run("exec 0.wasm --max-fuel 100").exits(0));
}
