//! The method for accuracy claims: a run or a short check screens a candidate, and a full check confirms it.

use std::collections::HashSet;
use std::sync::Arc;

use super::candidate::{Candidate, Member, Recipe};
use super::method::{Finding, Ground, Method, Score, Screening};
use super::one_input::{self, Suspect};
use super::purse::{Purse, one_digit};
use super::site::Site;
use super::values;
use crate::claims::{Breach, Sight, Witness};
use crate::model::{Budget, Check, Error, FaultKind, Kind, Options, Verdict, phrase};
use crate::shape::Node;
use crate::study::Study;
use crate::value::Type;

/// A screening run may take this many times the work of a usual one. One that stalls is made once more, with
/// at least this much fuel, before it is suspected of never ending.
const FUEL_ROOM: u64 = 32;
const LONG_FUEL: u64 = 2_000_000_000;
const MOST_LONG_RUNS: u32 = 3;

/// The runs of a short check, at first and at most. One of fewer than the least decides nothing.
const SCREENING_RUNS: [u64; 2] = [32, 8192];
const LEAST_CHECKED: u64 = 4;

/// A run stands out if its strain passes that of the spec's own by this much, and may then get so many runs.
const OUTSTANDING: f64 = 0.05;
const RUNS_OF_OUTSTANDING: u64 = 16;

/// The work of setting up and concluding a check.
const CHECK_WORK: u64 = 2_000_000;

/// The share of the budget that a full check may spend beyond its first verdict.
const TRIAL_SHARE: f64 = 0.1;

/// So many members of a family are compared, and may have this share of their keys in common.
const MEMBERS_COMPARED: u64 = 16;
const MOST_OVERLAP: f64 = 0.01;

pub(super) struct Accuracy<'a> {
    ground: &'a Ground<'a>,
    witness: Witness,
    long_runs: u32,
}

impl<'a> Accuracy<'a> {
    pub(super) fn new(ground: &'a Ground<'a>, witness: Witness) -> Self {
        let is_generated = ground.study.generates_for(Kind::Accuracy);
        let has_no_family = matches!(witness, Witness::Family { .. }) && !is_generated;
        Self { ground, witness: if has_no_family { Witness::Input } else { witness }, long_runs: 0 }
    }

    /// Makes a study's inputs those of `candidate`, whose first member is `member`.
    fn aim(&self, options: &mut Options, candidate: &Candidate, member: &Member) {
        if self.takes_one_input() {
            options.store(&member.params, member.input.value().clone());
        } else {
            candidate.apply(options);
        }
    }

    /// Whether the subject merely declines a value that the spec never gave it. A size is no such value.
    fn is_declined(&self, candidate: &Candidate, breach: &Breach) -> Result<bool, Error> {
        let (study, Recipe::At(params)) = (self.ground.study, &candidate.recipe) else {
            return Ok(false);
        };
        let (grid, size) = (study.grid(Kind::Accuracy)?, study.size_parameter()?);
        let is_new = |(name, value): (&String, &_)| {
            let is_assumed =
                study.spec().assumptions().iter().any(|it| it.parameters.contains(name));
            size != Some(name)
                && !is_assumed
                && grid.0.get(name).is_some_and(|it| !it.values.contains(value))
        };
        let is_an_answer =
            breach.fault().is_some_and(|it| matches!(it.kind, FaultKind::Error | FaultKind::Exit));
        Ok(is_an_answer && params.iter().any(is_new))
    }

    /// Whether the members of a family are as unlike as a claim over inputs needs. A fixed hash function may be
    /// unlucky on one set of keys, so a pattern that makes new keys must make others in each member.
    fn is_varied(&self, candidate: &Candidate) -> Result<(bool, u64), Error> {
        if candidate.pattern().is_none_or(|pattern| pattern.only_reorders()) {
            return Ok((true, 0));
        }
        let (study, params) =
            (candidate.site.study.vary(|it| candidate.apply(it))?, &candidate.site.params);
        let (mut all, mut each, mut work) = (HashSet::new(), 0, 0);
        for number in 0..MEMBERS_COMPARED {
            let Some(input) = Error::unless_refused(study.input(Kind::Accuracy, params, number))?
            else {
                break;
            };
            let keys: HashSet<_> =
                Node::from(input.value()).keys().into_iter().map(Node::fingerprint).collect();
            (each, work) = (each + keys.len(), work + input.work());
            all.extend(keys);
        }
        Ok((each > 0 && all.len() as f64 >= (1.0 - MOST_OVERLAP) * each as f64, work))
    }

