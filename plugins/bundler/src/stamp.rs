//! The custom section in which a component records what it was built from.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};
use wasm_encoder::{ComponentSection, CustomSection};
use wasmparser::{Parser, Payload};

use crate::toolchain::{FLAGS, PROFILE, Toolchain};

const SECTION: &str = "axprof-build";

/// What a component was built from.
pub struct Stamp {
    /// A digest of its own source files, its dependencies' versions and the build settings.
    sources: String,
    compiler: String,
}

impl Stamp {
    /// The stamp for `package`, which has just been compiled to `module`.
    pub fn new(toolchain: &Toolchain, package: &str, module: &Path, root: &Path) -> Result<Self> {
        let dependencies = toolchain.dependencies(package)?;
        let rule = fs::read_to_string(module.with_extension("d"))?;
        let mut files = BTreeSet::new();
        for file in prerequisites(&rule).chain(manifests(&dependencies)) {
            let file = file.canonicalize().with_context(|| format!("finding {file:?}"))?;
            files.extend(file.strip_prefix(root).map(Path::to_path_buf));
        }

        let mut digest = Sha256::new();
        let mut add = |part: &[u8]| digest.update(Sha256::digest(part));
        PROFILE.iter().chain(&FLAGS).for_each(|setting| add(setting.as_bytes()));
        let portable = dependencies.replace(&*root.to_string_lossy(), "").replace(" (*)", "");
        let packages: BTreeSet<_> = portable.lines().map(str::trim).collect();
        packages.iter().for_each(|line| add(line.as_bytes()));
        for file in files {
            add(file.as_os_str().as_encoded_bytes());
            add(&fs::read(root.join(file))?);
        }
        let sources = digest.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(Self { sources, compiler: toolchain.identity.clone() })
    }

    pub fn append_to(&self, component: &mut Vec<u8>) {
        let data = format!("{}\n{}", self.sources, self.compiler).into_bytes().into();
        CustomSection { name: SECTION.into(), data }.append_to_component(component);
    }

    /// Why `committed`, whose bytes differ from the build with this stamp, is stale. It is not
    /// stale if another compiler made it from the same sources.
    pub fn staleness_of(&self, committed: Option<&[u8]>) -> Option<&'static str> {
        let Some(committed) = committed else { return Some("the file is missing") };
        match Self::read(committed) {
            None => Some("it does not say what it was built from"),
            Some(old) if old.sources != self.sources => Some("its sources have changed"),
            Some(old) if old.compiler == self.compiler => Some("its sources give other bytes"),
            Some(_) => None,
        }
    }

    fn read(component: &[u8]) -> Option<Self> {
        let mut payloads = Parser::new(0).parse_all(component).map_while(Result::ok);
        let data = payloads.find_map(|payload| match payload {
            Payload::CustomSection(section) if section.name() == SECTION => Some(section.data()),
            _ => None,
        })?;
        let (sources, compiler) = str::from_utf8(data).ok()?.split_once('\n')?;
        Some(Self { sources: sources.into(), compiler: compiler.into() })
    }
}

/// The files in Cargo's makefile rule for a build: all that the compiler read from local packages.
fn prerequisites(rule: &str) -> impl Iterator<Item = PathBuf> {
    let escaped = rule.split_once(": ").map_or("", |(_, files)| files).replace("\\ ", "\0");
    let files: Vec<_> = escaped.split_whitespace().map(|file| file.replace('\0', " ")).collect();
    files.into_iter().map(PathBuf::from)
}

/// The manifests of the local packages in the output of `cargo tree`.
fn manifests(dependencies: &str) -> impl Iterator<Item = PathBuf> {
    dependencies.lines().filter_map(|line| {
        let line = line.trim_end_matches(" (*)");
        let folder = line.get(line.find("(/")? + 1..line.rfind(')')?)?;
        Some(Path::new(folder).join("Cargo.toml"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stamp(sources: &str, compiler: &str) -> Stamp {
        Stamp { sources: sources.into(), compiler: compiler.into() }
    }

    #[test]
    fn other_bytes_pass_only_from_the_same_sources_and_another_compiler() {
        let bare = wasm_encoder::Component::new().finish();
        let mut committed = bare.clone();
        stamp("abc", "1.95").append_to(&mut committed);
        assert_eq!(stamp("abc", "1.96").staleness_of(Some(&committed)), None);
        assert!(stamp("abd", "1.96").staleness_of(Some(&committed)).is_some());
        assert!(stamp("abc", "1.95").staleness_of(Some(&committed)).is_some());
        assert!(stamp("abc", "1.96").staleness_of(Some(&bare)).is_some());
        assert!(stamp("abc", "1.96").staleness_of(None).is_some());
    }

    #[test]
    fn paths_may_hold_spaces() {
        let files: Vec<_> = prerequisites("/t/a.wasm: /my\\ work/a.rs /b.rs\n").collect();
        assert_eq!(files, [Path::new("/my work/a.rs"), Path::new("/b.rs")]);
        let tree = "a v1.0.0 (proc-macro) (/my work/a) default (*)\nsyn v2.0.0 full (*)";
        assert_eq!(manifests(tree).collect::<Vec<_>>(), [Path::new("/my work/a/Cargo.toml")]);
    }
}
