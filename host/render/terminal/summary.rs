//! The result of `run`.

use super::{BOLD, DIM, PLAIN, Page, style};
use crate::model::{Check, Items, Method, Report, Verdict, phrase};
use crate::render::outline::{self, ClaimOutline, figure};

/// How many failed checks are spelled out, over all claims, so that the summary fits a screen.
const DETAILED: usize = 6;
const ITEMS_NAMED: usize = 4;
const INDENT: usize = 6;

/// The verdicts by claim, failures first. With `every_check`, nothing is left out.
pub fn summary(report: &Report, every_check: bool) -> String {
    let mut page = Page::default();
    let method = if report.options.method == Method::Paper { "the paper's method, " } else { "" };
    let settings =
        format!(" against {} ({method}seed {})", report.spec.source, report.options.seed);
    page.spans(0, &[(BOLD, &report.plugin.source), (PLAIN, &settings)]);
    report.notes.iter().for_each(|note| page.labelled(0, "note", note));
    page.blank();

    let claims = outline::claims(report);
    let troubled = claims.iter().filter(|claim| claim.verdict() != Verdict::Pass).count();
    let most = if every_check { usize::MAX } else { (DETAILED / troubled.max(1)).max(1) };
    let mut writer = Writer { page, report, traced: Vec::new(), illustrated: None };
    claims.iter().for_each(|claim| writer.claim(claim, most, every_check));
    let mut page = writer.page;

    page.blank();
    outline::trends(report).iter().for_each(|trend| page.line(0, trend));
    if let Some((heading, rows)) = outline::cheapest(report) {
        page.heading(&heading);
        page.table(2, rows);
    }
    page.blank();
    let verdict_counts = outline::overall(report);
    let effort = format!(
        " ({} in {:.1} s)",
        phrase::count(report.timing.runs_started, "run"),
        report.timing.seconds
    );
    page.spans(
        0,
        &[
            (style(report.verdict), &report.verdict.name().to_uppercase()),
            (PLAIN, ": "),
            (PLAIN, &verdict_counts),
            (DIM, &effort),
        ],
    );
    page.0
}

struct Writer<'a> {
    page: Page,
    report: &'a Report,
    /// The messages of the faults whose traces have been shown.
    traced: Vec<&'a str>,
    /// The number of the last claim whose examples have been shown.
    illustrated: Option<usize>,
}

impl<'a> Writer<'a> {
    fn claim(&mut self, claim: &ClaimOutline<'a>, most: usize, every_check: bool) {
        let word = match claim.verdict() {
            Verdict::Pass => "pass  ",
            Verdict::Inconclusive => "????  ",
            Verdict::Fail => "FAIL  ",
        };
        self.page.spans(0, &[(style(claim.verdict()), word), (BOLD, &claim.statement())]);
        let only = claim.checks.len() == 1;
        if !only {
            self.overview(claim);
        }
        let telling = claim
            .checks
            .iter()
            .filter(|check| only || every_check || check.verdict != Verdict::Pass);
        let telling: Vec<_> = telling.collect();
        telling.iter().take(most).for_each(|check| self.check(check, only));
        if telling.len() > most {
            self.page.spans(
                INDENT,
                &[(DIM, &format!("and {} more; -v shows them all", telling.len() - most))],
            );
        }
        for note in claim.notes().into_iter().take(most.max(3)) {
            self.page.labelled(INDENT, "note", note);
        }
        if claim.verdict() != Verdict::Pass {
            self.page.blank();
        }
    }

    fn overview(&mut self, claim: &ClaimOutline<'_>) {
        let runs = || claim.checks.iter().map(|check| check.runs);
        let (least, most) = (runs().min().unwrap_or(0), runs().max().unwrap_or(0));
        let range = if least == most { String::new() } else { format!("{least} to ") };
        self.page.line(
            INDENT,
            &format!("{}, in {range}{} each", claim.verdict_counts(), phrase::count(most, "run")),
        );
        claim.weakest(self.report).iter().for_each(|weakest| self.page.line(INDENT, weakest));
    }

    fn check(&mut self, check: &'a Check, only: bool) {
        let place = outline::place(self.report, check);
        let lead = if only || check.verdict == Verdict::Fail {
            String::new()
        } else {
            format!("{}, ", check.verdict.name())
        };
        let place = if place.is_empty() { lead } else { format!("{lead}{place}: ") };
        let runs = if check.failed_run.is_some() {
            String::new()
        } else {
            format!(" [{}]", phrase::count(check.runs, "run"))
        };
        self.page.spans(INDENT, &[(BOLD, &place), (PLAIN, &check.summary), (DIM, &runs)]);
        let inputs = outline::inputs(self.report, check);
        if check.verdict != Verdict::Fail {
            return inputs.iter().for_each(|line| self.page.line(INDENT + 2, line));
        }
        let fault = check.failed_run.as_ref().and_then(|run| run.fault.as_ref());
        match fault {
            Some(fault) if !self.traced.contains(&fault.message.as_str()) => {
                self.traced.push(&fault.message);
                self.page.trace(INDENT + 2, fault);
            }
            Some(_) => {}
            None => check
                .statistics
                .iter()
                .filter_map(|it| it.items.as_ref())
                .for_each(|items| self.items(items)),
        }
        // One check's examples are enough for a claim.
        if self.illustrated.replace(check.claim_number) != Some(check.claim_number) {
            outline::examples(check).iter().for_each(|line| self.page.line(INDENT + 2, line));
        }
        inputs.iter().for_each(|line| self.page.line(INDENT + 2, line));
        if let Some(replay) = &check.replay {
            self.page.labelled(INDENT + 2, "replay", replay);
        }
    }

    fn items(&mut self, items: &Items) {
        let next = items
            .worst
            .iter()
            .skip(1)
            .take(ITEMS_NAMED - 1)
            .filter(|item| item.failed || items.failed == 0);
        let next: Vec<_> = next
            .map(|it| {
                format!("{} ({} against {})", it.label, figure(it.observed), figure(it.promised))
            })
            .collect();
        if !next.is_empty() {
            self.page.labelled(INDENT + 2, "next worst", &next.join("; "));
        }
    }
}
