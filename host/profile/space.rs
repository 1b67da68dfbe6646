//! Which values each parameter takes, and the configurations that they make.

use indexmap::{IndexMap, IndexSet};

use super::error::suggest;
use super::{Error, Options};
use crate::sandbox::Description;
use crate::spec::{Purpose, Spec};
use crate::value::{Params, Scalar};

/// More configurations than this is surely a slip in a range.
const MOST_CONFIGURATIONS: usize = 100_000;

pub(super) const PURPOSES: [Purpose; 3] = [Purpose::Accuracy, Purpose::Time, Purpose::Space];

/// Where a parameter's values came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    CommandLine,
    Spec,
    Default,
    /// The size of the given input, which stands in for the generator's `count`.
    InputSize,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Dimension {
    pub values: Vec<Scalar>,
    pub origin: Origin,
}

/// The values of every parameter that matters for one purpose.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Space(pub IndexMap<String, Dimension>);

/// What decides a [`Space`].
pub(super) struct Sources<'a> {
    pub spec: &'a Spec,
    pub plugin: &'a Description,
    pub options: &'a Options,
    /// With no plugin, a parameter that has no value may yet get one from a default, so it is left out.
    pub plugin_is_known: bool,
}

impl Sources<'_> {
    /// Refuses a parameter that nothing reads, which is most often a misspelling.
    pub(super) fn check_names(&self) -> Result<(), Error> {
        if self.plugin.takes_any_parameter {
            return Ok(());
        }
        let read: Vec<&str> = (self.plugin_names().chain(self.generator_names()))
            .chain(PURPOSES.into_iter().flat_map(|purpose| self.claim_names(purpose)))
            .collect();
        let mend = |name| suggest(name, read.iter().copied());
        if let Some(name) = self.options.params.keys().find(|name| !read.contains(&name.as_str())) {
            return Err(Error::Usage(format!("there is no parameter `{name}`; {}", mend(name))));
        }
        // With another generator, the spec's own may leave a parameter behind.
        let mut sweeps = self.spec.sweeps().iter().filter(|_| self.options.generate.is_none());
        match sweeps.find(|sweep| !read.contains(&sweep.name.as_str())) {
            Some(sweep) => {
                let message = format!("neither the plugin nor the spec uses `{}`", sweep.name);
                Err(sweep.location.error(message, Some(mend(&sweep.name))).into())
            }
            None => Ok(()),
        }
    }

    /// The space for `purpose`. `given_size` is the size of the input that replaces the generator's.
    pub(super) fn space(
        &self,
        purpose: Purpose,
        given_size: Option<usize>,
    ) -> Result<Space, Error> {
        let generated = |name: &str| self.generator_names().any(|known| known == name);
        let taken = |name: &str| self.plugin_names().any(|known| known == name);
        let claimed = |name: &str| self.claim_names(purpose).any(|known| known == name);
        let required =
            |name: &str| taken(name) || claimed(name) || generated(name) && given_size.is_none();

        let swept = self.spec.sweeps().iter().map(|sweep| sweep.name.as_str());
        let names = swept.chain(self.options.params.keys().map(String::as_str));
        let names = names.chain(self.plugin_names()).chain(self.generator_names());
        let mut space = Space::default();
        for name in names.chain(self.claim_names(purpose)) {
            let found = match given_size {
                Some(size)
                    if generated(name)
                        && !taken(name)
                        && !self.options.params.contains_key(name) =>
                {
                    self.stand_in(name, size, claimed(name))?
                }
                _ if required(name) && self.plugin_is_known => {
                    Some(self.dimension(name, purpose).ok_or_else(|| missing(name, purpose))?)
                }
                _ => self.dimension(name, purpose).filter(|_| self.plugin.takes_any_parameter),
            };
            if let Some(dimension) = found {
                space.0.entry(name.into()).or_insert(dimension);
            }
        }
        Ok(space)
    }

    /// The parameters that the spec reads and to which nothing gives a value.
    pub(super) fn unset(&self) -> Vec<String> {
        let unset_for = |purpose| {
            let claims = self.claim_names(purpose).chain(self.generator_names());
            claims.filter(move |name| self.dimension(name, purpose).is_none())
        };
        let is_claimed = |purpose: &Purpose| match purpose {
            Purpose::Accuracy => !self.spec.accuracy().is_empty(),
            _ => self.spec.costs().iter().any(|claim| claim.purpose == *purpose),
        };
        let names: IndexSet<_> =
            PURPOSES.into_iter().filter(is_claimed).flat_map(unset_for).collect();
        names.into_iter().map(String::from).collect()
    }

    /// The value of a parameter that describes generated input, when the input is given instead.
    fn stand_in(&self, name: &str, size: usize, claimed: bool) -> Result<Option<Dimension>, Error> {
        let counts =
            self.spec.generator().and_then(|call| call.plain_parameter("count")) == Some(name);
        if counts && (claimed || self.plugin.takes_any_parameter) {
            let values = vec![Scalar::Int(size as i64)];
            Ok(Some(Dimension { values, origin: Origin::InputSize }))
        } else if self.plugin.takes_any_parameter {
            Ok(self.dimension(name, Purpose::Accuracy))
        } else if claimed {
            Err(Error::Usage(format!(
                "a claim reads `{name}`, which describes generated input and says nothing of yours; \
                 give its value for your input with --param {name}=VALUE"
            )))
        } else {
            Ok(None)
        }
    }

    fn dimension(&self, name: &str, purpose: Purpose) -> Option<Dimension> {
        let of = |values: &[Scalar], origin| {
            let mut distinct = IndexMap::new();
            distinct.extend(values.iter().map(|value| (format!("{value:?}"), value.clone())));
            Dimension { values: distinct.into_values().collect(), origin }
        };
        let sweeps = self.spec.sweeps().iter();
        let sweeps = sweeps.filter(|sweep| sweep.name == name && sweep.purposes.contains(&purpose));
        let parameter = self.plugin.parameters.iter().find(|parameter| parameter.name == name);
        let default = parameter.and_then(|parameter| parameter.default.clone());
        (self.options.params.get(name).map(|values| of(values, Origin::CommandLine)))
            .or_else(|| {
                sweeps.min_by_key(|s| s.purposes.len()).map(|s| of(&s.values, Origin::Spec))
            })
            .or_else(|| default.map(|value| of(&[value], Origin::Default)))
    }

    fn plugin_names(&self) -> impl Iterator<Item = &str> {
        self.plugin.parameters.iter().map(|parameter| parameter.name.as_str())
    }

    fn generator_names(&self) -> impl Iterator<Item = &str> {
        self.spec.generator().into_iter().flat_map(|call| &call.parameters).map(String::as_str)
    }

    fn claim_names(&self, purpose: Purpose) -> impl Iterator<Item = &str> {
        let accuracy = self.spec.accuracy().iter().filter(move |_| purpose == Purpose::Accuracy);
        let costs = self.spec.costs().iter().filter(move |claim| claim.purpose == purpose);
        let names = accuracy.flat_map(|claim| &claim.parameters);
        names.chain(costs.flat_map(|claim| &claim.parameters)).map(String::as_str)
    }
}

fn missing(name: &str, purpose: Purpose) -> Error {
    let keyword = super::Kind::from(purpose).keyword();
    Error::Usage(format!(
        "the parameter `{name}` has no value for {keyword}; \
         add `PARAM {name} = …;` to the spec, or give --param {name}=VALUE"
    ))
}

impl Space {
    /// The cross product, with the last parameter changing fastest.
    pub(super) fn configurations(&self) -> Result<Vec<Params>, Error> {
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
    pub(super) fn constants(&self, keep: impl Fn(Origin) -> bool) -> Params {
        let single = self.0.iter().filter(|(_, it)| it.values.len() == 1 && keep(it.origin));
        single.map(|(name, it)| (name.clone(), it.values[0].clone())).collect()
    }
}
