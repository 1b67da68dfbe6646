//! One renderer per format, each a function of a report.

pub mod journal;
pub mod json;
mod outline;
pub mod terminal;
pub mod text;
