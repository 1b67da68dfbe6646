//! Claims about means, as a search sees them.

use crate::claims::claim::Claim;
use crate::claims::scout::{Breach, Errand, Scout, Sight, Witness};
use crate::model::{Check, Error, Statistic};
use crate::spec::{AccuracyClaim, Atom, Measure, Observation, Over, Relation, Samples, Spec};

pub(super) const SCOUT: Scout = Scout {
    witness,
    sight,
    lean: |check: &Check| check.statistics.iter().filter_map(lean).reduce(f64::max),
};

fn atoms(source: &AccuracyClaim) -> impl Iterator<Item = &Atom> {
    source.groups.iter().flat_map(|group| &group.atoms)
}

/// A share of items is a mean over fresh inputs, so one unlucky input does not break it.
fn witness(spec: &Spec, claim: &Claim) -> Witness {
    let source = &spec.accuracy()[claim.index];
    if atoms(source).all(|atom| atom.measure == Measure::Always) {
        Witness::Run
    } else if atoms(source).all(|atom| matches!(atom.measure.over(), None | Some(Over::Runs))) {
        Witness::Input
    } else {
        let is_relative = source.reads_input || source.reads_reference || source.reads_costs.any();
        Witness::Family { is_of_law: !is_relative }
    }
}

fn sight(errand: Errand<'_>) -> Result<Sight, Error> {
    let (spec, index) = (errand.runner.context().spec(), errand.claim.index);
    let source = &spec.accuracy()[index];
    let is_plain = witness(spec, errand.claim) == Witness::Run;
    errand.sight(|run| {
        let (mut breach, mut strain) = (None, f64::NEG_INFINITY);
        for (group, atoms) in source.groups.iter().map(|group| &group.atoms).enumerate() {
            for (place, atom) in atoms.iter().enumerate() {
                let excess = excess(&run.observe(index, group, place)?, atom.relation);
                if is_plain && excess > 0.0 {
                    let why = run.explain((index, group, place), 0, false);
                    breach = Some(Breach::False(why.unwrap_or_default()));
                }
                strain = strain.max(excess);
            }
        }
        let first = &source.groups[0].atoms[0];
        let nearness = match first.relation {
            _ if first.measure.is_of_number() || first.measure.over() == Some(Over::Items) => None,
            Relation::AtLeast | Relation::Greater => run.nearness(index, false),
            Relation::AtMost | Relation::Less => run.nearness(index, true),
            Relation::Equal | Relation::Unequal => None,
        };
        let nearness = nearness.unwrap_or(0.0);
        let strain = if is_plain { nearness } else { strain + nearness / 10.0 };
        Ok(Sight { breach, strain, ..Sight::default() })
    })
}

/// How far one run lies on the wrong side of its bounds, as a mean over the items.
fn excess(Observation { samples, bounds, .. }: &Observation, relation: Relation) -> f64 {
    let observed: f64 = match samples {
        Samples::Events(held) => held.len() as f64,
        Samples::Numbers(numbers) => numbers.iter().sum(),
        Samples::Summaries(all) => all.iter().map(|it| it.mean).sum(),
    };
    let scale: f64 = bounds.iter().map(|bound| 1.0 + bound.abs()).sum();
    let excess = (observed - bounds.iter().sum::<f64>()) / scale;
    let oriented = oriented(excess, &relation.to_string());
    if oriented.is_nan() { 0.0 } else { oriented.clamp(-1e9, 1e9) }
}

/// An `excess` over a bound, with the sign that makes it rise as this `relation` becomes less true.
fn oriented(excess: f64, relation: &str) -> f64 {
    match relation {
        "<" | "<=" => excess,
        ">" | ">=" => -excess,
        "==" => excess.abs(),
        _ => -excess.abs(),
    }
}

/// How many standard deviations of one run the estimate lies on the wrong side of its bound.
fn lean(statistic: &Statistic) -> Option<f64> {
    let (estimate, bound) = (statistic.estimate?, statistic.bound?);
    let deviation = match statistic.measure.as_str() {
        "always" => return None,
        "probability" => (bound * (1.0 - bound)).max(1e-4).sqrt(),
        _ => statistic.deviation.unwrap_or(0.0).max(1e-6 * bound.abs()).max(1e-12),
    };
    Some(oriented((estimate - bound) / deviation, &statistic.relation))
}
