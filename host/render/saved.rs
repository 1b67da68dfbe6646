//! Reading a JSON report back.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use bytesize::ByteSize;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::error::Category;

use super::text;
use crate::model::{FORMAT_VERSION, Report};
use crate::study::FeatureReport;

const MAX_BYTES: u64 = 1 << 30;
const MEND: &str = "give a file that `axprof-host run --json FILE` wrote";

/// What a JSON report holds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Saved {
    /// The result of `run`.
    Run(Box<Report>),
    /// The result of `features`.
    Features(Box<FeatureReport>),
}

/// A file that cannot be read as a report.
#[derive(Debug, thiserror::Error)]
#[error("{name} {problem}")]
pub struct ReadError {
    name: String,
    problem: String,
}

/// The keys that tell what a file is, before the rest is trusted to have any shape.
#[derive(Deserialize)]
struct Signs {
    format_version: Option<u64>,
    checks: Option<IgnoredAny>,
    features: Option<IgnoredAny>,
    criteria: Option<IgnoredAny>,
    grades: Option<IgnoredAny>,
}

/// Reads the report at `path`, or on standard input if that is `-`.
pub fn read(path: &Path) -> Result<Saved, ReadError> {
    SavedFile::read(path)?.report()
}

/// Like [`read`], for a report that must be that of `run`.
pub fn read_run(path: &Path) -> Result<Report, ReadError> {
    SavedFile::read(path)?.run()
}

/// A JSON object, of a version that this release reads, whose kind is yet to be decided.
pub(crate) struct SavedFile {
    name: String,
    json: String,
    signs: Signs,
}

impl SavedFile {
    /// Reads the file at `path`, or standard input if that is `-`.
    pub(crate) fn read(path: &Path) -> Result<Self, ReadError> {
        let standard = path == Path::new("-");
        let name = if standard { "standard input".into() } else { path.display().to_string() };
        match bytes(path).and_then(|bytes| decode(&bytes)) {
            Ok((json, signs)) => Ok(Self { name, json, signs }),
            Err(problem) => Err(ReadError { name, problem }),
        }
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is meant as the result of `grade`, whole or not.
    pub(crate) fn holds_grades(&self) -> bool {
        self.signs.criteria.is_some() || self.signs.grades.is_some()
    }

    /// Its content as the result of `run`.
    pub(crate) fn run(&self) -> Result<Report, ReadError> {
        match self.report()? {
            Saved::Run(report) => Ok(*report),
            Saved::Features(_) => Err(self.refuse(format!("is the result of `features`; {MEND}"))),
        }
    }

    /// Its content as another kind of result, which messages call `what`.
    pub(crate) fn parse<T: DeserializeOwned>(&self, what: &str) -> Result<T, ReadError> {
        serde_json::from_str(&self.json).map_err(|error| {
            self.refuse(format!("is not {what}: {}", text::clip(&error.to_string(), 300)))
        })
    }

    fn report(&self) -> Result<Saved, ReadError> {
        let parsed = match self.signs {
            Signs { format_version: Some(1..), checks: Some(_), .. } => {
                serde_json::from_str(&self.json).map(Saved::Run).map_err(damaged)
            }
            Signs { format_version: Some(1..), features: Some(_), .. } => {
                serde_json::from_str(&self.json).map(Saved::Features).map_err(damaged)
            }
            _ => Err(format!("is JSON, but not a report; {MEND}")),
        };
        parsed.map_err(|problem| self.refuse(problem))
    }

    fn refuse(&self, problem: String) -> ReadError {
        ReadError { name: self.name.clone(), problem }
    }
}

fn bytes(path: &Path) -> Result<Vec<u8>, String> {
    let unreadable = |cause| format!("cannot be read: {cause}");
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(File::open(path).map_err(unreadable)?)
    };
    let mut bytes = Vec::new();
    if source.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > MAX_BYTES {
        return Err(format!("is larger than {}, the limit for a report", ByteSize(MAX_BYTES)));
    }
    Ok(bytes)
}

/// The text of a JSON object whose version this release can read.
fn decode(bytes: &[u8]) -> Result<(String, Signs), String> {
    // A byte-order mark overrides the guess. PowerShell's `>` writes UTF-16 with one.
    let guess = match bytes {
        [b'{', 0, ..] => encoding_rs::UTF_16LE,
        [0, b'{', ..] => encoding_rs::UTF_16BE,
        _ => encoding_rs::UTF_8,
    };
    let (json, encoding, malformed) = guess.decode(bytes);
    if !json.trim_start().starts_with('{') {
        let what = if json.trim().is_empty() { "is empty" } else { "is not a JSON report" };
        return Err(format!("{what}; {MEND}"));
    }
    let signs: Signs = serde_json::from_str(&json).map_err(damaged)?;
    if malformed {
        return Err(format!("is not valid {}; save it as UTF-8", encoding.name()));
    }
    match signs.format_version {
        Some(version) if version > FORMAT_VERSION.into() => Err(format!(
            "has format_version {version}, and this release reads up to {FORMAT_VERSION}; \
             upgrade axprof-host"
        )),
        _ => Ok((json.into_owned(), signs)),
    }
}

fn damaged(error: serde_json::Error) -> String {
    match error.classify() {
        Category::Eof => "stops short; check that it was copied in full".into(),
        _ => format!("is not a valid report: {}; {MEND}", text::clip(&error.to_string(), 300)),
    }
}
