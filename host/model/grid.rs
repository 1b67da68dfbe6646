//! The values that each parameter takes, and the configurations that they make.

use indexmap::IndexMap;

use super::Error;
use crate::value::{Params, Scalar};

/// More configurations than this is surely a slip in a range.
const MOST_CONFIGURATIONS: usize = 100_000;

/// Where a parameter's values came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    CommandLine,
    Spec,
    Default,
    /// The size of the user's input, which stands in for the parameter that sizes generated input.
    InputSize,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Dimension {
    pub values: Vec<Scalar>,
    pub origin: Origin,
}

/// The values of every parameter that matters for one purpose.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Grid(pub IndexMap<String, Dimension>);

impl Grid {
    /// The cross product, with the last parameter changing fastest.
    pub(crate) fn configurations(&self) -> Result<Vec<Params>, Error> {
        let count = self.0.values().fold(1usize, |count, it| count.saturating_mul(it.values.len()));
        if count > MOST_CONFIGURATIONS {
            return Err(Error::Usage(format!(
                "the parameters make {count} configurations; the limit is {MOST_CONFIGURATIONS}, \
                 so give some of them fewer values"
            )));
        }
        let mut all = vec![Params::new()];
        for (name, dimension) in &self.0 {
            let extend = |params: Params| {
                dimension.values.iter().map(move |value| {
                    params.clone().into_iter().chain([(name.clone(), value.clone())]).collect()
                })
            };
            all = all.into_iter().flat_map(extend).collect();
        }
        Ok(all)
    }

    /// The parameters that have one value, among those for which `keep` holds.
    pub(crate) fn constants(&self, keep: impl Fn(Origin) -> bool) -> Params {
        let single = self.0.iter().filter(|(_, it)| it.values.len() == 1 && keep(it.origin));
        single.map(|(name, it)| (name.clone(), it.values[0].clone())).collect()
    }
}
