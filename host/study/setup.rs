//! A plugin, a spec and options, checked against each other and ready to run.

use std::sync::{Arc, OnceLock, PoisonError};

use super::components::Components;
use super::generator::InputGenerator;
use super::parameters::{Parameters, StandIn};
use super::reference::Reference;
use super::user_input::UserInput;
use crate::claims::{self, Claim, Context, Evaluated};
use crate::model::{
    Configuration, Description, Error, GivenInput, Grid, Input, Options, Seeds, Supply, budget,
};
use crate::sandbox::Sandbox;
use crate::shape::Node;
use crate::spec::{self, ConfigScope, Environment, EvalError, InputScope, Purpose, RunScope, Spec};
use crate::subject::{Meters, Plugin, Source, Subject};
use crate::value::{Params, Scalar, Type, Value};

/// The name of the empty spec under which a plugin that has none can still be run once.
const NO_SPEC: &str = "(no spec)";

pub(super) fn no_spec() -> Source {
    Source::from_bytes(NO_SPEC, "")
}

/// The parts of a study.
pub(super) struct Setup {
    /// A study that has none can only be planned.
    pub plugin: Option<Plugin>,
    pub description: Description,
    pub reference: Reference,
    pub spec: Spec,
    /// The spec's name, if the user named it.
    pub named_spec: Option<String>,
    pub options: Options,
    /// The claims that were picked.
    pub claims: Vec<Claim>,
    pub components: Components,
    pub generator: Option<InputGenerator>,
    pub user_input: Option<UserInput>,
    /// Finding it takes calls of the generator, and most studies never ask.
    size_parameter: OnceLock<Option<String>>,
}

impl Setup {
    pub(super) fn new(
        sandbox: &Sandbox,
        plugin: Option<Plugin>,
        source: &Source,
        named_spec: Option<String>,
        mut options: Options,
    ) -> Result<Self, Error> {
        options.validate()?;
        let plugin = plugin.map(|it| if options.untrusted { it.untrusted() } else { it });
        let description =
            plugin.as_ref().map_or_else(|| Description::open(""), |it| it.description().clone());
        let mut parsed = spec::parse(source.name(), source.bytes())?;
        if let Some(call) = &options.generate {
            parsed.replace_generator(call)?;
        }
        let mut components = Components::load(sandbox, source, &parsed.uses())?;
        let reference = Reference::new(sandbox, source, parsed.reference(), &options);
        let spec = parsed.check(&Environment {
            parameters: parameter_types(&description, &options),
            helpers: components.signatures(),
            open: plugin.is_none(),
        })?;
        options.limits = options.limits_under(spec.rubric());
        let plugin = plugin.map(|plugin| plugin.limited(options.limits));
        let plugin_is_known = plugin.is_some();
        Parameters { spec: &spec, plugin: &description, options: &options, plugin_is_known }
            .check_names()?;
        let claims = claims::select(&spec, &options.claims)?;
        let generator = spec.generator().map(|it| components.generator(sandbox, it)).transpose()?;
        let user_input =
            options.input.as_ref().map(|it| UserInput::read(it, spec.input_type())).transpose()?;
        Ok(Self {
            plugin,
            description,
            reference,
            spec,
            named_spec,
            options,
            claims,
            components,
            generator,
            user_input,
            size_parameter: OnceLock::new(),
        })
    }

    /// The same parts under other `options`, which have the same generator. An input that they give as a
    /// file is taken to be the one that has been read.
    pub(super) fn varied(&self, options: Options) -> Result<Self, Error> {
        let user_input = match &options.input {
            Some(GivenInput::File(..)) => self.user_input.clone(),
            other => {
                other.as_ref().map(|it| UserInput::read(it, self.spec.input_type())).transpose()?
            }
        };
        self.needed_reference()?;
        self.size_parameter()?;
        let mut reference = self.reference.clone();
        reference.master_seed = options.seed;
        Ok(Self {
            plugin: self.plugin.clone().map(|plugin| plugin.limited(options.limits)),
            description: self.description.clone(),
            reference,
            spec: self.spec.clone(),
            named_spec: self.named_spec.clone(),
            claims: claims::select(&self.spec, &options.claims)?,
            components: self.components.apart(),
            generator: self.generator.clone(),
            user_input,
            size_parameter: self.size_parameter.clone(),
            options,
        })
    }

