//! The generators and helper functions that a spec can call.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use indexmap::IndexMap;

use super::generator::InputGenerator;
use crate::bundled;
use crate::model::{Error, FaultKind, RunError, conform, suggest};
use crate::sandbox::{Functions, Generator, Generators, Sandbox};
use crate::spec::{self, GeneratorCall, HelperSignature, Helpers, Location};
use crate::subject::Source;
use crate::value::Value;

/// The components that a spec loads.
#[derive(Default)]
pub(super) struct Components {
    generators: Vec<(Arc<Generators>, Generator)>,
    helpers: HashMap<String, (Arc<Functions>, HelperSignature)>,
    /// The digest of each component, by name.
    pub digests: IndexMap<String, String>,
    /// The first helper that broke down, as opposed to refusing its arguments.
    broken: Mutex<Option<(String, RunError)>>,
    /// What the helpers have spent.
    fuel: AtomicU64,
}

impl Components {
    pub(super) fn load(
        sandbox: &Sandbox,
        spec: &Source,
        uses: &[(String, Location)],
    ) -> Result<Self, Error> {
        let mut components = Self::default();
        for (target, location) in uses {
            let help = "USE takes a bundled name, or a file in or below the spec's folder";
            let source = spec
                .used(target)
                .map_err(|why| location.error(why.to_string(), Some(help.into())))?;
            if !components.add(sandbox, &source)? {
                let help = "build it for the `generator` or the `helpers` world";
                let message = format!("{target} offers neither generators nor helper functions");
                return Err(location.error(message, Some(help.into())).into());
            }
        }
        Ok(components)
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
            self.generators.extend(described.into_iter().map(|it| (component.clone(), it)));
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
    pub(super) fn generator(
        &mut self,
        sandbox: &Sandbox,
        call: &GeneratorCall,
    ) -> Result<InputGenerator, Error> {
        let find = |all: &[(Arc<Generators>, Generator)]| {
            let (component, described) = all.iter().find(|(_, it)| it.name == call.name)?.clone();
            Some(InputGenerator { component, described, call: call.clone() })
        };
        if let (None, Some(source)) = (find(&self.generators), Source::bundled(bundled::GENERATORS))
        {
            self.add(sandbox, &source)?;
        }
        find(&self.generators).ok_or_else(|| {
            let known = self.generators.iter().map(|(_, it)| it.name.as_str());
            let message = format!("there is no generator `{}`", call.name);
            call.location.error(message, Some(suggest(&call.name, known))).into()
        })
    }

    /// The same helpers in instances of their own, whose fuel is counted from 0.
    pub(super) fn apart(&self) -> Self {
        let apart =
            |(name, (functions, signature)): (&String, &(Arc<Functions>, HelperSignature))| {
                (name.clone(), (Arc::new(functions.apart()), signature.clone()))
            };
        Self { helpers: self.helpers.iter().map(apart).collect(), ..Self::default() }
    }

    pub(super) fn fuel(&self) -> u64 {
        self.fuel.load(Relaxed)
    }

    /// The failure of a helper itself, if that is what stopped an evaluation.
    pub(super) fn breakdown(&self) -> Option<Error> {
        let broken = self.broken.lock().unwrap_or_else(PoisonError::into_inner).clone();
        broken.map(|(name, fault)| Error::tool(format!("the helper `{name}`"), fault))
    }
}

impl Helpers for Components {
    fn call(&self, name: &str, arguments: &[Value]) -> Result<Value, String> {
        let (component, signature) =
            self.helpers.get(name).ok_or("no component in USE offers it")?;
        let result = component.call(name, arguments).and_then(|(value, fuel)| {
            self.fuel.fetch_add(fuel, Relaxed);
            Ok(conform(&signature.returns, value, "its result")?)
        });
        result.map_err(|error| {
            if !matches!(&error, RunError::Fault(fault) if fault.kind == FaultKind::Error) {
                let mut broken = self.broken.lock().unwrap_or_else(PoisonError::into_inner);
                broken.get_or_insert_with(|| (name.into(), error.clone()));
            }
            error.to_string()
        })
    }
}
