//! The master seed of a class for which none was given.

use std::fs;
use std::io::Write;
use std::path::Path;

use super::results::{STORED, unwritable};
use crate::model::{Error, Options};

const SEED_FILE: &str = "grades.seed";

/// The seed that is kept in `out`, or else a new secret one, which is then kept there. Shards, and
/// marks that are to be resumed, need the seed of other commands, so they get the public default.
pub(crate) fn secret_seed(out: &Path, is_shard: bool, resumes: bool) -> Result<u64, Error> {
    let path = out.join(SEED_FILE);
    if let Ok(text) = fs::read_to_string(&path) {
        return text.trim_start_matches('\u{feff}').trim().parse().map_err(|_| {
            Error::Usage(format!("{} holds no seed; remove it, or give --seed", path.display()))
        });
    }
    let mut folders = fs::read_dir(out).into_iter().flatten().flatten();
    if is_shard || resumes && folders.any(|folder| folder.path().join(STORED).exists()) {
        tracing::warn!("with no --seed, students can predict the inputs; give a secret one");
        return Ok(Options::default().seed);
    }
    // With 53 bits, every reader of JSON holds it exactly.
    let seed = rand::random::<u64>() >> 11;
    let write = || {
        fs::create_dir_all(out)?;
        // Only its owner can read a temporary file.
        let mut file = tempfile::NamedTempFile::new_in(out)?;
        writeln!(file, "{seed}")?;
        file.persist(&path).map_err(|failed| failed.error)
    };
    write().map(|_| seed).map_err(|cause| unwritable(&path, cause))
}
