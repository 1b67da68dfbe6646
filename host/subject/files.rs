//! The files that a script may import. It can read no others.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use bytes::Bytes;
use cap_std::ambient_authority;
use cap_std::fs::Dir;

use crate::sandbox::Files;
use crate::scaffold::runtime_file;
use crate::value::digest;

/// The size of the largest module, and of all that are kept for one script.
const FILE_BYTES: u64 = 32 << 20;
const KEPT_BYTES: usize = 256 << 20;
const PATH_BYTES: usize = 1024;

/// Where a language keeps its modules.
pub(super) struct Layout {
    pub extensions: &'static [&'static str],
    /// How the path of an installed package's file begins.
    pub packages: &'static str,
}

type Folders = Box<dyn FnOnce() -> Vec<Dir> + Send>;

/// Each file is read once, so that an edit during a study does not reach some of its runs.
pub(super) struct SourceFiles {
    layout: &'static Layout,
    own: Option<Dir>,
    siblings: Vec<String>,
    /// The folders of files that are only in memory.
    folders: BTreeSet<String>,
    /// In the order in which they are searched. A group is opened only if it is needed.
    packages: Vec<LazyLock<Vec<Dir>, Folders>>,
    kept: Mutex<Kept>,
}

#[derive(Default)]
struct Kept {
    files: BTreeMap<String, Option<Bytes>>,
    bytes: usize,
}

impl SourceFiles {
    /// The modules in and below `folder`.
    pub(super) fn new(layout: &'static Layout, folder: Option<&Path>) -> Self {
        let own = folder.and_then(open);
        let names = own.iter().flat_map(|own| names_in(own, "."));
        let mut siblings: Vec<_> =
            names.filter_map(|name| module_name(layout, own.as_ref()?, name)).collect();
        siblings.sort();
        let (folders, packages, kept) = Default::default();
        Self { layout, own, siblings, folders, packages, kept }
    }

    /// These `files` alone. None can pass for a package, or for a part of the interpreter.
    pub(super) fn in_memory(layout: &'static Layout, files: &BTreeMap<String, Vec<u8>>) -> Self {
        let mut all = Self::new(layout, None);
        for (path, content) in files {
            if path.starts_with("axprof:") || path.starts_with(layout.packages) {
                continue;
            }
            all.add(path, content);
            let module = path.strip_suffix("/__init__.py").or(path.rsplit_once('.').map(|it| it.0));
            all.siblings.extend(module.filter(|it| !it.contains('/')).map(String::from));
            all.folders.extend(path.match_indices('/').map(|(end, _)| path[..end].to_string()));
        }
        all
    }

    pub(super) fn add_packages(&mut self, folders: impl FnOnce() -> Vec<PathBuf> + Send + 'static) {
        let opened = || folders().iter().filter_map(|folder| open(folder)).collect();
        self.packages.push(LazyLock::new(Box::new(opened)));
    }

    pub(super) fn add(&self, path: &str, content: &[u8]) {
        self.kept().files.insert(path.into(), Some(as_utf8(content)));
    }

    /// A digest of the files read so far, and of the script's own modules that they name. A program
    /// has not yet imported those.
    pub(super) fn digest(&self) -> String {
        let mut seen = BTreeSet::new();
        loop {
            let mut fresh = self.kept().files.clone();
            fresh.retain(|path, it| it.is_some() && seen.insert(path.clone()));
            if fresh.is_empty() {
                break;
            }
            fresh.retain(|path, _| {
                !path.starts_with("axprof:") && !path.starts_with(self.layout.packages)
            });
            let texts = fresh.values().flatten().map(|content| String::from_utf8_lossy(content));
            let mut words = BTreeSet::new();
            for text in texts {
                let is_apart = |it: char| !it.is_alphanumeric() && !"_-".contains(it);
                words.extend(text.split(is_apart).map(String::from));
            }
            self.read_named(".", &words);
        }
        let kept = self.kept();
        let each = kept.files.iter().filter_map(|(path, it)| Some((path, digest(it.as_ref()?))));
        digest(format!("{:?}", each.collect::<Vec<_>>()).as_bytes())
    }

