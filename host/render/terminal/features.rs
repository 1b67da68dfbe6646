//! The result of `features`.

use super::{BOLD, PLAIN, Page};
use crate::model::phrase;
use crate::study::{FeatureEffect, FeatureReport};

/// Which features affect accuracy.
pub fn features(report: &FeatureReport) -> String {
    let mut page = Page::default();
    let setting = format!(" on {} at {}", report.generator, phrase::params(&report.params));
    page.spans(0, &[(BOLD, &report.plugin.source), (PLAIN, &setting)]);
    page.labelled(0, "error of", &report.claim);
    page.blank();
    let row = |it: &FeatureEffect| {
        let answer = if it.matters { "yes" } else { "no" };
        [
            it.name.clone(),
            it.parameter.clone(),
            format!("{:.3}", it.mic),
            format!("{:.3}", it.threshold),
            format!("{:.4}", it.p_value),
            answer.into(),
        ]
    };
    let header =
        ["feature", "parameter", "MIC", "threshold", "p", "affects accuracy"].map(String::from);
    page.table(0, [header].into_iter().chain(report.features.iter().map(row)));
    page.0
}