    /// Whether a candidate that stalled also does so with much more fuel.
    fn never_ends(&mut self, candidate: &Candidate, purse: &mut Purse) -> Result<bool, Error> {
        self.long_runs += 1;
        if self.long_runs > MOST_LONG_RUNS {
            return Ok(false);
        }
        let fuel = LONG_FUEL
            .max(candidate.site.fuel.saturating_mul(4))
            .min(self.ground.study.options().limits.fuel);
        let patient = candidate.site.study.vary(|options| options.limits.fuel = fuel)?;
        let Some((_, sight)) = self.ground.look(&patient, candidate, 0)?.0 else {
            return Ok(false);
        };
        purse.spend(sight.work.unwrap_or(fuel));
        Ok(sight.breach.is_some())
    }

    /// The family with the fewest steps that a short check still suspects.
    fn plainest(
        &self,
        candidate: &Candidate,
        runs: u64,
        purse: &mut Purse,
    ) -> Result<Candidate, Error> {
        for shorter in candidate.pattern().into_iter().flat_map(|pattern| pattern.shorter()) {
            let shorter = candidate.with(Recipe::Pattern(shorter));
            let Screening { score, work } = self.screen(&shorter, runs)?;
            purse.spend(work);
            if score.is_some_and(|it| it.is_suspect) && self.is_varied(&shorter)?.0 {
                return self.plainest(&shorter, runs, purse);
            }
        }
        Ok(candidate.clone())
    }
}

impl Method for Accuracy<'_> {
    fn sites(&mut self, purse: &mut Purse) -> Result<Vec<Arc<Site>>, Error> {
        let study = self.ground.study;
        let generated = study.spec().generator().into_iter().flat_map(|call| &call.parameters);
        let size = study.size_parameter()?;
        let sizes: Vec<_> = generated
            .map(String::as_str)
            .filter(|it| size.is_none_or(|size| size == *it))
            .collect();
        let mut sites = Vec::new();
        for params in values::corners(&study.grid(Kind::Accuracy)?, &sizes) {
            let site = Error::unless_refused(Site::new(self.ground, params, FUEL_ROOM))?;
            let Some((site, work)) = site else { continue };
            purse.spend(work);
            sites.push(Arc::new(site));
        }
        sites.sort_by_key(|site| site.run_work);
        // A subject that declares no input and is given none has nothing to search.
        sites.retain(|site| {
            !site.bounds.samples.is_empty() || *study.spec().input_type() != Type::Any
        });
        Ok(sites)
    }

    fn takes_one_input(&self) -> bool {
        !matches!(self.witness, Witness::Family { .. })
    }

    fn runs(&self) -> [u64; 2] {
        if self.witness == Witness::Run { [1, 1] } else { SCREENING_RUNS }
    }

    fn screen(&self, candidate: &Candidate, mut runs: u64) -> Result<Screening, Error> {
        let site = &*candidate.site;
        let (seen, making) = self.ground.look(&site.study, candidate, 0)?;
        let Some((member, sight)) = seen else {
            return Ok(Screening { score: None, work: making });
        };
        let one = making.saturating_add(site.work_of(&sight));
        let mut work = one;
        // Where runs are too costly to check every candidate, one that stands out twice is checked at once.
        if runs < LEAST_CHECKED && self.witness != Witness::Run && stands_out(site, &sight) {
            let again = self.ground.look(&site.study, candidate, 1)?.0;
            work = work.saturating_add(one);
            runs = if again.is_some_and(|(_, it)| stands_out(site, &it)) {
                RUNS_OF_OUTSTANDING
            } else {
                runs
            };
        }
        let screening = |strain, is_suspect, words, work| Screening {
            score: Some(Score { strain, is_suspect, words }),
            work,
        };
        match &sight.breach {
            Some(breach) if self.is_declined(candidate, breach)? => {
                return Ok(Screening { score: None, work });
            }
            Some(breach)
                if breach.is_stall() && site.fuel < self.ground.study.options().limits.fuel =>
            {
                let words = format!("its run took over {FUEL_ROOM} times as long as a usual one");
                return Ok(screening(
                    f64::INFINITY,
                    self.long_runs < MOST_LONG_RUNS,
                    Some(words),
                    work,
                ));
            }
            Some(breach) => {
                let words =
                    format!("one run failed, but none on fresh seeds: {}", breach.summary());
                return Ok(screening(f64::INFINITY, true, Some(words), work));
            }
            None if self.witness == Witness::Run || runs < LEAST_CHECKED => {
                let words = words_of_run(site, &sight).filter(|_| self.witness == Witness::Run);
                return Ok(screening(guide(site, &sight), false, words, work));
            }
            None => {}
        }
        let study = site.study.vary(|options| {
            self.aim(options, candidate, &member);
            options.seed = options.seed.wrapping_add(candidate.ticket).wrapping_add(runs << 40);
            one_input::keep_short(options, runs);
        });
        let Some((check, made)) =
            Error::unless_refused(study.and_then(|it| self.ground.check(&it)))?.flatten()
        else {
            return Ok(Screening { score: None, work });
        };
        let each = if self.takes_one_input() { one - making } else { one };
        let lean = (self.ground.claim.scout().lean)(&check).unwrap_or(0.0);
        let words = check.summary.split("; rules out").next().map(String::from);
        let work = work.saturating_add(each.saturating_mul(made + 2)).saturating_add(CHECK_WORK);
        Ok(screening(lean + sight.strain / 100.0, check.verdict == Verdict::Fail, words, work))
    }

    fn confirm(
        &mut self,
        candidate: &Candidate,
        purse: &mut Purse,
    ) -> Result<Option<Finding>, Error> {
        let (seen, making) = self.ground.look(&candidate.site.study, candidate, 0)?;
        let Some((member, sight)) = seen else { return Ok(None) };
        let run_work = candidate.site.work_of(&sight);
        purse.spend(making.saturating_add(run_work));
        let stalls = sight.breach.as_ref().is_some_and(Breach::is_stall);
        if stalls && !self.never_ends(candidate, purse)? {
            return Ok(None);
        }
        let is_one_input = self.takes_one_input() || sight.breach.is_some();
        let mut candidate = candidate.clone();
        if !is_one_input {
            let (is_varied, work) = self.is_varied(&candidate)?;
            purse.spend(work);
            if !is_varied {
                return Ok(None);
            }
            candidate = self.plainest(&candidate, SCREENING_RUNS[0], purse)?;
        }
        let (trial, budget) =
            (purse.trial(), TRIAL_SHARE * purse.budget / Budget::of_study(1.0).work());
        let study = self.ground.study.vary(|options| {
            trial.apply(options);
            options.budget = one_digit(budget).min(1.0);
        })?;
        if is_one_input {
            let origin = candidate.pattern().map(|_| candidate.words());
            let suspect =
                Suspect { input: member.node, params: &member.params, origin, stalls, run_work };
            return one_input::confirm(self.ground, &study, suspect, purse);
        }
        let study = study.vary(|options| candidate.apply(options))?;
        let Some(check) = self.ground.failure(&study, run_work + making, purse)? else {
            return Ok(None);
        };
        let params = check.params.clone();
        Finding::of_family(study, check, &params, candidate.words()).map(Some)
    }

    fn adopt(&mut self, study: Study, check: Check, purse: &mut Purse) -> Result<Finding, Error> {
        let params = check.params.clone();
        let number = check.failed_run.as_ref().map_or(check.input.unwrap_or(0), |run| run.input);
        let stalls = check.failed_run.iter().flat_map(|it| &it.fault).any(|it| it.is_stall());
        if self.takes_one_input() || check.failed_run.is_some() {
            let input = Node::from(study.input(Kind::Accuracy, &params, number)?.value());
            let fresh = self.ground.study.vary(|options| {
                purse.trial().apply(options);
                options.budget = study.options().budget;
            })?;
            let suspect = Suspect { input, params: &params, origin: None, stalls, run_work: 0 };
            if let Some(finding) = one_input::confirm(self.ground, &fresh, suspect, purse)? {
                return Ok(finding);
            }
        }
        Finding::of_family(study, check, &params, "the spec's own inputs".into())
    }
}

