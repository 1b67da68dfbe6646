//! C and C++, through Zig's copy of Clang, which brings the C and C++ libraries for WASI.

use std::path::{Path, PathBuf};
use std::process::Command;

use wit_component::{StringEncoding, embed_component_metadata};
use wit_parser::Resolve;

use super::built::{Built, componentize, prerequisites};
use crate::model::program::SEED;
use crate::scaffold::tool::{self, Tool};
use crate::scaffold::{Error, Language, Project, disk};

pub(in crate::scaffold) const ZIG: Tool =
    Tool { names: &["zig", "python-zig"], install: "python3 -m pip install ziglang==0.15.2" };

/// Lines are kept so that a report can name them. Zig turns `assert` off when it optimizes, and
/// `clock` must be asked for.
pub(in crate::scaffold) const COMPILE: [&str; 4] =
    ["-gline-tables-only", "-UNDEBUG", "-D_WASI_EMULATED_PROCESS_CLOCKS", "-msimd128"];

/// The stack comes first in memory, so that an overflow traps.
pub(in crate::scaffold) const LINK: [&str; 2] =
    ["-lwasi-emulated-process-clocks", "-Wl,-z,stack-size=1048576"];

/// The SDK's file that lets a plain program read its seed as a `long`.
pub(in crate::scaffold) const SEED_SUPPORT: &str = "seed.c";

/// WebAssembly's own exceptions, in their standard form.
pub(in crate::scaffold) const EXCEPTIONS: [&str; 5] = [
    "-fexceptions",
    "-fwasm-exceptions",
    "-mexception-handling",
    "-mllvm",
    "-wasm-use-legacy-eh=false",
];

/// What Zig leaves out of its C++ library for WASI, among its own sources, and how to compile it.
pub(in crate::scaffold) const UNWINDER: [&str; 3] = [
    "libcxxabi/src/cxa_exception.cpp",
    "libcxxabi/src/cxa_personality.cpp",
    "libunwind/src/Unwind-wasm.c",
];
pub(in crate::scaffold) const UNWINDER_FLAGS: [&str; 6] = [
    "-std=c++20",
    "-DNDEBUG",
    "-D_LIBCXXABI_BUILDING_LIBRARY",
    "-D_LIBCPP_BUILDING_LIBRARY",
    "-D_LIBCXXABI_HAS_NO_THREADS",
    "-D_LIBUNWIND_HIDE_SYMBOLS",
];

pub(super) fn build(project: &Project) -> Result<Built, Error> {
    let listed = disk::text(&project.root.join("compile_flags.txt"));
    let lines = listed.lines().map(str::trim).filter(|line| !line.is_empty());
    let (more, flags): (Vec<_>, Vec<_>) =
        lines.partition(|line| !line.starts_with('-') && Language::C.is_source(Path::new(line)));
    let (linking, mut flags): (Vec<_>, Vec<_>) = flags.into_iter().partition(|flag| {
        ["-l", "-L", "-Wl,"].iter().any(|start| flag.starts_with(start)) || flag.ends_with(".a")
    });
    let mut sources = project.sources();
    sources.extend(more.into_iter().map(|name| project.root.join(name)));

    let catches = sources.iter().any(|source| is_cpp(source) && has_catch(&disk::text(source)));
    flags.extend(EXCEPTIONS.iter().filter(|_| catches));

    let mut objects = Objects { project, made: Vec::new(), read: Vec::new() };
    sources.iter().try_for_each(|source| objects.compile(source, &flags))?;
    let is_plugin = objects.read.iter().any(|file| file.ends_with("axprof.h"));
    let has_cpp = sources.iter().any(|source| is_cpp(source));
    let mut support = disk::listing(&project.sdk());
    let reads_seed =
        objects.read.iter().any(|it| disk::text(&project.root.join(it)).contains(SEED));
    support.retain(|file| match file.file_name().and_then(|name| name.to_str()) {
        _ if !Language::C.is_source(file) => false,
        Some(SEED_SUPPORT) => false,
        _ if is_cpp(file) => has_cpp && !catches,
        _ => is_plugin,
    });
    support.iter().try_for_each(|source| objects.compile(source, &[]))?;
    let own = objects.made.len();
    if reads_seed && !is_plugin {
        objects.compile(&project.sdk().join(SEED_SUPPORT), &[])?;
    }
    if catches {
        objects.compile_unwinder()?;
    }
    // These replace parts of the libraries, which the linker would take for any earlier object.
    objects.made.rotate_left(own);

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

    fn compile_unwinder(&mut self) -> Result<(), Error> {
        let settings = tool::ask(ZIG.command(self.project)?.arg("env"))?;
        let library = setting(&settings, "lib_dir")?;
        let includes = ["libcxx/src", "libunwind/include"].map(|it| format!("-I{library}/{it}"));
        let flags = [&EXCEPTIONS[..], &UNWINDER_FLAGS, &[&includes[0], &includes[1]]].concat();
        UNWINDER.iter().try_for_each(|it| self.compile(&Path::new(library).join(it), &flags))
    }
}

/// The value of `name` among the `settings` that `zig env` prints.
pub(in crate::scaffold) fn setting<'a>(settings: &'a str, name: &str) -> Result<&'a str, Error> {
    let line = settings.lines().find(|line| line.contains(name));
    let value = line.and_then(|line| line.rsplit('"').nth(1));
    value.ok_or_else(|| Error::Project(format!("`zig env` names no {name}")))
}

/// Code with no `catch` is built without exceptions, and an exception then shows its message.
pub(in crate::scaffold) fn has_catch(source: &str) -> bool {
    source.split("catch").skip(1).any(|rest| rest.trim_start().starts_with('('))
}

pub(in crate::scaffold) fn is_cpp(source: &Path) -> bool {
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
