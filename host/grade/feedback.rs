//! What a student gets back: an HTML report and Gradescope's `results.json`.

use serde_json::{Value as Json, json};

use super::{Criterion, Grade, Mark};
use crate::model::{Check, Report, Verdict};
use crate::render::text;

const HIDDEN: &str = "The details of this claim are hidden.";

/// `report` without the hidden claims' details, and without the seed that would predict the inputs.
pub(super) fn redacted(mut report: Report, criteria: &[Criterion]) -> Report {
    report.options.seed = 0;
    report.notes.push("the seed is not shown".into());
    for check in &mut report.checks {
        check.replay = None;
        check.examples.iter_mut().for_each(|example| example.replay = None);
    }
    for criterion in criteria.iter().filter(|criterion| criterion.hidden) {
        let (hidden, shown): (Vec<_>, _) =
            report.checks.into_iter().partition(|it| criterion.claims.contains(&it.claim_number));
        report.checks = shown;
        if let Some(worst) = hidden.iter().max_by_key(|check| check.verdict) {
            report.checks.push(concealed(worst, &criterion.name));
        }
        // These would give the claim's text or its configurations away.
        report.spec.text.clear();
        report.reference = None;
        (report.measurements, report.trends, report.options.params, report.options.generate) =
            Default::default();
    }
    report
}

/// A check that shows the verdict of `check`, under `name`, and nothing else of it.
fn concealed(check: &Check, name: &str) -> Check {
    let blank = Check::new(name.into(), check.claim_number, check.kind, check.verdict);
    Check { label: Some(name.into()), summary: HIDDEN.into(), ..blank }
}

/// The format of Gradescope's autograders.
pub(super) fn gradescope(grade: &Grade, criteria: &[Criterion]) -> Json {
    let test = |(criterion, mark): (&Criterion, &Mark)| {
        let details = if criterion.hidden { HIDDEN } else { &mark.summary };
        let output = match mark.verdict {
            Verdict::Inconclusive => format!(
                "NEEDS REVIEW: no verdict was reached, so these points are pending. {details}"
            ),
            _ => details.into(),
        };
        json!({
            "name": text::line(&criterion.name),
            "score": mark.points.unwrap_or(0.0),
            "max_score": criterion.points,
            "status": if mark.verdict == Verdict::Pass { "passed" } else { "failed" },
            "output": text::lines(&output),
            "output_format": "text",
            "name_format": "text",
            "visibility": "visible",
            "tags": if mark.points.is_none() { &["review"][..] } else { &[] },
        })
    };
    json!({
        "score": grade.score(),
        "output": if grade.needs_review() { "NEEDS REVIEW: an instructor may raise this score." } else { "" },
        "output_format": "text",
        "stdout_visibility": "hidden",
        "extra_data": { "needs_review": grade.needs_review(), "outcome": grade.outcome },
        "tests": criteria.iter().zip(&grade.marks).map(test).collect::<Vec<_>>(),
    })
}