    fn read_named(&self, folder: &str, words: &BTreeSet<String>) {
        let Some(own) = &self.own else { return };
        for name in names_in(own, folder) {
            let stem = name.split('.').next().unwrap_or_default();
            let is_index = folder != "." && ["__init__", "index"].contains(&stem);
            if is_index || !stem.is_empty() && words.contains(stem) {
                let path = format!("{folder}/{name}");
                if own.symlink_metadata(&path).is_ok_and(|it| it.is_dir()) {
                    self.read_named(&path, words);
                } else {
                    self.read(path.trim_start_matches("./"));
                }
            }
        }
    }

    /// The first answer that `ask` gives, for each folder that may hold `path`.
    fn search<T>(&self, path: &str, ask: impl Fn(&Dir, &str) -> Option<T>) -> Option<T> {
        // One file has one path, so that what is kept is bounded by what there is.
        if path.len() > PATH_BYTES || path.split('/').any(|part| ["", ".", ".."].contains(&part)) {
            return None;
        }
        match path.strip_prefix(self.layout.packages) {
            Some(inner) => {
                self.packages.iter().flat_map(|it| it.iter()).find_map(|it| ask(it, inner))
            }
            None => ask(self.own.as_ref()?, path),
        }
    }

    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Files for SourceFiles {
    fn read(&self, path: &str) -> Option<Bytes> {
        let mut kept = self.kept();
        if let Some(known) = kept.files.get(path) {
            return known.clone();
        }
        if kept.bytes > KEPT_BYTES || path.len() > PATH_BYTES {
            return None;
        }
        let content = match path.strip_prefix("axprof:") {
            Some(embedded) => runtime_file(embedded).map(Bytes::from),
            None if is_module(self.layout, path) => self.search(path, read),
            None => None,
        };
        kept.bytes += PATH_BYTES + content.as_ref().map_or(0, Bytes::len);
        kept.files.insert(path.into(), content.clone());
        content
    }

    fn is_folder(&self, path: &str) -> bool {
        self.folders.contains(path)
            || self.search(path, |folder, path| folder.is_dir(path).then_some(())).is_some()
    }

    fn siblings(&self) -> &[String] {
        &self.siblings
    }
}

fn open(folder: &Path) -> Option<Dir> {
    Dir::open_ambient_dir(folder, ambient_authority()).ok()
}

fn names_in(root: &Dir, folder: &str) -> impl Iterator<Item = String> {
    let entries = root.read_dir(folder).into_iter().flatten().flatten();
    entries.flat_map(|entry| entry.file_name().into_string())
}

fn is_module(layout: &Layout, path: &str) -> bool {
    let is_hidden = path.split('/').any(|part| part.starts_with('.'));
    !is_hidden && path.rsplit_once('.').is_some_and(|(_, it)| layout.extensions.contains(&it))
}

/// The module that the file or the package `name` holds, if any.
fn module_name(layout: &Layout, folder: &Dir, name: String) -> Option<String> {
    match name.rsplit_once('.') {
        Some((stem, _)) => is_module(layout, &name).then(|| stem.into()),
        None => folder.is_file(format!("{name}/__init__.py")).then_some(name),
    }
}

/// A link cannot lead out of `folder`, and a named pipe, which would block, is not a file.
fn read(folder: &Dir, path: &str) -> Option<Bytes> {
    folder.metadata(path).ok().filter(|it| it.is_file() && it.len() <= FILE_BYTES)?;
    let mut content = Vec::new();
    folder.open(path).ok()?.take(FILE_BYTES).read_to_end(&mut content).ok()?;
    Some(as_utf8(&content))
}

/// Windows saves some files as UTF-16, which no interpreter reads, and marks them as such.
fn as_utf8(content: &[u8]) -> Bytes {
    match encoding_rs::Encoding::for_bom(content) {
        Some((encoding, _)) => encoding.decode(content).0.into_owned().into(),
        None => Bytes::copy_from_slice(content),
    }
}
