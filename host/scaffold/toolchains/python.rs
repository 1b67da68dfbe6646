//! Python, through componentize-py, which imports the project and saves the interpreter's state.

use std::path::{Path, PathBuf};
use std::{env, fs, path};

use super::built::Built;
use super::componentize_py::{self, COMPONENTIZE};
use crate::scaffold::tool::{self, Tool};
use crate::scaffold::{Error, Language, Project, disk, files};

const PYTHON: Tool = Tool { names: &["python3", "python"], install: "apt-get install python3-pip" };

/// How deep below a folder of modules an edit is noticed.
const PACKAGE_DEPTH: usize = 8;

pub(super) fn build(project: &Project) -> Result<Built, Error> {
    let (work, entry) = (project.work(), project.entry());
    if !disk::text(&entry).contains("axprof") {
        return Err(project.needs_no_build());
    }
    let componentize = COMPONENTIZE.command(project)?;
    let (world, application) = glue(&entry, marks(&entry, &["plugin"]));
    let wit = work.join("world.wit");
    disk::write(&wit, (disk::text(&project.wit()) + &world).as_bytes())?;
    disk::write(&work.join("app/axprof_app.py"), application.as_bytes())?;

    let own: Vec<_> = [project.root.clone()].into_iter().chain(python_path()).collect();
    let mut read = Vec::new();
    own.iter().for_each(|folder| find_modules(folder, PACKAGE_DEPTH, &mut read));

    let given = [work.join("app"), project.sdk()].into_iter().chain(own);
    let folders: Vec<_> = given.chain(install_requirements(project)?).collect();
    let component = componentize_py::run(componentize, &work, &wit, "axprof_app", &folders)?;
    Ok(Built { guest: disk::read(&component)?, read })
}

/// Whether the file puts one of the SDK's `decorators` on a function. This must be known before
/// the module can be imported. The SDK then checks the guess.
pub(in crate::scaffold) fn marks(file: &Path, decorators: &[&str]) -> bool {
    let source = disk::text(file);
    let mut code = source.lines().map(|line| line.split('#').next().unwrap_or("").trim());
    let is_mark = |line: &str, name: &str| {
        line.contains(&format!("axprof.{name}")) || line.starts_with('@') && line.ends_with(name)
    };
    source.contains("axprof") && code.any(|line| decorators.iter().any(|name| is_mark(line, name)))
}

/// The folders that `PYTHONPATH` names.
pub(in crate::scaffold) fn python_path() -> Vec<PathBuf> {
    let variable = env::var_os("PYTHONPATH").unwrap_or_default();
    env::split_paths(&variable).filter(|folder| folder.is_dir()).flat_map(path::absolute).collect()
}

/// Where the machine's own Python keeps its packages, if there is one. It is asked in its isolated
/// mode, in which it imports nothing from the working folder.
pub(crate) fn site_packages() -> Vec<PathBuf> {
    let ask = "import site; print(site.getusersitepackages(), *site.getsitepackages(), sep='\\n')";
    let python = PYTHON.on_path().map(|python| tool::command_in(&python, Path::new(".")));
    let folders = python.and_then(|mut it| tool::ask(it.args(["-I", "-c", ask])));
    folders.unwrap_or_default().lines().map(PathBuf::from).collect()
}

/// The WIT world to build for, and the module that implements it.
fn glue(entry: &Path, exports_plugin: bool) -> (String, String) {
    let module = serde_json::Value::from(entry.file_stem().unwrap_or_default().to_string_lossy());
    let (include, import, flag) = if exports_plugin {
        ("include implementation;", "from axprof._algorithm import Algorithm", "True")
    } else {
        ("import log;", "", "False")
    };
    let world = format!("world guest {{ {include} export generators; export functions; }}\n");
    let application = format!(
        "{import}\nfrom axprof._build import prepare\n\
         from axprof._tools import Functions, Generators\n\
         prepare({module}, exports_plugin={flag})\n"
    );
    (world, application)
}

/// The folder for what `requirements.txt` names, if it names anything.
pub(in crate::scaffold) fn requirements_folder(project: &Project) -> Option<PathBuf> {
    let wanted = disk::text(&project.root.join("requirements.txt"));
    let is_empty = wanted.lines().map(str::trim).all(|it| it.is_empty() || it.starts_with('#'));
    (!is_empty).then(|| project.work().join("packages"))
}

/// Fills [`requirements_folder`], unless it was filled from the same list.
pub(in crate::scaffold) fn install_requirements(
    project: &Project,
) -> Result<Option<PathBuf>, Error> {
    let Some(folder) = requirements_folder(project) else { return Ok(None) };
    files::own_folder(&project.root)?;
    let _lock = disk::lock(&folder.with_extension("lock"))?;
    let (wanted, record) =
        (disk::text(&project.root.join("requirements.txt")), folder.join(".list"));
    // What a path or another list stands for may have changed.
    let is_whole = !wanted.lines().any(|line| line.trim().starts_with(['.', '/', '-']));
    if is_whole && disk::text(&record) == wanted {
        return Ok(Some(folder));
    }
    tracing::warn!("installing the packages in requirements.txt");
    // Nothing may linger from an earlier list, and a first build has nothing to remove.
    let _ = fs::remove_dir_all(&folder);
    let mut pip = PYTHON.command(project)?;
    pip.args(["-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check"]);
    tool::run(pip.args(["--requirement", "requirements.txt", "--target"]).arg(&folder))?;
    disk::write(&record, wanted.as_bytes())?;
    Ok(Some(folder))
}

/// Collects every module that could be imported from `folder`, virtual environments aside.
fn find_modules(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) {
    for path in disk::listing(folder) {
        let is_foreign = path.join("pyvenv.cfg").exists() || path.ends_with("node_modules");
        if Language::Python.is_source(&path) {
            found.push(path);
        } else if depth > 0 && path.is_dir() && !is_foreign {
            find_modules(&path, depth - 1, found);
        }
    }
}
