//! JavaScript and TypeScript, through the SDK's `build.js`.

use std::path::{Path, PathBuf};

use super::built::Built;
use crate::scaffold::error::at;
use crate::scaffold::tool::{self, Tool};
use crate::scaffold::{Error, Project, disk};

const INSTALL_NODE: &str = "apt-get install nodejs npm    # or any Node.js from version 20";
const INSTALL_TOOLS: &str =
    "npm install --global @bytecodealliance/componentize-js@0.23.0 esbuild@0.28.2 buffer@6.0.3";

const NODE: Tool = Tool { names: &["node"], install: INSTALL_NODE };
const NPM: Tool = Tool { names: &["npm"], install: INSTALL_NODE };
const COMPONENTIZE: Tool = Tool { names: &["componentize-js"], install: INSTALL_TOOLS };
const ESBUILD: Tool = Tool { names: &["esbuild"], install: INSTALL_TOOLS };

pub(super) fn build(project: &Project) -> Result<Built, Error> {
    if !is_plugin(&project.entry()) {
        return Err(project.needs_no_build());
    }
    let component = project.work().join("js.wasm");
    let read = run(project, &component, &[COMPONENTIZE, ESBUILD])?;
    Ok(Built { guest: disk::read(&component)?, read })
}

/// Writes the project's output as one module for the interpreter. Returns the files that were read.
pub(in crate::scaffold) fn bundle(project: &Project) -> Result<Vec<PathBuf>, Error> {
    run(project, project.output(), &[ESBUILD])
}

/// Whether the file is written for the SDK, which calls its default export.
pub(in crate::scaffold) fn is_plugin(file: &Path) -> bool {
    let source = disk::text(file);
    ["export default", "as default", "\"axprof\"", "'axprof'"].iter().any(|it| source.contains(it))
}

/// Whether the project is TypeScript, or a plugin that takes modules from outside its folder.
pub(in crate::scaffold) fn needs_bundling(project: &Project) -> bool {
    let entry = project.entry();
    let reaches_out = || ["\"../", "'../"].iter().any(|it| disk::text(&entry).contains(it));
    entry.extension().is_some_and(|it| it == "ts" || it == "mts")
        || is_plugin(&entry) && (has_dependencies(project) || reaches_out())
}

fn run(project: &Project, output: &Path, tools: &[Tool]) -> Result<Vec<PathBuf>, Error> {
    let mut node = NODE.command(project)?;
    if is_plugin(&project.entry()) && has_dependencies(project) {
        install(project)?;
    }
    node.arg(project.sdk().join("build.js")).args([&project.entry(), &project.wit(), output]);
    for tool in tools {
        let link = tool.find(project)?;
        node.arg(link.canonicalize().map_err(at(&link))?);
    }
    Ok(tool::ask(&mut node)?.lines().map(PathBuf::from).collect())
}

/// Runs npm, unless it last ran for the same manifests.
fn install(project: &Project) -> Result<(), Error> {
    let manifests =
        || ["package.json", "package-lock.json"].map(|it| disk::text(&project.root.join(it)));
    let record = project.root.join("node_modules/.axprof-installed");
    if disk::text(&record) == manifests().concat() {
        return Ok(());
    }
    tool::run(NPM.command(project)?.args(["install", "--no-audit", "--no-fund"]))?;
    disk::write(&record, manifests().concat().as_bytes())
}

fn has_dependencies(project: &Project) -> bool {
    let manifest = disk::text(&project.root.join("package.json"));
    let manifest: serde_json::Value = serde_json::from_str(&manifest).unwrap_or_default();
    let lists = ["dependencies", "devDependencies"].map(|list| manifest[list].as_object());
    lists.into_iter().flatten().any(|packages| !packages.is_empty())
}
