//! JavaScript and TypeScript, through the SDK's `build.js`.

use std::path::PathBuf;

use super::built::Built;
use crate::scaffold::error::at;
use crate::scaffold::tool::{self, Tool};
use crate::scaffold::{Error, Project, disk};

const INSTALL_NODE: &str = "apt-get install nodejs npm    # or any Node.js from version 20";
const INSTALL_TOOLS: &str =
    "npm install --global @bytecodealliance/componentize-js@0.23.0 esbuild@0.28.2 buffer@6.0.3";

const NODE: Tool = Tool { names: &["node"], install: INSTALL_NODE };
const NPM: Tool = Tool { names: &["npm"], install: INSTALL_NODE };
const TOOLS: [Tool; 2] = [
    Tool { names: &["componentize-js"], install: INSTALL_TOOLS },
    Tool { names: &["esbuild"], install: INSTALL_TOOLS },
];

pub(super) fn build(project: &Project) -> Result<Built, Error> {
    let mut node = NODE.command(project)?;
    if has_dependencies(project) {
        tool::run(NPM.command(project)?.args(["install", "--no-audit", "--no-fund"]))?;
    }
    let component = project.work().join("js.wasm");
    node.arg(project.sdk().join("build.js")).args([&project.entry(), &project.wit(), &component]);
    for tool in TOOLS {
        let link = tool.find(project)?;
        node.arg(link.canonicalize().map_err(at(&link))?);
    }
    let read = tool::ask(&mut node)?.lines().map(PathBuf::from).collect();
    Ok(Built { guest: disk::read(&component)?, read })
}

fn has_dependencies(project: &Project) -> bool {
    let manifest = disk::text(&project.root.join("package.json"));
    let manifest: serde_json::Value = serde_json::from_str(&manifest).unwrap_or_default();
    let lists = ["dependencies", "devDependencies"].map(|list| manifest[list].as_object());
    lists.into_iter().flatten().any(|packages| !packages.is_empty())
}
