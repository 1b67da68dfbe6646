//! The generators and helper functions that a spec can call.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use indexmap::IndexMap;

use super::error::suggest;
use super::{Error, Source};
use crate::bundled;
use crate::sandbox::{Fault, FaultKind, Functions, Generator, Generators, Sandbox};
use crate::spec::{self, GeneratorCall, HelperSignature, Helpers, Location};
use crate::value::{Params, Scalar, Type, Value};

/// The components that a spec loads.
#[derive(Default)]
pub(super) struct Toolbox {
    generators: Vec<Maker>,
    helpers: HashMap<String, (Arc<Functions>, HelperSignature)>,
    /// The digest of each component, by name.
    pub digests: IndexMap<String, String>,
    /// The first helper that broke down, as opposed to refusing its arguments.
    broken: Mutex<Option<(String, Fault)>>,
}

/// One generator, ready to call.
#[derive(Clone)]
pub(super) struct Maker {
    component: Arc<Generators>,
    pub generator: Generator,
}

impl Toolbox {
    pub(super) fn load(
        sandbox: &Sandbox,
        spec: &Source,
        uses: &[(String, Location)],
    ) -> Result<Self, Error> {
        let mut toolbox = Self::default();
        for (target, location) in uses {
            let help = "USE takes a bundled name, or a file in or below the spec's folder";
            let source = spec
                .used(target)
                .map_err(|why| location.error(why.to_string(), Some(help.into())))?;
            if !toolbox.add(sandbox, &source)? {
                let help = "build it for the `generator` or the `helpers` world";
                let message = format!("{target} offers neither generators nor helper functions");
                return Err(location.error(message, Some(help.into())).into());
            }
        }
        Ok(toolbox)
    }

    /// Takes in what `source` offers, and says whether it offers anything. Earlier names win.
    fn add(&mut self, sandbox: &Sandbox, source: &Source) -> Result<bool, Error> {
        let name = source.name();
        let guest = sandbox.load(name, source.bytes())?;
        self.digests.insert(name.into(), guest.digest().into());
        let (generators, functions) = (Generators::of(&guest)?, Functions::of(&guest)?);
        let offers = generators.is_some() || functions.is_some();
        if let Some(component) = generators.map(Arc::new) {
            let described = component.describe().map_err(|fault| Error::tool(name, fault))?;
            let maker = |generator| Maker { component: component.clone(), generator };
            self.generators.extend(described.into_iter().map(maker));
        }
        if let Some(component) = functions.map(Arc::new) {
            for helper in component.describe().map_err(|fault| Error::tool(name, fault))? {
                let returns = spec::parse_type(&helper.returns).map_err(|why| {
                    Error::Usage(format!(
                        "{name} gives `{}` no valid return type:\n{why}",
                        helper.name
                    ))
                })?;
                let signature = HelperSignature {
                    name: helper.name.clone(),
                    arity: helper.arguments.len(),
                    returns,
                };
                self.helpers.entry(helper.name).or_insert((component.clone(), signature));
            }
        }
        Ok(offers)
    }

    pub(super) fn signatures(&self) -> Vec<HelperSignature> {
        let mut all: Vec<_> =
            self.helpers.values().map(|(_, signature)| signature.clone()).collect();
        all.sort_by(|left, right| left.name.cmp(&right.name));
        all
    }

    /// The generator that `call` names: from a component in `USE`, or else a bundled one.
    pub(super) fn maker(
        &mut self,
        sandbox: &Sandbox,
        call: &GeneratorCall,
    ) -> Result<Maker, Error> {
        let find =
            |all: &[Maker]| all.iter().find(|maker| maker.generator.name == call.name).cloned();
        if let (None, Some(source)) = (find(&self.generators), Source::bundled(bundled::GENERATORS))
        {
            self.add(sandbox, &source)?;
        }
        find(&self.generators).ok_or_else(|| {
            let known = self.generators.iter().map(|maker| maker.generator.name.as_str());
            let message = format!("there is no generator `{}`", call.name);
            call.location.error(message, Some(suggest(&call.name, known))).into()
        })
    }

    /// The failure of a helper itself, if that is what stopped an evaluation.
    pub(super) fn breakdown(&self) -> Option<Error> {
        let broken = self.broken.lock().unwrap_or_else(PoisonError::into_inner).clone();
        broken.map(|(name, fault)| Error::tool(format!("the helper `{name}`"), fault))
    }
}

impl Helpers for Toolbox {
    fn call(&self, name: &str, arguments: &[Value]) -> Result<Value, String> {
        let (component, signature) =
            self.helpers.get(name).ok_or("no component in USE offers it")?;
        let result = component
            .call(name, arguments)
            .and_then(|value| conform(&signature.returns, value, "its result"));
        result.map_err(|fault| {
            if fault.kind != FaultKind::Error {
                let mut broken = self.broken.lock().unwrap_or_else(PoisonError::into_inner);
                broken.get_or_insert_with(|| (name.into(), fault.clone()));
            }
            fault.message
        })
    }
}

/// `value` as the `declared` type, or the fault of having returned another.
pub(super) fn conform(declared: &Type, value: Value, root: &str) -> Result<Value, Fault> {
    declared.conform(value).map_err(|mismatch| {
        Fault::new(
            FaultKind::BadOutput,
            format!("returned the wrong type: {}", mismatch.describe(root)),
        )
    })
}

impl Maker {
    /// One argument for each of the generator's parameters, as `call` gives them in `params`.
    pub(super) fn arguments(&self, call: &GeneratorCall, params: &Params) -> Result<Params, Error> {
        let Generator { name: generator, parameters, .. } = &self.generator;
        let names = || parameters.iter().map(|parameter| parameter.name.as_str());
        let refuse =
            |message: String, help: String| Error::from(call.location.error(message, Some(help)));
        let usage =
            || format!("it is called as {generator}({})", names().collect::<Vec<_>>().join(", "));

        let mut given: HashMap<String, Scalar> = HashMap::new();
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
            if given.insert(name.clone(), value).is_some() {
                return Err(refuse(format!("`{name}` is given twice"), usage()));
            }
        }
        let argument = |parameter: &crate::sandbox::Parameter| {
            let name = parameter.name.clone();
            let value = given.remove(&name).or_else(|| parameter.default.clone());
            let value =
                value.ok_or_else(|| refuse(format!("`{generator}` needs `{name}`"), usage()))?;
            Ok((name, value))
        };
        parameters.iter().map(argument).collect()
    }

    pub(super) fn generate(
        &self,
        arguments: &Params,
        seed: u64,
        declared: &Type,
    ) -> Result<Value, Error> {
        let name = &self.generator.name;
        let made = self.component.generate(name, arguments, seed);
        made.and_then(|value| conform(declared, value, "Input")).map_err(|fault| {
            Error::tool(format!("the generator {name}({})", super::words::params(arguments)), fault)
        })
    }
}
