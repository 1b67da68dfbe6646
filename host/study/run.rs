//! Running a whole study.

use rayon::prelude::*;

use super::control::Control;
use super::runner::TimedRunner;
use super::setup::Setup;
use super::tracker::Tracker;
use super::{merge, record, replay, shares};
use crate::claims::{Checker, Claim, Context, Memory, Witness};
use crate::model::{
    Check, Configuration, Error, FailedRun, FaultKind, Kind, Piece, Report, RunId, Verdict,
};

/// Running out of this much fuel takes long enough that it should not happen in every configuration.
const COSTLY_FUEL: u64 = 1_000_000_000;

pub(super) fn run(setup: &Setup, control: Control<'_>) -> Result<Report, Error> {
    let checkers = shares::checkers(setup)?;
    let mut report = record::blank_report(setup)?;
    let runner = TimedRunner::new(setup)?;
    let is_metered = runner.subject.meters().are_present();
    let pieces;
    (pieces, report.partial) = runner.in_parallel(|| make(&runner, &checkers, control))?;
    for piece in pieces {
        report.checks.extend(piece.checks);
        report.measurements.extend(piece.measurement.filter(|_| is_metered));
        report.trends.extend(piece.trends);
    }
    for check in report.checks.iter_mut().filter(|check| check.verdict == Verdict::Fail) {
        replay::add_commands(setup, check, &report.defaults);
    }
    if report.partial {
        report.notes.push("PARTIAL: stopped early, so checks are missing; --resume goes on".into());
    }
    report.timing = runner.timing();
    Ok(merge::settled(report))
}

/// Makes the pieces on the caller's threads, and says whether any is missing.
pub(super) fn make(
    runner: &TimedRunner<'_>,
    checkers: &[Box<dyn Checker + '_>],
    control: Control<'_>,
) -> Result<(Vec<Piece>, bool), Error> {
    let is_metered = runner.subject.meters().are_present();
    let (mut sizes, mut firsts) = (Vec::new(), Vec::new());
    for checker in checkers {
        firsts.push(sizes.len());
        sizes.extend(checker.pieces());
    }
    let tracker = Tracker::new(runner, control, &sizes);
    tracker.tick(0);

    let first = checkers.iter().find_map(|checker| checker.pilot());
    let first = first.filter(|_| is_metered && tracker.wants_any());
    if let Some(checks) = first.map(|first| pilot(runner, first)).transpose()?.flatten() {
        return Ok((
            vec![Piece { number: 0, checks, measurement: None, trends: Vec::new() }],
            false,
        ));
    }
    let each = checkers.par_iter().zip(firsts).with_max_len(1);
    let ends = each.map(|(checker, first)| checker.run(&tracker.runner_from(first)));
    // All are awaited, so that the error which is returned does not depend on the threads.
    ends.collect::<Vec<_>>().into_iter().collect::<Result<(), _>>()?;
    Ok(tracker.into_pieces())
}

/// Makes the very first run alone. If it never ends, this returns the study's checks at once rather
/// than wait for the limit again in every configuration.
fn pilot(runner: &TimedRunner<'_>, first: &Configuration) -> Result<Option<Vec<Check>>, Error> {
    let input = runner.input(&first.supply, 0)?;
    let Err(fault) = runner.run(first, &input, RunId::default(), Memory::Coarse)? else {
        return Ok(None);
    };
    match fault.kind {
        FaultKind::Timeout | FaultKind::Meter => {}
        FaultKind::Fuel if runner.setup.options.limits.fuel >= COSTLY_FUEL => {}
        _ => return Ok(None),
    }
    let run =
        FailedRun { params: first.params.clone(), input: 0, run: 0, fault: Some(fault.clone()) };
    // Each check is named as the claim's first one would have been.
    let failed = |claim: &Claim| {
        let (setup, summary) = (runner.setup, format!("the plugin {fault}"));
        let params = match claim.kind {
            Kind::Accuracy => first.params.clone(),
            cost => setup.grid(cost.purpose())?.constants(|_| true),
        };
        let has_many_inputs = setup.options.inputs > 1
            && !first.supply.is_fixed()
            && (claim.scout().witness)(&setup.spec, claim) == Witness::Input;
        Ok(Check {
            runs: 1,
            input: has_many_inputs.then_some(0),
            notes: vec!["the first run did not end, so no other was made".into()],
            failed_run: Some(run.clone()),
            ..claim.check(params, Verdict::Fail, summary)
        })
    };
    runner.setup.claims.iter().map(failed).collect::<Result<_, _>>().map(Some)
}