fn stands_out(site: &Site, sight: &Sight) -> bool {
    sight.breach.is_none()
        && site.usual.iter().all(|usual| sight.strain > usual.strain + OUTSTANDING)
}

/// What mutation climbs: the claim's margin, and where that is level, the fuel.
fn guide(site: &Site, sight: &Sight) -> f64 {
    let usual = site.usual.iter().map(|it| it.fuel).max().unwrap_or(0);
    let slowness =
        if usual == 0 { 0.0 } else { (sight.fuel as f64 / usual as f64).clamp(1.0, 4.0) };
    sight.strain + slowness * 1e-9
}

fn words_of_run(site: &Site, sight: &Sight) -> Option<String> {
    if sight.strain != 0.0 {
        // The strain is the gap between the sides of a comparison, over the sum of their sizes and 1.
        let gap = 200.0 * sight.strain.abs() / (1.0 + sight.strain.abs());
        return Some(format!(
            "the sides of a comparison came within {} of each other",
            phrase::number(gap.min(100.0)) + "%"
        ));
    }
    let usual = site
        .usual
        .iter()
        .map(|it| it.fuel)
        .max()
        .filter(|&usual| sight.fuel > 2 * usual && usual > 0)?;
    Some(format!(
        "the claim held, in a run of {:.1} times the usual fuel",
        sight.fuel as f64 / usual as f64
    ))
}
