//! JUnit XML, for the test tab of a CI service: a suite for each claim and a case for each check.

use std::time::Duration;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::outline::{self, ClaimOutline};
use super::{RenderError, text};
use crate::model::{Check, Report, Verdict};

/// The report as JUnit XML. An inconclusive check is a skipped case, and a study that was stopped
/// early has one more case, which is an error.
pub fn render(report: &Report) -> Result<String, RenderError> {
    let mut junit = quick_junit::Report::new(text::line(&report.plugin.source));
    junit.set_time(Duration::try_from_secs_f64(report.timing.seconds).unwrap_or_default());
    junit.add_test_suites(outline::claims(report).iter().map(|claim| suite(report, claim)));
    if report.partial {
        let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
        status.set_message(outline::overall(report));
        let mut suite = TestSuite::new("the study");
        suite.add_test_case(TestCase::new("the study ran to its end", status));
        junit.add_test_suite(suite);
    }
    junit.to_string().map_err(|cause| RenderError::new("JUnit XML", cause))
}

fn suite(report: &Report, claim: &ClaimOutline<'_>) -> TestSuite {
    let mut suite = TestSuite::new(text::line(&claim.statement()));
    let properties = [
        ("plugin", &report.plugin.name),
        ("plugin_digest", &report.plugin.digest),
        ("spec", &report.spec.source),
        ("spec_digest", &report.spec.digest),
        ("seed", &report.options.seed.to_string()),
    ];
    for (name, value) in properties {
        suite.add_property((name, text::line(value).as_str()));
    }
    suite.add_test_cases(claim.checks.iter().map(|check| case(report, check)));
    suite
}

fn case(report: &Report, check: &Check) -> TestCase {
    let account = outline::account(report, check).join("\n");
    let mut status = match check.verdict {
        Verdict::Pass => TestCaseStatus::success(),
        Verdict::Inconclusive => TestCaseStatus::skipped(),
        Verdict::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
    };
    status.set_message(text::line(&check.summary)).set_type(check.verdict.name());
    status.set_description(&account);

    // CI services follow a case by its name, so the name must not depend on the outcome.
    let chosen =
        if check.search.is_some() { String::new() } else { outline::chosen(report, &check.params) };
    let name = [
        Some(check.statement()),
        (!chosen.is_empty()).then(|| format!("[{chosen}]")),
        check.input.filter(|_| check.search.is_none()).map(|input| format!("[input {input}]")),
    ];
    let name = name.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let mut case = TestCase::new(text::line(&name), status);
    // Jenkins takes what stands before a dot for a package.
    case.set_classname(text::line(&report.plugin.source).replace('.', "_"));
    if check.verdict == Verdict::Pass {
        case.set_system_out(account);
    }
    case
}
