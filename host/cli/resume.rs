//! Keeping long work: Ctrl-C, and where the resume file is.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use std::{env, fs, process};

use super::Failure;
use crate::model::{Piece, Report, phrase};
use crate::sandbox::cache_folder;
use crate::study::journal::Journal;
use crate::value::digest;

/// The shell's code for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// A resume file in the cache is deleted when it has not been written for this long.
const KEPT_FOR: Duration = Duration::from_secs(30 * 24 * 3600);

/// A flag that the first Ctrl-C sets. The second ends the process at once.
pub(super) fn on_interrupt() -> &'static AtomicBool {
    static STOP: AtomicBool = AtomicBool::new(false);
    let handler = || {
        if STOP.swap(true, Relaxed) {
            process::exit(INTERRUPTED);
        }
        tracing::warn!("stopping after the work under way; Ctrl-C again stops at once");
    };
    if let Err(cause) = ctrlc::set_handler(handler) {
        tracing::info!("Ctrl-C will not write a partial report: {cause}");
    }
    &STOP
}

/// Opens the journal of `study`. `resume` is the option: absent, bare, or with a file.
///
/// Every run keeps a journal, since no one knows beforehand which will be killed. Only one that was
/// asked to resume fails for want of it.
pub(super) fn journal(
    resume: Option<Option<PathBuf>>,
    study: &Report,
) -> Result<(Option<Journal>, Vec<Piece>), Failure> {
    let Some(named) = resume else {
        return Ok((
            in_cache(study).and_then(|(own, _)| Journal::start(&own, study).ok()),
            Vec::new(),
        ));
    };
    // With no file of its own, an unfinished study of the same plugin shows what has changed.
    let found =
        || in_cache(study).map(|(own, other)| other.filter(|_| !own.exists()).unwrap_or(own));
    let path = named.or_else(found).ok_or_else(|| {
        Failure::usage("there is no cache folder for a resume file; give --resume FILE")
    })?;
    let (journal, pieces) = Journal::resume(&path, study).map_err(Failure::usage)?;
    if !pieces.is_empty() {
        tracing::warn!(
            "resuming, with {} of the work kept",
            phrase::count(pieces.len() as u64, "piece")
        );
    }
    Ok((Some(journal), pieces))
}

/// The study's own file in the cache, and another's of the same working folder, plugin and shard.
fn in_cache(study: &Report) -> Option<(PathBuf, Option<PathBuf>)> {
    let folder = cache_folder("resume")?;
    let short = |text: String| digest(text.as_bytes())[..16].to_string();
    let place = short(format!(
        "{:?} {:?} {:?}",
        env::current_dir().ok()?,
        study.plugin.source,
        study.shard
    ));
    let own = folder.join(format!("{place}-{}.jsonl", short(study.identity().to_string())));
    let entries = fs::read_dir(&folder).ok()?.flatten().filter(|entry| !expire(&entry.path()));
    let here = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(&place));
    Some((own, here.map(|entry| entry.path()).max()))
}

fn expire(path: &Path) -> bool {
    let age = fs::metadata(path)
        .and_then(|found| found.modified())
        .ok()
        .and_then(|time| time.elapsed().ok());
    age.is_some_and(|age| age > KEPT_FOR) && fs::remove_file(path).is_ok()
}
