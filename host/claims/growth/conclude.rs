//! The verdict on one cost claim, from its sweep.

use super::cells::{self, Cells, INPUT_SIZE};
use super::probe::{Prober, Target};
use super::sample::Measured;
use super::wording;
use crate::claims::checker::{Context, Runner, Share};
use crate::claims::claim::Claim;
use crate::model::{
    Aim, Check, CostPoint, Error, FailedRun, Growth, Kind, Method, Verdict, finite, phrase, suggest,
};
use crate::spec::CostClaim;
use crate::stats::growth::{self, Axis, Fit, Judgement, Outcome, Point, Sweep};
use crate::subject::Meters;

/// A rise in memory of this much is not growth. An interpreter holds an object more once a counter
/// outgrows its cache of small numbers, and a mean over runs smooths that step into a slope.
const SLACK_BYTES: u64 = 64;

/// The paper warns of a fit that explains less of the variance than this.
const PAPER_R_SQUARED: f64 = 0.9;

/// Judges the claim at `place` among those that `measured` was made for.
pub(super) fn check(
    runner: &dyn Runner,
    cells: &Cells<'_>,
    measured: &[Measured],
    prober: &mut Prober<'_>,
    (place, claim): (usize, &Claim),
    share: Share,
) -> Result<Check, Error> {
    let context = runner.context();
    let source = &context.spec().costs()[claim.index];
    let mut check = claim.check(cells.constants(), Verdict::Fail, String::new());
    check.runs = measured.iter().map(|it| it.runs.len() as u64).sum();
    if let Some((summary, run)) = first_failure(context, measured, place)? {
        return Ok(Check { summary, failed_run: Some(run), ..check });
    }
    let phase = match runner.meters() {
        Meters::Reported if source.counted.is_none() => phase(source, measured, &mut check.notes)?,
        _ => None,
    };
    let point = |it: &Measured| {
        it.point(cells, place, claim.kind, phase).ok_or_else(|| {
            let message = format!("this formula is not finite at {}", phrase::params(&it.cell));
            source.location.error(
                message,
                Some("leave that value out, or add 1 inside the logarithm or the divisor".into()),
            )
        })
    };
    let points = measured.iter().map(point).collect::<Result<Vec<_>, _>>()?;
    let sources =
        measured.iter().flat_map(Measured::samples).map(|sample| sample.usage.memory_source);
    let memory_source = sources
        .max_by_key(|source| source.resolution())
        .filter(|_| claim.kind == Kind::Space && source.counted.is_none());
    let resolution = memory_source.map_or(1, |source| source.resolution());
    let size_parameter = if source.reads_input { context.size_parameter()? } else { None };
    let axes = axes(cells, source, size_parameter, &points);
    let sweep = Sweep {
        axes: &axes,
        terms: &source.terms,
        points: &points,
        is_memory: memory_source.is_some(),
        step: resolution as f64,
        resolution: memory_source.map_or(resolution, |_| resolution.max(SLACK_BYTES)) as f64,
        alpha: share.alpha,
        budget: share.budget.work(),
    };

    let fit = growth::fit(&points);
    let plotted =
        |points: &[Point]| points.iter().map(|point| cost_point(cells, &fit, point)).collect();
    let mut growth = Growth {
        terms: source.terms.clone(),
        coefficients: fit.coefficients.iter().map(|&it| finite(it).unwrap_or(0.0)).collect(),
        constant: finite(fit.constant).unwrap_or(0.0),
        r_squared: fit.r_squared.and_then(finite),
        counted: source.counted.clone(),
        memory_source,
        resolution,
        points: plotted(&points),
        excess_in: None,
        excess_points: Vec::new(),
        excess_at: Default::default(),
        parts: Vec::new(),
        paces: Vec::new(),
    };
    if context.options().method == Method::Paper {
        growth.r_squared = growth::generalized_fit(&sweep).r_squared.and_then(finite);
        (check.verdict, check.summary) = by_the_paper(growth.r_squared);
        return Ok(Check { growth: Some(growth), ..check });
    }

    let aim = source.counted.is_none().then(|| memory_source.map_or(Aim::Steps, Aim::Memory));
    let target = Target { place, kind: claim.kind, phase, aim };
    let Judgement { outcome, paces, notes } =
        growth::judge(&sweep, &mut |requests| prober.read(target, requests));
    prober.failure.take().map_or(Ok(()), Err)?;
    check.runs += std::mem::take(&mut prober.runs);
    check.notes.extend(notes);
    growth.paces = paces.iter().filter_map(wording::pace).collect();
    let resource = source.counted.as_deref().unwrap_or(claim.kind.resource());
    let is_still =
        source.reads_input && !terms_vary(points.iter()) && !axes.iter().any(|it| it.pinned);
    (check.verdict, check.summary) = match outcome {
        Outcome::Exceeds(excess) => {
            let axis = &axes[excess.axis].name;
            growth.excess_points = plotted(&excess.slice);
            if let Some(point) = growth.excess_points.first().filter(|_| excess.stands_alone) {
                growth.excess_at = point.params.clone();
                growth.excess_at.retain(|name, _| name != axis && name != INPUT_SIZE);
            }
            (growth.excess_in, growth.parts) =
                (Some(axis.clone()), wording::parts(runner, &excess));
            check.notes.extend(wording::of_whole(resource, &growth));
            (Verdict::Fail, wording::failure(resource, axis, &excess, &growth))
        }
        Outcome::Undecided { advice } => (Verdict::Inconclusive, advice),
        Outcome::Within if is_still => (
            Verdict::Inconclusive,
            "the formula has one value throughout; give the input three sizes or more".into(),
        ),
        Outcome::Within => (Verdict::Pass, wording::within(resource, &fit, &sweep, &growth.paces)),
    };
    Ok(Check { growth: Some(growth), ..check })
}

