//! One value for each parameter, with the inputs and the seeds that follow from them.

use std::collections::HashMap;

use super::{Call, Input, RunId, Seeds};
use crate::value::{Params, Value};

/// Parameters in a form that can be a map's key. Their order makes no difference.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct ParamsKey(Vec<(String, Value)>);

impl ParamsKey {
    pub(crate) fn of(params: &Params) -> Self {
        let mut pairs: Vec<_> = params.iter().map(|(name, it)| (name.clone(), it.into())).collect();
        pairs.sort_unstable_by(|left, right| left.0.cmp(&right.0));
        Self(pairs)
    }
}

/// Where a configuration's inputs come from. Configurations with equal supplies share inputs.
#[derive(Debug, Clone)]
pub(crate) enum Supply {
    /// The user's input, or its first so many items.
    User(Option<usize>),
    /// The generator, with these arguments.
    Generated(Params, Seeds),
    /// Nothing.
    Empty,
}

#[derive(PartialEq, Eq, Hash)]
enum SupplyKey {
    User(Option<usize>),
    Generated(ParamsKey, Seeds),
    Empty,
}

impl Supply {
    /// The generator with these `arguments`, in a study that has this master seed.
    pub(crate) fn generated(master_seed: u64, arguments: Params) -> Self {
        let seeds = Seeds::new(master_seed, "input", &arguments);
        Self::Generated(arguments, seeds)
    }

    /// Whether it has only one input.
    pub(crate) fn is_fixed(&self) -> bool {
        !matches!(self, Self::Generated(..))
    }

    fn key(&self) -> SupplyKey {
        match self {
            Self::User(items) => SupplyKey::User(*items),
            Self::Generated(arguments, seeds) => {
                SupplyKey::Generated(ParamsKey::of(arguments), *seeds)
            }
            Self::Empty => SupplyKey::Empty,
        }
    }
}

/// A configuration, ready to run.
#[derive(Debug, Clone)]
pub(crate) struct Configuration {
    pub params: Params,
    pub supply: Supply,
    /// The parameters that the subject takes, in its order.
    pub arguments: Params,
    pub seeds: Seeds,
}

impl Configuration {
    /// Run `number` of a series in which each run has an input of its own, if there is more than one.
    pub(crate) fn independent_run(&self, number: u64) -> RunId {
        if self.supply.is_fixed() {
            RunId { input: 0, run: number }
        } else {
            RunId { input: number, run: 0 }
        }
    }

    /// What the subject is given in the run `id`, whose input is `input`.
    pub(crate) fn call<'a>(&'a self, input: &'a Input, id: RunId) -> Call<'a> {
        Call { input, arguments: &self.arguments, seed: self.seeds.at(id.input, id.run) }
    }
}

/// Splits `items` into groups of at most `most` that share a supply, keeping their order within each.
pub(crate) fn by_supply<T>(
    items: impl IntoIterator<Item = T>,
    most: usize,
    supply: impl Fn(&T) -> &Supply,
) -> Vec<Vec<T>> {
    let mut open: HashMap<SupplyKey, usize> = HashMap::new();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let group = open.entry(supply(&item).key()).or_insert(groups.len());
        if groups.get(*group).is_none_or(|group| group.len() == most) {
            *group = groups.len();
            groups.push(Vec::new());
        }
        groups[*group].push(item);
    }
    groups
}
