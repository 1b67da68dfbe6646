//! Shrinks an input on which one run fails.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Bounds, Study, record, replay};
use crate::claims::{Breach, Claim, Sight};
use crate::input::{Format, ReadOptions};
use crate::model::{Check, Error, FaultKind, Input, Kind, Report, RunId, Shrunk, budget};
use crate::shape::{Node, shrink};
use crate::value::{Params, Value};

/// What `run` spends on one claim's input, which is under a second.
const CHEAP_WORK: u64 = 3_000_000_000;

/// A failure that comes in under about one run of this many is not shrunk. A check makes at least as many.
const MOST_SEEDS: u64 = 16;

/// A report holds an input of up to this many nodes, and a command one of up to this many characters.
const MOST_NODES: usize = 2000;
const MOST_CHARACTERS: usize = 400;

/// The first limit on fuel under which a failed run is made again. It is raised fourfold until the run ends.
const FIRST_FUEL: u64 = 1 << 20;

/// While a run that never ends is shrunk, a candidate counts as one if it takes this many times the work of any
/// that has ended, within these limits.
const STALL_FACTOR: u64 = 64;
const STALL_FUEL: [u64; 2] = [10_000_000, 300_000_000];

/// An input that fails, with the run that shows it.
pub(crate) struct Failing {
    pub input: Node,
    /// The configuration, as `--input` gives it.
    pub params: Params,
    pub run: u64,
    pub breach: Breach,
}

struct Shrinker<'a> {
    study: &'a Study,
    claim: &'a Claim,
    bounds: &'a Bounds,
    /// A run that takes more than this has not failed in the same way.
    fuel: u64,
    /// The weight of the input for which that limit was set.
    weight: usize,
    work_left: u64,
    /// The most work of a run that has ended.
    longest: u64,
}

impl Study {
    /// The simplest input that fails as `start` does in one of its first runs, as far as this much `work`
    /// finds one. There is none if `start` itself does not. If it `stalls`, the result only seems to as well.
    pub(crate) fn smallest(
        &self,
        (claim, bounds): (&Claim, &Bounds),
        (start, stalls): (Node, bool),
        work: u64,
        stop: Option<&AtomicBool>,
    ) -> Result<Option<Failing>, Error> {
        let (weight, fuel) = (start.weight(), if stalls { STALL_FUEL[1] } else { FIRST_FUEL });
        let mut shrinker =
            Shrinker { study: self, claim, bounds, fuel, weight, work_left: work, longest: 0 };
        let first = match stalls {
            true => shrinker.failure(&start, 0..1, Breach::is_stall)?.map(|it| (it, 1)),
            false => shrinker.first_failure(&start)?,
        };
        let Some((mut best, seeds)) = first else { return Ok(None) };
        let mut error = None;
        shrink(start, &mut |candidate| {
            shrinker.spend(budget::NODE * candidate.weight() as u64 / 2)?;
            if stop.is_some_and(|stop| stop.load(Relaxed)) {
                return None;
            }
            if !bounds.admit_shrunk(candidate) {
                return Some(false);
            }
            if stalls && shrinker.longest > 0 {
                shrinker.fuel = shrinker
                    .longest
                    .saturating_mul(STALL_FACTOR)
                    .clamp(STALL_FUEL[0], STALL_FUEL[1]);
            }
            let is_like =
                |it: &Breach| if stalls { it.is_stall() } else { it.is_like(&best.breach) };
            let found = shrinker.failure(candidate, 0..seeds, is_like);
            Some(found.map_err(|it| error = Some(it)).ok()?.map(|it| best = it).is_some())
        });
        error.map_or(Ok(Some(best)), Err)
    }

    /// Gives the first failed run of each claim in `report` a small input, where that is cheap.
    pub(super) fn shrink_failures(
        &self,
        report: &mut Report,
        stop: Option<&AtomicBool>,
    ) -> Result<(), Error> {
        let mut failed: Vec<_> =
            report.checks.iter_mut().filter(|it| it.failed_run.is_some()).collect();
        failed.dedup_by_key(|check| check.claim_number);
        failed.retain(|check| check.kind == Kind::Accuracy);
        if failed.is_empty() {
            return Ok(());
        }
        self.in_parallel(|| {
            failed.into_par_iter().try_for_each(|check| {
                check.shrunk = Error::unless_refused(self.shrunk(check, stop))?.flatten();
                Ok(())
            })
        })
    }

