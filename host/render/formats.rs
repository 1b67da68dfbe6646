//! The table of the formats in which a command can write a report to a file.

use super::{RenderError, csv, html, json, junit, markdown};
use crate::model::Report;
use crate::study::FeatureReport;

type Render<T> = fn(&T) -> Result<String, RenderError>;

/// One format. Every command that ends with a report has an option for it.
pub(crate) struct Format {
    /// The option's name, without its dashes.
    pub option: &'static str,
    /// The option's line of help.
    pub help: &'static str,
    /// Renders the result of `run`.
    pub run: Render<Report>,
    /// Renders the result of `features`, if the format suits one.
    pub features: Option<Render<FeatureReport>>,
}

pub(crate) const FORMATS: &[Format] = &[
    Format {
        option: "json",
        help: "Also write the result as JSON; `-` is standard output, which then holds nothing else",
        run: |report| json::render(report),
        features: Some(json::render),
    },
    Format {
        option: "html",
        help: "Also write one page with plots, which needs no network",
        run: html::render,
        features: Some(html::features),
    },
    Format {
        option: "junit",
        help: "Also write JUnit XML, with a test case for each check",
        run: junit::render,
        features: None,
    },
    Format {
        option: "markdown",
        help: "Also write Markdown, for the summary of a CI job",
        run: |report| Ok(markdown::render(report)),
        features: None,
    },
    Format {
        option: "csv",
        help: "Also write CSV, with a row for each check",
        run: csv::render,
        features: None,
    },
];
