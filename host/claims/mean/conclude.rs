//! A finished trial as a check of the report.

use super::evidence::{Evidence, evidence};
use super::experiment::Experiment;
use super::part_test::PartTest;
use super::totals::Totals;
use super::trial::{State, Trial};
use crate::claims::checker::Context;
use crate::model::{Check, FailedRun, Fault, RunId, Verdict, phrase};
use crate::spec::{ConfigScope, Measure, Over, Purpose};

/// Fewer equal outputs than this are no sign of an ignored seed.
const TELLING_RUNS: u64 = 16;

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
            "undecided after {}; raise --max-runs",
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
        trial.tests.iter().for_each(|test| qualify(&mut check, context, experiment, test));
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
    evidence(test, |item| {
        let label = scope
            .as_ref()
            .and_then(|it| it.item_label(trial.layout.claim.index, test.part.group, item).ok());
        label.unwrap_or_else(|| format!("item {item}"))
    })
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

/// Whether each of several items is promised to always or never happen, so that one output is expected.
fn promises_certainty(test: &PartTest<'_>) -> bool {
    let certain =
        |bounds: &[f64]| bounds.len() > 1 && bounds.iter().all(|&it| it <= 0.0 || it >= 1.0);
    matches!(&test.judged, Some((Totals::Counts { bounds, .. }, _)) if certain(bounds))
}

/// Says what runs that were all alike mean for this part.
fn qualify(
    check: &mut Check,
    context: &dyn Context,
    experiment: &Experiment<'_>,
    test: &PartTest<'_>,
) {
    let (Measure::Probability(over) | Measure::Expectation(over)) = test.part.atom.measure else {
        return;
    };
    let history = experiment.histories[test.part.stream as usize].as_ref();
    let alike =
        test.runs >= TELLING_RUNS && history.is_some_and(|it| it.same_input && it.same_output);
    let on_user_input = context.user_input(Purpose::Accuracy).is_some();
    let note = match over {
        Over::Runs if alike && !(check.verdict == Verdict::Pass && promises_certainty(test)) => {
            "every run gave the same output; the plugin may ignore its seed"
        }
        Over::Inputs if alike && on_user_input => {
            if check.verdict == Verdict::Fail {
                check.verdict = Verdict::Inconclusive;
            }
            "every run on this input gave the same output, which is one sample of a claim over inputs; \
             leave out --input to test it"
        }
        Over::Inputs if on_user_input => {
            "there is one input, so this is over the plugin's seeds on it"
        }
        Over::Items if test.calibrated().is_some_and(|judge| judge.across_items) => {
            "every run had the same input and output, so this is a test across that one run's items, \
             which takes them to be independent"
        }
        _ => return,
    };
    if !check.notes.iter().any(|known| known == note) {
        check.notes.push(note.into());
    }
}
