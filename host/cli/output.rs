//! Where results go: standard output, or files that are replaced whole or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use tempfile::NamedTempFile;

use super::Failure;

/// A place to write one result, known to be writable.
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
            Err(_) => Ok(path.into()),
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

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = beside(path)?;
    file.write_all(content)?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failed| failed.error)
}

fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = Path::new(".").join(path.parent().unwrap_or(path));
    // Unlike a temporary file's default, this gives the permissions of any new file.
    tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))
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

/// The places for one result's text and its JSON.
pub(super) struct Outputs(Option<Destination>);

impl Json {
    pub(super) fn open(&self) -> Result<Outputs, Failure> {
        self.json.as_deref().map(Destination::open).transpose().map(Outputs)
    }
}

impl Outputs {
    pub(super) fn write(
        &self,
        text: &str,
        json: impl FnOnce() -> serde_json::Result<String>,
    ) -> Result<(), Failure> {
        let printed = if self.0.as_ref().is_some_and(Destination::is_standard) {
            Ok(())
        } else {
            print(text)
        };
        match &self.0 {
            Some(destination) => destination.write(json()?.as_bytes()).and(printed),
            None => printed,
        }
    }
}
