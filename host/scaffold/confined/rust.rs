//! Rust, through `rustc` alone. Without Cargo there is no build script and no other crate.

use std::path::{Path, PathBuf};

use super::harness::{self, Signature};
use super::jail::{self, Jail};
use super::work::{Compiler, Failure, Sources, Work};
use crate::scaffold::toolchains::rust::{PROGRAM_TARGET, RUSTC};
use crate::scaffold::{Error, tool};

const FLAGS: [&str; 7] = [
    "--edition=2021",
    "--crate-name=program",
    "--crate-type=bin",
    "--cap-lints=allow",
    "-Copt-level=2",
    "-Ctarget-feature=+simd128",
    "-Cstrip=debuginfo",
];

pub(crate) struct Rustc {
    sysroot: PathBuf,
}

impl Rustc {
    pub(crate) fn find() -> Result<Self, Failure> {
        let mut rustc = tool::command_in(&RUSTC.on_path()?, Path::new("."));
        let sysroot = PathBuf::from(tool::ask(rustc.args(["--print", "sysroot"]))?);
        if !sysroot.join("lib/rustlib").join(PROGRAM_TARGET).is_dir() {
            let install = "rustup target add wasm32-wasip1";
            return Err(Error::Missing { tool: "Rust's target for WASI programs", install }.into());
        }
        Ok(Self { sysroot })
    }
}

impl Compiler for Rustc {
    fn sample(&self) -> Sources {
        Sources::of_one("sample.rs", "fn main() {}")
    }

    fn compile(
        &self,
        sources: &Sources,
        function: Option<&Signature>,
        work: &Work,
    ) -> Result<(), Failure> {
        work.copy(sources)?;
        let entry = sources.texts().find(|(path, _)| *path == sources.entry);
        if let Some((function, (path, text))) = function.zip(entry) {
            work.write(path, harness::rust(function, &text))?;
        }
        let mut rustc = jail::command(&self.sysroot.join("bin/rustc"), work);
        rustc.args(FLAGS).args(["--target", PROGRAM_TARGET]);
        rustc.arg(Path::new(".").join(&sources.entry)).arg("-o").arg(work.output());
        let readable = ["bin", "lib"].map(|folder| self.sysroot.join(folder)).into();
        Jail { readable, ..Jail::default() }.run(&mut rustc, work)
    }
}
