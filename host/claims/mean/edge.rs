//! Claims that need no test, because of where their bound lies in the range of the values.

use super::layout::Part;
use super::totals::{Estimate, clamped};
use crate::model::Verdict;
use crate::spec::Relation;

/// How a probability's bound settles a claim.
pub(super) enum Edge {
    /// Every probability meets it, or none does.
    Settled(Verdict),
    /// `> 0` or `< 1`: one run can prove it, and no number of runs can refute it.
    NeedsOneRun { contrary_share: f64 },
}

impl Part<'_> {
    /// How the bound of an item that has this `estimate` settles the claim, if it does.
    pub(super) fn edge(&self, estimate: &Estimate) -> Option<Edge> {
        let Estimate { bound, range: [low, high], .. } = *estimate;
        let is_inside = self.atom.measure.is_of_number() && low < bound && bound < high;
        if self.bound_varies() || is_inside || (high - low).is_infinite() {
            return None;
        }
        edge(self.atom.relation, (bound - low) / (high - low))
    }
}

pub(super) fn edge(relation: Relation, bound: f64) -> Option<Edge> {
    let outside = (bound - clamped(bound)).abs() > 1e-9;
    let (low, high) = (clamped(bound) == 0.0, clamped(bound) == 1.0);
    let holds = match relation {
        Relation::Less if high && !outside => {
            return Some(Edge::NeedsOneRun { contrary_share: 1.0 });
        }
        Relation::Greater if low && !outside => {
            return Some(Edge::NeedsOneRun { contrary_share: 0.0 });
        }
        Relation::Less if low || high => high,
        Relation::Greater if low || high => low,
        Relation::AtMost if high || outside => high,
        Relation::AtLeast if low || outside => low,
        Relation::Equal | Relation::Unequal if outside => relation == Relation::Unequal,
        _ => return None,
    };
    Some(Edge::Settled(if holds { Verdict::Pass } else { Verdict::Fail }))
}
