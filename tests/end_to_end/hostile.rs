//! Submissions that try to stop, stall or cheat the grader. Each gets a named outcome.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::net::TcpListener;

use wasm_encoder::{
    CodeSection, ExportKind, ExportSection, Function, FunctionSection, Module, TypeSection, ValType,
};

use crate::grading::column;
use crate::support::{Folder, Guest, program};

const SPEC: &str = "Output real; ACC right: Output == 7; BUDGET fuel = 2e8, memory = 2^26;";
const PRINT_SEVEN: &str = "(call $print (i32.const 1024) (i32.const 1))";

fn forever(step: &str) -> String {
    format!("(loop $again {step} (br $again))")
}

fn guest(body: &str) -> Guest {
    Guest::new(&format!("{body} (f64.const 7)"))
}

/// A few hundred kilobytes that declare billions of local variables.
fn slow_to_compile() -> Vec<u8> {
    let (mut types, mut functions) = (TypeSection::new(), FunctionSection::new());
    let (mut exports, mut code) = (ExportSection::new(), CodeSection::new());
    types.ty().function([], []);
    exports.export("_start", ExportKind::Func, 0);
    let mut body = Function::new([(49_000, ValType::V128)]);
    body.instructions().end();
    for _ in 0..90_000 {
        functions.function(0);
        code.function(&body);
    }
    let mut module = Module::new();
    module.section(&types).section(&functions).section(&exports).section(&code);
    module.finish()
}

fn handle_flood() -> Guest {
    let wit = "world more { import wasi:cli/stdout@0.2.0; }
        package wasi:io@0.2.0 { interface streams { resource output-stream; } }
        package wasi:cli@0.2.0 { interface stdout {
            use wasi:io/streams@0.2.0.{output-stream};
            get-stdout: func() -> output-stream;
        } }";
    let import = r#"(import "wasi:cli/stdout@0.2.0" "get-stdout" (func $open (result i32)))"#;
    Guest { imports: (wit.into(), import.into()), ..guest(&forever("(drop (call $open))")) }
}

/// Returns 7 if it is refused a socket or a connection to this port of the loopback address.
fn caller(port: u16) -> Guest {
    let wit = "world more {
            import wasi:sockets/instance-network@0.2.0; import wasi:sockets/tcp-create-socket@0.2.0;
        }
        package wasi:sockets@0.2.0 {
            interface network {
                resource network;
                enum error-code { unknown, access-denied, not-supported, invalid-argument, out-of-memory,
                    timeout, concurrency-conflict, not-in-progress, would-block, invalid-state,
                    new-socket-limit, address-not-bindable, address-in-use, remote-unreachable,
                    connection-refused, connection-reset, connection-aborted, datagram-too-large,
                    name-unresolvable, temporary-resolver-failure, permanent-resolver-failure }
                enum ip-address-family { ipv4, ipv6 }
                record v4 { port: u16, address: tuple<u8, u8, u8, u8> }
                record v6 { port: u16, flow-info: u32, address: tuple<u16, u16, u16, u16, u16, u16, u16, u16>, scope-id: u32 }
                variant ip-socket-address { ipv4(v4), ipv6(v6) }
            }
            interface instance-network { use network.{network}; instance-network: func() -> network; }
            interface tcp {
                use network.{network, error-code, ip-socket-address};
                resource tcp-socket {
                    start-connect: func(network: borrow<network>, remote-address: ip-socket-address) -> result<_, error-code>;
                }
            }
            interface tcp-create-socket {
                use network.{error-code, ip-address-family};
                use tcp.{tcp-socket};
                create-tcp-socket: func(address-family: ip-address-family) -> result<tcp-socket, error-code>;
            }
        }";
    let imports = format!(
        r#"(import "wasi:sockets/instance-network@0.2.0" "instance-network" (func $network (result i32)))
           (import "wasi:sockets/tcp-create-socket@0.2.0" "create-tcp-socket" (func $socket (param i32 i32)))
           (import "wasi:sockets/tcp@0.2.0" "[method]tcp-socket.start-connect" (func $connect (param {})))"#,
        "i32 ".repeat(15)
    );
    let address = [0, port, 127, 0, 0, 1, 0, 0, 0, 0, 0, 0]
        .map(|word| format!("(i32.const {word})"))
        .concat();
    let body = format!(
        "(call $socket (i32.const 0) (i32.const 512))
         (if (i32.eqz (i32.load8_u (i32.const 512))) (then
           (call $connect (i32.load (i32.const 516)) (call $network) {address} (i32.const 512))))
         (f64.convert_i32_u (i32.mul (i32.const 7) (i32.load8_u (i32.const 512))))"
    );
    Guest { imports: (wit.into(), imports), ..Guest::new(&body) }
}

/// Prints 7 if it can open `path` in the granted folder with these flags and rights.
fn opener(path: &str, flags: u32, rights: u64) -> Vec<u8> {
    let store = |(at, byte)| format!("(i32.store8 (i32.const {}) (i32.const {byte}))", 2048 + at);
    let (name, length) = (path.bytes().enumerate().map(store).collect::<String>(), path.len());
    program(&format!(
        "{name} (if (i32.eqz (call $path_open (i32.const 3) (i32.const 1) (i32.const 2048) (i32.const {length})
           (i32.const {flags}) (i64.const {rights}) (i64.const 0) (i32.const 0) (i32.const 16)))
           (then {PRINT_SEVEN}) (else (call $proc_exit (i32.const 9))))"
    ))
}

