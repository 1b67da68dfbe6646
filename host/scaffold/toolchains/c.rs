//! C and C++, through Zig's copy of Clang, which brings the C and C++ libraries for WASI.

use std::path::{Path, PathBuf};
use std::process::Command;

use wit_component::{StringEncoding, embed_component_metadata};
use wit_parser::Resolve;

use super::built::{Built, componentize, prerequisites};
use crate::scaffold::tool::{self, Tool};
use crate::scaffold::{Error, Language, Project, disk};

const ZIG: Tool =
    Tool { names: &["zig", "python-zig"], install: "python3 -m pip install ziglang==0.15.2" };

/// Zig turns `assert` off when it optimizes, and `clock` must be asked for.
const COMPILE: [&str; 4] = ["-g0", "-UNDEBUG", "-D_WASI_EMULATED_PROCESS_CLOCKS", "-msimd128"];

/// The stack comes first in memory, so that an overflow traps.
const LINK: [&str; 2] = ["-lwasi-emulated-process-clocks", "-Wl,-z,stack-size=1048576"];

pub(super) fn build(project: &Project) -> Result<Built, Error> {
    let listed = disk::text(&project.root.join("compile_flags.txt"));
    let lines = listed.lines().map(str::trim).filter(|line| !line.is_empty());
    let (more, flags): (Vec<_>, Vec<_>) =
        lines.partition(|line| !line.starts_with('-') && Language::C.is_source(Path::new(line)));
    let (linking, flags): (Vec<_>, Vec<_>) = flags.into_iter().partition(|flag| {
        ["-l", "-L", "-Wl,"].iter().any(|start| flag.starts_with(start)) || flag.ends_with(".a")
    });
    let mut sources = project.sources();
    sources.extend(more.into_iter().map(|name| project.root.join(name)));

    let mut objects = Objects { project, made: Vec::new(), read: Vec::new() };
    sources.iter().try_for_each(|source| objects.compile(source, &flags))?;
    let is_plugin = objects.read.iter().any(|file| file.ends_with("axprof.h"));
    let has_cpp = sources.iter().any(|source| is_cpp(source));
    let mut support = disk::listing(&project.sdk());
    support.retain(|file| {
        Language::C.is_source(file) && if is_cpp(file) { has_cpp } else { is_plugin }
    });
    support.iter().try_for_each(|source| objects.compile(source, &[]))?;

    let module = project.work().join("c.wasm");
    let mut link = zig(project, has_cpp)?;
    link.args(LINK).args(is_plugin.then_some("-mexec-model=reactor"));
    tool::run(link.args(&objects.made).args(linking).arg("-o").arg(&module))?;
    let module = disk::read(&module)?;
    let guest = if is_plugin { componentize(&with_world(project, module)?)? } else { module };
    Ok(Built { guest, read: objects.read })
}

struct Objects<'a> {
    project: &'a Project,
    made: Vec<PathBuf>,
    read: Vec<PathBuf>,
}

impl Objects<'_> {
    fn compile(&mut self, source: &Path, flags: &[&str]) -> Result<(), Error> {
        let (project, cpp) = (self.project, is_cpp(source));
        let object = project.work().join(format!("{}.o", self.made.len()));
        let rule = object.with_extension("d");
        let applies = |flag: &&&str| !flag.starts_with("-std=") || flag.contains("++") == cpp;
        let mut compile = zig(project, cpp)?;
        compile.args(COMPILE).arg("-I").arg(project.sdk()).args(flags.iter().filter(applies));
        // A relative path reads better in `assert` and `axprof_fail`.
        compile.arg("-c").arg(source.strip_prefix(&project.root).unwrap_or(source));
        tool::run(compile.arg("-o").arg(&object).args(["-MMD", "-MF"]).arg(&rule))?;
        self.read.extend(prerequisites(&rule));
        self.made.push(object);
        Ok(())
    }
}

fn is_cpp(source: &Path) -> bool {
    source.extension().is_some_and(|extension| extension != "c")
}

fn zig(project: &Project, cpp: bool) -> Result<Command, Error> {
    let mut zig = ZIG.command(project)?;
    zig.args([if cpp { "c++" } else { "cc" }, "--target=wasm32-wasi", "-O2"]);
    Ok(zig)
}

/// `module` with the section that says which world it implements.
fn with_world(project: &Project, mut module: Vec<u8>) -> Result<Vec<u8>, Error> {
    let mut resolve = Resolve::new();
    let embedded = resolve.push_file(project.wit()).and_then(|package| {
        let world = resolve.select_world(&[package], Some("implementation"))?;
        embed_component_metadata(&mut module, &resolve, world, StringEncoding::UTF8)
    });
    embedded.map_err(|cause| Error::Project(format!("cannot read the WIT package: {cause:#}")))?;
    Ok(module)
}
