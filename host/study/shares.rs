//! The checkers of a study, each with its share of alpha and of the budget.

use super::setup::Setup;
use crate::claims::{Checker, Claim, KINDS, Share};
use crate::model::{Budget, Error};

/// The budget of a kind that has a share of alpha of its own, beside other claims. It seldom needs any.
const SIDE_BUDGET: f64 = 0.25;

/// A checker for each kind of claim that the study has. Both are split before any run, so that no
/// check's result depends on another's.
pub(super) fn checkers(setup: &Setup) -> Result<Vec<Box<dyn Checker + '_>>, Error> {
    setup.require_claims()?;
    let claims_of = |form| setup.claims.iter().filter(|claim| claim.form == form).collect();
    let mut present: Vec<(_, Vec<&Claim>)> =
        KINDS.iter().map(|kind| (kind, claims_of(kind.form))).collect();
    present.retain(|(_, claims)| !claims.is_empty());

    let left = 1.0 - present.iter().filter_map(|(kind, _)| kind.alpha_share).sum::<f64>();
    let dividing = present.iter().filter(|(kind, _)| kind.alpha_share.is_none());
    let dividing: usize = dividing.map(|(_, claims)| claims.len()).sum();
    let checkers = present.into_iter().map(|(kind, claims)| {
        let part = claims.len() as f64 / dividing as f64;
        let own = if dividing == 0 { 1.0 } else { SIDE_BUDGET };
        let (alpha, budget) = kind.alpha_share.map_or((left * part, part), |alpha| (alpha, own));
        let budget = Budget::of_study(setup.options.budget()).times(budget);
        (kind.checker)(setup, claims, Share { alpha: setup.options.alpha() * alpha, budget })
    });
    checkers.collect()
}
