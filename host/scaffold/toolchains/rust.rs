//! Rust, through Cargo: a plugin for `wasm32-unknown-unknown`, or a program for WASI.

use std::env;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value as Json;

use super::built::{Built, componentize, prerequisites};
use crate::sandbox::cache_folder;
use crate::scaffold::error::at;
use crate::scaffold::tool::{self, Tool};
use crate::scaffold::{Error, Project, disk};

const TARGET: &str = "wasm32-unknown-unknown";
pub(in crate::scaffold) const PROGRAM_TARGET: &str = "wasm32-wasip1";

const INSTALL: &str = "apt-get install rustup && rustup default stable    # or see rustup.rs";
const CARGO: Tool = Tool { names: &["cargo"], install: INSTALL };
pub(in crate::scaffold) const RUSTC: Tool = Tool { names: &["rustc"], install: INSTALL };

const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";

/// The second is for plugins, whose SDK supplies getrandom's custom backend.
const FLAGS: [&str; 2] = ["-Ctarget-feature=+simd128", "--cfg=getrandom_backend=\"custom\""];

pub(super) fn build(project: &Project) -> Result<Built, Error> {
    let is_program = is_program(project);
    let mut cargo = if is_program { cargo_for_program(project)? } else { cargo(project)? };
    let manifest = manifest(project, is_program)?;
    // A program has no SDK to share.
    let _shared =
        if is_program { None } else { share_dependencies(project, &manifest, &mut cargo)? };
    cargo.arg("--release");
    cargo.arg("--message-format=json-render-diagnostics").arg("--manifest-path").arg(manifest);
    let own = env::var("RUSTFLAGS").unwrap_or_default();
    let given = if is_program { &FLAGS[..1] } else { &FLAGS };
    let flags: Vec<_> = given.iter().copied().chain(own.split_whitespace()).collect();
    cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));

    let messages = tool::ask(&mut cargo)?;
    let messages: Vec<Json> = messages.lines().flat_map(serde_json::from_str).collect();
    let made = messages.iter().flat_map(|message| message["filenames"].as_array()).flatten();
    let module = made.flat_map(Json::as_str).rfind(|name| name.ends_with(".wasm")).map(Path::new);
    let module = module.ok_or_else(|| Error::Project("Cargo made no .wasm file".into()))?;

    let is_local = |it: &&Json| it["package_id"].as_str().is_some_and(|id| id.starts_with("path+"));
    let manifests = messages.iter().filter(is_local).flat_map(|it| it["manifest_path"].as_str());
    let mut read = prerequisites(&module.with_extension("d"));
    read.extend(manifests.map(PathBuf::from));
    let module = disk::read(module)?;
    Ok(Built { guest: if is_program { module } else { componentize(&module)? }, read })
}

/// Whether it is a lone file with a `main` and no use for the SDK, or a crate with no library.
fn is_program(project: &Project) -> bool {
    let Some(file) = &project.file else {
        let has = |file: &str| project.root.join(file).exists();
        let names_library = disk::text(&project.root.join("Cargo.toml")).contains("[lib]");
        return has("src/main.rs") && !has("src/lib.rs") && !names_library;
    };
    let source = disk::text(file);
    source.contains("fn main") && !source.contains("axprof::")
}

fn cargo_for_program(project: &Project) -> Result<Command, Error> {
    let mut cargo = CARGO.command(project)?;
    if !print(&RUSTC.find(project)?, project, &["target-libdir", "--target", PROGRAM_TARGET])?
        .is_dir()
    {
        let install = "rustup target add wasm32-wasip1";
        return Err(Error::Missing { tool: "Rust's target for WASI programs", install });
    }
    cargo.args(["build", "--target", PROGRAM_TARGET]);
    Ok(cargo)
}

