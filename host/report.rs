//! A report in each format, and the files in which reports and unfinished work are kept.

pub use crate::render::{RenderError, csv, folded, html, json, junit, markdown, saved, terminal};
pub use crate::study::journal;
