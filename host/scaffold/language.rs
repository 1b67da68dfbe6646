//! The languages that can be built, and how their projects are recognised.

use std::fmt;
use std::path::Path;

/// A language that plugins are built from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Rust, built with Cargo.
    Rust,
    /// Python, built with componentize-py.
    Python,
    /// JavaScript or TypeScript, built with esbuild and ComponentizeJS.
    JavaScript,
    /// C or C++, built with Zig's copy of Clang.
    C,
    /// Go, as a plain WASI program.
    Go,
}

impl Language {
    /// In the order in which they are tried on a folder.
    const ALL: [Self; 5] = [Self::Rust, Self::Go, Self::Python, Self::JavaScript, Self::C];

    /// The extensions of the files that a build can start from.
    pub(super) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Rust => &["rs"],
            Self::Python => &["py"],
            Self::JavaScript => &["js", "mjs", "cjs", "ts", "mts"],
            Self::C => &["c", "cc", "cpp", "cxx"],
            Self::Go => &["go"],
        }
    }

    /// The files in a project's folder that steer its build.
    pub(super) fn manifests(self) -> &'static [&'static str] {
        match self {
            Self::Rust => &["Cargo.toml", "Cargo.lock"],
            Self::Python => &["requirements.txt"],
            Self::JavaScript => &["package.json", "package-lock.json", "tsconfig.json"],
            Self::C => &["compile_flags.txt"],
            Self::Go => &["go.mod", "go.sum"],
        }
    }

    /// The name of its folder of templates, and of its SDK.
    pub(super) fn folder(self) -> &'static str {
        match self {
            Self::Rust => "rust",
            Self::Python => "python",
            Self::JavaScript => "js",
            Self::C => "c",
            Self::Go => "go",
        }
    }

    /// The source file of a new project, if the language has a template.
    pub(super) fn entry(self) -> Option<&'static str> {
        match self {
            Self::Rust => Some("src/lib.rs"),
            Self::Python => Some("plugin.py"),
            Self::JavaScript => Some("plugin.js"),
            Self::C => Some("plugin.c"),
            Self::Go => None,
        }
    }

    pub(super) fn is_source(self, file: &Path) -> bool {
        // Compilers go by the case of an extension, and the host's interpreters do not.
        let is_script = matches!(self, Self::Python | Self::JavaScript);
        let found = file.extension().unwrap_or_default();
        let is_it =
            |known: &&str| found == *known || is_script && found.eq_ignore_ascii_case(known);
        self.extensions().iter().any(is_it)
    }

    pub(crate) fn of_file(file: &Path) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.is_source(file))
    }

    pub(super) fn of_folder(folder: &Path) -> Option<Self> {
        let files = super::disk::listing(folder);
        Self::ALL.into_iter().find(|language| match language {
            Self::Rust | Self::Go => folder.join(language.manifests()[0]).is_file(),
            Self::Python | Self::JavaScript => language.entry_among(&files).is_some(),
            Self::C => files.iter().any(|file| language.is_source(file)),
        })
    }

    /// The one of `files` that is called `plugin`.
    pub(super) fn entry_among(self, files: &[impl AsRef<Path>]) -> Option<&Path> {
        let is_entry = |file: &&Path| file.file_stem().is_some_and(|stem| stem == "plugin");
        files.iter().map(AsRef::as_ref).filter(is_entry).find(|file| self.is_source(file))
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}