    /// Refuses an `input` that the claims are not about.
    pub(super) fn admit(&self, configuration: &Configuration, input: &Input) -> Result<(), Error> {
        let admitted = || input.admitted.lock().unwrap_or_else(PoisonError::into_inner);
        if self.spec.assumptions().is_empty() || admitted().contains(&configuration.seeds) {
            return Ok(());
        }
        let scope = self.scope(input);
        let scope = ConfigScope::new(&scope, &configuration.params);
        for assumption in self.spec.assumptions() {
            if !scope.meets(assumption).map_err(EvalError::into_spec_error)? {
                let (which, mend) = match (&configuration.supply, &self.user_input) {
                    (Supply::User(_), Some(user)) => (user.name.as_str(), "give another input"),
                    (Supply::Generated(..), _) => {
                        ("a generated input", "generate only inputs that meet it")
                    }
                    _ => ("the empty input", "add GENERATE to the spec, or give --input"),
                };
                let message = format!(
                    "{which} does not meet this assumption: {}",
                    scope.why_unmet(assumption)
                );
                return Err(assumption.location.error(message, Some(mend.into())).into());
            }
        }
        admitted().insert(configuration.seeds);
        Ok(())
    }

    /// `input` after the pattern of the options, if they have one.
    fn patterned(&self, input: Arc<Input>, seed: u64) -> Result<Arc<Input>, Error> {
        let Some(pattern) = &self.options.pattern else { return Ok(input) };
        let unfit = |why| Error::Usage(format!("--pattern `{pattern}` does not fit: {why}"));
        let node = pattern.apply(Node::from(input.value()), seed).map_err(unfit)?;
        let value = node.to_value().ok_or_else(|| unfit("it leaves no value".into()))?;
        let value =
            self.spec.input_type().conform(value).map_err(|it| unfit(it.describe("Input")))?;
        let mut patterned = Input::new(value);
        patterned.generator_fuel =
            input.generator_fuel.map(|fuel| fuel + budget::NODE * node.weight() as u64);
        Ok(Arc::new(patterned))
    }

    pub(super) fn subject(&self) -> Result<&dyn Subject, Error> {
        let subject = self.plugin.as_ref().map(Plugin::subject);
        subject.ok_or_else(|| Error::Usage("there is no plugin to run".into()))
    }

    /// The reference, if a claim that was picked reads it.
    pub(super) fn needed_reference(&self) -> Result<Option<&dyn Subject>, Error> {
        let is_read = self.claims.iter().any(|claim| claim.reads_reference);
        is_read.then(|| self.reference.subject()).transpose()
    }

