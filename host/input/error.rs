//! Why a file could not be read, and the wording that errors and notes share.

use std::{fmt, io};

use crate::value::{Malformed, Value};

pub(super) type Result<T, E = InputError> = std::result::Result<T, E>;

/// Why a file, or a program's output, could not be read: the place, the cause and the mend.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputError(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    file: Option<String>,
    line: Option<u64>,
    message: String,
}

impl InputError {
    /// The line at fault, counted from 1, if the fault is in one line.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    pub(super) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { file: None, line: None, message: message.into() }))
    }

    pub(super) fn no_values() -> Self {
        Self::new("the file holds no values; check that it was written in full")
    }

    pub(super) fn at(mut self, line: u64) -> Self {
        self.0.line = Some(line);
        self
    }

    pub(super) fn with_remark(mut self, remark: Option<String>) -> Self {
        self.0.message.extend(remark.map(|remark| format!(" ({remark})")));
        self
    }

    pub(super) fn in_file(mut self, name: &str) -> Self {
        let shown = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.into() };
        self.0.file = Some(name.chars().map(shown).collect());
        self
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, line, message } = &*self.0;
        match (file, line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: {message}"),
            (Some(file), None) => write!(f, "{file}: {message}"),
            (None, Some(line)) => write!(f, "line {line}: {message}"),
            (None, None) => f.write_str(message),
        }
    }
}

impl std::error::Error for InputError {}

impl From<Malformed> for InputError {
    fn from(cause: Malformed) -> Self {
        Self::new(cause.0)
    }
}

/// An `InputError` that passed through a reader comes back as it was.
impl From<io::Error> for InputError {
    fn from(cause: io::Error) -> Self {
        cause.downcast().unwrap_or_else(|cause| Self::new(format!("cannot be read: {cause}")))
    }
}

/// Returns an [`InputError`] with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::input::InputError::new(format!($($message)*)))
    };
}
pub(super) use refuse;

/// A user's text for a message: quoted, escaped and cut short.
pub(super) fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

/// `1 row`, `2 rows`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// How often something happened, and on which line it first did.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Tally {
    pub count: usize,
    first: u64,
}

impl Tally {
    pub fn add(&mut self, line: u64) {
        if self.count == 0 {
            self.first = line;
        }
        self.count += 1;
    }

    /// Such as `skipped 2 rows with a missing value (first on line 7)`, unless the count is 0.
    pub fn note(self, verb: &str, noun: &str, detail: &str) -> Option<String> {
        let place = if self.count == 1 { "line" } else { "first on line" };
        let Self { count, first } = self;
        (count > 0).then(|| format!("{verb} {} {detail} ({place} {first})", counted(count, noun)))
    }
}
