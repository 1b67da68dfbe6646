//! The method for claims about growth: a family is screened by its cost beside that of the spec's own inputs.
//!
//! The judge of growth has a small rate of false alarms, and a search shows it many families. So a family is
//! put to it only if it costs clearly more than the spec's own inputs, by an excess that outgrows the formula.

use std::sync::Arc;

use indexmap::IndexMap;

use super::candidate::{Candidate, Recipe};
use super::method::{Finding, Ground, Method, Score, Screening};
use super::purse::Purse;
use super::site::Site;
use super::values;
use crate::claims::{Breach, Sight};
use crate::model::{Check, Error, Fault, Grid, ParamsKey};
use crate::study::Study;
use crate::value::{Params, Scalar};

/// A screening run may take this many times the work of a usual one.
const FUEL_ROOM: u64 = 8;

/// A family is suspected if it costs this many times as much as the spec's own inputs.
const SUSPECT_RATIO: f64 = 1.3;

/// Over two doublings its excess must outgrow the formula by the first factor, or by the second if it costs
/// more than the third. The second is low enough for a logarithm.
const CLEAR_GROWTH: f64 = 1.5;
const SLOW_GROWTH: f64 = 1.1;
const CLEAR_RATIO: f64 = 2.0;

/// The least of this many runs stands for a family, and the most of its own for the spec.
const VETTING_RUNS: u64 = 3;

/// Sizes are not halved below this.
const LEAST_SIZE: i64 = 100;

/// How many runs the budget must pay for where the catalogue is tried, and where patterns are bred.
const CATALOGUE_RUNS: f64 = 400.0;
const BREEDING_RUNS: f64 = 4000.0;

/// A full check takes about this many runs of the largest size. It may spend this share of the budget,
/// and at least this much work.
const RUNS_OF_A_CHECK: f64 = 40.0;
const TRIAL_SHARE: f64 = 0.4;
const LEAST_TRIAL: f64 = 1e10;

pub(super) struct Growth<'a> {
    ground: &'a Ground<'a>,
    grid: Grid,
    /// The parameters that make the input larger.
    sizes: Vec<String>,
    /// By the configuration at the top of the spec's range, and how often its sizes are halved.
    sites: IndexMap<(ParamsKey, u32), Arc<Site>>,
    tops: Vec<Params>,
}

/// What a family costs at one site.
struct Measured {
    cost: f64,
    usual: f64,
    terms: Vec<f64>,
    work: u64,
}

impl Measured {
    fn ratio(&self) -> f64 {
        self.cost / self.usual
    }
}

enum Outcome {
    Ended(Measured),
    Failed(Fault),
    OutOfBounds,
}

impl<'a> Growth<'a> {
    pub(super) fn new(ground: &'a Ground<'a>) -> Result<Self, Error> {
        let Ground { study, claim, .. } = *ground;
        let grid = study.grid(claim.kind)?;
        let is_swept = |name: &&String| {
            let values = grid.0.get(*name).map_or(&[][..], |it| &it.values);
            values.len() >= 3 && values.iter().all(|it| matches!(it, Scalar::Int(1..)))
        };
        let swept: Vec<_> = study
            .spec()
            .generator()
            .iter()
            .flat_map(|call| &call.parameters)
            .filter(is_swept)
            .cloned()
            .collect();
        let (size, heading) =
            (study.size_parameter()?, study.spec().headings().nth(claim.number - 1));
        let mut sizes = swept.clone();
        sizes.retain(|name| {
            size == Some(name) || heading.is_some_and(|it| it.parameters.contains(name))
        });
        let sizes = if sizes.is_empty() { swept } else { sizes };
        let mut tops =
            values::corners(&grid, &sizes.iter().map(String::as_str).collect::<Vec<_>>());
        tops.retain(|top| {
            !sizes.is_empty()
                && sizes.iter().all(|name| values::ascending(&grid.0[name]).last() == top.get(name))
        });
        Ok(Self { ground, grid, sizes, sites: IndexMap::new(), tops })
    }

    /// The site of `top` with its sizes halved so many times, unless they would be too small or are refused.
    fn site(
        &mut self,
        top: &Params,
        halvings: u32,
        least: i64,
        purse: &mut Purse,
    ) -> Result<Option<Arc<Site>>, Error> {
        let mut params = top.clone();
        self.sizes.iter().for_each(|name| params[name] = halved(&top[name], halvings));
        let is_large = |name: &String| matches!(params[name], Scalar::Int(size) if size >= least);
        if halvings > 0 && !self.sizes.iter().any(is_large) {
            return Ok(None);
        }
        let key = (ParamsKey::of(top), halvings);
        if !self.sites.contains_key(&key) {
            let Some((site, work)) =
                Error::unless_refused(Site::new(self.ground, params, FUEL_ROOM))?
            else {
                return Ok(None);
            };
            purse.spend(work);
            self.sites.insert(key.clone(), site.into());
        }
        Ok(Some(self.sites[&key].clone()).filter(|site| !site.usual.is_empty()))
    }

