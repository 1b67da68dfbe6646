//! Which values each parameter takes.

use indexmap::{IndexMap, IndexSet};

use crate::model::{Description, Dimension, Error, Grid, Kind, Options, Origin, suggest};
use crate::spec::{Purpose, Spec};
use crate::value::{Scalar, Value};

/// Says whether the size of generated input follows the parameter of this name.
type IsSize<'a> = dyn Fn(&str) -> Result<bool, Error> + 'a;

/// The user's input, where it stands in for generated ones.
pub(super) struct StandIn<'a> {
    pub size: usize,
    pub is_size: Box<IsSize<'a>>,
}

/// What decides a [`Grid`].
pub(super) struct Parameters<'a> {
    pub spec: &'a Spec,
    pub plugin: &'a Description,
    pub options: &'a Options,
    /// With no plugin, a parameter that has no value may yet get one from a default, so it is left out.
    pub plugin_is_known: bool,
}

impl Parameters<'_> {
    /// Refuses a parameter that nothing reads, which is most often a misspelling.
    pub(super) fn check_names(&self) -> Result<(), Error> {
        if self.plugin.takes_any_parameter {
            return Ok(());
        }
        let read: Vec<&str> = (self.plugin_names().chain(self.generator_names()))
            .chain(Purpose::ALL.into_iter().flat_map(|purpose| self.claim_names(purpose)))
            .collect();
        let mend = |name| suggest(name, read.iter().copied());
        if let Some(name) = self.options.params.keys().find(|name| !read.contains(&name.as_str())) {
            return Err(Error::Usage(format!("there is no parameter `{name}`; {}", mend(name))));
        }
        // With another generator, the spec's own may leave a parameter behind.
        let mut sweeps = self.spec.params().iter().filter(|_| self.options.generate.is_none());
        match sweeps.find(|sweep| !read.contains(&sweep.name.as_str())) {
            Some(sweep) => {
                let message = format!("neither the plugin nor the spec uses `{}`", sweep.name);
                Err(sweep.location.error(message, Some(mend(&sweep.name))).into())
            }
            None => Ok(()),
        }
    }

    /// The grid for `purpose`.
    pub(super) fn grid(
        &self,
        purpose: Purpose,
        stand_in: Option<&StandIn<'_>>,
    ) -> Result<Grid, Error> {
        let generated = |name: &str| self.generator_names().any(|known| known == name);
        let taken = |name: &str| self.plugin_names().any(|known| known == name);
        let claimed = |name: &str| self.claim_names(purpose).any(|known| known == name);
        let required =
            |name: &str| taken(name) || claimed(name) || generated(name) && stand_in.is_none();

        let swept = self.spec.params().iter().map(|sweep| sweep.name.as_str());
        let names = swept.chain(self.options.params.keys().map(String::as_str));
        let names = names.chain(self.plugin_names()).chain(self.generator_names());
        let mut grid = Grid::default();
        for name in names.chain(self.claim_names(purpose)) {
            let found = match stand_in {
                Some(input)
                    if generated(name)
                        && !taken(name)
                        && !self.options.params.contains_key(name) =>
                {
                    self.stand_in(name, input, claimed(name))?
                }
                _ if required(name) && self.plugin_is_known => {
                    Some(self.dimension(name, purpose).ok_or_else(|| missing(name, purpose))?)
                }
                _ => self.dimension(name, purpose).filter(|_| self.plugin.takes_any_parameter),
            };
            if let Some(dimension) = found {
                grid.0.entry(name.into()).or_insert(dimension);
            }
        }
        Ok(grid)
    }

    /// The parameters that the spec reads and to which nothing gives a value.
    pub(super) fn unset(&self) -> Vec<String> {
        let unset_for = |purpose| {
            let claims = self.claim_names(purpose).chain(self.generator_names());
            claims.filter(move |name| self.dimension(name, purpose).is_none())
        };
        let is_claimed = |purpose: &Purpose| self.spec.headings().any(|it| it.purpose == *purpose);
        let names: IndexSet<_> =
            Purpose::ALL.into_iter().filter(is_claimed).flat_map(unset_for).collect();
        names.into_iter().map(String::from).collect()
    }

    /// The first value of the parameter `name`, for any claim.
    pub(super) fn first_value(&self, name: &str) -> Option<Scalar> {
        let dimension = Purpose::ALL.into_iter().find_map(|purpose| self.dimension(name, purpose));
        dimension?.values.into_iter().next()
    }

    /// The value of a parameter that describes generated input, when the input is given instead.
    fn stand_in(
        &self,
        name: &str,
        input: &StandIn<'_>,
        claimed: bool,
    ) -> Result<Option<Dimension>, Error> {
        if (claimed || self.plugin.takes_any_parameter) && (input.is_size)(name)? {
            let values = vec![Scalar::Int(input.size as i64)];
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
            distinct.extend(values.iter().map(|value| (Value::from(value), value.clone())));
            Dimension { values: distinct.into_values().collect(), origin }
        };
        let sweeps = self.spec.params().iter();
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
        let claims = self.spec.headings().filter(move |claim| claim.purpose == purpose);
        let assumed = self.spec.assumptions().iter().flat_map(|it| &it.parameters);
        claims.flat_map(|claim| claim.parameters).chain(assumed).map(String::as_str)
    }
}

fn missing(name: &str, purpose: Purpose) -> Error {
    let keyword = Kind::from(purpose).keyword();
    Error::Usage(format!(
        "the parameter `{name}` has no value for {keyword}; \
         add `PARAM {name} = …;` to the spec, or give --param {name}=VALUE"
    ))
}
