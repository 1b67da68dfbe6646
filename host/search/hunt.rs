//! The search for one claim: it screens the candidates of each stage, and has the suspects confirmed.

use rayon::prelude::*;

use super::accuracy::Accuracy;
use super::candidate::Candidate;
use super::growth::Growth;
use super::method::{Finding, Ground, Method, Score};
use super::purse::{Purse, one_digit};
use super::stages;
use crate::claims::Witness;
use crate::model::{Budget, Check, Error, Searched, Stage, Verdict};
use crate::value::Type;

/// The share of the budget that the check of the spec's own inputs may spend beyond its first verdicts.
const OWN_SHARE: f64 = 0.1;

/// Candidates are screened in batches of up to this many, whatever the number of jobs.
const BATCH: usize = 32;

/// Each round of a race keeps one candidate in this many, and gives it as many times the runs.
const THINNING: usize = 4;

/// In a stage that breeds, a suspect must be this much worse than any that a full check has cleared.
const WORSE_THAN_CLEARED: f64 = 1.25;

/// Why a search ends before its stages do.
pub(super) enum End {
    Found(Box<Finding>),
    Failed(Error),
}

impl From<Error> for End {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) type Scored = (Candidate, Score);

pub(super) struct Hunt<'a> {
    pub ground: &'a Ground<'a>,
    pub method: Box<dyn Method + 'a>,
    pub purse: Purse,
    progress: &'a (dyn Fn(f64, &str) + Sync),
    pub record: Searched,
    /// The worst candidate so far, with the runs on which its score rests.
    worst: Option<(u64, f64)>,
    cleared: f64,
    tickets: u64,
}

/// Searches for a breach of the one claim of `ground`. Without one, it gives the check of the spec's own inputs.
pub(super) fn run(
    ground: &Ground<'_>,
    purse: Purse,
    progress: &(dyn Fn(f64, &str) + Sync),
) -> Result<(Result<Finding, Check>, Searched), Error> {
    let Ground { study, claim, .. } = *ground;
    let method: Box<dyn Method> = match (claim.scout().witness)(study.spec(), claim) {
        Witness::Sizes => Box::new(Growth::new(ground)?),
        witness => Box::new(Accuracy::new(ground, witness)),
    };
    let record = Searched {
        kept_to: String::new(),
        stages: Vec::new(),
        worst: None,
        found: None,
        pattern: None,
        saved: None,
    };
    let mut hunt = Hunt {
        ground,
        method,
        purse,
        progress,
        record,
        worst: None,
        cleared: f64::NEG_INFINITY,
        tickets: 0,
    };
    match hunt.own_check().and_then(|own| stages::run(&mut hunt).map(|()| own)) {
        Ok(own) => Ok((Err(own), hunt.record)),
        Err(End::Found(finding)) => Ok((Ok(*finding), hunt.record)),
        Err(End::Failed(error)) => Err(error),
    }
}

