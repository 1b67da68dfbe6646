//! Rust, through Cargo, for `wasm32-unknown-unknown`.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value as Json;

use super::built::{Built, componentize, prerequisites};
use crate::scaffold::tool::{self, Tool};
use crate::scaffold::{Error, Project, disk};

const TARGET: &str = "wasm32-unknown-unknown";

const INSTALL: &str = "apt-get install rustup && rustup default stable    # or see rustup.rs";
const CARGO: Tool = Tool { names: &["cargo"], install: INSTALL };
const RUSTC: Tool = Tool { names: &["rustc"], install: INSTALL };

const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";

/// The SDK supplies getrandom's custom backend.
const FLAGS: [&str; 2] = ["-Ctarget-feature=+simd128", "--cfg=getrandom_backend=\"custom\""];

pub(super) fn build(project: &Project) -> Result<Built, Error> {
    let mut cargo = cargo(project)?;
    let manifest = manifest(project)?;
    cargo.args(["--release", "--lib", "--crate-type=cdylib", "--target", TARGET]);
    cargo.arg("--message-format=json-render-diagnostics").arg("--manifest-path").arg(manifest);
    let own = env::var("RUSTFLAGS").unwrap_or_default();
    let flags: Vec<_> = FLAGS.into_iter().chain(own.split_whitespace()).collect();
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
    Ok(Built { guest: componentize(&disk::read(module)?)?, read })
}

/// The project's manifest, or one that is made for a single file.
fn manifest(project: &Project) -> Result<PathBuf, Error> {
    let Some(file) = &project.file else { return Ok(project.root.join("Cargo.toml")) };
    let [file, sdk] = [file, &project.sdk().join("sdk-kit")]
        .map(|path| toml::Value::from(path.to_string_lossy().into_owned()));
    let manifest = format!(
        "[package]\nname = \"plugin\"\nedition = \"2024\"\n[lib]\npath = {file}\n[workspace]\n\
         [dependencies]\naxprof = {{ package = \"axprof-kit\", path = {sdk} }}\n"
    );
    let path = project.work().join("Cargo.toml");
    disk::write(&path, manifest.as_bytes()).map(|()| path)
}

/// `cargo rustc`: the default one if it has the target, or else Debian's, which can build the
/// standard library from its sources.
fn cargo(project: &Project) -> Result<Command, Error> {
    let (mut cargo, rustc) = (CARGO.command(project)?, RUSTC.find(project)?);
    let print = |rustc: &Path, what: &[&str]| {
        tool::ask(tool::command(rustc, project).arg("--print").args(what)).map(PathBuf::from)
    };
    if print(&rustc, &["target-libdir", "--target", TARGET])?.is_dir() {
        cargo.arg("rustc");
        return Ok(cargo);
    }
    let sysroot = print(DEBIAN_RUSTC.as_ref(), &["sysroot"]);
    let has_sources = sysroot.is_ok_and(|root| root.join("lib/rustlib/src/rust").is_dir());
    if !has_sources || !Path::new(DEBIAN_CARGO).is_file() {
        let install = "rustup target add wasm32-unknown-unknown";
        return Err(Error::Missing { tool: "Rust's WebAssembly target", install });
    }
    let mut cargo = tool::command(DEBIAN_CARGO.as_ref(), project);
    cargo.args(["rustc", "-Zbuild-std=std,panic_abort"]);
    cargo.env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1");
    // Debian's compiler comes without a linker.
    let linker = print(&rustc, &["target-libdir"])?.with_file_name("bin").join("rust-lld");
    if linker.is_file() {
        cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    }
    Ok(cargo)
}
