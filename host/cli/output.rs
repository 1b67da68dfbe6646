//! Where results go: standard output, or files that are replaced whole or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::Failure;
use crate::render::RenderError;
use crate::render::file::{beside, folder_of, replace};

/// A place to write one result, known to be writable.
#[derive(PartialEq)]
pub(super) enum Destination {
    Standard,
    /// A file that is written beside its place and then renamed.
    File(PathBuf),
    /// A pipe or a device, which a rename would replace.
    Special(PathBuf),
}

impl Destination {
    /// Checks `path` now, so that no work is lost to a slip in it. `-` is standard output.
    pub(super) fn open(path: &Path) -> Result<Self, Failure> {
        let destination = match fs::metadata(path) {
            _ if path == Path::new("-") => return Ok(Self::Standard),
            Ok(found) if found.is_dir() => {
                return Err(unwritable(path, ErrorKind::IsADirectory.into()));
            }
            Ok(found) if !found.is_file() => return Ok(Self::Special(path.into())),
            Ok(_) => {
                fs::OpenOptions::new().append(true).open(path).and_then(|_| fs::canonicalize(path))
            }
            Err(_) if path.as_os_str().is_empty() || path.to_string_lossy().ends_with('/') => {
                Err(ErrorKind::InvalidFilename.into())
            }
            Err(_) => resolved(path),
        };
        let probed = destination.and_then(|destination| beside(&destination).map(|_| destination));
        probed.map(Self::File).map_err(|cause| unwritable(path, cause))
    }

    pub(super) fn is_standard(&self) -> bool {
        matches!(self, Self::Standard)
    }

    pub(super) fn write(&self, content: &[u8]) -> Result<(), Failure> {
        match self {
            Self::Standard => to_reader(io::stdout().lock(), content),
            Self::Special(path) => {
                fs::write(path, content).map_err(|cause| unwritable(path, cause))
            }
            Self::File(path) => replace(path, content).map_err(|cause| unwritable(path, cause)),
        }
    }
}

/// Prints styled text, without the styles where standard output does not want them.
pub(super) fn print(styled: &str) -> Result<(), Failure> {
    to_reader(anstream::stdout().lock(), styled.as_bytes())
}

/// A reader that has gone, as `head` does, is no error.
fn to_reader(mut out: impl Write, content: &[u8]) -> Result<(), Failure> {
    match out.write_all(content).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(unwritable(Path::new("standard output"), cause))
        }
        _ => Ok(()),
    }
}

/// The full path of a file that does not exist yet, so that two spellings of it compare equal.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    let name = path.file_name().ok_or(ErrorKind::InvalidFilename)?;
    Ok(fs::canonicalize(folder_of(path))?.join(name))
}

fn unwritable(path: &Path, cause: io::Error) -> Failure {
    let cause = if cause.kind() == ErrorKind::NotFound {
        "its folder does not exist".into()
    } else {
        cause.to_string()
    };
    Failure::usage(format!("cannot write {}: {cause}", path.display()))
}

/// The `--json` option of a command that also prints text.
#[derive(Args)]
pub(super) struct Json {
    /// Also write the result as JSON; `-` is standard output, which then holds nothing else
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    json: Option<PathBuf>,
}

impl Json {
    pub(super) fn open(&self) -> Result<Outputs, Failure> {
        Outputs::open([self.wanted()], [])
    }

    /// This option, as [`Outputs::open`] takes it.
    pub(super) fn wanted(&self) -> (Form, Option<&Path>) {
        ("json", self.json.as_deref())
    }
}

/// The option that asks for one of the things which a command can write besides its text.
type Form = &'static str;

/// The places for one result's text and for each other form of it that was asked for.
pub(super) struct Outputs(Vec<(Form, Destination)>);

impl Outputs {
    /// Checks each path now. None may be another's, nor one of the `sources` that the command reads.
    pub(super) fn open<'a>(
        wanted: impl IntoIterator<Item = (Form, Option<&'a Path>)>,
        sources: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Self, Failure> {
        let sources: Vec<_> = sources.into_iter().flat_map(fs::canonicalize).collect();
        let mut outputs = Vec::new();
        for (form, path) in wanted.into_iter().filter_map(|(form, path)| Some((form, path?))) {
            let destination = Destination::open(path)?;
            let clash = match &destination {
                Destination::File(file) if sources.contains(file) => "the command reads it",
                Destination::Special(_) => "",
                _ if outputs.iter().any(|(_, taken)| *taken == destination) => {
                    "two options name it"
                }
                _ => "",
            };
            if !clash.is_empty() {
                let path = path.display();
                return Err(Failure::usage(format!(
                    "cannot write {path}: {clash}; give another file"
                )));
            }
            outputs.push((form, destination));
        }
        Ok(Self(outputs))
    }

    /// Prints `text`, unless another form has standard output.
    pub(super) fn print(&self, text: &str) -> Result<(), Failure> {
        if self.0.iter().any(|(_, it)| it.is_standard()) { Ok(()) } else { print(text) }
    }

    /// Where `form` goes, if it was asked for.
    pub(super) fn place(&self, form: Form) -> Option<&Destination> {
        self.0.iter().find(|(it, _)| *it == form).map(|(_, destination)| destination)
    }

    /// Makes and writes `form`, if it was asked for.
    pub(super) fn send<T: AsRef<[u8]>, E: Into<Failure>>(
        &self,
        form: Form,
        content: impl FnOnce() -> Result<T, E>,
    ) -> Result<(), Failure> {
        let Some(destination) = self.place(form) else { return Ok(()) };
        destination.write(content().map_err(Into::into)?.as_ref())
    }

    /// Prints `text` and writes the JSON. A failure of one does not lose the other.
    pub(super) fn write(
        &self,
        text: &str,
        json: impl FnOnce() -> Result<String, RenderError>,
    ) -> Result<(), Failure> {
        let printed = self.print(text);
        self.send("json", json).and(printed)
    }
}
