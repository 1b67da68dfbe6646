//! Go, as a module of our own making that has no dependencies and no C.

use std::path::{Path, PathBuf};

use super::harness::{self, Signature};
use super::jail::{self, Jail};
use super::work::{Compiler, Failure, Sources, Work};
use crate::scaffold::toolchains::go::{GO, overlay};
use crate::scaffold::{Error, disk, tool};

/// Go collects only after 4 MiB, so the garbage of a program that streams would look like growth.
/// Here it also collects as it reads. It does so in ordinary runs too, since a program that could tell
/// the run in which its memory is measured could behave better in that one. The input between two
/// collections rises with the live heap, which keeps their cost linear. The collector itself takes
/// new pages in each of its first few cycles, so those are all made at once. A function's harness
/// reads by another way.
const COLLECT: [&str; 2] = [
    "if fd == 0 && !collectorIsOff { return readAndCollect(b) }",
    "
var _, collectorIsOff = Getenv(\"GOGC\")
var uncollected uint64
var lastCollection runtime.MemStats

func readAndCollect(b []byte) (int, error) {
	if uncollected >= max(4096, lastCollection.HeapAlloc/64) {
		for runtime.GC(); lastCollection.NumGC < 6; lastCollection.NumGC++ {
			runtime.GC()
		}
		runtime.ReadMemStats(&lastCollection)
		uncollected = 0
	}
	var count size
	errno := fd_read(0, makeIOVec(b), 1, &count)
	runtime.KeepAlive(b)
	uncollected += uint64(count)
	return int(count), errnoErr(errno)
}
",
];

const SETTINGS: [(&str, &str); 7] = [
    ("GOOS", "wasip1"),
    ("GOARCH", "wasm"),
    ("CGO_ENABLED", "0"),
    ("GOENV", "off"),
    ("GOPROXY", "off"),
    ("GOTOOLCHAIN", "local"),
    ("GOWORK", "off"),
];

pub(crate) struct Go {
    root: PathBuf,
    /// Holds the compiled standard library. No directive of Go makes the compiler read a file outside
    /// the module, so builds can share it.
    cache: PathBuf,
    /// Such as `1.27`.
    version: String,
    support: Work,
    overlay: Option<PathBuf>,
}

impl Go {
    pub(crate) fn find() -> Result<Self, Failure> {
        let support = Work::trusted()?;
        let mut go = tool::command_in(&GO.on_path()?, support.root());
        let settings = tool::ask(go.args(["env", "GOROOT", "GOMODCACHE", "GOCACHE", "GOVERSION"]))?;
        let [root, modules, cache, version] = settings.lines().collect::<Vec<_>>()[..] else {
            return Err(Error::Project("`go env` does not name Go's folders".into()).into());
        };
        // A jail can open only a folder that exists.
        let _ = std::fs::create_dir_all(cache);
        let numbers = version.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty());
        let version = numbers.take(2).collect::<Vec<_>>().join(".");
        let overlay = overlay(support.root(), (root, modules), COLLECT)?;
        Ok(Self { root: root.into(), cache: cache.into(), version, support, overlay })
    }
}

impl Compiler for Go {
    fn sample(&self) -> Sources {
        let imports = r#"import (_ "bufio"; _ "fmt"; _ "math/rand"; _ "sort"; _ "strings")"#;
        Sources::of_one("sample.go", &format!("package main\n{imports}\nfunc main() {{}}"))
    }

    fn compile(
        &self,
        sources: &Sources,
        function: Option<&Signature>,
        work: &Work,
    ) -> Result<(), Failure> {
        let folder_of = |path: &str| Path::new(".").join(path).with_file_name("");
        let (mut module, mut has_main) = ("program".to_string(), false);
        for (number, (path, text)) in sources.texts().enumerate() {
            if path == "go.mod" {
                module = module_name(&text).unwrap_or(&module).into();
                continue;
            }
            has_main |= text.lines().any(|line| line.starts_with("func main("));
            // Go leaves a file out for a name such as `student_linux.go`, so only messages use that.
            let name = path.rsplit('/').next().unwrap_or(path).replace(char::is_control, " ");
            let copy = folder_of(path).join(format!("file{number}.go"));
            work.write(&copy.to_string_lossy(), format!("//line {name}:1\n{text}"))?;
        }
        work.write("go.mod", format!("module {module}\n\ngo {}\n", self.version))?;
        let package = folder_of(&sources.entry);
        if let Some(function) = function {
            let harness = package.join("harness.go");
            work.write(&harness.to_string_lossy(), harness::go(function, has_main))?;
        }

        let mut go = jail::command(&self.root.join("bin/go"), work);
        go.envs(SETTINGS).env("GOROOT", &self.root).env("GOCACHE", &self.cache);
        go.env("GOPATH", work.root().join("path")).args(["build", "-trimpath", "-buildvcs=false"]);
        if let Some(overlay) = &self.overlay {
            go.arg("-overlay").arg(overlay);
        }
        let readable = vec![self.root.clone(), self.support.root().into()];
        let jail = Jail { readable, writable: vec![self.cache.clone()] };
        jail.run(go.arg("-o").arg(work.output()).arg(package), work)?;
        if !disk::read(&work.output())?.starts_with(b"\0asm") {
            return Err(Failure::Rejected("the file must begin with `package main`".into()));
        }
        Ok(())
    }
}

/// The name by which a module's packages import each other. Nothing else of its `go.mod` is used.
fn module_name(manifest: &str) -> Option<&str> {
    let name = manifest.lines().find_map(|line| line.strip_prefix("module "))?.trim();
    name.chars().all(|it| it.is_ascii_alphanumeric() || "./-_".contains(it)).then_some(name)
}
