//! A finished trial as a check of the report.

use super::evidence::{Evidence, evidence};
use super::experiment::Experiment;
use super::part_test::PartTest;
use super::remarks;
use super::trial::{State, Trial};
use crate::claims::checker::Context;
use crate::model::{Check, FailedRun, Fault, RunId, Supply, Verdict, phrase};
use crate::spec::{ConfigScope, Measure};

pub(super) fn check(
    context: &dyn Context,
    experiment: &Experiment<'_>,
    trial: &Trial<'_>,
) -> Check {
    let params = &experiment.configuration.params;
    let evidence: Vec<_> =
        trial.tests.iter().map(|test| evidence_of(context, experiment, trial, test)).collect();
    let failed_run = |id: RunId, fault: Option<Fault>| FailedRun {
        params: params.clone(),
        input: id.input,
        run: id.run,
        fault,
    };

    let mut check = trial.layout.claim.check(params.clone(), Verdict::Pass, String::new());
    check.input = (trial.layout.inputs > 1).then_some(experiment.input);
    check.runs = trial.tests.iter().map(|test| test.runs).max().unwrap_or(0);
    check.verdict = match trial.state {
        State::Watching => Verdict::Pass,
        State::Decided(verdict) => verdict,
        State::Running | State::Exhausted => Verdict::Inconclusive,
        State::Broken(..) => Verdict::Fail,
    };
    check.summary = summary(&evidence, check.verdict);
    match &trial.state {
        State::Broken(id, cause) => {
            check.runs += 1;
            check.summary = match cause {
                Ok(message) => format!("the claim cannot be evaluated on this output: {message}"),
                Err(fault) => format!("the plugin {fault}"),
            };
            check.failed_run = Some(failed_run(*id, cause.clone().err()));
        }
        State::Exhausted => check.notes.push(format!(
            "undecided after {}; raise --max-runs or --budget",
            phrase::count(check.runs, "run")
        )),
        State::Decided(Verdict::Fail) => {
            let breach = trial.tests.iter().find_map(|test| test.breach.as_ref());
            check.failed_run =
                breach.filter(|_| trial.layout.is_plain()).map(|(id, _)| failed_run(*id, None));
        }
        _ => {}
    }
    if check.failed_run.is_none() {
        for (test, evidence) in trial.tests.iter().zip(&evidence) {
            remarks::add(&mut check, context, experiment, test, evidence);
        }
    }
    check.statistics = evidence.into_iter().map(|it| it.statistic).collect();
    check
}

fn evidence_of(
    context: &dyn Context,
    experiment: &Experiment<'_>,
    trial: &Trial<'_>,
    test: &PartTest<'_>,
) -> Evidence {
    let history = experiment.histories[test.part.stream as usize]
        .as_ref()
        .filter(|_| test.part.quantifier.is_some());
    let input = history.map(|it| context.scope(&it.input));
    let scope =
        input.as_ref().map(|input| ConfigScope::new(input, &experiment.configuration.params));
    let passed = matches!(trial.state, State::Watching | State::Decided(Verdict::Pass));
    let label = |item| {
        let label = scope
            .as_ref()
            .and_then(|it| it.item_label(trial.layout.claim.index, test.part.group, item).ok());
        label.unwrap_or_else(|| format!("item {item}"))
    };
    evidence(test, passed, label, || why_empty(context, experiment, trial, test))
}

/// Why a part has had no values, and what to do about it.
fn why_empty(
    context: &dyn Context,
    experiment: &Experiment<'_>,
    trial: &Trial<'_>,
    test: &PartTest<'_>,
) -> String {
    let part = test.part;
    let ranges = context.spec().ranges_of(trial.layout.claim.index, part.group, part.index);
    match ranges.filter(|_| !part.atom.is_conditional() || test.items() == 0) {
        None if part.atom.is_conditional() => {
            "the condition after `given` held too seldom to test anything; choose a likelier one"
                .into()
        }
        None => "there were too few runs to test anything".into(),
        Some((ranges, true)) if matches!(experiment.configuration.supply, Supply::Empty) => {
            format!(
                "the range `{ranges}` is empty, since there is no input; add GENERATE to the spec, or give --input"
            )
        }
        Some((ranges, _)) => format!(
            "the range `{ranges}` is empty in every run{}, so there is nothing to test; \
             choose parameters or an input that give it items",
            if matches!(part.atom.measure, Measure::Variance(_)) { " or has one item" } else { "" }
        ),
    }
}

/// The sentences of the parts that explain `verdict`.
fn summary(evidence: &[Evidence], verdict: Verdict) -> String {
    if let [only] = evidence {
        return only.sentence.clone();
    }
    let any_refuted = verdict == Verdict::Fail && evidence.iter().any(|it| it.refuted);
    let telling = evidence.iter().filter(|it| it.refuted || !any_refuted);
    telling
        .map(|it| format!("{}: {}", it.statistic.text, it.sentence))
        .collect::<Vec<_>>()
        .join("; ")
}
