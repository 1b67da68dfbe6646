//! A plugin, a spec and options, checked against each other and ready to run.

use super::claims::{self, Claim};
use super::given::Given;
use super::space::{Sources, Space};
use super::toolbox::{Maker, Toolbox};
use super::{Error, Kind, Options, Plugin, Source};
use crate::sandbox::{Description, Limits, Sandbox};
use crate::spec::{self, Environment, Purpose, Rubric, Spec};
use crate::value::{Scalar, Type};

/// One whole experiment: what to run, on what, and which claims to check.
pub struct Study {
    pub(super) plugin: Option<Plugin>,
    pub(super) description: Description,
    pub(super) spec: Spec,
    /// The spec's name, if the user named it.
    pub(super) named_spec: Option<String>,
    pub(super) options: Options,
    pub(super) claims: Vec<Claim>,
    pub(super) toolbox: Toolbox,
    pub(super) maker: Option<Maker>,
    pub(super) given: Option<Given>,
}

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
            None => plugin.own_spec()?.unwrap_or_else(|| Source::from_bytes(NO_SPEC, "")),
        };
        Self::assemble(sandbox, Some(plugin), &source, named, options)
    }

    /// A study that can be planned. `spec` is a path or a bundled name; if that is a plugin with a
    /// spec, the study knows the plugin's parameters and can also be run.
    pub fn of_spec(spec: &str, options: Options) -> Result<Self, Error> {
        options.validate()?;
        let (source, sandbox) = (Source::find(spec)?, options.sandbox()?);
        let (plugin, source) = text_of(&sandbox, source)?;
        Self::assemble(&sandbox, plugin, &source, None, options)
    }

    /// Like [`Self::of_spec`], but never with a plugin.
    pub(crate) fn of_source(spec: Source, options: Options) -> Result<Self, Error> {
        options.validate()?;
        let sandbox = options.sandbox()?;
        Self::assemble(&sandbox, None, &text_of(&sandbox, spec)?.1, None, options)
    }

    fn assemble(
        sandbox: &Sandbox,
        plugin: Option<Plugin>,
        source: &Source,
        named_spec: Option<String>,
        mut options: Options,
    ) -> Result<Self, Error> {
        options.validate()?;
        let believed = plugin.as_ref().filter(|_| !options.untrusted);
        let description =
            believed.map_or_else(|| Description::open(""), |it| it.description().clone());
        let mut parsed = spec::parse(source.name(), source.bytes())?;
        if let Some(call) = &options.generate {
            parsed.replace_generator(call)?;
        }
        let mut toolbox = Toolbox::load(sandbox, source, &parsed.uses())?;
        let spec = parsed.check(&Environment {
            parameters: parameter_types(&description, &options),
            helpers: toolbox.signatures(),
            open: plugin.is_none(),
        })?;
        options.limits = budgeted(&options, spec.rubric());
        let plugin = plugin.map(|plugin| plugin.limited(options.limits));
        let plugin_is_known = plugin.is_some();
        Sources { spec: &spec, plugin: &description, options: &options, plugin_is_known }
            .check_names()?;
        let claims = claims::select(&spec, &options.claims)?;
        let maker = spec.generator().map(|call| toolbox.maker(sandbox, call)).transpose()?;
        let given = options
            .input
            .as_ref()
            .map(|given| Given::read(given, spec.input_type()))
            .transpose()?;
        Ok(Self { plugin, description, spec, named_spec, options, claims, toolbox, maker, given })
    }

    /// The spec that it checks.
    pub(crate) fn spec(&self) -> &Spec {
        &self.spec
    }

    /// Whether runs for `purpose` take the given input. Growth needs a range of sizes, so cost claims
    /// keep the generator where there is one.
    pub(super) fn uses_given(&self, purpose: Purpose) -> bool {
        self.given.is_some() && (purpose == Purpose::Accuracy || self.maker.is_none())
    }

    pub(super) fn space(&self, purpose: Purpose) -> Result<Space, Error> {
        let given_size = self.given.as_ref().filter(|_| self.uses_given(purpose)).map(Given::size);
        self.sources().space(purpose, given_size)
    }

    pub(super) fn sources(&self) -> Sources<'_> {
        let Self { spec, description, options, .. } = self;
        Sources { spec, plugin: description, options, plugin_is_known: self.plugin.is_some() }
    }

    pub(super) fn claims_of(&self, accuracy: bool) -> impl Iterator<Item = &Claim> {
        self.claims.iter().filter(move |claim| (claim.kind == Kind::Accuracy) == accuracy)
    }

    pub(super) fn require_claims(&self) -> Result<(), Error> {
        match self.spec.name() {
            _ if !self.claims.is_empty() => Ok(()),
            NO_SPEC => Err(Error::Usage(
                "the plugin has no spec; give --spec FILE, or put NAME.axspec beside NAME.wasm"
                    .into(),
            )),
            name => Err(Error::Usage(format!(
                "{name} claims nothing; add an ACC, TIME or SPACE statement"
            ))),
        }
    }
}

/// The fuel for an untrusted plugin when nothing sets it: an endless loop then costs a second or two.
const UNTRUSTED_FUEL: u64 = 5_000_000_000;

/// The name of the empty spec under which a plugin that has none can still be run once.
const NO_SPEC: &str = "(no spec)";

/// `source` if it is a spec; if it is a plugin, the plugin and its spec.
fn text_of(sandbox: &Sandbox, source: Source) -> Result<(Option<Plugin>, Source), Error> {
    if !source.bytes().starts_with(b"\0asm") {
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

/// A spec may come with the plugin, so its budgets can only lower the limits.
fn budgeted(options: &Options, rubric: &Rubric) -> Limits {
    let mut limits = options.limits;
    let unset = options.untrusted && limits.fuel == Limits::default().fuel;
    let fuel = rubric.fuel.or(unset.then_some(UNTRUSTED_FUEL));
    limits.fuel = limits.fuel.min(fuel.unwrap_or(u64::MAX));
    limits.memory_bytes = limits.memory_bytes.min(rubric.memory_bytes.unwrap_or(u64::MAX));
    limits
}

fn parameter_types(plugin: &Description, options: &Options) -> Vec<(String, Type)> {
    let common = |values: &[Scalar]| {
        let types = values.iter().map(Scalar::value_type);
        types.reduce(|all, next| if all == next { all } else { Type::Any }).unwrap_or(Type::Any)
    };
    let given = options.params.iter().map(|(name, values)| (name.clone(), common(values)));
    let others = plugin.parameters.iter().filter(|it| !options.params.contains_key(&it.name));
    given.chain(others.map(|it| (it.name.clone(), common(it.default.as_slice())))).collect()
}
