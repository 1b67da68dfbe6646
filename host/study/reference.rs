//! The second subject of a study, whose output a spec reads as `Reference`.

use std::sync::OnceLock;

use crate::claims::ReferenceRun;
use crate::model::{
    Call, Configuration, Error, Input, Limits, Options, RunError, RunId, Seeds, conform, phrase,
};
use crate::sandbox::Sandbox;
use crate::spec::Location;
use crate::subject::{Plugin, Source, Subject};
use crate::value::Type;

/// Where the reference comes from. It is loaded only once a claim needs it, since another may take
/// the place of the spec's.
#[derive(Clone)]
pub(super) struct Reference {
    sandbox: Sandbox,
    /// The spec, and what its `REFERENCE` names.
    named: Option<(Source, String, Location)>,
    /// A spec's `BUDGET` is for the subject, so these are the options' own.
    limits: Limits,
    pub master_seed: u64,
    plugin: OnceLock<Plugin>,
    is_replaced: bool,
}

impl Reference {
    pub(super) fn new(
        sandbox: &Sandbox,
        spec: &Source,
        statement: Option<(String, Location)>,
        options: &Options,
    ) -> Self {
        Self {
            sandbox: sandbox.clone(),
            named: statement.map(|(target, location)| (spec.clone(), target, location)),
            limits: options.limits,
            master_seed: options.seed,
            plugin: OnceLock::new(),
            is_replaced: false,
        }
    }

    pub(super) fn sandbox(&self) -> &Sandbox {
        &self.sandbox
    }

    pub(super) fn replace(&mut self, plugin: Plugin) {
        (self.plugin, self.is_replaced) = (plugin.limited(self.limits).into(), true);
    }

    /// The subject that took the place of the spec's, if one did.
    pub(super) fn replacement(&self) -> Option<&dyn Subject> {
        self.plugin.get().filter(|_| self.is_replaced).map(Plugin::subject)
    }

    pub(super) fn is_named(&self) -> bool {
        self.named.is_some()
    }

    pub(super) fn subject(&self) -> Result<&dyn Subject, Error> {
        if let Some(plugin) = self.plugin.get() {
            return Ok(plugin.subject());
        }
        let (spec, target, location) = self.named.as_ref().ok_or_else(|| {
            let mend = "add `REFERENCE \"old.wasm\";` to the spec, or give --reference";
            Error::Usage(format!("a claim reads `Reference`, but there is none; {mend}"))
        })?;
        let help = "REFERENCE takes a bundled name, or a file in or below the spec's folder";
        let source =
            spec.used(target).map_err(|why| location.error(why.to_string(), Some(help.into())))?;
        let plugin = Plugin::load(&self.sandbox, source).map_err(|error| match error {
            Error::Plugin { name, fault } => {
                Error::Tool { name: format!("the reference {name}"), fault }
            }
            other => other,
        })?;
        Ok(self.plugin.get_or_init(|| plugin.limited(self.limits)).subject())
    }

    /// Its run beside the subject's run `id`: on the same input and parameters, with a seed of its own.
    /// A fault says nothing of the subject, and so is an error.
    pub(super) fn run(
        &self,
        configuration: &Configuration,
        (input, id): (&Input, RunId),
        declared: &Type,
    ) -> Result<ReferenceRun, Error> {
        let (subject, params) = (self.subject()?, &configuration.params);
        let arguments = subject.arguments(params);
        let mut taken = subject.description().parameters.iter().map(|it| &it.name);
        if let Some(name) = taken.find(|name| !arguments.contains_key(*name)) {
            return Err(Error::Usage(format!(
                "the reference needs the parameter `{name}`, which the plugin does not have"
            )));
        }
        let seed = Seeds::new(self.master_seed, "reference", params).at(id.input, id.run);
        let run = || {
            let run = subject.run(Call { input, arguments: &arguments, seed }, declared)?;
            let work = run.work(input).saturating_add(subject.overhead());
            Ok(ReferenceRun { output: conform(declared, run.output, "Reference")?, work })
        };
        run().map_err(|error: RunError| {
            let place = if params.is_empty() {
                String::new()
            } else {
                format!(", at {},", phrase::params(params))
            };
            Error::tool(format!("the reference {}{place}", subject.info().source), error)
        })
    }
}
