//! componentize-py, which imports a module in CPython and saves the interpreter's state.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::scaffold::error::at;
use crate::scaffold::tool::Tool;
use crate::scaffold::{Error, disk};

pub(in crate::scaffold) const COMPONENTIZE: Tool =
    Tool { names: &["componentize-py"], install: "python3 -m pip install componentize-py==0.25.1" };

/// A library that fixes the seed of `hash` before Python starts. The tool has no option for that,
/// and passes no variable on, but it links every library that it finds among the modules.
const FIX_HASH_SEED: &str = r#"(module
    (@dylink.0 (mem-info (memory 32 0)) (needed "libc.so"))
    (import "env" "memory" (memory 0))
    (import "env" "__memory_base" (global $base i32))
    (import "env" "setenv" (func $setenv (param i32 i32 i32) (result i32)))
    (data (global.get $base) "PYTHONHASHSEED\000\00")
    (func (export "__wasm_call_ctors")
        (drop (call $setenv
            (global.get $base) (i32.add (global.get $base) (i32.const 15)) (i32.const 1)))))"#;

/// Makes a component in `work`, of the world `guest` in `wit`, from the module `application` in
/// one of `folders`. Returns its path.
pub(in crate::scaffold) fn run(
    mut tool: Command,
    work: &Path,
    wit: &Path,
    application: &str,
    folders: &[PathBuf],
) -> Result<PathBuf, Error> {
    let (component, libraries) = (work.join("python.wasm"), work.join("libraries"));
    let library = wat::parse_str(FIX_HASH_SEED).map_err(|it| Error::Project(it.to_string()))?;
    disk::write(&libraries.join("axprof_hash_seed.cpython-314-wasm32-wasi.so"), &library)?;

    tool.args(["--quiet", "--world", "guest", "--wit-path"]).arg(wit);
    tool.args(["componentize", application, "--output"]).arg(&component);
    for folder in folders.iter().chain([&libraries]) {
        tool.arg("--python-path").arg(folder);
    }
    tracing::info!("running {tool:?}");
    let ended = tool.stderr(Stdio::piped()).output().map_err(at(tool.get_program().as_ref()))?;
    // With standard error closed there is no one to tell.
    let _ = io::stderr().write_all(own_words(&String::from_utf8_lossy(&ended.stderr)).as_bytes());
    if !ended.status.success() {
        return Err(Error::Failed(COMPONENTIZE.names[0].into()));
    }
    Ok(component)
}

/// What the module printed as it failed, without the tool's own traceback and that of CPython.
fn own_words(messages: &str) -> &str {
    let Some((before, _)) = messages.split_once("\n\nCaused by:\n    0: error while executing")
    else {
        return messages;
    };
    match before.split_once("AssertionError: ") {
        Some((_, own)) if !own.trim().is_empty() => own,
        _ => messages,
    }
}
