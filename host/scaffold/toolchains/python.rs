//! Python, through componentize-py, which imports the project and saves the interpreter's state.

use std::path::{Path, PathBuf};
use std::{env, fs, path};

use super::built::Built;
use crate::scaffold::tool::{self, Tool};
use crate::scaffold::{Error, Language, Project, disk};

const COMPONENTIZE: Tool =
    Tool { names: &["componentize-py"], install: "python3 -m pip install componentize-py==0.25.1" };
const PYTHON: Tool = Tool { names: &["python3", "python"], install: "apt-get install python3-pip" };

/// How deep below a folder of modules an edit is noticed.
const PACKAGE_DEPTH: usize = 8;

pub(super) fn build(project: &Project) -> Result<Built, Error> {
    let mut componentize = COMPONENTIZE.command(project)?;
    let (work, entry) = (project.work(), project.entry());
    let exports_plugin = marks_plugin(&disk::text(&entry));
    let (world, application) = glue(&entry, exports_plugin);
    let (wit, component) = (work.join("world.wit"), work.join("python.wasm"));
    disk::write(&wit, (disk::text(&project.wit()) + &world).as_bytes())?;
    disk::write(&work.join("app/axprof_app.py"), application.as_bytes())?;

    let variable = env::var_os("PYTHONPATH").unwrap_or_default();
    let extra =
        env::split_paths(&variable).filter(|folder| folder.is_dir()).flat_map(path::absolute);
    let own: Vec<_> = [project.root.clone()].into_iter().chain(extra).collect();
    let mut read = Vec::new();
    own.iter().for_each(|folder| find_modules(folder, PACKAGE_DEPTH, &mut read));

    componentize.args(["--quiet", "--world", "guest", "--wit-path"]).arg(wit);
    componentize.args(["componentize", "axprof_app", "--output"]).arg(&component);
    let given = [work.join("app"), project.sdk()].into_iter().chain(own);
    for folder in given.chain(install_requirements(project)?) {
        componentize.arg("--python-path").arg(folder);
    }
    tool::run(&mut componentize)?;
    Ok(Built { guest: disk::read(&component)?, read })
}

/// The world must be chosen before the module can be imported. The SDK then checks this guess.
fn marks_plugin(source: &str) -> bool {
    let mut code = source.lines().map(|line| line.split('#').next().unwrap_or("").trim());
    code.any(|line| {
        line.contains("axprof.plugin") || line.starts_with('@') && line.ends_with("plugin")
    })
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

/// Installs what `requirements.txt` names in a folder of its own, if it names anything.
fn install_requirements(project: &Project) -> Result<Option<PathBuf>, Error> {
    let wanted = disk::text(&project.root.join("requirements.txt"));
    if wanted.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with('#')) {
        return Ok(None);
    }
    // Nothing may linger from an earlier list, and a first build has nothing to remove.
    let folder = project.work().join("packages");
    let _ = fs::remove_dir_all(&folder);
    let mut pip = PYTHON.command(project)?;
    pip.args(["-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check"]);
    tool::run(pip.args(["--requirement", "requirements.txt", "--target"]).arg(&folder))?;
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
