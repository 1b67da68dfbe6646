//! The resume file: one line of JSON that says which study it is of, then one line for each piece.
//!
//! Lines are only ever added, so a kill can damage at most the last, which is then dropped.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::model::{Piece, Report, Resumption, phrase};

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Header {
    format_version: u32,
    study: Json,
}

/// A resume file that cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("cannot resume from {}: {cause}", path.display())]
pub struct JournalError {
    path: PathBuf,
    cause: io::Error,
}

/// A file to which the pieces of a study are added as they end.
pub struct Journal {
    path: PathBuf,
    /// `None` after a write has failed.
    file: Mutex<Option<File>>,
    holds_work: AtomicBool,
}

impl Journal {
    /// Starts an empty journal of the study whose blank report is `study`, in place of any older one.
    pub fn start(path: &Path, study: &Report) -> Result<Self, JournalError> {
        Self::open(path, study, false).map(|(journal, _)| journal)
    }

    /// Continues the journal at `path` and returns its pieces, or starts one if there is none.
    pub fn resume(path: &Path, study: &Report) -> Result<(Self, Vec<Piece>), JournalError> {
        Self::open(path, study, true)
    }

    fn open(path: &Path, study: &Report, resume: bool) -> Result<(Self, Vec<Piece>), JournalError> {
        let open = || -> io::Result<_> {
            let mut file = File::options().read(true).append(true).create(true).open(path)?;
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Err(io::Error::other("another run is using it"));
            }
            let mut bytes = Vec::new();
            if resume {
                file.read_to_end(&mut bytes)?;
            }
            let whole = memchr::memrchr(b'\n', &bytes).map_or(0, |end| end + 1);
            let kept =
                if bytes.is_empty() { Ok(Kept::default()) } else { read(&bytes[..whole], study) };
            let Kept { pieces, is_current } = kept.map_err(io::Error::other)?;
            file.set_len(if is_current { whole as u64 } else { 0 })?;
            if !is_current {
                add_line(
                    &mut file,
                    &Header { format_version: FORMAT_VERSION, study: identity(study) },
                )?;
                pieces.iter().try_for_each(|piece| add_line(&mut file, piece))?;
            }
            let holds_work = AtomicBool::new(!pieces.is_empty());
            Ok((Self { path: path.into(), file: Mutex::new(Some(file)), holds_work }, pieces))
        };
        open().map_err(|cause| JournalError { path: path.into(), cause })
    }

    /// Adds `piece`. If that fails the study goes on, with a warning, and no more is added.
    pub fn keep(&self, piece: &Piece) {
        self.holds_work.store(true, Relaxed);
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(Err(cause)) = file.as_mut().map(|file| add_line(file, piece)) {
            tracing::warn!(
                "cannot add to {}, so later work cannot be resumed: {cause}",
                self.path.display()
            );
            *file = None;
        }
    }

    /// Ends the journal and deletes its file, once the whole report is safe.
    pub fn finish(self) {
        self.holds_work.store(false, Relaxed);
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if !self.holds_work.load(Relaxed) {
            // A file that stays behind is harmless: resuming from it gives the same report.
            let _ = fs::remove_file(&self.path);
        }
    }
}

fn identity(study: &Report) -> Json {
    let mut identity = study.identity();
    identity["the option `shard`"] = serde_json::json!(study.shard);
    identity
}

/// What can be used of a resume file.
#[derive(Default)]
struct Kept {
    pieces: Vec<Piece>,
    /// Whether the file is right as it stands. Otherwise it is written again, with just these pieces.
    is_current: bool,
}

fn read(lines: &[u8], study: &Report) -> Result<Kept, String> {
    let mut lines = lines.split_inclusive(|&byte| byte == b'\n');
    let header = lines.next().and_then(|line| serde_json::from_slice::<Header>(line).ok());
    let header = header.ok_or("it is not a resume file")?;
    if header.format_version > FORMAT_VERSION {
        return Err("a newer axprof-host wrote it; upgrade to go on".into());
    }
    let piece = |(number, line)| {
        serde_json::from_slice(line).map_err(|cause| format!("line {number} is damaged: {cause}"))
    };
    let pieces = || (2..).zip(lines).map(piece).collect::<Result<Vec<Piece>, _>>();
    match Resumption::of(&header.study, &identity(study), study) {
        Resumption::Keep => Ok(Kept { pieces: pieces()?, is_current: true }),
        Resumption::RedoStatistics => {
            let (pieces, redone): (Vec<_>, Vec<_>) =
                pieces()?.into_iter().partition(Piece::is_free_of_method);
            if !redone.is_empty() {
                let redone = phrase::count(redone.len() as u64, "piece");
                tracing::warn!(
                    "the method has changed with the release, so {redone} of the work will be made again"
                );
            }
            Ok(Kept { pieces, is_current: false })
        }
        Resumption::Redo(what) => {
            tracing::warn!(
                "{what} has changed with the release, so the work that was kept is made again"
            );
            Ok(Kept::default())
        }
        Resumption::Refuse(what) => Err(format!(
            "{what} has changed since it was written; to start again, delete that file or leave out --resume"
        )),
    }
}

fn add_line(file: &mut File, data: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(data)?;
    line.push(b'\n');
    file.write_all(&line)
}
