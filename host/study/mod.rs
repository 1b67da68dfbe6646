//! Plans the runs, schedules them, feeds the claims and returns a [`Report`].

mod bounds;
mod components;
mod control;
mod exec;
mod features;
mod generator;
pub mod journal;
mod merge;
mod one_run;
mod parameters;
mod plan;
mod record;
mod reference;
mod replay;
mod run;
mod runner;
mod setup;
mod shares;
mod smallest;
mod tracker;
mod user_input;
mod variant;

pub(crate) use bounds::Bounds;
pub use control::{Control, Progress};
pub use exec::Execution;
pub use features::{FeatureEffect, FeatureReport};
pub(crate) use merge::settled;

use self::setup::Setup;
use crate::model::{Error, FuelProfile, Options, Plan, Report, RunId, Verdict};
use crate::sandbox::Sandbox;
use crate::spec::Spec;
use crate::subject::{Plugin, Source};
use crate::value::{Params, Value};

/// One whole experiment: what to run, on what, and which claims to check.
pub struct Study(Setup);

impl Study {
    /// Opens the plugin and the spec that have these paths or bundled names. With no `spec`, the
    /// plugin's own is used.
    pub fn open(plugin: &str, spec: Option<&str>, options: Options) -> Result<Self, Error> {
        options.validate()?;
        let source = Source::find(plugin)?;
        let spec = spec.map(Source::find).transpose()?;
        let sandbox = options.sandbox()?;
        Self::new(&sandbox, Plugin::load(&sandbox, source)?, spec, options)
    }

    /// A study of a plugin that is already loaded. `spec` is a spec, or a plugin that has one.
    pub fn new(
        sandbox: &Sandbox,
        plugin: Plugin,
        spec: Option<Source>,
        options: Options,
    ) -> Result<Self, Error> {
        let named = spec.as_ref().map(|spec| spec.name().to_string());
        let source = match spec {
            Some(spec) => text_of(sandbox, spec)?.1,
            None => plugin.own_spec()?.unwrap_or_else(setup::no_spec),
        };
        Setup::new(sandbox, Some(plugin), &source, named, options).map(Self)
    }

    /// A study that can be planned. `spec` is a path or a bundled name; if that is a plugin with a
    /// spec, the study knows the plugin's parameters and can also be run.
    pub fn of_spec(spec: &str, options: Options) -> Result<Self, Error> {
        options.validate()?;
        let (source, sandbox) = (Source::find(spec)?, options.sandbox()?);
        let (plugin, source) = text_of(&sandbox, source)?;
        Setup::new(&sandbox, plugin, &source, None, options).map(Self)
    }

    /// Like [`Self::of_spec`], but never with a plugin.
    pub(crate) fn of_source(spec: Source, options: Options) -> Result<Self, Error> {
        options.validate()?;
        let sandbox = options.sandbox()?;
        Setup::new(&sandbox, None, &text_of(&sandbox, spec)?.1, None, options).map(Self)
    }

    /// The same study, with `reference` in place of the subject that the spec's `REFERENCE` names.
    pub fn with_reference(mut self, reference: Plugin) -> Result<Self, Error> {
        if !self.0.spec.headings().any(|claim| claim.reads_reference) {
            return Err(Error::Usage(
                "a reference was given, but no claim reads `Reference`".into(),
            ));
        }
        self.0.reference.replace(reference);
        Ok(self)
    }

    /// The sandbox that it loads guests in.
    pub(crate) fn sandbox(&self) -> &Sandbox {
        self.0.reference.sandbox()
    }

    /// Works out the plan. It may call generators and helpers, to learn the claims' bounds.
    pub fn plan(&self) -> Result<Plan, Error> {
        plan::plan(&self.0)
    }

    /// Checks every claim.
    pub fn run(&self) -> Result<Report, Error> {
        self.run_with(Control::default())
    }

    /// Checks every claim, under `control`.
    pub fn run_with(&self, control: Control<'_>) -> Result<Report, Error> {
        let stop = control.stop;
        let mut report = run::run(&self.0, control)?;
        self.shrink_failures(&mut report, stop)?;
        Ok(report)
    }

    /// Makes the run `id` exactly as [`Study::run`] would. A parameter that the options leave open
    /// takes its first value in the spec, or the plugin's default if that is among them.
    pub fn exec(&self, id: RunId) -> Result<Execution, Error> {
        exec::run(&self.0, id)
    }

    /// The input that [`Study::exec`] would give the run `id`.
    pub fn exec_input(&self, id: RunId) -> Result<Value, Error> {
        exec::input(&self.0, id)
    }

    /// Where the run `id` spends its fuel, up to its end or its fault.
    pub fn exec_profile(&self, id: RunId) -> Result<FuelProfile, Error> {
        exec::fuel_profile(&self.0, id)
    }

    /// Varies each feature over about `samples` runs, each on its own input, in the configuration
    /// that [`Study::exec`] would use. The error is that of the first accuracy claim picked.
    pub fn features(&self, samples: u64) -> Result<FeatureReport, Error> {
        features::vary(&self.0, samples)
    }

    /// The report before any run: partial, with no checks.
    pub fn blank_report(&self) -> Result<Report, Error> {
        record::blank_report(&self.0)
    }

    /// The report on a plugin called `name` that could not be checked: every claim gets `verdict`.
    pub(crate) fn unchecked_report(
        &self,
        name: &str,
        verdict: Verdict,
        why: &str,
    ) -> Result<Report, Error> {
        let mut report = self.blank_report()?;
        (report.plugin.name, report.plugin.source) = (name.into(), name.into());
        let checks = self.0.claims.iter().map(|it| it.check(Params::new(), verdict, why.into()));
        (report.checks, report.partial) = (checks.collect(), false);
        Ok(settled(report))
    }

    /// The spec that it checks.
    pub(crate) fn spec(&self) -> &Spec {
        &self.0.spec
    }
}

/// `source` if it is a spec; if it is a plugin, the plugin and its spec.
fn text_of(sandbox: &Sandbox, source: Source) -> Result<(Option<Plugin>, Source), Error> {
    if !Plugin::is_subject(&source) {
        return Ok((None, source));
    }
    let none = Error::Usage(format!(
        "{} is a plugin that has no spec; name an .axspec file",
        source.name()
    ));
    let plugin = Plugin::load(sandbox, source)?;
    let spec = plugin.own_spec()?.ok_or(none)?;
    Ok((Some(plugin), spec))
}
