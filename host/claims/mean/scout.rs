//! Claims about means, as a search sees them.

use crate::claims::claim::Claim;
use crate::claims::scout::{Breach, Errand, Scout, Sight, Witness};
use crate::model::{Check, Error, Statistic};
use crate::spec::{AccuracyClaim, Atom, Measure, Over, Relation, Samples, Spec};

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
        let mut breach = None;
        for (group, atoms) in source.groups.iter().map(|group| &group.atoms).enumerate() {
            for atom in 0..atoms.len() {
                let observed = run.observe(index, group, atom)?;
                if let Samples::Events(held) = &observed.samples
                    && is_plain
                    && held.len() < observed.bounds.len()
                {
                    breach = Some(Breach::False(
                        run.explain((index, group, atom), 0, false).unwrap_or_default(),
                    ));
                }
            }
        }
        let first = &source.groups[0].atoms[0];
        let wants_it_true = match first.relation {
            _ if first.measure.is_of_number() => 0.0,
            Relation::AtLeast | Relation::Greater => 1.0,
            Relation::AtMost | Relation::Less => -1.0,
            Relation::Equal | Relation::Unequal => 0.0,
        };
        let is_of_one_item =
            source.groups[0].quantifier.is_none() && first.measure.over() != Some(Over::Items);
        let nearness = is_of_one_item.then(|| run.nearness(index)).flatten();
        Ok(Sight { breach, strain: wants_it_true * nearness.unwrap_or(0.0), ..Sight::default() })
    })
}

/// How many standard deviations of one run the estimate lies on the wrong side of its bound.
fn lean(statistic: &Statistic) -> Option<f64> {
    let (estimate, bound) = (statistic.estimate?, statistic.bound?);
    let deviation = match statistic.measure.as_str() {
        "always" => return None,
        "probability" => (bound * (1.0 - bound)).max(1e-4).sqrt(),
        _ => statistic.deviation.unwrap_or(0.0).max(1e-6 * bound.abs()).max(1e-12),
    };
    let excess = (estimate - bound) / deviation;
    Some(match statistic.relation.as_str() {
        "<" | "<=" => excess,
        ">" | ">=" => -excess,
        "==" => excess.abs(),
        _ => -excess.abs(),
    })
}