fn first_failure(
    context: &dyn Context,
    measured: &[Measured],
    place: usize,
) -> Result<Option<(String, FailedRun)>, Error> {
    for Measured { configuration, runs, .. } in measured {
        for (number, run) in (0..).zip(runs) {
            let (summary, fault) = match run.as_ref().map(|sample| &sample.terms[place]) {
                Ok(Ok(_)) => continue,
                Ok(Err(error)) => (
                    format!(
                        "the formula cannot be evaluated on this output: {}",
                        context.blame(error.clone())?
                    ),
                    None,
                ),
                Err(fault) => (format!("the plugin {fault}"), Some(fault.clone())),
            };
            let id = configuration.independent_run(number);
            return Ok(Some((
                summary,
                FailedRun {
                    params: configuration.params.clone(),
                    input: id.input,
                    run: id.run,
                    fault,
                },
            )));
        }
    }
    Ok(None)
}

/// The phase that the claim's label names. For a plugin with no phases, a label is only a name.
fn phase<'a>(
    claim: &'a CostClaim,
    measured: &[Measured],
    notes: &mut Vec<String>,
) -> Result<Option<&'a str>, Error> {
    let Some(label) = claim.label.as_deref() else { return Ok(None) };
    let samples = measured.iter().flat_map(Measured::samples);
    let known: Vec<_> =
        samples.flat_map(|sample| sample.usage.phases.keys()).map(String::as_str).collect();
    if known.is_empty() {
        notes.push(format!("the plugin names no phases, so the whole run stands for `{label}`"));
        Ok(None)
    } else if known.contains(&label) {
        Ok(Some(label))
    } else {
        Err(claim
            .location
            .error(format!("the plugin has no phase `{label}`"), Some(suggest(label, known)))
            .into())
    }
}

/// A formula that reads the input depends, unseen, on the parameters that make the input.
fn axes(
    cells: &Cells<'_>,
    claim: &CostClaim,
    size_parameter: Option<&str>,
    points: &[Point],
) -> Vec<Axis> {
    let mut axes = cells::axes(&cells.grid);
    for (along, (axis, dimension)) in axes.iter_mut().zip(cells.grid.0.values()).enumerate() {
        let in_line = |point: &&Point| {
            (0..point.at.len()).all(|it| it == along || point.at[it] == points[0].at[it])
        };
        let sizes_input = claim.reads_input
            && (axis.name == INPUT_SIZE || Some(axis.name.as_str()) == size_parameter);
        let moves_terms = dimension.values.len() >= 3 && terms_vary(points.iter().filter(in_line));
        axis.in_formula =
            axis.numeric && (claim.parameters.contains(&axis.name) || sizes_input || moves_terms);
    }
    axes
}

/// Whether some term changes by a tenth or more between these points.
fn terms_vary<'a>(points: impl Iterator<Item = &'a Point> + Clone) -> bool {
    let differ = |(a, b): (&f64, &f64)| (a - b).abs() > 0.1 * a.abs().min(b.abs());
    let first = points.clone().next();
    first.is_some_and(|first| {
        points.into_iter().any(|point| point.terms.iter().zip(&first.terms).any(differ))
    })
}

fn by_the_paper(r_squared: Option<f64>) -> (Verdict, String) {
    let Some(r_squared) = r_squared else {
        return (Verdict::Inconclusive, "cost is the same everywhere, so R² is undefined".into());
    };
    let verdict = if r_squared >= PAPER_R_SQUARED { Verdict::Pass } else { Verdict::Fail };
    (
        verdict,
        format!(
            "the generalized formula fits with R² = {}; the paper asks for {PAPER_R_SQUARED}",
            phrase::number(r_squared)
        ),
    )
}

fn cost_point(cells: &Cells<'_>, fit: &Fit, point: &Point) -> CostPoint {
    let (mut params, constants) = (cells.cell(&point.at), cells.constants());
    params.retain(|name, _| !constants.contains_key(name));
    let fitted =
        fit.constant + fit.coefficients.iter().zip(&point.terms).map(|(a, b)| a * b).sum::<f64>();
    CostPoint {
        params,
        cost: point.cost,
        deviation: point.variance.sqrt(),
        runs: point.runs,
        fitted: finite(fitted).unwrap_or(0.0),
    }
}
