//! Reading a JSON report back.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use bytesize::ByteSize;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::error::Category;

use super::text;
use crate::profile::report::FORMAT_VERSION;
use crate::profile::{FeatureReport, Report};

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
}

/// Reads the report at `path`, or on standard input if that is `-`.
pub fn read(path: &Path) -> Result<Saved, ReadError> {
    bytes(path).and_then(|bytes| parse(&bytes)).map_err(|problem| refuse(path, problem))
}

/// Like [`read`], for a report that must be that of `run`.
pub fn read_run(path: &Path) -> Result<Report, ReadError> {
    match read(path)? {
        Saved::Run(report) => Ok(*report),
        Saved::Features(_) => Err(refuse(path, format!("is the result of `features`; {MEND}"))),
    }
}

/// Reads another kind of saved result, which shares the reports' `format_version`.
pub(crate) fn read_as<T: DeserializeOwned>(path: &Path, what: &str) -> Result<T, ReadError> {
    let other = |error: serde_json::Error| {
        format!("is not {what}: {}", text::clip(&error.to_string(), 300))
    };
    let parse = |bytes: Vec<u8>| serde_json::from_str(&decode(&bytes)?.0).map_err(other);
    bytes(path).and_then(parse).map_err(|problem| refuse(path, problem))
}

fn refuse(path: &Path, problem: String) -> ReadError {
    let standard = path == Path::new("-");
    let name = if standard { "standard input".into() } else { path.display().to_string() };
    ReadError { name, problem }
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

fn parse(bytes: &[u8]) -> Result<Saved, String> {
    let (json, signs) = decode(bytes)?;
    match signs {
        Signs { format_version: Some(1..), checks: Some(_), .. } => {
            serde_json::from_str(&json).map(Saved::Run).map_err(damaged)
        }
        Signs { format_version: Some(1..), features: Some(_), .. } => {
            serde_json::from_str(&json).map(Saved::Features).map_err(damaged)
        }
        _ => Err(format!("is JSON, but not a report; {MEND}")),
    }
}

/// The text of a JSON object whose version this release can read.
fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Signs), String> {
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
        _ => Ok((json, signs)),
    }
}

fn damaged(error: serde_json::Error) -> String {
    match error.classify() {
        Category::Eof => "stops short; check that it was copied in full".into(),
        _ => format!("is not a valid report: {}; {MEND}", text::clip(&error.to_string(), 300)),
    }
}
