//! Why a value does not convert.

use std::fmt::{self, Display};

/// A value does not fit the type that a function asks for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    /// The way to the misfit after `position`, such as `.count`.
    path: String,
    /// The position in a list that the way starts with, if it starts with one.
    position: Option<usize>,
    problem: String,
}

impl Error {
    /// An error whose `problem` goes on from the value's name, as in "is not sorted".
    pub fn new(problem: impl Display) -> Self {
        Self { path: String::new(), position: None, problem: problem.to_string() }
    }

    /// The value is `found`, where `expected` is needed.
    #[cold]
    pub fn mismatch(found: impl Display, expected: impl Display) -> Self {
        Self::new(format_args!("is {found}, but must be {expected}"))
    }

    /// Puts `step`, such as `.count`, in front of the way to the misfit.
    pub fn under(mut self, step: impl Display) -> Self {
        self.path = format!("{step}{}", self.way());
        self.position = None;
        self
    }

    pub(crate) fn at(self, position: usize) -> Self {
        Self { position: Some(position), ..self.under("") }
    }

    /// Turns a position among the cells of packed rows into a row and a column.
    pub(crate) fn in_rows(mut self, ends: &[u32]) -> Self {
        let Some(cell) = self.position.take() else { return self };
        let row = ends.partition_point(|&end| end as usize <= cell);
        self.at(cell - ends[..row].last().map_or(0, |&end| end as usize)).at(row)
    }

    fn way(&self) -> String {
        self.position.map_or(String::new(), |position| format!("[{position}]")) + &self.path
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let way = self.way();
        write!(f, "{} {}", if way.is_empty() { "the value" } else { &way }, self.problem)
    }
}

impl std::error::Error for Error {}

impl From<Error> for String {
    fn from(error: Error) -> Self {
        error.to_string()
    }
}
