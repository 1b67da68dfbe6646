//! One claim, as the page shows it.

use serde::Serialize;

use super::chart::Plot;
use super::plots::{self, Grid};
use crate::model::{Check, Kind, Report, Verdict};
use crate::render::outline::{self, ClaimOutline};
use crate::render::text;

/// What all claims together may add to a page, which keeps it under 5 MB.
const PAGE: Budget = Budget { dots: 10_000, rows: 2000 };

/// A row of the table of checks shows this much of a summary. The first check is shown whole.
const ROW_CHARACTERS: usize = 400;
const NOTES: usize = 10;

/// How much one claim may add to the page.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub dots: usize,
    pub rows: usize,
}

impl Budget {
    pub(super) fn shared_by(claims: usize) -> Self {
        let share = |all: usize| (all / claims.max(1)).max(10);
        Self { dots: share(PAGE.dots), rows: share(PAGE.rows) }
    }
}

#[derive(Serialize)]
pub(super) struct Claim<'a> {
    number: usize,
    statement: String,
    verdict: Verdict,
    /// The verdict in plain words.
    meaning: String,
    /// The check that says the most, unless several passed.
    lead: Option<Row<'a>>,
    trace: Vec<String>,
    notes: Vec<String>,
    plots: Vec<Plot>,
    grid: Option<Grid>,
    rows: Vec<Row<'a>>,
    rows_left_out: usize,
}

#[derive(Serialize)]
struct Row<'a> {
    verdict: Verdict,
    place: String,
    summary: String,
    runs: u64,
    replay: Option<&'a str>,
}

impl<'a> Claim<'a> {
    pub(super) fn new(report: &Report, claim: &ClaimOutline<'a>, budget: Budget) -> Self {
        let first = claim.clearest();
        let row = |check: &'a Check, characters| Row {
            verdict: check.verdict,
            place: outline::place(report, check),
            summary: text::clip(&check.summary, characters),
            runs: check.runs,
            replay: check.replay.as_deref(),
        };
        let rows = claim.checks.iter().take(budget.rows).map(|check| row(check, ROW_CHARACTERS));
        let telling = claim.verdict() != Verdict::Pass || claim.checks.len() == 1;
        Self {
            number: first.claim_number,
            statement: claim.statement(),
            verdict: claim.verdict(),
            meaning: meaning(report, claim),
            lead: telling.then(|| row(first, usize::MAX)),
            trace: [
                outline::trace(first),
                outline::examples(first),
                outline::inputs(report, first),
            ]
            .concat(),
            notes: claim.notes().into_iter().take(NOTES).cloned().collect(),
            plots: plots::of_claim(report, claim, budget.dots),
            grid: Grid::of(report, claim, budget.rows),
            rows: rows.collect(),
            rows_left_out: claim.checks.len().saturating_sub(budget.rows),
        }
    }
}

fn meaning(report: &Report, claim: &ClaimOutline<'_>) -> String {
    let first = claim.clearest();
    let counted = first.growth.as_ref().and_then(|it| it.counted.as_deref());
    let resource = counted.unwrap_or(first.kind.resource());
    let faulted = first.failed_run.as_ref().is_some_and(|run| run.fault.is_some());
    let verdict = match (claim.verdict(), first.kind) {
        (Verdict::Fail, _) if faulted => "A run of the plugin failed".into(),
        (Verdict::Fail, Kind::Accuracy) => "The plugin breaks this claim".into(),
        (Verdict::Fail, _) if first.growth.as_ref().is_some_and(|it| it.excess_in.is_some()) => {
            format!("The plugin's {resource} grows faster than this formula allows")
        }
        (Verdict::Fail, _) => format!("The plugin's {resource} does not follow this formula"),
        (Verdict::Inconclusive, _) => "There is too little evidence to say".into(),
        (Verdict::Pass, _) if first.search.is_some() => {
            "The search found no input that breaks it".into()
        }
        (Verdict::Pass, Kind::Accuracy) => "The claim holds".into(),
        (Verdict::Pass, _) => format!("The plugin's {resource} stays within this formula"),
    };
    let verdict_counts = if claim.checks.len() > 1 {
        format!(": {}", claim.verdict_counts())
    } else {
        String::new()
    };
    match claim.weakest(report) {
        Some(weakest) if claim.checks.len() > 1 => format!("{verdict}{verdict_counts}; {weakest}."),
        Some(weakest) => format!("{verdict}. That {weakest}."),
        None => format!("{verdict}{verdict_counts}."),
    }
}
