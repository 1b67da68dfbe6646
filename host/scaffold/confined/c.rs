//! C and C++, through Zig's copy of Clang.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

use super::harness::{self, Signature};
use super::jail::{self, Jail};
use super::work::{Compiler, Failure, Sources, Work};
use crate::model::program::SEED;
use crate::scaffold::toolchains::c::{
    COMPILE, EXCEPTIONS, LINK, SEED_SUPPORT, UNWINDER, UNWINDER_FLAGS, ZIG, has_catch, is_cpp,
    setting,
};
use crate::scaffold::{Language, disk, files, tool};

/// The parts of the SDK that a plain program uses.
const THROW_SUPPORT: &str = "exceptions.cpp";
const SUPPORT: [&str; 4] = [SEED_SUPPORT, THROW_SUPPORT, "bits/stdc++.h", "fstream"];

/// Zig turns these on, and a student's own compiler does not.
const LENIENT: [&str; 2] = ["-Wno-date-time", "-fno-sanitize=all"];

pub(crate) struct Zig {
    program: PathBuf,
    library: PathBuf,
    /// Holds the libraries that Zig has built. It is out of reach while a stranger's source is read.
    cache: PathBuf,
    /// Holds our own headers and objects.
    support: Work,
    /// Lets one build at a time add to those objects.
    turn: Mutex<()>,
    is_cpp: bool,
}

impl Zig {
    pub(crate) fn find(is_cpp: bool) -> Result<Self, Failure> {
        let support = Work::trusted()?;
        let settings = tool::ask(tool::command_in(&ZIG.on_path()?, support.root()).arg("env"))?;
        let path = |name| setting(&settings, name).map(|it| support.root().join(it));
        let (program, library) = (path("zig_exe")?, path("lib_dir")?);
        let cache = path("global_cache_dir")?;
        // A jail can open only a folder that exists.
        let _ = std::fs::create_dir_all(&cache);
        for (name, content) in files::sdk_folder("c/").filter(|(name, _)| SUPPORT.contains(name)) {
            support.write(name, content)?;
        }
        Ok(Self { program, library, cache, support, turn: Mutex::default(), is_cpp })
    }

    /// A call of Zig, and its jail. Only a step that reads no stranger's text `shares` the cache.
    fn step(&self, cpp: bool, work: &Work, shares: bool) -> (Command, Jail) {
        let own = work.root().join("cache");
        let mut zig = jail::command(&self.program, work);
        zig.env("ZIG_LIB_DIR", &self.library).env("ZIG_LOCAL_CACHE_DIR", &own);
        zig.env("ZIG_GLOBAL_CACHE_DIR", if shares { &self.cache } else { &own });
        zig.args([if cpp { "c++" } else { "cc" }, "--target=wasm32-wasi", "-O2"]);
        // Without the name of its private folder, the same source gives the same program again.
        zig.arg("-fdebug-compilation-dir=.");
        let readable = vec![self.program.clone(), self.library.clone(), self.support.root().into()];
        (zig, Jail { readable, writable: Vec::from_iter(shares.then(|| self.cache.clone())) })
    }

    /// The object of one of our own files, which is made when it is first needed.
    fn support(&self, source: &Path, flags: &[&str]) -> Result<PathBuf, Failure> {
        let _turn = self.turn.lock();
        let name = source.with_extension("o");
        let object = self.support.root().join(name.file_name().unwrap_or_default());
        if !object.exists() {
            let cpp = is_cpp(source);
            let (mut zig, jail) = self.step(cpp, &self.support, true);
            zig.args(COMPILE).args(flags.iter().filter(|it| cpp || !it.starts_with("-std=")));
            jail.run(zig.arg("-c").arg(source).arg("-o").arg(&object), &self.support)?;
        }
        Ok(object)
    }

    fn unwinder(&self) -> Result<Vec<PathBuf>, Failure> {
        let includes = ["libcxx/src", "libunwind/include"];
        let includes = includes.map(|it| format!("-I{}", self.library.join(it).display()));
        let flags = [&EXCEPTIONS[..], &UNWINDER_FLAGS, &[&includes[0], &includes[1]]].concat();
        UNWINDER.iter().map(|it| self.support(&self.library.join(it), &flags)).collect()
    }
}

impl Compiler for Zig {
    fn sample(&self) -> Sources {
        if self.is_cpp {
            Sources::of_one("sample.cpp", "#include <new>\nint main() { delete new int; }")
        } else {
            Sources::of_one("sample.c", "#include <stdio.h>\nint main(void) { puts(\"\"); }")
        }
    }

    fn compile(
        &self,
        sources: &Sources,
        function: Option<&Signature>,
        work: &Work,
    ) -> Result<(), Failure> {
        work.copy(sources)?;
        let texts: Vec<_> = sources.texts().collect();
        let any = |test: &dyn Fn(&str) -> bool| texts.iter().any(|(_, text)| test(text));
        let is_included = |path: &str| {
            let name = format!("{}\"", path.rsplit('/').next().unwrap_or(path));
            let includes =
                |line: &str| line.trim_start().starts_with("#include") && line.contains(&name);
            any(&|text| text.lines().any(includes))
        };
        let others = texts.iter().map(|(path, _)| *path).filter(|path| *path != sources.entry);
        let others =
            others.filter(|path| Language::C.is_source(Path::new(path)) && !is_included(path));
        // A path that began with a dash or an at sign would be taken for flags.
        let mut units: Vec<PathBuf> = others.map(|path| Path::new(".").join(path)).collect();
        let entry = Path::new(".").join(&sources.entry);
        units.push(match function {
            Some(function) => {
                let harness = work
                    .root()
                    .join("harness")
                    .with_extension(entry.extension().unwrap_or_default());
                let text = harness::c(function, &sources.entry, self.is_cpp);
                disk::write(&harness, text.as_bytes()).map(|()| harness)?
            }
            None => entry,
        });
        let folders: BTreeSet<_> =
            texts.iter().map(|(path, _)| path.rsplit_once('/').map_or("", |it| it.0)).collect();

        // These replace parts of the libraries, which the linker would take for any earlier object.
        let mut objects = Vec::new();
        let catches = self.is_cpp && any(&has_catch);
        if function.is_none() && any(&|text| text.contains(SEED)) {
            objects.push(self.support(Path::new(SEED_SUPPORT), &[])?);
        }
        if catches {
            objects.extend(self.unwinder()?);
        } else if self.is_cpp {
            objects.push(self.support(Path::new(THROW_SUPPORT), &[])?);
        }
        for (number, unit) in units.iter().enumerate() {
            let object = work.root().join(format!("{number}.o"));
            let (mut zig, jail) = self.step(is_cpp(unit), work, false);
            zig.args(COMPILE).args(LENIENT).args(EXCEPTIONS.iter().filter(|_| catches));
            zig.args(is_cpp(unit).then_some("-std=gnu++20"));
            zig.arg("-I").arg(self.support.source());
            zig.args(folders.iter().map(|folder| format!("-I./{folder}")));
            jail.run(zig.arg("-c").arg(unit).arg("-o").arg(&object), work)?;
            objects.push(object);
        }
        let (mut link, jail) = self.step(self.is_cpp, work, true);
        jail.run(link.args(LINK).args(objects).arg("-o").arg(work.output()), work)
    }
}
