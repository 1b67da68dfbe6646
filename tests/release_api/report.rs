//! The `report` module and those inside it.

use std::path::Path;

use axprof_host::compare::Comparison;
use axprof_host::profile::report::Report;
use axprof_host::profile::{Execution, FeatureReport, FuelProfile, Inspection, Piece, Plan};
use axprof_host::report::journal::{Journal, JournalError};
use axprof_host::report::saved::{ReadError, Saved};
use axprof_host::report::{RenderError, csv, folded, html, json, junit, markdown, saved, terminal};
use serde::Serialize;

use crate::pins::{Auto, Data, Failure};

variants! {
    Saved { Run(Box<Report>), Features(Box<FeatureReport>) }
}

signatures! {
    csv::render: fn(&Report) -> Result<String, RenderError>;
    folded::render: fn(&FuelProfile) -> String;
    html::render: fn(&Report) -> Result<String, RenderError>;
    html::features: fn(&FeatureReport) -> Result<String, RenderError>;
    Journal::start: fn(&Path, &Report) -> Result<Journal, JournalError>;
    Journal::resume: fn(&Path, &Report) -> Result<(Journal, Vec<Piece>), JournalError>;
    Journal::keep: fn(&Journal, &Piece);
    Journal::finish: fn(Journal);
    json::execution: fn(&Execution) -> Result<String, RenderError>;
    junit::render: fn(&Report) -> Result<String, RenderError>;
    markdown::render: fn(&Report) -> String;
    markdown::comparison: fn(&Comparison) -> String;
    saved::read: fn(&Path) -> Result<Saved, ReadError>;
    saved::read_run: fn(&Path) -> Result<Report, ReadError>;
    terminal::comparison: fn(&Comparison, bool) -> String;
    terminal::execution: fn(&Execution) -> String;
    terminal::features: fn(&FeatureReport) -> String;
    terminal::inspection: fn(&Inspection) -> String;
    terminal::listing: fn(&[Inspection]) -> String;
    terminal::plan: fn(&Plan) -> String;
    terminal::summary: fn(&Report, bool) -> String;
}

traits! {
    JournalError: [Send + Sync + Unpin + Failure]
    Journal: [Auto]
    Saved: [Data + PartialEq]
    ReadError, RenderError: [Auto + Failure]
}

// A function pointer cannot state `impl Trait`, so this repeats the signature and calls it.
fn _render(data: &impl Serialize) -> Result<String, RenderError> {
    json::render(data)
}
