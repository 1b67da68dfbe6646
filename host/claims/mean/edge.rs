//! Probability claims that need no test, because of where their bound lies.

use super::totals::clamped;
use crate::model::Verdict;
use crate::spec::Relation;

/// How a probability's bound settles a claim.
pub(super) enum Edge {
    /// Every probability meets it, or none does.
    Settled(Verdict),
    /// `> 0` or `< 1`: one run can prove it, and no number of runs can refute it.
    NeedsOneRun { contrary_share: f64 },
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