    pub(super) fn parameters(&self) -> Parameters<'_> {
        let Self { spec, description, options, .. } = self;
        Parameters { spec, plugin: description, options, plugin_is_known: self.plugin.is_some() }
    }

    pub(super) fn subject_note(&self) -> Option<String> {
        self.subject().ok()?.note().map(String::from)
    }

    /// Whether a claim that was picked has this keyword.
    pub(super) fn has_claim(&self, purpose: Purpose) -> bool {
        self.claims.iter().any(|claim| claim.kind == purpose.into())
    }

    pub(super) fn require_claims(&self) -> Result<(), Error> {
        let costly = self.claims.iter().find(|claim| claim.reads_costs.any());
        if let Some((claim, Ok(Meters::Absent(why)))) =
            costly.map(|it| (it, self.subject().map(Subject::meters)))
        {
            return Err(Error::Usage(format!(
                "claim {} reads `Fuel` or `Memory`, but {why}; pick the others with --claim",
                claim.number
            )));
        }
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

impl Context for Setup {
    fn spec(&self) -> &Spec {
        &self.spec
    }

    fn options(&self) -> &Options {
        &self.options
    }

    fn grid(&self, purpose: Purpose) -> Result<Grid, Error> {
        let stand_in = self.user_input(purpose).map(|input| StandIn {
            size: input.size().unwrap_or(1),
            is_size: Box::new(|name| Ok(self.size_parameter()? == Some(name))),
        });
        self.parameters().grid(purpose, stand_in.as_ref())
    }

    fn configure(&self, purpose: Purpose, params: Params) -> Result<Configuration, Error> {
        let seed = self.options.seed;
        let supply = match &self.generator {
            _ if self.user_input(purpose).is_some() => Supply::User(None),
            Some(generator) if generator.has_parameters_in(&params) => {
                let mut arguments = generator.arguments(&params)?;
                arguments.extend(self.options.feature.clone());
                Supply::generated(seed, arguments)
            }
            _ => Supply::Empty,
        };
        let arguments = self.subject().map(|it| it.arguments(&params)).unwrap_or_default();
        Ok(Configuration { arguments, seeds: Seeds::new(seed, "run", &params), params, supply })
    }

    /// Growth needs a range of sizes, so cost claims keep the generator where there is one.
    fn user_input(&self, purpose: Purpose) -> Option<&Value> {
        let is_used = purpose == Purpose::Accuracy || self.generator.is_none();
        self.user_input.as_ref().filter(|_| is_used).map(|it| it.input.value())
    }

    fn size_parameter(&self) -> Result<Option<&str>, Error> {
        let Some(generator) = &self.generator else { return Ok(None) };
        if self.size_parameter.get().is_none() {
            let parameters = self.parameters();
            let found = generator
                .size_parameter(|name| parameters.first_value(name), self.spec.input_type())?;
            // Another thread that was quicker has found the same.
            let _ = self.size_parameter.set(found);
        }
        Ok(self.size_parameter.get().and_then(Option::as_deref))
    }

    fn input(&self, supply: &Supply, number: u64) -> Result<Arc<Input>, Error> {
        let (input, seed) = match (supply, &self.user_input, &self.generator) {
            (Supply::User(None), Some(user), _) => (user.input.clone(), self.options.seed),
            (Supply::User(Some(items)), Some(user), _) => {
                (Input::new(user.prefix(*items)).into(), self.options.seed)
            }
            (Supply::Generated(arguments, seeds), _, Some(generator)) => {
                let made =
                    generator.generate(arguments, seeds.at(number, 0), self.spec.input_type())?;
                (made.into(), seeds.at(number, 1))
            }
            _ => return Ok(Input::new(self.spec.input_type().empty()).into()),
        };
        self.patterned(input, seed)
    }

    fn scope(&self, input: &Input) -> InputScope<'_> {
        InputScope::new(&self.spec, &self.components, input.value().clone())
    }

    fn evaluation_work(
        &self,
        on: Evaluated<'_>,
        output: &Value,
        evaluate: &dyn Fn(&RunScope<'_>),
    ) -> u64 {
        let helpers = self.components.apart();
        let steps_in = |scope: &ConfigScope<'_>| {
            let run = scope.run_with(output.clone(), &helpers);
            evaluate(&run);
            run.steps()
        };
        let steps = match on {
            Evaluated::Shared(scope) => steps_in(scope),
            Evaluated::Fresh(input, params) => {
                let input = InputScope::new(&self.spec, &helpers, input.value().clone());
                let scope = ConfigScope::new(&input, params);
                steps_in(&scope) + scope.steps()
            }
        };
        helpers.fuel().saturating_add(budget::STEP * steps as u64)
    }

    fn blame(&self, error: EvalError) -> Result<String, Error> {
        match self.components.breakdown() {
            Some(breakdown) => Err(breakdown),
            None if error.blames_output => Ok(error.message().into()),
            None => Err(error.into_spec_error().into()),
        }
    }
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
