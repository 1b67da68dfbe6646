//! The cheapest configuration that keeps its promises, for each input size.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::model::{Cheapest, Kind, Measurement, ParamsKey, Report, Verdict};
use crate::value::Params;

/// Names the cheapest configurations in `report`, if they were asked for.
pub(super) fn conclude(report: &mut Report) {
    report.cheapest =
        report.options.cheapest.map(|kind| cheapest(kind, report)).unwrap_or_default();
}

/// Configurations compete when they agree on every parameter that the generator reads.
fn cheapest(kind: Kind, report: &Report) -> Vec<Cheapest> {
    let unmet = report.checks.iter().filter(|check| check.verdict != Verdict::Pass);
    let unmet: HashSet<_> = unmet.filter_map(|check| check.configuration).collect();
    let shapes_input = |(name, _): &(String, _)| report.spec.input_parameters.contains(name);

    let mut by_input: IndexMap<ParamsKey, Cheapest> = IndexMap::new();
    for Measurement { configuration, params, total, input_size, .. } in &report.measurements {
        let (input, choice): (Params, Params) = params.clone().into_iter().partition(shapes_input);
        let best = by_input.entry(ParamsKey::of(&input)).or_insert(Cheapest {
            kind,
            input,
            input_size: *input_size,
            params: None,
            cost: None,
        });
        let cost = total.of(kind).mean;
        if !unmet.contains(configuration) && best.cost.is_none_or(|best| cost < best) {
            (best.params, best.cost) = (Some(choice), Some(cost));
        }
    }
    by_input.into_values().collect()
}
