//! The cheapest configuration that keeps its promises, for each input size.

use indexmap::IndexMap;

use super::report::{Cheapest, Measurement};
use super::{Check, Kind, Study, Verdict, words};
use crate::value::Params;

impl Study {
    /// Configurations compete when they agree on every parameter that the generator reads.
    pub(super) fn cheapest(
        &self,
        kind: Kind,
        checks: &[Check],
        measurements: &[Measurement],
    ) -> Vec<Cheapest> {
        let mut held: IndexMap<String, bool> = IndexMap::new();
        for check in checks.iter().filter(|check| check.kind == Kind::Accuracy) {
            *held.entry(words::params(&check.params)).or_insert(true) &=
                check.verdict == Verdict::Pass;
        }
        let generator = self.spec.generator().filter(|_| self.given.is_none());
        let shapes_input =
            |name: &String| generator.is_some_and(|call| call.parameters.contains(name));

        let mut by_input: IndexMap<String, Cheapest> = IndexMap::new();
        for Measurement { params, total, input_size, .. } in measurements {
            let (input, choice): (Params, Params) =
                params.clone().into_iter().partition(|(name, _)| shapes_input(name));
            let none = Cheapest {
                kind,
                input: input.clone(),
                input_size: *input_size,
                params: None,
                cost: None,
            };
            let best = by_input.entry(words::params(&input)).or_insert(none);
            let cost = total.of(kind).mean;
            if held.get(&words::params(params)) == Some(&true)
                && best.cost.is_none_or(|best| cost < best)
            {
                (best.params, best.cost) = (Some(choice), Some(cost));
            }
        }
        by_input.into_values().collect()
    }
}