impl Hunt<'_> {
    /// The check that `run` would make. A spec with no inputs of its own need not hold on the empty one.
    fn own_check(&mut self) -> Result<Check, End> {
        let Ground { study, claim, .. } = *self.ground;
        let unchecked = || claim.check(Default::default(), Verdict::Pass, String::new());
        let has_inputs = study.generates_for(claim.kind) || study.options().input.is_some();
        if !has_inputs && self.method.takes_one_input() && *study.spec().input_type() != Type::Any {
            return Ok(unchecked());
        }
        self.begin("the spec's own inputs");
        let (trial, allowed) = (self.purse.trial(), OWN_SHARE * self.purse.budget);
        let own = study.vary(|options| {
            trial.apply(options);
            options.budget = one_digit(allowed / Budget::of_study(1.0).work()).min(1.0);
        })?;
        let Some((check, _)) = self.ground.check(&own)? else { return Ok(unchecked()) };
        self.count(own.grid(claim.kind)?.configurations()?.len());
        self.purse.spend(allowed as u64);
        if check.verdict == Verdict::Fail {
            return Err(End::Found(self.method.adopt(own, check, &mut self.purse)?.into()));
        }
        Ok(check)
    }

    pub(super) fn begin(&mut self, stage: &str) {
        self.record.stages.retain(|stage| stage.candidates > 0);
        self.record.stages.push(Stage { name: stage.into(), candidates: 0 });
        self.count(0);
    }

    fn count(&mut self, candidates: usize) {
        if let Some(stage) = self.record.stages.last_mut() {
            stage.candidates += candidates as u64;
            (self.progress)((self.purse.spent / self.purse.budget).min(1.0), &stage.name);
        }
    }

    /// A number that no other candidate of this claim has. Each leaves room for the members after it.
    pub(super) fn ticket(&mut self) -> u64 {
        self.tickets += 1;
        self.tickets * 257
    }

    /// Whether work may go on, in a stage that ends once this much has been spent.
    pub(super) fn has_time(&self, until: f64) -> bool {
        self.purse.spent < until && self.purse.has_trials() && !self.ground.is_stopped()
    }

    /// How many candidates to screen at once, if each takes this much `work`.
    pub(super) fn batch(&self, work: f64) -> usize {
        ((self.purse.budget / (100.0 * work)) as usize).clamp(2, BATCH)
    }

    /// Screens `candidates` in order, and then the worst of them again with more runs, and so on, until this
    /// much has been spent. It returns the scores of the first round, the worst first.
    pub(super) fn race(
        &mut self,
        candidates: Vec<Candidate>,
        until: f64,
    ) -> Result<Vec<Scored>, End> {
        let [wanted, most] = self.method.runs();
        let price: f64 = candidates.iter().map(|it| it.site.price()).sum();
        let rounds = if most > 1 { 3.0 } else { 1.25 };
        let runs = (((until - self.purse.spent) / rounds / price) as u64).clamp(1, wanted);
        let first_until =
            self.purse.spent + (until - self.purse.spent) * if most > 1 { 0.6 } else { 0.8 };
        let first = self.round(&candidates, runs, first_until, true)?;
        self.finals(first.clone(), runs, until)?;
        Ok(first)
    }

    /// Looks again at the worst of `field`, which has been screened with this many `runs`.
    pub(super) fn finals(
        &mut self,
        mut field: Vec<Scored>,
        mut runs: u64,
        until: f64,
    ) -> Result<(), End> {
        while !field.is_empty() && self.has_time(until) {
            field.truncate(field.len().div_ceil(THINNING));
            let grows = runs < self.method.runs()[1];
            let next = |(it, _): &Scored| self.method.promoted(it).or(grows.then(|| it.clone()));
            let next: Vec<_> = field.iter().filter_map(next).collect();
            runs = runs.saturating_mul(THINNING as u64);
            field = self.round(&next, runs, until, false)?;
        }
        Ok(())
    }

    fn round(
        &mut self,
        candidates: &[Candidate],
        runs: u64,
        until: f64,
        are_new: bool,
    ) -> Result<Vec<Scored>, End> {
        let (mut scored, mut rest) = (Vec::new(), candidates);
        while let Some(first) = rest.first().filter(|_| self.has_time(until)) {
            let batch;
            (batch, rest) =
                rest.split_at(self.batch(first.site.price() * runs as f64).min(rest.len()));
            let screened = self.screen(batch, runs, f64::NEG_INFINITY)?;
            self.count(if are_new { screened.len() } else { 0 });
            scored.extend(screened);
        }
        worst_first(&mut scored);
        Ok(scored)
    }

    /// Screens one generation of a stage that breeds.
    pub(super) fn generation(
        &mut self,
        candidates: &[Candidate],
        runs: u64,
    ) -> Result<Vec<Scored>, End> {
        let bar = self.cleared + (WORSE_THAN_CLEARED - 1.0) * self.cleared.abs().min(f64::MAX);
        let screened = self.screen(candidates, runs, bar)?;
        self.count(screened.len());
        Ok(screened)
    }

    /// The scores of those `candidates` that are within the bounds. Suspects with a strain above `bar` are
    /// put to a full check.
    fn screen(
        &mut self,
        candidates: &[Candidate],
        runs: u64,
        bar: f64,
    ) -> Result<Vec<Scored>, End> {
        let method = &*self.method;
        let screenings: Vec<_> =
            candidates.par_iter().with_max_len(1).map(|it| method.screen(it, runs)).collect();
        let mut scored = Vec::new();
        for (candidate, screening) in candidates.iter().zip(screenings) {
            let screening = screening?;
            self.purse.spend(screening.work);
            scored.extend(screening.score.map(|score| (candidate.clone(), score)));
        }
        worst_first(&mut scored);
        for (candidate, score) in
            scored.iter().filter(|(_, it)| it.is_suspect && it.strain > bar).take(2)
        {
            if !self.has_time(2.0 * self.purse.budget) {
                break;
            }
            tracing::info!("checking {}", candidate.words_in_place());
            if let Some(finding) = self.method.confirm(candidate, &mut self.purse)? {
                self.count(scored.len());
                return Err(End::Found(finding.into()));
            }
            self.cleared = self.cleared.max(if score.strain.is_finite() {
                score.strain
            } else {
                self.cleared
            });
        }
        let told =
            scored.iter().find_map(|(it, score)| Some((it, score.strain, score.words.as_ref()?)));
        if let Some((candidate, strain, words)) =
            told.filter(|it| self.worst.is_none_or(|worst| (runs, it.1) > worst))
        {
            self.worst = Some((runs, strain));
            self.record.worst = Some(format!("{}: {words}", candidate.words_in_place()));
        }
        Ok(scored)
    }
}

/// Of equal ones, the earlier stays first.
pub(super) fn worst_first(scored: &mut [Scored]) {
    scored.sort_by(|left, right| right.1.strain.total_cmp(&left.1.strain));
}
