//! What a study will do, worked out without running the plugin.

use indexmap::IndexMap;

use super::setup::Setup;
use super::shares;
use crate::claims::Context;
use crate::model::{Error, Kind, Plan};
use crate::spec::Purpose;

pub(super) fn plan(setup: &Setup) -> Result<Plan, Error> {
    if setup.reference.is_named() {
        setup.needed_reference()?;
    }
    let mut plan = Plan {
        method: setup.options.method,
        alpha: setup.options.alpha(),
        beta: setup.options.beta(),
        parameters: IndexMap::new(),
        unset: setup.parameters().unset(),
        claims: Vec::new(),
        expected_runs: 0,
        most_runs: 0,
    };
    for checker in shares::checkers(setup)? {
        let planned = checker.plan()?;
        plan.claims.extend(planned.claims);
        plan.expected_runs = plan.expected_runs.saturating_add(planned.expected_runs);
        plan.most_runs = plan.most_runs.saturating_add(planned.most_runs);
    }
    for purpose in Purpose::ALL.into_iter().filter(|&purpose| setup.has_claim(purpose)) {
        let values = setup.grid(purpose)?.0.into_iter().map(|(name, it)| (name, it.values));
        plan.parameters.insert(Kind::from(purpose).keyword(), values.collect());
    }
    Ok(plan)
}