    /// The top of the range to which the site of `candidate` belongs.
    fn top_of(&self, candidate: &Candidate) -> Option<&Params> {
        let ((key, _), _) =
            self.sites.iter().find(|(_, site)| Arc::ptr_eq(site, &candidate.site))?;
        self.tops.iter().find(|top| ParamsKey::of(top) == *key)
    }

    /// The least cost of some `runs` of `candidate`, each with this much `fuel`.
    fn measure(
        &self,
        candidate: &Candidate,
        runs: u64,
        fuel: f64,
        purse: &mut Purse,
    ) -> Result<Outcome, Error> {
        let fuel =
            (fuel as u64).max(candidate.site.fuel).min(self.ground.study.options().limits.fuel);
        let study = candidate.site.study.vary(|options| options.limits.fuel = fuel)?;
        let mut least: Option<Sight> = None;
        for number in 1..=runs {
            let (seen, making) = self.ground.look(&study, candidate, number)?;
            purse.spend(making);
            let Some((_, sight)) = seen else { return Ok(Outcome::OutOfBounds) };
            purse.spend(if sight.breach.as_ref().is_some_and(Breach::is_stall) {
                fuel
            } else {
                candidate.site.work_of(&sight)
            });
            match sight.breach {
                Some(Breach::Fault(fault)) => return Ok(Outcome::Failed(fault)),
                Some(_) => return Ok(Outcome::OutOfBounds),
                None => least = Some(least.filter(|it| it.strain <= sight.strain).unwrap_or(sight)),
            }
        }
        Ok(least.map_or(Outcome::OutOfBounds, |Sight { strain, terms, work, .. }| {
            Outcome::Ended(Measured {
                cost: strain,
                usual: usual_cost(&candidate.site),
                terms,
                work: work.unwrap_or(0),
            })
        }))
    }

    /// The family with the fewest steps that costs at least half as much beyond the usual.
    fn plainest(
        &self,
        candidate: Candidate,
        known: &Measured,
        fuel: f64,
        purse: &mut Purse,
    ) -> Result<Candidate, Error> {
        for shorter in candidate.pattern().into_iter().flat_map(|pattern| pattern.shorter()) {
            let shorter = candidate.with(Recipe::Pattern(shorter));
            let outcome = self.measure(&shorter, 1, fuel, purse)?;
            if matches!(outcome, Outcome::Ended(it) if it.cost - it.usual >= (known.cost - known.usual) / 2.0)
            {
                return self.plainest(shorter, known, fuel, purse);
            }
        }
        Ok(candidate)
    }

    /// Whether the excess of `candidate` outgrows the formula up to its site, where it costs `high`.
    fn outgrows(
        &mut self,
        candidate: &Candidate,
        (top, halvings): (&Params, u32),
        high: &Measured,
        purse: &mut Purse,
    ) -> Result<bool, Error> {
        let Some(site) = self.site(top, halvings + 2, 1, purse)? else { return Ok(false) };
        let lower = Candidate { site, ..candidate.clone() };
        let Outcome::Ended(low) =
            self.measure(&lower, VETTING_RUNS, 2.0 * high.work as f64, purse)?
        else {
            return Ok(false);
        };
        let ratios = high.terms.iter().zip(&low.terms).map(|(high, low)| (high / low).abs());
        let allowed = ratios.filter(|it| it.is_finite()).fold(1.0, f64::max);
        let needed = if high.ratio() >= CLEAR_RATIO { SLOW_GROWTH } else { CLEAR_GROWTH };
        Ok(high.cost - high.usual >= needed * allowed * (low.cost - low.usual))
    }

    /// The full check of `candidate` at these values of each size.
    fn trial(
        &self,
        candidate: &Candidate,
        sizes: impl Fn(&String) -> Vec<Scalar>,
        run_work: u64,
        purse: &mut Purse,
    ) -> Result<Option<Finding>, Error> {
        let (trial, given) = (purse.trial(), self.ground.study.options());
        let study = self.ground.study.vary(|options| {
            trial.apply(options);
            candidate.apply(options);
            options.budget = 1.0;
            options.params.extend(self.sizes.iter().map(|name| (name.clone(), sizes(name))));
            // What the spec already says need not be in the command.
            options.params.retain(|name, values| {
                given.params.contains_key(name) || self.grid.0[name].values != *values
            });
        })?;
        let check = self.ground.failure(&study, run_work / 3, purse)?;
        check
            .map(|check| {
                Finding::of_family(study, check, &candidate.site.params, candidate.words())
            })
            .transpose()
    }
}

fn halved(size: &Scalar, halvings: u32) -> Scalar {
    if let Scalar::Int(size) = size { Scalar::Int((size >> halvings).max(1)) } else { size.clone() }
}

fn usual_cost(site: &Site) -> f64 {
    site.usual.iter().map(|it| it.strain).fold(1.0, f64::max)
}

