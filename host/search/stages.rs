//! The stages of a search, from cheap to costly, and the candidates that each proposes.

use std::collections::HashSet;
use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::candidate::{Candidate, Recipe};
use super::hunt::{End, Hunt, Scored, worst_first};
use super::site::Site;
use super::values;
use crate::shape::{Catalogue, Node, Pattern, Random};
use crate::value::Params;

/// The share of what is left of the budget that each stage may spend. Mutation has the rest.
const VALUES_SHARE: f64 = 0.2;
const FEATURES_SHARE: f64 = 0.15;
const CLASSICS_SHARE: f64 = 0.6;
const BREEDING_SHARE: f64 = 0.4;

/// Of a stage that breeds, the share that goes into a closer look at its best.
const FINALS_SHARE: f64 = 0.25;

/// The most rounds of further runs in the configurations between the spec's. The smallest eighth of them are in
/// each round, the smallest quarter in every second, and so on.
const MOST_ROUNDS: u32 = 1000;

/// How many of the worst candidates are kept as parents.
const PARENTS: usize = 24;

/// Breeding patterns ends after this many in a row, for each 10^10 of the claim's budget, that are not
/// worse than the worst by this factor.
const PATIENCE: f64 = 200.0;
const PROGRESS: f64 = 1.05;

pub(super) fn run(hunt: &mut Hunt<'_>) -> Result<(), End> {
    if !hunt.has_time(hunt.purse.budget) {
        return Ok(());
    }
    let sites = hunt.method.sites(&mut hunt.purse)?;
    let (Some(cheapest), Some(last)) = (sites.first(), sites.last()) else {
        hunt.record.kept_to = "the spec's own inputs, as there are none of a size to vary".into();
        return Ok(());
    };
    let assumptions: Vec<_> =
        hunt.ground.study.spec().assumptions().iter().map(|it| &*it.text).collect();
    hunt.record.kept_to = last.bounds.describe(&assumptions);
    let mut random = Random::seed_from_u64(hunt.ground.screening_seed());
    if hunt.ground.study.generates_for(hunt.ground.claim.kind) {
        other_values(hunt, &sites)?;
        features(hunt, &sites)?;
    }
    let mut parents = Vec::new();
    if let Some(catalogue) = cheapest.bounds.samples.first().map(Catalogue::new) {
        parents = classics(hunt, &sites)?;
        parents.retain(|(it, _)| Arc::ptr_eq(&it.site, cheapest));
        parents = bred_patterns(hunt, (cheapest, &catalogue), parents, &mut random)?;
    }
    if hunt.method.takes_one_input() {
        mutants(hunt, &sites, parents, &mut random)?;
    }
    Ok(())
}

/// What will have been spent when a stage has had this `share` of what is left.
fn until(hunt: &Hunt<'_>, share: f64) -> f64 {
    hunt.purse.spent + share * hunt.purse.left()
}

fn candidate(hunt: &mut Hunt<'_>, site: &Arc<Site>, recipe: Recipe) -> Candidate {
    Candidate { site: site.clone(), recipe, ticket: hunt.ticket() }
}

fn other_values(hunt: &mut Hunt<'_>, sites: &[Arc<Site>]) -> Result<(), End> {
    let (study, kind) = (hunt.ground.study, hunt.ground.claim.kind);
    let Some(costliest) =
        sites.iter().max_by_key(|site| site.run_work).filter(|_| hunt.method.tries_values())
    else {
        return Ok(());
    };
    hunt.begin("sizes and parameters");
    let (size, assumptions) = (study.size_parameter()?, study.spec().assumptions());
    let is_assumed = |name: &str| {
        assumptions.iter().any(|it| size == Some(name) || it.parameters.iter().any(|it| it == name))
    };
    let corners: Vec<_> = sites.iter().map(|site| site.params.clone()).collect();
    let mut between = values::between(&study.grid(kind)?, &corners, is_assumed);
    let end = until(hunt, VALUES_SHARE);
    let of = |hunt: &mut Hunt<'_>, all: &[Params]| -> Vec<_> {
        all.iter().map(|it| candidate(hunt, costliest, Recipe::At(it.clone()))).collect()
    };
    let candidates = of(hunt, &between);
    hunt.race(candidates, end)?;
    // One run says little of a configuration, and those with small inputs can afford many.
    between.sort_by_key(|it| size.and_then(|size| it[size].to_f64()).unwrap_or(0.0) as u64);
    for round in 0..if hunt.method.runs()[1] == 1 { MOST_ROUNDS } else { 0 } {
        if !hunt.has_time(end) || between.is_empty() {
            break;
        }
        let count = (between.len() >> (3 - (round + 1).trailing_zeros().min(3))).max(1);
        let candidates = of(hunt, &between[..count]);
        hunt.race(candidates, end)?;
    }
    Ok(())
}

fn features(hunt: &mut Hunt<'_>, sites: &[Arc<Site>]) -> Result<(), End> {
    hunt.begin("features of the generator");
    let mut candidates = Vec::new();
    for site in sites {
        let open = hunt.ground.study.open_features(&site.params)?;
        candidates.extend(
            open.into_iter()
                .map(|(name, level)| candidate(hunt, site, Recipe::Feature(name, level))),
        );
    }
    hunt.race(candidates, until(hunt, FEATURES_SHARE)).map(drop)
}

