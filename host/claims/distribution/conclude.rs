//! A finished trial as a check of the report.

use super::models::Distance;
use super::test::{Breach, Finding, Test};
use super::trial::{Cause, State, Trial};
use crate::model::{Check, Distribution, FailedRun, Options, Statistic, Verdict, phrase};
use crate::stats::fit::Misfit;
use crate::value::Params;

/// Rounding is mentioned if it can move more than this probability across a point.
const NOTABLE_ROUNDING: f64 = 1e-3;

pub(super) fn check(trial: &Trial<'_>, params: &Params, options: &Options) -> Check {
    let verdict = match trial.state {
        State::Undecided => Verdict::Inconclusive,
        State::Passed => Verdict::Pass,
        State::Refuted(_) | State::Broken(..) => Verdict::Fail,
    };
    let mut check = trial.layout.claim.check(params.clone(), verdict, String::new());
    check.runs = trial.runs;
    match trial.test.as_ref().filter(|test| test.draws() > 0) {
        Some(test) => weigh(&mut check, trial, test, options),
        None if verdict == Verdict::Fail => {}
        None if trial.pilot.draws > 0 && !trial.pilot.is_telling() => {
            check.summary = format!(
                "hardly any of {} repeated, so equality cannot tell the two laws apart",
                phrase::count(trial.pilot.draws as u64, "draw")
            );
            check.notes.push("compare a number or a short part of each draw instead".into());
        }
        None => {
            check.summary = format!("too few draws in {}", phrase::count(trial.runs, "run"));
            check
                .notes
                .push("see that the range after `over` has items, or raise --max-runs".into());
        }
    }
    if let State::Broken(id, cause) = &trial.state {
        let mut fault = None;
        check.summary = match cause {
            Cause::Fault(it) => format!("the plugin {}", fault.insert(it.clone())),
            Cause::Unreadable(why) => {
                format!("the claim cannot be evaluated on this output: {why}")
            }
            Cause::Stray(draw) => {
                check.distribution.get_or_insert_default().broken = vec!["support".into()];
                format!("a draw was {draw}")
            }
        };
        check.failed_run =
            Some(FailedRun { params: params.clone(), input: id.input, run: id.run, fault });
    }
    check
}

/// Gives `check` all that the counts show.
fn weigh(check: &mut Check, trial: &Trial<'_>, test: &Test, options: &Options) {
    let distance = test.distance(&test.all, options.beta());
    let rules_out = test.model.measure(&phrase::limit(distance.most, 0.0, true));
    let each = if test.all.len() > 1 { " on each side" } else { "" };
    let draws = format!("{}{each}", phrase::count(test.draws(), "draw"));
    let mut broken = Vec::new();
    check.summary = match &trial.state {
        State::Refuted(breaches) => {
            let sentences: Vec<_>;
            (broken, sentences) = breaches.iter().map(|breach| described(test, breach)).unzip();
            if trial.repeated.is_some() && trial.runs > 1 {
                check
                    .notes
                    .push("every run gave the same draws; the plugin may ignore its seed".into());
            }
            sentences.join("; ")
        }
        State::Undecided => {
            check.notes.push(format!(
                "undecided after {}; raise --max-runs",
                phrase::count(trial.runs, "run")
            ));
            format!("{draws} leave room for {rules_out}")
        }
        State::Passed | State::Broken(..) => {
            format!("{draws} fit{}; rules out {rules_out}", of_first_draws(test, options))
        }
    };
    if distance.rounding > NOTABLE_ROUNDING && check.verdict != Verdict::Fail {
        check.notes.push(format!(
            "floats are coarse for this law: rounding alone can move a probability of {}, which the \
             distance leaves out",
            phrase::limit(distance.rounding, 0.0, true)
        ));
    }
    check.statistics = vec![statistic(trial, test, distance, rules_out)];
    check.distribution = Some(Distribution {
        draws: test.draws(),
        broken: broken.into_iter().map(String::from).collect(),
        is_of_two_samples: test.all.len() > 1,
        ..test.model.picture(&test.all[0], test.all.get(1))
    });
}

/// There are far fewer first draws than draws, so a pass says how little it knows of them.
fn of_first_draws(test: &Test, options: &Options) -> String {
    let Some(first) = &test.first else { return String::new() };
    let most = phrase::limit(test.distance(first, options.beta()).most, 0.0, true);
    format!(", neighbours show no dependence, and the first draws of the runs are within {most}")
}

fn statistic(trial: &Trial<'_>, test: &Test, distance: Distance, rules_out: String) -> Statistic {
    Statistic {
        text: trial.layout.source.text.clone(),
        measure: "distribution".into(),
        relation: "==".into(),
        estimate: Some(distance.observed),
        interval: None,
        bound: None,
        samples: test.draws(),
        deviation: None,
        alpha: trial.layout.alpha,
        p_value: None,
        rules_out,
        margin: matches!(trial.state, State::Passed).then_some(distance.most),
        items: None,
    }
}

/// The part of the claim that `breach` is of, and where it shows.
fn described(test: &Test, breach: &Breach) -> (&'static str, String) {
    let is_paired = test.all.len() > 1;
    let draws = |count: u64| phrase::count(count, "draw");
    match breach {
        Breach::Law(finding) => {
            let what = if is_paired { "the two laws differ" } else { "the draws have another law" };
            ("law", format!("{what}: in {}, {}", draws(test.draws()), located(test, finding)))
        }
        Breach::FirstDraw(finding) => {
            let what = if is_paired { "differs between the sides" } else { "has another law" };
            let count = draws(test.first.as_ref().map_or(0, |first| first[0].draws));
            let place = located(test, finding);
            ("first_draw", format!("the first draw of a run {what}: in {count}, {place}"))
        }
        Breach::Independence(sample, misfit) => {
            let side = if is_paired { [" on the left", " on the right"][*sample] } else { "" };
            let place = misfit.as_ref().map(|(before, next)| {
                let [one, other] =
                    [before, &next.cells].map(|it| test.model.event(0, 0, it.clone()));
                let times = phrase::count(next.observed as u64, "time");
                format!(": a draw {one} was followed by one {other} {times} {}", expected(next))
            });
            let place = place.unwrap_or_default();
            ("independence", format!("neighbouring draws{side} are not independent{place}"))
        }
    }
}

/// Such as "above 3.3 there were 0 draws where 48 were expected".
fn located(test: &Test, finding: &Finding) -> String {
    let sentence = |misfit: &Misfit| {
        let event = test.model.event(finding.view, finding.row, misfit.cells.clone());
        let count = phrase::count(misfit.observed as u64, test.model.views()[finding.view].noun);
        let were = if misfit.observed == 1.0 { "was" } else { "were" };
        let against = match test.all.len() {
            1 => expected(misfit),
            _ => format!("on the left and {} on the right", misfit.expected),
        };
        match test.model.is_of_numbers() {
            true => format!("{event} there {were} {count} {against}"),
            false => format!("there {were} {count} {event} {against}"),
        }
    };
    finding.misfits.iter().map(sentence).collect::<Vec<_>>().join(", and ")
}

fn expected(misfit: &Misfit) -> String {
    let count = match misfit.expected {
        count if count >= 10.0 => count.round().to_string(),
        count => phrase::number(format!("{count:.1e}").parse().unwrap_or(count)),
    };
    format!("where {count} {} expected", if count == "1" { "was" } else { "were" })
}
