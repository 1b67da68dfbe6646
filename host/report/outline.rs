//! A report arranged as people read it: by claim, with what went wrong first.

use std::cmp::Reverse;

use crate::profile::{Check, Report, Verdict, words};
use crate::value::Params;

/// The checks of one claim, the most severe first. There is at least one.
pub(super) struct ClaimOutline<'a> {
    pub checks: Vec<&'a Check>,
}

/// The report's claims, the most severe first and otherwise in the spec's order.
pub(super) fn claims(report: &Report) -> Vec<ClaimOutline<'_>> {
    let mut checks: Vec<_> = report.checks.iter().collect();
    checks.sort_by_key(|check| (check.claim_number, Reverse(check.verdict)));
    let groups = checks.chunk_by(|left, right| left.claim_number == right.claim_number);
    let mut claims: Vec<_> =
        groups.map(|checks| ClaimOutline { checks: checks.to_vec() }).collect();
    claims.sort_by_key(|claim| Reverse(claim.verdict()));
    claims
}

impl ClaimOutline<'_> {
    pub(super) fn verdict(&self) -> Verdict {
        self.checks[0].verdict
    }

    /// The claim as the spec states it.
    pub(super) fn statement(&self) -> String {
        format!("{} {}", self.checks[0].kind.keyword(), self.checks[0].claim)
    }

    /// Such as "2 of 40 checks fail".
    pub(super) fn tally(&self) -> String {
        tally(self.checks.iter().map(|check| check.verdict))
    }
}

/// How many of these verdicts are of each kind, in words.
pub(super) fn tally(verdicts: impl Iterator<Item = Verdict> + Clone) -> String {
    let count = |verdict| verdicts.clone().filter(|&it| it == verdict).count() as u64;
    let (failed, open, all) =
        (count(Verdict::Fail), count(Verdict::Inconclusive), verdicts.clone().count() as u64);
    let checks = words::count(all, "check");
    match (failed, open) {
        (0, 0) => format!("{checks} passed"),
        (0, _) => format!("{open} of {checks} inconclusive"),
        (_, 0) => format!("{failed} of {checks} failed"),
        _ => format!("{failed} of {checks} failed, {open} inconclusive"),
    }
}

/// `params` without those that kept the plugin's default throughout.
pub(super) fn chosen(report: &Report, params: &Params) -> String {
    let mut params = params.clone();
    params.retain(|name, _| !report.defaults.contains_key(name));
    words::params(&params)
}

/// The configuration and input that a check's summary is about; empty if there is no choice.
pub(super) fn place(report: &Report, check: &Check) -> String {
    let params = chosen(report, check.failed_run.as_ref().map_or(&check.params, |run| &run.params));
    let parts = [
        Some(params).filter(|it| !it.is_empty()),
        check.input.map(|input| format!("input {input}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