/// Has `cargo` work in a folder that all projects share, unless the user has chosen one. The
/// folder is this project's until the result is dropped.
fn share_dependencies(
    project: &Project,
    manifest: &Path,
    cargo: &mut Command,
) -> Result<Option<File>, Error> {
    let Some(folder) = cache_folder("cargo").filter(|_| env::var_os("CARGO_TARGET_DIR").is_none())
    else {
        return Ok(None);
    };
    let (lock, target) = (disk::lock(&folder.join("lock"))?, folder.join("target"));
    // Cargo knows a workspace's own crates by their relative paths and times of change, so it would
    // take those of the last project for this one's.
    let (last, own) = (folder.join("last-project"), manifest.canonicalize().map_err(at(manifest))?);
    if target.exists() && disk::text(&last) != own.to_string_lossy() {
        let mut clean = tool::command(cargo.get_program().as_ref(), project);
        clean.args(["clean", "--quiet", "--release", "--workspace", "--target", TARGET]);
        clean.envs(cargo.get_envs().filter_map(|(name, value)| Some((name, value?))));
        tool::run(clean.arg("--manifest-path").arg(manifest).env("CARGO_TARGET_DIR", &target))?;
    }
    disk::write(&last, own.to_string_lossy().as_bytes())?;
    cargo.env("CARGO_TARGET_DIR", target);
    Ok(Some(lock))
}

fn print(rustc: &Path, project: &Project, what: &[&str]) -> Result<PathBuf, Error> {
    tool::ask(tool::command(rustc, project).arg("--print").args(what)).map(PathBuf::from)
}

/// The project's manifest, or one that is made for a single file.
fn manifest(project: &Project, is_program: bool) -> Result<PathBuf, Error> {
    let Some(file) = &project.file else { return Ok(project.root.join("Cargo.toml")) };
    let [file, sdk] = [file, &project.sdk().join("sdk-kit")]
        .map(|path| toml::Value::from(path.to_string_lossy().into_owned()));
    let manifest = if is_program {
        format!(
            "[package]\nname = \"program\"\nedition = \"2021\"\n[[bin]]\nname = \"program\"\npath = {file}\n[workspace]\n"
        )
    } else {
        format!(
            "[package]\nname = \"plugin\"\nedition = \"2024\"\n[lib]\npath = {file}\n[workspace]\n\
             [dependencies]\naxprof = {{ package = \"axprof-kit\", path = {sdk} }}\n"
        )
    };
    let path = project.work().join("Cargo.toml");
    disk::write(&path, manifest.as_bytes()).map(|()| path)
}

/// `cargo rustc`: the default one if it has the target, or else Debian's, which can build the
/// standard library from its sources.
fn cargo(project: &Project) -> Result<Command, Error> {
    let (mut cargo, rustc) = (CARGO.command(project)?, RUSTC.find(project)?);
    let print = |rustc: &Path, what: &[&str]| print(rustc, project, what);
    let library = ["rustc", "--lib", "--crate-type=cdylib", "--target", TARGET];
    if print(&rustc, &["target-libdir", "--target", TARGET])?.is_dir() {
        cargo.args(library);
        return Ok(cargo);
    }
    let sysroot = print(DEBIAN_RUSTC.as_ref(), &["sysroot"]);
    let has_sources = sysroot.is_ok_and(|root| root.join("lib/rustlib/src/rust").is_dir());
    if !has_sources || !Path::new(DEBIAN_CARGO).is_file() {
        let install = "rustup target add wasm32-unknown-unknown";
        return Err(Error::Missing { tool: "Rust's WebAssembly target", install });
    }
    let mut cargo = tool::command(DEBIAN_CARGO.as_ref(), project);
    cargo.args(library).arg("-Zbuild-std=std,panic_abort");
    cargo.env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1");
    // Debian's compiler comes without a linker.
    let linker = print(&rustc, &["target-libdir"])?.with_file_name("bin").join("rust-lld");
    if linker.is_file() {
        cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    }
    Ok(cargo)
}
