//! Compiles a crate to a core WebAssembly module, the same way in every checkout.

use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

const TARGET: &str = "wasm32-unknown-unknown";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";

/// Settings of the release profile. Function names stay, for the backtrace of a trap.
pub const PROFILE: [&str; 5] =
    ["opt-level=3", "lto='fat'", "codegen-units=1", "panic='abort'", "strip='debuginfo'"];

/// A small stack keeps instances cheap. It comes first in memory so that an overflow traps.
pub const FLAGS: [&str; 3] =
    ["-Ctarget-feature=+simd128", "-Clink-arg=-zstack-size=65536", "-Clink-arg=--stack-first"];

/// A compiler that can target WebAssembly.
pub struct Toolchain {
    /// Equal for two toolchains that give the same bytes.
    pub identity: String,
    /// The linker for Debian's compiler, which has neither a linker nor a built standard library.
    debian_linker: Option<PathBuf>,
    /// Local folders, each with the name that it gets in panic messages.
    remaps: Vec<(PathBuf, String)>,
    workspace: PathBuf,
    target_dir: PathBuf,
    locked: bool,
}

impl Toolchain {
    /// Takes the default compiler if it has the target, and Debian's otherwise.
    /// If `locked`, a build fails when Cargo.lock is out of date.
    pub fn find(workspace: &Path, locked: bool) -> Result<Self> {
        let libraries = |target| ask("rustc", &["--print", "target-libdir", "--target", target]);
        let (rustc, debian_linker) = if Path::new(&libraries(TARGET)?).is_dir() {
            ("rustc", None)
        } else if Path::new(DEBIAN_CARGO).is_file() && standard_sources(DEBIAN_RUSTC)?.is_dir() {
            let host = ask("rustc", &["--print", "target-libdir"])?;
            (DEBIAN_RUSTC, Some(Path::new(&host).with_file_name("bin").join("rust-lld")))
        } else {
            bail!(
                "no compiler for {TARGET}: run `rustup target add {TARGET}`, \
                 or `apt-get install rustc-web cargo-web rust-web-src`"
            );
        };
        let version = ask(rustc, &["-vV"])?;
        let mut identity = version.replace('\n', "; ");
        if debian_linker.is_some() {
            identity += &format!("; linker of {}", ask("rustc", &["-V"])?);
        }
        let target_dir =
            env::var_os("CARGO_TARGET_DIR").map_or(workspace.join("target"), PathBuf::from);
        let toolchain = Self {
            identity,
            debian_linker,
            remaps: remaps(rustc, &version)?,
            workspace: workspace.into(),
            target_dir: path::absolute(target_dir)?.join("components"),
            locked,
        };
        toolchain.forget_other_checkouts()?;
        Ok(toolchain)
    }

    /// Builds one package alone, so that no other can change its dependencies' features.
    pub fn compile(&self, package: &str) -> Result<PathBuf> {
        let remaps = self.remaps.iter();
        let remaps =
            remaps.map(|(from, to)| format!("--remap-path-prefix={}={to}", from.display()));
        let flags: Vec<_> = FLAGS.map(String::from).into_iter().chain(remaps).collect();
        let mut cargo = self.cargo("rustc");
        cargo.args(["--release", "--lib", "--crate-type=cdylib", "--package", package]);
        cargo.args(PROFILE.map(|setting| format!("--config=profile.release.{setting}")));
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f")).env("CARGO_INCREMENTAL", "0");
        if let Some(linker) = &self.debian_linker {
            cargo.arg("-Zbuild-std=std,panic_abort").env("RUSTC_BOOTSTRAP", "1");
            cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
        }
        output(&mut cargo).with_context(|| format!("`{package}` does not compile"))?;
        let file = format!("{}.wasm", package.replace('-', "_"));
        Ok(self.target_dir.join(TARGET).join("release").join(file))
    }

    /// A line for each package that `package` is built from: `name version (folder) features`.
    pub fn dependencies(&self, package: &str) -> Result<String> {
        let mut cargo = self.cargo("tree");
        cargo.args(["--edges=normal,build", "--prefix=none", "--format={p} {f}", "--color=never"]);
        output(cargo.args(["--package", package]))
    }

    /// Folders of this machine, which no component may name.
    pub fn local_paths(&self) -> impl Iterator<Item = &str> {
        let remapped = self.remaps.iter().map(|(from, _)| from);
        remapped.chain([&self.workspace, &self.target_dir]).filter_map(|path| path.to_str())
    }

    /// Cargo goes by modification times, so it would take another checkout's build for this one's.
    fn forget_other_checkouts(&self) -> Result<()> {
        let marker = self.target_dir.join("checkout");
        let here = self.workspace.as_os_str().as_encoded_bytes();
        if fs::read(&marker).is_ok_and(|last| last != here) {
            output(self.cargo("clean").args(["--release", "--workspace"]))?;
        }
        if !self.target_dir.exists() {
            // Cargo cleans only a folder that it has tagged as a cache.
            fs::create_dir_all(&self.target_dir)?;
            let tag = "Signature: 8a477f597d28d172789f06886806bc55\n";
            fs::write(self.target_dir.join("CACHEDIR.TAG"), tag)?;
        }
        Ok(fs::write(marker, here)?)
    }

    fn cargo(&self, subcommand: &str) -> Command {
        let debian = self.debian_linker.is_some();
        let mut cargo = Command::new(if debian { DEBIAN_CARGO } else { "cargo" });
        cargo.current_dir(&self.workspace).env("CARGO_TARGET_DIR", &self.target_dir);
        cargo.args([subcommand, "--quiet", "--target", TARGET]);
        cargo.args(self.locked.then_some("--locked"));
        cargo.envs(debian.then_some(("RUSTC", DEBIAN_RUSTC)));
        cargo
    }
}

/// Cargo already names the workspace's own files by relative paths.
fn remaps(rustc: &str, version: &str) -> Result<Vec<(PathBuf, String)>> {
    let commit = version.lines().find_map(|line| line.strip_prefix("commit-hash: "));
    let standard = format!("/rustc/{}", commit.unwrap_or("unknown"));
    let sources = standard_sources(rustc)?;
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo"))).context("set CARGO_HOME")?;
    let mut remaps = vec![(home.clone(), "/cargo".into())];
    let registries = crate::entries(&home.join("registry/src"))?;
    remaps.extend(registries.into_iter().map(|registry| (registry, "/crates".into())));
    remaps.extend(sources.canonicalize().map(|real| (real, standard.clone())));
    remaps.push((sources, standard));
    Ok(remaps)
}

fn standard_sources(rustc: &str) -> Result<PathBuf> {
    Ok(Path::new(&ask(rustc, &["--print", "sysroot"])?).join("lib/rustlib/src/rust"))
}

fn ask(program: &str, arguments: &[&str]) -> Result<String> {
    output(Command::new(program).args(arguments))
}

fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output =
        command.stderr(Stdio::inherit()).output().with_context(|| format!("starting {program}"))?;
    ensure!(output.status.success(), "{program} failed");
    Ok(String::from_utf8(output.stdout)?.trim().into())
}
