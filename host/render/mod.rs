//! One renderer per format, each a function of a report.

mod changes;
pub mod csv;
pub(crate) mod file;
pub mod folded;
pub(crate) mod formats;
pub mod html;
pub mod json;
pub mod junit;
pub mod markdown;
mod outline;
pub mod saved;
pub mod terminal;
pub(crate) mod text;

/// A report that could not be written in some format.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {format}: {cause}")]
pub struct RenderError {
    format: &'static str,
    cause: String,
}

impl RenderError {
    fn new(format: &'static str, cause: impl std::fmt::Display) -> Self {
        Self { format, cause: cause.to_string() }
    }
}