    fn shrunk(&self, check: &Check, stop: Option<&AtomicBool>) -> Result<Option<Shrunk>, Error> {
        let claim = self.0.claims.iter().find(|claim| claim.number == check.claim_number);
        let (Some(claim), Some(failed)) = (claim, &check.failed_run) else { return Ok(None) };
        let is_a_slip = |kind| {
            matches!(
                kind,
                FaultKind::Trap | FaultKind::Error | FaultKind::Exit | FaultKind::BadOutput
            )
        };
        if !failed.fault.as_ref().is_none_or(|fault| is_a_slip(fault.kind)) {
            return Ok(None);
        }
        let input = self.input(check.kind, &failed.params, failed.input)?;
        let is_cheap = 64 * (budget::NODE * input.value().words() + input.work()) <= 4 * CHEAP_WORK;
        let Some(start) = is_cheap.then(|| Node::from(input.value())) else { return Ok(None) };
        let bounds = self.vary(|options| options.pattern = None)?.bounds(claim, &failed.params)?;
        if bounds.samples.is_empty() || !bounds.allow_shrinking() {
            return Ok(None);
        }
        let found = self.smallest((claim, &bounds), (start.clone(), false), CHEAP_WORK, stop)?;
        let is_the_same = |it: &Failing| match (it.breach.fault(), &failed.fault) {
            (Some(now), Some(before)) => now.is_like(before),
            (now, before) => now.is_none() && before.is_none(),
        };
        let found = found
            .filter(|it| is_the_same(it) && it.input != start && it.input.weight() <= MOST_NODES);
        let Some((Some(value), found)) = found.map(|it| (it.input.to_value(), it)) else {
            return Ok(None);
        };
        Ok(Some(Shrunk {
            input: value.to_json(),
            replay: self.piped_command(check, &found, value)?,
            summary: found.breach.summary(),
            fault: found.breach.fault().cloned(),
            params: found.params,
            run: found.run,
        }))
    }

    /// The `exec` command of the run that `found` names, with its `input` on standard input.
    fn piped_command(
        &self,
        check: &Check,
        found: &Failing,
        input: Value,
    ) -> Result<Option<String>, Error> {
        let text = input.to_json().to_string();
        let mut study = self.vary(|options| options.store(&found.params, input))?;
        study.name_input(
            "-".into(),
            ReadOptions { format: Some(Format::Json), ..ReadOptions::default() },
        );
        let single = Some((&found.params, RunId { input: 0, run: found.run }));
        let command = replay::command(&study.0, check, single, &record::defaults(&self.0));
        // Some shells' `echo` reads a backslash as an escape.
        let is_typable = text.len() <= MOST_CHARACTERS && !text.contains('\\');
        Ok(command.filter(|_| is_typable).map(|it| format!("echo {} | {it}", replay::quote(&text))))
    }
}

impl Shrinker<'_> {
    /// Takes `work` from what is left, unless nothing is.
    fn spend(&mut self, work: u64) -> Option<()> {
        let before = self.work_left;
        self.work_left = before.saturating_sub(work);
        (before > 0).then_some(())
    }

    /// How `start` fails, and how many seeds each candidate should get. It also sets the limit on fuel.
    fn first_failure(&mut self, start: &Node) -> Result<Option<(Failing, u64)>, Error> {
        let mut run = 0;
        while run < MOST_SEEDS && self.work_left > 0 {
            match self.failure(start, run..run + 1, |_| true)? {
                None => run += 1,
                Some(found) if !found.breach.is_stall() => {
                    let is_like = |it: &Breach| it.is_like(&found.breach);
                    self.fuel = self.fuel.saturating_mul(4);
                    let is_sure = run == 0 && self.failure(start, 1..2, is_like)?.is_some();
                    return Ok(Some((
                        found,
                        if is_sure { 2 } else { (2 * run + 4).min(MOST_SEEDS) },
                    )));
                }
                Some(_) if self.fuel >= self.study.options().limits.fuel => break,
                Some(_) => self.fuel = self.fuel.saturating_mul(4),
            }
        }
        Ok(None)
    }

    /// The first of these `runs` on `input` that has a breach which `counts`.
    fn failure(
        &mut self,
        input: &Node,
        runs: std::ops::Range<u64>,
        counts: impl Fn(&Breach) -> bool,
    ) -> Result<Option<Failing>, Error> {
        let Some(value) = input.to_value() else { return Ok(None) };
        let find = || {
            let study = self.study.vary(|options| {
                options.store(&self.bounds.params_for(input), value.clone());
                options.limits.fuel = options.limits.fuel.min(self.fuel);
            })?;
            let (params, stored) =
                (study.grid(Kind::Accuracy)?.constants(|_| true), Input::new(value));
            for run in runs {
                let Sight { breach, work, .. } =
                    study.look(self.claim, &params, &stored, RunId { input: 0, run })?;
                self.longest = self.longest.max(work.unwrap_or(0));
                // A run that fails tells no fuel, so it is taken to cost in proportion to its input.
                let share = input.weight() as f64 / (8.0 * self.weight as f64);
                let guess = if breach.as_ref().is_some_and(Breach::is_stall) {
                    self.fuel
                } else {
                    (self.fuel as f64 * share) as u64
                };
                self.work_left = self
                    .work_left
                    .saturating_sub(work.unwrap_or(study.overhead().saturating_add(guess)));
                if let Some(breach) = breach.filter(&counts) {
                    return Ok(Some(Failing { input: input.clone(), params, run, breach }));
                }
            }
            Ok(None)
        };
        Ok(Error::unless_refused(find())?.flatten())
    }
}