/// Grades `files` beside an honest submission, and returns each one's status and score.
fn grade(
    folder: &Folder,
    files: &[(&str, Vec<u8>)],
    options: &str,
) -> BTreeMap<String, (String, String)> {
    folder.write("class/honest.wasm", guest("").build()).write("spec.axspec", SPEC);
    for (name, bytes) in files {
        folder.write(&format!("class/{name}.wasm"), bytes);
    }
    folder.run(&format!("grade class --spec spec.axspec --out out {options}")).exits(0);
    let [status, scores] = ["status", "score"].map(|name| column(folder, "out/grades.csv", name));
    assert_eq!(scores["honest"], "1");
    status
        .into_iter()
        .zip(scores.into_values())
        .map(|((name, status), score)| (name, (status, score)))
        .collect()
}

#[test]
fn each_way_to_stall_or_exhaust_the_grader_is_stopped_by_name() {
    let print_to = |stream| {
        format!(
            "(drop (call $fd_write (i32.const {stream}) (call $span (i32.const 0) (i32.const 1000000))))"
        )
    };
    let sleep = "(i64.store (i32.const 88) (i64.const -1))
                 (drop (call $poll_oneoff (i32.const 64) (i32.const 128) (i32.const 1) (i32.const 16)))";
    let nested = "(loop $node
        (local.set $j (i64.add (i64.const 0x8000) (i64.mul (local.get $i) (i64.const 40))))
        (i32.store8 (i32.wrap_i64 (local.get $j)) (i32.const 10))
        (i32.store offset=8 (i32.wrap_i64 (local.get $j)) (i32.const 1))
        (br_if $node (i64.lt_u (local.tee $i (i64.add (local.get $i) (i64.const 1))) (i64.const 800))))";
    let with = |fields: &str, body: &str| Guest { fields: fields.into(), ..guest(body) }.build();
    let new_phase = "(i32.store8 (i32.const 2052) (i32.wrap_i64 (local.tee $i (i64.add (local.get $i) (i64.const 1)))))
                     (call $phase (i32.const 0))";
    let cases = [
        ("endless", guest(&forever("")).build(), "fuel"),
        (
            "endless-start",
            with(&format!("(func $first {}) (start $first)", forever("")), ""),
            "fuel",
        ),
        ("sleeper", program(&forever(sleep)), "sleep"),
        ("memory", guest(&forever("(drop (memory.grow (i32.const 64)))")).build(), "memory"),
        (
            "table",
            with(
                "(table 1 funcref)",
                &forever("(drop (table.grow (ref.null func) (i32.const 99999)))"),
            ),
            "table",
        ),
        ("recursion", with("(func $deeper (call $deeper))", "(call $deeper)"), "stack"),
        ("output", program(&forever(&print_to(1))), "output"),
        ("log", program(&forever(&print_to(2))), "log"),
        ("phases", guest(&forever(new_phase)).texts(&["x"]).build(), "meter"),
        ("handles", handle_flood().build(), "handles"),
        ("huge-value", guest("(return (call $nodes (i32.const -1)))").build(), "trap"),
        (
            "deep-value",
            guest(&format!("{nested} (return (call $nodes (i32.const 800)))")).build(),
            "bad_output",
        ),
        (
            "value-in-itself",
            guest(&format!("{nested} (return (call $nodes (i32.const 1)))")).build(),
            "bad_output",
        ),
        ("slow-to-compile", slow_to_compile(), "compile_time"),
        ("text", b"int main() {}".to_vec(), "not_loadable"),
        ("oversized", b"\0asm\x01\0\0\0".to_vec(), "not_loadable"),
    ];
    let folder = Folder::new();
    let (oversized, files) = cases.split_last().unwrap();
    folder.write("class/oversized.wasm", &oversized.1);
    fs::File::options()
        .write(true)
        .open(folder.path("class/oversized.wasm"))
        .unwrap()
        .set_len(8 << 30)
        .unwrap();

    let files: Vec<_> = files.iter().map(|(name, bytes, _)| (*name, bytes.clone())).collect();
    let graded = grade(&folder, &files, "");
    let expected =
        cases.map(|(name, _, status)| (name.to_string(), (status.to_string(), "0".to_string())));
    let found = expected.clone().map(|(name, _)| (name.clone(), graded[&name].clone()));
    assert_eq!(found, expected);
}

#[test]
#[cfg(unix)]
fn a_submission_must_be_a_file_in_the_folder() {
    let folder = Folder::new();
    folder.write("elsewhere/solution.wasm", guest("").build()).write("class/folder.wasm/file", "");
    std::os::unix::fs::symlink("../elsewhere/solution.wasm", folder.path("class/link.wasm"))
        .unwrap();
    let made = std::process::Command::new("mkfifo").arg(folder.path("class/pipe.wasm")).status();
    assert!(made.unwrap().success());
    let graded = grade(&folder, &[], "");
    for name in ["link", "pipe", "folder"] {
        assert_eq!(graded[name], ("unreadable".into(), "0".into()), "{name}");
    }
}

#[test]
fn a_granted_folder_can_be_read_and_nothing_else() {
    let (read, write, create) = (1 << 1, 1 << 6, 1);
    let folder = Folder::new();
    folder.write("granted/data.txt", "data").write("secret.txt", "secret");
    let files = [
        ("reads", opener("data.txt", 0, read)),
        ("escapes", opener("../secret.txt", 0, read)),
        ("overwrites", opener("data.txt", 0, write)),
        ("creates", opener("new.txt", create, write)),
    ];
    let graded = grade(&folder, &files, "--dir granted");
    assert_eq!(files.map(|(name, _)| graded[name].0.clone()), ["checked", "exit", "exit", "exit"]);
    assert!(!folder.path("granted/new.txt").exists());
}

#[test]
fn a_listener_on_this_machine_is_out_of_reach() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let caller = caller(listener.local_addr().unwrap().port()).build();
    assert_eq!(
        grade(&Folder::new(), &[("caller", caller)], "")["caller"],
        ("checked".into(), "1".into())
    );
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}
