//! Finding plugins, specs and helpers: each is a path or a bundled name.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use cap_std::ambient_authority;
use cap_std::fs::Dir;

use crate::bundled::{self, ReadyMade};
use crate::model::{Error, Limits};
use crate::scaffold::Language;
use crate::spec::nearest;

/// The bytes of a component or a spec, and where they came from.
#[derive(Debug, Clone)]
pub struct Source {
    name: String,
    bytes: Cow<'static, [u8]>,
    origin: Origin,
}

#[derive(Debug, Clone)]
enum Origin {
    Bundled,
    File(PathBuf),
    /// Held in memory, with the folder that its `USE` statements may read, if any.
    Memory(Option<PathBuf>),
}

impl Source {
    /// The file at `name`, or else the bundled component or ready-made spec of that name. A script's
    /// path may be followed by a colon and the name of a function.
    pub fn find(name: impl AsRef<Path>) -> Result<Self, Error> {
        let path = name.as_ref();
        let name = path.to_string_lossy().into_owned();
        match Self::bundled(&name).or_else(|| Self::ready_made(&name)) {
            Some(source) if !path.is_file() => Ok(source),
            _ if path.exists() => Self::read(name, File::open(path), path.into()),
            _ => {
                let file = Self::file_of(&name);
                let source = Self::read(file.into(), File::open(file), file.into())?;
                Ok(Self { name, ..source })
            }
        }
    }

    /// `name` without the function that it may end in.
    pub(crate) fn file_of(name: &str) -> &str {
        let is_name = |it: &str| {
            let is_word = it.chars().all(|it| it.is_alphanumeric() || "_$".contains(it));
            is_word && it.starts_with(|it: char| !it.is_numeric())
        };
        match name.rsplit_once(':') {
            Some((file, function)) if is_name(function) && language(file).is_some() => file,
            _ => name,
        }
    }

    /// Bytes that are already in memory. A spec given so can `USE` only bundled components.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into().into(), origin: Origin::Memory(None) }
    }

    /// The name or path by which it was asked for.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bundled component `name`, whatever files there are.
    pub fn bundled(name: &str) -> Option<Self> {
        let bytes = bundled::component(name)?.into();
        Some(Self { name: name.into(), bytes, origin: Origin::Bundled })
    }

    fn ready_made(name: &str) -> Option<Self> {
        let bytes = ReadyMade::named(name)?.bytes.into();
        Some(Self { name: name.into(), bytes, origin: Origin::Bundled })
    }

    pub(super) fn is_wasm(&self) -> bool {
        self.bytes.starts_with(b"\0asm")
    }

    pub(super) fn is_script(&self) -> bool {
        self.language().is_some()
    }

    /// Its language, if it is a script.
    pub(super) fn language(&self) -> Option<Language> {
        language(Self::file_of(&self.name))
    }

    /// The function of a script that was asked for.
    pub(super) fn function(&self) -> Option<&str> {
        self.name[Self::file_of(&self.name).len()..].strip_prefix(':')
    }

    pub(super) fn file_name(&self) -> &str {
        let file = Self::file_of(&self.name);
        Path::new(file).file_name().and_then(|it| it.to_str()).unwrap_or(file)
    }

    /// `NAME.axspec` in the folder of this file, if it is there.
    pub(super) fn spec_beside(&self) -> Result<Option<Self>, Error> {
        let beside = self.path().map(|path| path.with_extension("axspec"));
        beside.filter(|it| it.exists()).map(Self::find).transpose()
    }

    pub(super) fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) => Some(path),
            Origin::Bundled | Origin::Memory(_) => None,
        }
    }

    /// The spec `text` that this component carries.
    pub(super) fn carried(&self, text: &str) -> Self {
        let name = format!("the spec in {}", self.name);
        Self { origin: Origin::Memory(self.folder()), ..Self::from_bytes(name, text) }
    }

    /// The component that this spec names in `USE`: a file in or below the spec's folder, or else a
    /// bundled one. A spec may come from a stranger, so it cannot name anything outside that folder.
    pub(crate) fn used(&self, target: &str) -> Result<Self, Error> {
        let folder = self.folder();
        let opened = match &folder {
            Some(folder) => Dir::open_ambient_dir(folder, ambient_authority())
                .and_then(|folder| folder.open(target))
                .map(cap_std::fs::File::into_std),
            None => Err(io::ErrorKind::NotFound.into()),
        };
        let is_file =
            opened.as_ref().is_ok_and(|file| file.metadata().is_ok_and(|it| it.is_file()));
        match Self::bundled(target) {
            Some(source) if !is_file => Ok(source),
            _ => Self::read(target.into(), opened, folder.unwrap_or_default().join(target)),
        }
    }

    pub(super) fn folder(&self) -> Option<PathBuf> {
        match &self.origin {
            Origin::Bundled => None,
            Origin::Memory(folder) => folder.clone(),
            Origin::File(path) => Some(Path::new(".").join(path.parent()?)),
        }
    }

    fn read(name: String, opened: io::Result<File>, path: PathBuf) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        // One byte past the limit is enough for the sandbox to refuse the file by name.
        match opened.and_then(|file| file.take(Limits::GUEST_BYTES + 1).read_to_end(&mut bytes)) {
            Ok(_) => Ok(Self { name, bytes: bytes.into(), origin: Origin::File(path) }),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
                let known = bundled::names().chain(ReadyMade::all().map(|spec| spec.name));
                let of_kind = ReadyMade::all().find(|spec| spec.kind() == name);
                let mend = match of_kind.map(|spec| spec.name).or_else(|| nearest(&name, known)) {
                    Some(near) => format!("did you mean the bundled `{near}`?"),
                    None => {
                        "check the path, or see `axprof-host list` for the bundled names".into()
                    }
                };
                Err(Error::Usage(format!("there is no file `{name}`; {mend}")))
            }
            Err(cause) => Err(Error::Usage(format!("cannot read `{name}`: {cause}"))),
        }
    }
}

fn language(file: &str) -> Option<Language> {
    Language::of_file(Path::new(file))
        .filter(|it| matches!(it, Language::Python | Language::JavaScript))
}
