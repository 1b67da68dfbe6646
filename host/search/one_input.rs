//! Confirms that one input breaks a claim, and shrinks it.

use super::method::{Finding, Ground};
use super::purse::Purse;
use crate::input::{self, ReadOptions};
use crate::model::{Check, Error, Input, Options, RunId, budget, phrase};
use crate::shape::{Node, shrink};
use crate::study::{Bounds, Study};
use crate::value::Params;

/// The level of a short check.
const SCREENING_ALPHA: f64 = 0.01;

/// Shrinking may spend this share of the claim's budget, and at least this much work, beyond the budget.
const SHRINKING_SHARE: f64 = 0.25;
const LEAST_SHRINKING: f64 = 1e10;

/// Makes a study's check a short one, of at most this many `runs`.
pub(super) fn keep_short(options: &mut Options, runs: u64) {
    (options.alpha, options.budget, options.inputs) = (Some(SCREENING_ALPHA), 0.0, 1);
    (options.max_runs, options.chosen.max_runs) = (runs, true);
}

/// An input that is suspected of breaking the claim.
pub(super) struct Suspect<'a> {
    pub input: Node,
    pub params: &'a Params,
    /// Where it is from, if that would tell a reader anything.
    pub origin: Option<String>,
    /// Whether its run seems never to end.
    pub stalls: bool,
    pub run_work: u64,
}

/// The finding, if `study` fails on `suspect`.
pub(super) fn confirm(
    ground: &Ground<'_>,
    study: &Study,
    Suspect { input, params, origin, stalls, run_work }: Suspect<'_>,
    purse: &mut Purse,
) -> Result<Option<Finding>, Error> {
    // Showing that a run never ends takes long, so that is done once, on the small input if it can be.
    let first =
        if stalls { None } else { failure(ground, study, &input, params, run_work, purse)? };
    if first.is_none() && !stalls {
        return Ok(None);
    }
    let work = (SHRINKING_SHARE * purse.budget).max(LEAST_SHRINKING) as u64;
    let bounds =
        Error::unless_refused(study.bounds(ground.claim, params))?.filter(Bounds::allow_shrinking);
    let small = match (&bounds, first.as_ref().map(|it| &it.check)) {
        (Some(bounds), Some(check)) if check.failed_run.is_none() => {
            Some(smallest(ground, study, bounds, (&input, check), work)?)
        }
        (Some(bounds), _) => {
            let found = study.smallest(
                (ground.claim, bounds),
                (input.clone(), stalls),
                work,
                Some(ground.stop),
            );
            found?.map(|it| it.input)
        }
        (None, _) => None,
    };
    let (mut found, mut from) = (None, origin.iter().map(|it| format!(", from {it}")).collect());
    if let Some((small, bounds)) = small.zip(bounds).filter(|(small, _)| *small != input) {
        found = failure(ground, study, &small, &bounds.params_for(&small), 0, purse)?;
        let (before, after) = (input.children().len(), small.children().len());
        let origin: String = origin.iter().map(|it| format!(" of {it}")).collect();
        if found.is_some() && after < before {
            from = format!(", shrunk from {}{origin}", phrase::count(before as u64, "item"));
        }
    }
    let found = match found.or(first) {
        None => failure(ground, study, &input, params, run_work, purse)?,
        found => found,
    };
    Ok(found.map(|it| Finding { words: it.words.clone() + &from, ..it }))
}

/// The failed check of `input` as its saved file reads back, so that the printed command repeats it.
fn failure(
    ground: &Ground<'_>,
    study: &Study,
    input: &Node,
    params: &Params,
    run_work: u64,
    purse: &mut Purse,
) -> Result<Option<Finding>, Error> {
    let declared = study.spec().input_type();
    let read = |json: String| {
        input::read_from("input.json", json.as_bytes(), declared, &ReadOptions::default()).ok()
    };
    let Some(value) =
        input.to_value().and_then(|it| read(it.to_json().to_string())).map(|it| it.value)
    else {
        return Ok(None);
    };
    let study = study.vary(|options| options.store(params, value.clone()))?;
    let check = ground.failure(&study, run_work, purse)?;
    let words = format!("the input {}", phrase::input(&value));
    Ok(check.map(|check| Finding { study, check, words, input: Some(value), is_stored: true }))
}

/// The simplest input on which a short check fails, in no more runs than `check` of the `start` took. Each
/// candidate has the same seeds, which the full check of the result does not share.
fn smallest(
    ground: &Ground<'_>,
    study: &Study,
    bounds: &Bounds,
    (start, check): (&Node, &Check),
    mut work: u64,
) -> Result<Node, Error> {
    let mut error = None;
    let mut fails = |candidate: &Node| {
        work = work
            .checked_sub(budget::NODE * candidate.weight() as u64)
            .filter(|_| !ground.is_stopped())?;
        let Some(value) = candidate.to_value().filter(|_| bounds.admit_shrunk(candidate)) else {
            return Some(false);
        };
        let params = bounds.params_for(candidate);
        let checked = || {
            let short = study.vary(|options| {
                options.store(&params, value.clone());
                keep_short(options, check.runs);
                (options.seed, options.alpha) = (ground.screening_seed(), study.options().alpha);
            })?;
            let sight =
                short.look(ground.claim, &params, &Input::new(value.clone()), RunId::default())?;
            let Some(each) = sight.work.filter(|_| sight.breach.is_none()) else {
                return Ok((false, short.overhead()));
            };
            Ok(ground.check(&short)?.map_or((false, 0), |(it, runs)| {
                (
                    it.verdict == check.verdict && it.failed_run.is_none(),
                    each.saturating_mul(runs + 3),
                )
            }))
        };
        let (fails, spent) = Error::unless_refused(checked())
            .map_err(|it| error = Some(it))
            .ok()?
            .unwrap_or_default();
        work = work.saturating_sub(spent);
        Some(fails)
    };
    let small = shrink(start.clone(), &mut fails);
    error.map_or(Ok(small), Err)
}
