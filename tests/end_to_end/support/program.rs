//! Plain WASI programs, written as the WebAssembly text of their `_start`.

/// A preview 1 program. `$read` fills a buffer from standard input and returns the count, and
/// `$print` takes a place and a count. Addresses 16 to 1023 are scratch.
pub fn program(main: &str) -> Vec<u8> {
    let import = |name: &str, parameters: &str| {
        format!(r#"(import "wasi_snapshot_preview1" "{name}" (func ${name} (param {parameters})"#)
    };
    let calls = [
        ("fd_read", "i32 i32 i32 i32"),
        ("fd_write", "i32 i32 i32 i32"),
        ("args_get", "i32 i32"),
        ("environ_get", "i32 i32"),
        ("clock_time_get", "i32 i64 i32"),
        ("poll_oneoff", "i32 i32 i32 i32"),
        ("path_open", "i32 i32 i32 i32 i32 i64 i64 i32 i32"),
    ];
    let imports = calls.map(|(name, parameters)| import(name, parameters) + " (result i32)))");
    let (imports, exit) = (imports.concat(), import("proc_exit", "i32"));
    wat::parse_str(format!(
        r#"(module {imports} {exit}))
          (memory (export "memory") 20)
          (data (i32.const 1024) "7 yes data.txt")
          (func $span (param i32 i32) (result i32 i32 i32)
            (i32.store (i32.const 0) (local.get 0))
            (i32.store (i32.const 4) (local.get 1))
            (i32.const 0) (i32.const 1) (i32.const 8))
          (func $read (param i32 i32) (result i32)
            (drop (call $fd_read (i32.const 0) (call $span (local.get 0) (local.get 1))))
            (i32.load (i32.const 8)))
          (func $print (param i32 i32)
            (drop (call $fd_write (i32.const 1) (call $span (local.get 0) (local.get 1)))))
          (func (export "_start") (local $at i32) (local $count i32) {main}))"#
    ))
    .unwrap()
}