impl Method for Growth<'_> {
    /// For breeding, a size at which runs are cheap, and for the catalogue the largest that it can afford.
    fn sites(&mut self, purse: &mut Purse) -> Result<Vec<Arc<Site>>, Error> {
        let (mut sites, tops) = (Vec::<Arc<Site>>::new(), self.tops.clone());
        let wanted = tops.first().map(|top| (top, BREEDING_RUNS)).into_iter();
        for (top, runs) in
            wanted.chain(tops.iter().map(|top| (top, CATALOGUE_RUNS * tops.len() as f64)))
        {
            let mut halvings = 0;
            let mut last = self.site(top, 0, LEAST_SIZE, purse)?;
            while last.as_ref().is_some_and(|site| site.price() * runs > purse.budget) {
                halvings += 1;
                let Some(site) = self.site(top, halvings, 4 * LEAST_SIZE, purse)? else { break };
                last = Some(site);
            }
            sites.extend(last.filter(|site| !sites.iter().any(|known| Arc::ptr_eq(known, site))));
        }
        Ok(sites)
    }

    fn tries_values(&self) -> bool {
        false
    }

    fn takes_one_input(&self) -> bool {
        false
    }

    fn screen(&self, candidate: &Candidate, _: u64) -> Result<Screening, Error> {
        let (seen, making) = self.ground.look(&candidate.site.study, candidate, 0)?;
        let Some((_, sight)) = seen else { return Ok(Screening { score: None, work: making }) };
        let (ratio, resource) =
            (sight.strain / usual_cost(&candidate.site), self.ground.claim.kind.resource());
        let (strain, words) = match &sight.breach {
            None => (ratio, format!("{ratio:.1} times the {resource} of the spec's own inputs")),
            Some(breach) if breach.is_stall() => (
                FUEL_ROOM as f64,
                format!("over {FUEL_ROOM} times the fuel of the spec's own inputs"),
            ),
            Some(breach) => (FUEL_ROOM as f64, breach.summary()),
        };
        let score = Score { strain, is_suspect: strain >= SUSPECT_RATIO, words: Some(words) };
        Ok(Screening {
            score: Some(score),
            work: making.saturating_add(candidate.site.work_of(&sight)),
        })
    }

    fn promoted(&self, candidate: &Candidate) -> Option<Candidate> {
        let site = self.sites.get(&(ParamsKey::of(self.top_of(candidate)?), 0))?.clone();
        (!Arc::ptr_eq(&site, &candidate.site)).then(|| Candidate { site, ..candidate.clone() })
    }

    /// A slow family is checked at sizes that are halved until its runs are affordable.
    fn confirm(
        &mut self,
        suspect: &Candidate,
        purse: &mut Purse,
    ) -> Result<Option<Finding>, Error> {
        let Some(top) = self.top_of(suspect).cloned() else { return Ok(None) };
        let allowed = (TRIAL_SHARE * purse.budget).max(LEAST_TRIAL);
        let cells: usize =
            self.sizes.iter().skip(1).map(|name| self.grid.0[name].values.len()).product();
        let fuel = allowed / (RUNS_OF_A_CHECK * (cells as f64).sqrt());
        let (mut faulty, mut at_top) = (None, None);
        for halvings in 0.. {
            let Some(site) = self.site(&top, halvings, LEAST_SIZE, purse)? else {
                // It has ended at no size, so it may never end.
                faulty = faulty.or(at_top);
                break;
            };
            let candidate = Candidate { site, ..suspect.clone() };
            at_top = at_top.or(Some(candidate.clone()));
            let high = match self.measure(&candidate, VETTING_RUNS, fuel, purse)? {
                Outcome::Ended(high) if high.ratio() >= SUSPECT_RATIO => high,
                Outcome::Failed(fault) => {
                    faulty = faulty.or((halvings == 0 && !fault.is_stall()).then_some(candidate));
                    continue;
                }
                Outcome::Ended(_) | Outcome::OutOfBounds => break,
            };
            if !self.outgrows(&candidate, (&top, halvings), &high, purse)? {
                break;
            }
            // It must be no better at the spec's own sizes, which the check will not reach.
            if let Some(at_top) = at_top.filter(|_| halvings > 0) {
                let room = high.work as f64 / candidate.site.run_work as f64;
                let outcome = self.measure(
                    &at_top,
                    1,
                    (room * at_top.site.run_work as f64).min(allowed / 4.0),
                    purse,
                )?;
                if matches!(outcome, Outcome::Ended(it) if it.ratio() < high.ratio()) {
                    break;
                }
            }
            let candidate = self.plainest(candidate, &high, 2.0 * high.work as f64, purse)?;
            let sizes = |name: &String| {
                let mut sizes: Vec<_> =
                    self.grid.0[name].values.iter().map(|it| halved(it, halvings)).collect();
                sizes.dedup();
                sizes
            };
            match self.trial(&candidate, sizes, high.work, purse)? {
                Some(finding) => return Ok(Some(finding)),
                None => break,
            }
        }
        let Some(faulty) = faulty else { return Ok(None) };
        self.trial(&faulty, |name| vec![top[name].clone()], faulty.site.run_work, purse)
    }

    fn adopt(&mut self, study: Study, check: Check, _: &mut Purse) -> Result<Finding, Error> {
        let params = self.tops.first().cloned().unwrap_or_else(|| check.params.clone());
        Finding::of_family(study, check, &params, "the spec's own inputs".into())
    }
}