/// A costlier site gets more of the stage, but not so much that the cheaper ones cannot see the whole catalogue.
fn classics(hunt: &mut Hunt<'_>, sites: &[Arc<Site>]) -> Result<Vec<Scored>, End> {
    hunt.begin("patterns");
    let (end, mut scored) = (until(hunt, CLASSICS_SHARE), Vec::new());
    for (place, site) in sites.iter().enumerate() {
        let patterns =
            site.bounds.samples.first().map(|it| Catalogue::new(it).classics()).unwrap_or_default();
        let candidates =
            patterns.into_iter().map(|it| candidate(hunt, site, Recipe::Pattern(it))).collect();
        let share =
            site.price().sqrt() / sites[place..].iter().map(|it| it.price().sqrt()).sum::<f64>();
        scored.extend(hunt.race(candidates, hunt.purse.spent + share * (end - hunt.purse.spent))?);
    }
    Ok(scored)
}

fn bred_patterns(
    hunt: &mut Hunt<'_>,
    (site, catalogue): (&Arc<Site>, &Catalogue),
    mut parents: Vec<Scored>,
    random: &mut Random,
) -> Result<Vec<Scored>, End> {
    hunt.begin("compositions of patterns");
    let end = until(hunt, if hunt.method.takes_one_input() { BREEDING_SHARE } else { 1.0 });
    let (breeding_end, runs) = pace(hunt, site, end);
    let (classics, patience) =
        (catalogue.classics(), (PATIENCE * hunt.purse.budget / 1e10) as usize);
    let mut seen: HashSet<Pattern> = classics.iter().cloned().collect();
    let (mut idle, mut record) = (0, parents.first().map_or(f64::NEG_INFINITY, |it| it.1.strain));
    while hunt.has_time(breeding_end) && idle < patience {
        let size = hunt.batch(site.price() * runs as f64);
        let parent = |random: &mut Random| {
            let bred = favourite(&parents, random)
                .filter(|_| random.random_ratio(3, 4))
                .and_then(Candidate::pattern);
            bred.or(classics.choose(random)).cloned().unwrap_or_default()
        };
        let child = |_| catalogue.breed(&parent(random), &parent(random), random);
        let children: Vec<_> = (0..size).map(child).filter(|it| seen.insert(it.clone())).collect();
        let children: Vec<_> =
            children.into_iter().map(|it| candidate(hunt, site, Recipe::Pattern(it))).collect();
        admit(&mut parents, hunt.generation(&children, runs)?);
        idle += size;
        if let Some((_, best)) =
            parents.first().filter(|it| it.1.strain - record > (PROGRESS - 1.0) * it.1.strain.abs())
        {
            (idle, record) = (0, best.strain);
        }
    }
    hunt.finals(parents.clone(), runs, end)?;
    Ok(parents)
}

/// Mutates the worst inputs so far. Each site has a turn, since a fault may need its parameters.
fn mutants(
    hunt: &mut Hunt<'_>,
    sites: &[Arc<Site>],
    mut first: Vec<Scored>,
    random: &mut Random,
) -> Result<(), End> {
    hunt.begin("mutation");
    for (place, site) in sites.iter().enumerate() {
        let end = until(hunt, if place + 1 == sites.len() { 1.0 } else { 0.6 });
        let (start, (breeding_end, runs)) = (hunt.purse.spent, pace(hunt, site, end));
        let mut parents = Vec::new();
        for (candidate, score) in std::mem::take(&mut first) {
            let member = candidate.member(hunt.ground.claim, 0)?.0;
            parents
                .extend(member.map(|it| (candidate.with(Recipe::Stored(it.node.into())), score)));
        }
        let mut tried = HashSet::new();
        while hunt.has_time(breeding_end) {
            let mutator =
                site.bounds.mutator(hunt.purse.spent - start > (breeding_end - start) / 2.0);
            let mutant = |_| {
                let bred = favourite(&parents, random).filter(|_| random.random_ratio(3, 4));
                let stored = bred.and_then(|it| {
                    if let Recipe::Stored(node) = &it.recipe { Some(&**node) } else { None }
                });
                match stored.or(site.bounds.samples.choose(random)) {
                    Some(parent) if site.bounds.only_reorders || random.random_ratio(15, 16) => {
                        mutator.mutate(parent, random)
                    }
                    _ => mutator.invent(random),
                }
            };
            let size = hunt.batch(site.price() * runs as f64);
            let mutants: Vec<Node> =
                (0..size).map(mutant).filter(|it| tried.insert(it.fingerprint())).collect();
            // An input that was tried before is passed over, and a search that has run out of new ones ends.
            hunt.purse.spend((size - mutants.len()) as u64 * site.price() as u64);
            let mutants: Vec<_> = mutants
                .into_iter()
                .map(|it| candidate(hunt, site, Recipe::Stored(it.into())))
                .collect();
            admit(&mut parents, hunt.generation(&mutants, runs)?);
        }
        hunt.finals(parents, runs, end)?;
    }
    Ok(())
}

/// For a stage that breeds until `end` has been spent: when to turn to the finals, and the runs for each child.
fn pace(hunt: &Hunt<'_>, site: &Site, end: f64) -> (f64, u64) {
    let ([wanted, most], allowed) = (hunt.method.runs(), end - hunt.purse.spent);
    let has_finals = most > 1 || !hunt.method.takes_one_input();
    let breeding = if has_finals { (1.0 - FINALS_SHARE) * allowed } else { allowed };
    (hunt.purse.spent + breeding, ((breeding / (200.0 * site.price())) as u64).clamp(1, wanted))
}

/// One of `parents`, and the worse ones more often.
fn favourite<'a>(parents: &'a [Scored], random: &mut Random) -> Option<&'a Candidate> {
    let place = random.random::<f64>().powi(2) * parents.len() as f64;
    parents.get(place as usize).map(|(candidate, _)| candidate)
}

/// A child takes the place of a parent that is no worse, so that a search moves on across a plateau.
fn admit(parents: &mut Vec<Scored>, mut children: Vec<Scored>) {
    children.retain(|(_, score)| score.strain.is_finite());
    parents.splice(0..0, children);
    worst_first(parents);
    parents.truncate(PARENTS);
}
