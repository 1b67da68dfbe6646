//! Looks for an input that breaks a claim, confirms it on fresh seeds, and shrinks it.
//!
//! A `Hunt` takes one claim through stages that propose `Candidate`s. A `Method`, chosen by what it takes to
//! break the claim, screens them cheaply. Only an ordinary check of the claim, under its share of alpha,
//! makes one a finding. Work is counted in fuel and candidates are taken in order, so a search repeats.

mod accuracy;
mod candidate;
mod growth;
mod hunt;
mod method;
mod one_input;
mod purse;
mod site;
mod stages;
mod values;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use self::method::{Finding, Ground};
use self::purse::Purse;
use crate::input::ReadOptions;
use crate::model::{Check, Error, Report, Searched, Timing, Verdict, phrase};
use crate::study::{Study, settled};
use crate::value::Value;

/// The work of a whole search at `--budget 1`, which is about 30 seconds of one processor.
const WORK: f64 = 1.2e11;

/// What the caller of a search gives it.
pub(crate) struct Caller<'a> {
    /// Keeps an input that was found, and says in which file.
    pub save: &'a (dyn Fn(&Value) -> Result<PathBuf, Error> + Sync),
    /// Told what share of the search is done, and what it is doing.
    pub progress: &'a (dyn Fn(f64, &str) + Sync),
    /// Once this is set, the search ends with what it has.
    pub stop: &'a AtomicBool,
}

/// A report with one check for each claim, which fails only if an input was confirmed to break it.
pub(crate) fn search(study: &Study, caller: &Caller<'_>) -> Result<Report, Error> {
    let (started, runs, claims) = (Instant::now(), AtomicU64::new(0), study.claims()?);
    let (mut report, part) = (study.blank_report()?, (claims.len() as f64).recip());
    for (place, claim) in claims.iter().enumerate() {
        let progress = |done: f64, stage: &str| {
            (caller.progress)(
                (place as f64 + done) * part,
                &format!("claim {}: {stage}", claim.number),
            );
        };
        let alone = study.vary(|options| options.claims = vec![claim.number.to_string()])?;
        let (work, alpha) = (WORK * study.options().budget * part, study.options().alpha() * part);
        let ground = Ground { study: &alone, claim, stop: caller.stop, runs: &runs };
        let (purse, before) = (Purse::new(work, alpha, study.options().seed), runs.load(Relaxed));
        let (outcome, mut searched) = study.in_parallel(|| hunt::run(&ground, purse, &progress))?;
        searched.stages.retain(|stage| stage.candidates > 0);
        report.checks.push(match outcome {
            Ok(finding) => shown(finding, searched, caller)?,
            Err(_) if caller.stop.load(Relaxed) => break,
            Err(own) => {
                let own = claim.check(Default::default(), own.verdict, own.summary);
                unbroken(Check { runs: runs.load(Relaxed) - before, ..own }, searched)
            }
        });
    }
    report.partial = report.checks.len() < claims.len();
    let (seconds, jobs) = (started.elapsed().as_secs_f64(), study.options().jobs);
    report.timing = Timing { seconds, runs_started: runs.into_inner(), jobs, ..Timing::default() };
    report.notes.extend(report.partial.then(|| "PARTIAL: the search was stopped early".into()));
    Ok(settled(report))
}

/// The check that confirmed `finding`, with its input saved and the command that shows it.
fn shown(finding: Finding, searched: Searched, caller: &Caller<'_>) -> Result<Check, Error> {
    let Finding { mut study, mut check, words, input, is_stored } = finding;
    let saved = input.map(|input| (caller.save)(&input)).transpose()?;
    if let Some(file) = saved.clone().filter(|_| is_stored) {
        study.name_input(file, ReadOptions::default());
    }
    study.add_command(&mut check);
    let search = Searched {
        found: Some(words),
        worst: None,
        pattern: study.options().pattern.as_ref().map(ToString::to_string),
        saved: saved.map(|file| file.to_string_lossy().into_owned()),
        ..searched
    };
    Ok(Check { search: Some(search), configuration: None, ..check })
}

/// The check of a claim that nothing broke. `own` has the verdict on the spec's own inputs.
fn unbroken(own: Check, searched: Searched) -> Check {
    let tried = searched.stages.iter().map(|stage| stage.candidates).sum();
    let summary = match own.verdict {
        Verdict::Inconclusive => format!(
            "nothing broke it, but it is undecided on the spec's own inputs: {}",
            own.summary
        ),
        _ => format!("nothing broke it in {}", phrase::count(tried, "candidate")),
    };
    Check { summary, search: Some(searched), ..own }
}
