//! One run of a failed claim, in the form in which a student sees it.

use serde::{Deserialize, Serialize};

use crate::input::{ReadOptions, read_from, to_program_text};
use crate::model::{
    Check, FailedRun, FaultKind, Kind, Report, RunError, RunId, Shrunk, Verdict, phrase,
};
use crate::render::text;
use crate::study::Study;
use crate::value::{Params, Value};

/// How much of an input, an output or a log is shown.
const LINES_SHOWN: usize = 40;
const CHARACTERS_SHOWN: usize = 2000;

#[derive(Serialize, Deserialize)]
pub(super) struct Witness {
    pub claim_number: usize,
    pub params: Params,
    /// Whether this run broke the claim. Otherwise it is one of many that did so together.
    pub is_at_fault: bool,
    pub input: String,
    /// Absent if the run did not end well.
    pub output: Option<String>,
    pub log: String,
}

/// The check that stands for `claims`: the first of those with the most severe verdict.
pub(super) fn worst<'a>(report: &'a Report, claims: &[usize]) -> Option<&'a Check> {
    let checks = report.checks.iter().rev().filter(|it| claims.contains(&it.claim_number));
    checks.max_by_key(|check| check.verdict)
}

/// A run for each failed claim that students may see. `is_program` tells how input and output are written.
pub(super) fn all(study: &Study, report: &Report, is_program: bool) -> Vec<Witness> {
    let is_hidden =
        |check: &Check| check.label.as_ref().is_some_and(|it| study.spec().rubric().hides(it));
    let mut failed: Vec<_> =
        report.checks.iter().filter(|it| it.verdict == Verdict::Fail && !is_hidden(it)).collect();
    failed.dedup_by_key(|check| check.claim_number);
    failed.into_iter().filter_map(|check| of(study, check, is_program)).collect()
}

fn of(study: &Study, check: &Check, is_program: bool) -> Option<Witness> {
    let Some(shrunk) = &check.shrunk else { return of_run(study, check, is_program) };
    let (json, declared) = (shrunk.input.to_string(), study.spec().input_type());
    let input = read_from("input.json", json.as_bytes(), declared, &ReadOptions::default()).ok()?;
    let on_shrunk = study.vary(|options| options.store(&shrunk.params, input.value)).ok()?;
    of_run(&on_shrunk, &as_shrunk(check), is_program)
}

/// `check` as if it had failed on its small input, if it has one.
pub(super) fn as_shrunk(check: &Check) -> Check {
    let Some(Shrunk { params, run, summary, fault, .. }) = check.shrunk.clone() else {
        return check.clone();
    };
    let failed_run = Some(FailedRun { params, input: 0, run, fault });
    Check { summary, failed_run, ..check.clone() }
}

fn of_run(study: &Study, check: &Check, is_program: bool) -> Option<Witness> {
    let (params, id) = match (&check.failed_run, check.examples.first()) {
        (Some(run), _) => (&run.params, RunId { input: run.input, run: run.run }),
        (None, Some(example)) => (&check.params, RunId { input: example.input, run: example.run }),
        _ if check.kind != Kind::Accuracy => return None,
        _ => (&check.params, RunId { input: check.input.unwrap_or(0), run: 0 }),
    };
    let fault = check.failed_run.as_ref().and_then(|run| run.fault.as_ref());
    // A run that was stopped has no output, and may have taken long.
    let has_output = fault.is_none_or(|fault| fault.kind == FaultKind::BadOutput);
    let call = study.one_run(check.kind, params, id).ok()?;
    let (output, log) = match has_output.then(|| call.run()) {
        Some(Ok(run)) => (Some(shown(&run.output, is_program)), run.log),
        Some(Err(RunError::Fault(fault))) => (None, fault.log),
        _ => (None, fault.map(|fault| fault.log.clone()).unwrap_or_default()),
    };
    Some(Witness {
        claim_number: check.claim_number,
        params: params.clone(),
        is_at_fault: check.failed_run.is_some() || !check.examples.is_empty(),
        input: shown(call.input(), is_program),
        output,
        log: if fault.is_some() && !has_output { log } else { clip(&log) },
    })
}

fn shown(value: &Value, is_program: bool) -> String {
    let text = to_program_text(value).ok().filter(|_| is_program);
    clip(
        &text.map_or_else(|| value.to_json().to_string(), |it| String::from_utf8_lossy(&it).into()),
    )
}

fn clip(whole: &str) -> String {
    let lines: Vec<_> = whole.lines().take(LINES_SHOWN).collect();
    let start = text::clip(&lines.join("\n"), CHARACTERS_SHOWN);
    match whole.lines().count() - lines.len() {
        0 => start,
        more => format!("{start}\n… and {}", phrase::count(more as u64, "more line")),
    }
}
