//! The notes that qualify a verdict.

use super::calibrated::Assumption;
use super::evidence::{Evidence, worst_item};
use super::experiment::Experiment;
use super::part_test::PartTest;
use crate::claims::checker::Context;
use crate::model::{Check, Report, Statistic, Verdict, phrase};
use crate::spec::{Measure, Over, Purpose, Relation};
use crate::stats::sequential::Side;

/// Fewer equal outputs than this are no sign of an ignored seed.
const TELLING_RUNS: u64 = 16;

const IGNORES_SEED: &str = "every run gave the same output; the plugin may ignore its seed";

const DECLARE_RANGE: &str =
    "if the value has a known range, declare it with `within A to B` for an exact test";

/// Adds what should be said of one part of `check`.
pub(super) fn add(
    check: &mut Check,
    context: &dyn Context,
    experiment: &Experiment<'_>,
    test: &PartTest<'_>,
    evidence: &Evidence,
) {
    let alike = on_runs_alike(check, context, experiment, test).map(String::from);
    let notes = match check.verdict {
        Verdict::Pass => [evidence.caveat.clone(), on_interval(test, &evidence.statistic)],
        Verdict::Fail if evidence.refuted => [on_assumption(test), None],
        _ => [None, None],
    };
    for note in alike.into_iter().chain(notes.into_iter().flatten()) {
        if !check.notes.contains(&note) {
            check.notes.push(note);
        }
    }
}

/// Takes the hint about the seed back if any configuration has shown that the seed is used.
pub(super) fn conclude(report: &mut Report) {
    if report.measurements.iter().any(|measurement| measurement.varies_with_seed) {
        report.checks.iter_mut().for_each(|check| check.notes.retain(|note| note != IGNORES_SEED));
    }
}

/// What runs that were all alike mean for this part.
fn on_runs_alike(
    check: &mut Check,
    context: &dyn Context,
    experiment: &Experiment<'_>,
    test: &PartTest<'_>,
) -> Option<&'static str> {
    let history = experiment.histories[test.part.stream as usize].as_ref()?;
    let alike = test.runs >= TELLING_RUNS && history.same_input && history.same_output;
    let on_user_input = context.user_input(Purpose::Accuracy).is_some();
    Some(match test.part.atom.measure.over()? {
        Over::Runs
            if alike
                && history.same_fuel
                && check.verdict != Verdict::Pass
                && expects_chance(test) =>
        {
            IGNORES_SEED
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
        _ => return None,
    })
}

/// Whether the part has failed or is undecided, and says more than that the output is certain.
fn expects_chance(test: &PartTest<'_>) -> bool {
    let Some(totals) = test.totals() else { return false };
    let item = worst_item(test, totals);
    let bound = totals.estimate(item).bound;
    let has_passed =
        test.calibrated().is_some_and(|judge| judge.verdict(item) == Some(Verdict::Pass));
    !has_passed && (test.part.atom.measure.is_of_number() || 0.0 < bound && bound < 1.0)
}

/// Why a pass stands beside an interval that leaves the bound out.
fn on_interval(test: &PartTest<'_>, statistic: &Statistic) -> Option<String> {
    let ([low, high], bound) = (statistic.interval?, statistic.bound?);
    let sides = test.part.sides();
    let is_out =
        low > bound && sides.contains(&Side::Above) || high < bound && sides.contains(&Side::Below);
    let is_tested =
        test.part.atom.measure != Measure::Always && test.part.atom.relation != Relation::Unequal;
    (is_out && is_tested).then(|| {
        let chance = match statistic.items {
            Some(_) => "as the worst of many items often does by chance",
            None => "as about one in twenty does by chance",
        };
        format!(
            "a 95% interval leaves out the bound, {chance}; a failure takes stronger evidence, \
             and a larger --budget looks closer"
        )
    })
}

/// What a failure takes for granted.
fn on_assumption(test: &PartTest<'_>) -> Option<String> {
    let totals = test.totals()?;
    let mean = totals.mean_test(worst_item(test, totals))?;
    Some(match test.calibrated()?.assumption(test.part, mean)? {
        Assumption::Rarity(runs) => format!(
            "this failure assumes that no value rarer than 1 run in {} makes up the difference; {DECLARE_RANGE}",
            phrase::roughly(runs)
        ),
        Assumption::NeverNegative => {
            format!("this failure assumes that the value cannot be negative; {DECLARE_RANGE}")
        }
    })
}
