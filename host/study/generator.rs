//! The generator that a spec calls, and the inputs that it makes.

use std::collections::HashMap;
use std::sync::Arc;

use crate::model::{Error, Input, Parameter, conform, phrase, suggest};
use crate::sandbox::{Generator, Generators};
use crate::spec::GeneratorCall;
use crate::value::{Params, Scalar, Type};

/// The value that a parameter with none of its own gets while the input's size is looked into.
const TRIAL_SIZE: i64 = 64;

/// A size follows a parameter if it is within this share of it. Some generators drop repeated items.
const SIZE_TOLERANCE: f64 = 0.1;

/// A generator, with the spec's call of it.
#[derive(Clone)]
pub(super) struct InputGenerator {
    pub component: Arc<Generators>,
    pub described: Generator,
    pub call: GeneratorCall,
}

impl InputGenerator {
    /// Whether `params` has every parameter that the call reads.
    pub(super) fn has_parameters_in(&self, params: &Params) -> bool {
        self.call.parameters.iter().all(|name| params.contains_key(name))
    }

    /// One argument for each of the generator's parameters, as the call gives them in `params`.
    pub(super) fn arguments(&self, params: &Params) -> Result<Params, Error> {
        let Generator { name: generator, parameters, .. } = &self.described;
        let call = &self.call;
        let names = || parameters.iter().map(|parameter| parameter.name.as_str());
        let refuse =
            |message: String, help: String| Error::from(call.location.error(message, Some(help)));
        let usage =
            || format!("it is called as {generator}({})", names().collect::<Vec<_>>().join(", "));

        let mut passed: HashMap<String, Scalar> = HashMap::new();
        for (position, (name, value)) in call.arguments(params)?.into_iter().enumerate() {
            let name = name.or_else(|| names().nth(position).map(String::from));
            let name = name
                .ok_or_else(|| refuse(format!("`{generator}` has too many arguments"), usage()))?;
            if !names().any(|known| known == name) {
                return Err(refuse(
                    format!("`{generator}` takes no `{name}`"),
                    suggest(&name, names()),
                ));
            }
            if passed.insert(name.clone(), value).is_some() {
                return Err(refuse(format!("`{name}` is given twice"), usage()));
            }
        }
        let argument = |parameter: &Parameter| {
            let name = parameter.name.clone();
            let value = passed.remove(&name).or_else(|| parameter.default.clone());
            let value =
                value.ok_or_else(|| refuse(format!("`{generator}` needs `{name}`"), usage()))?;
            Ok((name, value))
        };
        parameters.iter().map(argument).collect()
    }

    /// The features that the call leaves at their defaults in `params`: each one's parameter with each level.
    pub(super) fn open_features(&self, params: &Params) -> Result<Vec<(String, Scalar)>, Error> {
        let (passed, arguments) = (self.call.arguments(params)?, self.arguments(params)?);
        let is_passed = |name: &String| {
            let place = arguments.get_index_of(name);
            let mut passed = passed.iter().enumerate();
            passed.any(|(at, (named, _))| named.as_ref().map_or(place == Some(at), |it| it == name))
        };
        let open = self.described.features.iter().filter(|it| !is_passed(&it.parameter));
        let levels =
            open.flat_map(|it| it.levels.iter().map(|level| (it.parameter.clone(), level.clone())));
        Ok(levels
            .filter(|(name, level)| arguments.get(name).is_some_and(|it| it != level))
            .collect())
    }

    pub(super) fn generate(
        &self,
        arguments: &Params,
        seed: u64,
        declared: &Type,
    ) -> Result<Input, Error> {
        let name = &self.described.name;
        let made = self.component.generate(name, arguments, seed);
        made.and_then(|(value, fuel)| {
            Ok(Input::generated(conform(declared, value, "Input")?, fuel))
        })
        .map_err(|fault| {
            Error::tool(format!("the generator {name}({})", phrase::params(arguments)), fault)
        })
    }

    /// The parameter that the size of an input follows, as `n` does in `linear(count = n)`.
    ///
    /// Generators do not declare it, so this makes an input with each parameter at its `first_value`,
    /// and a second with a likely parameter changed.
    pub(super) fn size_parameter(
        &self,
        first_value: impl Fn(&str) -> Option<Scalar>,
        declared: &Type,
    ) -> Result<Option<String>, Error> {
        let value =
            |name: &String| (name.clone(), first_value(name).unwrap_or(Scalar::Int(TRIAL_SIZE)));
        let first: Params = self.call.parameters.iter().map(value).collect();
        // These values need not be any that the study runs, so the generator may refuse them.
        let size = |params: &Params| {
            let made = self.arguments(params).and_then(|it| self.generate(&it, 0, declared));
            Error::unless_refused(made).map(|input| input.and_then(|it| it.value().size()))
        };
        let is_near = |size: Option<usize>, value: i64| {
            size.is_some_and(|it| (it as f64 - value as f64).abs() <= SIZE_TOLERANCE * value as f64)
        };
        let first_size = size(&first)?;
        for (name, value) in first.iter().filter(|(name, _)| self.call.passes(name)) {
            let &Scalar::Int(value) = value else { continue };
            if !is_near(first_size, value) {
                continue;
            }
            let others = [value / 2, value.saturating_mul(2).max(2)];
            for other in others.into_iter().filter(|&other| other > 0) {
                let mut changed = first.clone();
                changed[name] = Scalar::Int(other);
                if is_near(size(&changed)?, other) {
                    return Ok(Some(name.clone()));
                }
            }
        }
        Ok(None)
    }
}
