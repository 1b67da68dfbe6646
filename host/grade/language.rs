//! The languages that students hand in, and what a file is by its name.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::scaffold;

/// A language whose source can be graded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Language {
    Python,
    JavaScript,
    C,
    Cpp,
    Rust,
    Go,
}

impl Language {
    pub(crate) const ALL: [Self; 6] =
        [Self::Python, Self::JavaScript, Self::C, Self::Cpp, Self::Rust, Self::Go];

    /// The extensions of the files that a program can start from.
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Python => &["py"],
            Self::JavaScript => &["js", "mjs", "cjs"],
            Self::C => &["c"],
            Self::Cpp => &["cpp", "cc", "cxx"],
            Self::Rust => &["rs"],
            Self::Go => &["go"],
        }
    }

    /// Whether a program in this language can use the file `name`.
    pub(super) fn can_use(self, name: &str) -> bool {
        let extension = split_extension(name).1;
        let others: &[&str] = match self {
            Self::JavaScript => &["json"],
            Self::C | Self::Cpp => {
                &["c", "cpp", "cc", "cxx", "h", "hpp", "hh", "hxx", "tpp", "inc"]
            }
            _ => &[],
        };
        let is_known = self.extensions().iter().chain(others).any(|it| *it == extension);
        is_known || self == Self::Go && name == "go.mod"
    }

    /// The language whose interpreter runs it, unless it is compiled.
    pub(super) fn interpreted(self) -> Option<scaffold::Language> {
        match self {
            Self::Python => Some(scaffold::Language::Python),
            Self::JavaScript => Some(scaffold::Language::JavaScript),
            _ => None,
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::Cpp { f.write_str("C++") } else { fmt::Debug::fmt(self, f) }
    }
}

/// Work that a person must look at, by its extension.
const UNSUPPORTED: [(&str, &str); 27] = [
    ("java", "Java"),
    ("jar", "Java"),
    ("kt", "Kotlin"),
    ("scala", "Scala"),
    ("cs", "C#"),
    ("fs", "F#"),
    ("ts", "TypeScript"),
    ("rb", "Ruby"),
    ("php", "PHP"),
    ("pl", "Perl"),
    ("lua", "Lua"),
    ("hs", "Haskell"),
    ("ml", "OCaml"),
    ("rkt", "Racket"),
    ("swift", "Swift"),
    ("dart", "Dart"),
    ("zig", "Zig"),
    ("r", "R"),
    ("jl", "Julia"),
    ("m", "MATLAB"),
    ("ipynb", "a notebook"),
    ("7z", "a 7z archive"),
    ("rar", "a RAR archive"),
    ("tar", "a tar archive"),
    ("tgz", "a tar archive"),
    ("gz", "a gzip archive"),
    ("xz", "an xz archive"),
];

/// What a file is, by its name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FileKind {
    Source(Language),
    Wasm,
    Zip,
    /// A program or an archive that cannot be graded, and what it is.
    Unsupported(&'static str),
    Other,
}

impl FileKind {
    pub(super) fn of(name: &str) -> Self {
        let extension = &*split_extension(name).1;
        let language = Language::ALL.into_iter().find(|it| it.extensions().contains(&extension));
        match (extension, language, UNSUPPORTED.iter().find(|it| it.0 == extension)) {
            ("wasm", ..) => Self::Wasm,
            ("zip", ..) => Self::Zip,
            (_, Some(language), _) => Self::Source(language),
            (.., Some((_, what))) => Self::Unsupported(what),
            _ => Self::Other,
        }
    }
}

/// `name` without its extension, and the extension in lower case.
pub(super) fn split_extension(name: &str) -> (&str, String) {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    (stem, extension.to_ascii_lowercase())
}
