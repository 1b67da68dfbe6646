//! The pieces of the claims about distributions: one for each configuration and input.

use rayon::prelude::*;

use super::claimed::Claimed;
use super::conclude;
use super::experiment::Experiment;
use super::sampling::Sampler;
use super::trial::{LEAST_RUNS, Layout, Trial, distance_to_pass};
use crate::claims::checker::{Checker, Context, Planned, Runner, Share};
use crate::claims::claim::{Claim, select};
use crate::model::{
    Budget, Check, Configuration, Error, Method, Piece, PlannedClaim, Seeds, phrase,
};
use crate::spec::{ConfigScope, Form, LawKind, Purpose};

/// A plan looks at the laws of about this many configurations.
const CONFIGURATIONS_PREVIEWED: usize = 16;

/// One sample of n draws rules out a distance of about this over √n, and two samples of about twice it.
const DISTANCE_AT_ONE_DRAW: f64 = 3.0;

pub(super) struct DistributionChecker<'a> {
    context: &'a dyn Context,
    configurations: Vec<Configuration>,
    layouts: Vec<Layout<'a>>,
    /// On how many inputs a claim over runs is checked.
    inputs: u64,
    /// That of one check.
    budget: Budget,
    /// Whether to report what the runs cost, which the claims about means do if there are any.
    measures: bool,
}

impl<'a> DistributionChecker<'a> {
    pub(super) fn new(
        context: &'a dyn Context,
        claims: Vec<&'a Claim>,
        share: Share,
    ) -> Result<Self, Error> {
        let (spec, options) = (context.spec(), context.options());
        let configurations = context.grid(Purpose::Accuracy)?.configurations()?.into_iter();
        let configurations = configurations
            .map(|params| context.configure(Purpose::Accuracy, params))
            .collect::<Result<Vec<_>, _>>()?;
        let source = |claim: &Claim| &spec.distributions()[claim.index];
        let has_one_input = configurations.iter().all(|it| it.supply.is_fixed())
            || claims.iter().all(|claim| source(claim).is_over_inputs);
        let inputs = if has_one_input { 1 } else { options.inputs };
        let checks =
            claims.iter().map(|claim| if source(claim).is_over_inputs { 1 } else { inputs });
        let checks = checks.sum::<u64>() as f64 * configurations.len() as f64;
        let alpha =
            if options.method == Method::Paper { options.alpha() } else { share.alpha / checks };
        Ok(Self {
            layouts: claims
                .into_iter()
                .map(|it| Layout { claim: it, source: source(it), alpha })
                .collect(),
            budget: share.budget.times(1.0 / checks),
            measures: select(spec, &options.claims)?.iter().all(|claim| claim.form != Form::Mean),
            context,
            configurations,
            inputs,
        })
    }

    /// The claims that are checked on this `input`.
    fn layouts_on(&self, input: u64) -> impl Iterator<Item = &Layout<'a>> {
        self.layouts.iter().filter(move |layout| input == 0 || !layout.source.is_over_inputs)
    }

    fn piece(&self, runner: &dyn Runner, number: usize) -> Result<(), Error> {
        let (place, on) = (number % self.configurations.len(), number / self.configurations.len());
        let (configuration, on) = (&self.configurations[place], on as u64);
        let (context, params) = (self.context, &configuration.params);
        let input = runner.input(&configuration.supply, on)?;
        let scope = context.scope(&input);
        let scope = ConfigScope::new(&scope, params);
        let mut piece = Piece { number, checks: Vec::new(), measurement: None, trends: Vec::new() };
        for shared in [Some((on, &input, &scope)), None] {
            let layouts =
                self.layouts_on(on).filter(|it| it.source.is_over_inputs == shared.is_none());
            let trial =
                |layout| Ok(Trial::new(layout, self.claimed(layout, &scope)?, context.options()));
            let trials = layouts.map(trial).collect::<Result<Vec<_>, Error>>()?;
            let ties = Seeds::new(context.options().seed, "ties", params);
            let budget = self.budget.times(trials.len() as f64);
            let sampler = Sampler { runner, configuration, shared, ties };
            let mut experiment = Experiment::new(sampler, trials, budget);
            experiment.run()?;
            piece.checks.extend(experiment.trials.iter().map(|trial| Check {
                configuration: Some(place),
                input: (self.inputs > 1 && shared.is_some()).then_some(on),
                ..conclude::check(trial, params, context.options())
            }));
            if self.measures && on == 0 && piece.measurement.is_none() {
                piece.measurement =
                    experiment.gauge.finish(place, params.clone(), input.value().size());
            }
        }
        if !runner.is_stopped() {
            runner.tick(piece.checks.len());
            runner.finish(piece);
        }
        Ok(())
    }

    fn claimed<'s>(
        &self,
        layout: &'s Layout<'s>,
        scope: &'s ConfigScope<'s>,
    ) -> Result<Option<Claimed<'s>>, Error> {
        layout.source.law.as_ref().map(|law| Claimed::new(self.context, scope, law)).transpose()
    }

    /// Refuses a law that is wrong, as far as that can be told with the parameters that are known.
    fn preview(&self, configuration: &Configuration) -> Result<(), Error> {
        let input = self.context.input(&configuration.supply, 0)?;
        let scope = self.context.scope(&input);
        let scope = ConfigScope::new(&scope, &configuration.params);
        let is_known = |layout: &&Layout<'_>| {
            layout.source.parameters.iter().all(|name| configuration.params.contains_key(name))
                && layout.source.law.as_ref().is_some_and(|law| scope.arguments(law).is_ok())
        };
        self.layouts.iter().filter(is_known).try_for_each(|it| self.claimed(it, &scope).map(drop))
    }

    fn planned(&self, Layout { claim, source, .. }: &Layout<'_>) -> PlannedClaim {
        let options = self.context.options();
        let distance = distance_to_pass(options);
        let draws = (DISTANCE_AT_ONE_DRAW * source.samples.len() as f64 / distance).powi(2);
        let runs =
            if source.samples.iter().all(|it| it.is_many) { LEAST_RUNS } else { draws as u64 };
        let size = phrase::number(distance);
        let rules_out = match source.law.as_ref().map(|law| law.kind) {
            None => format!("a difference of {size} between the two laws"),
            Some(LawKind::Weighted | LawKind::Permutations | LawKind::Subsets) => {
                format!("an error of {size} in the probability of an item")
            }
            Some(_) => format!("a Kolmogorov distance of {size}"),
        };
        PlannedClaim {
            inputs: if source.is_over_inputs { 1 } else { self.inputs },
            expected_runs: runs.min(options.max_runs),
            most_runs: options.max_runs,
            ..claim.planned(self.configurations.len(), vec![rules_out])
        }
    }
}

impl Checker for DistributionChecker<'_> {
    fn plan(&self) -> Result<Planned, Error> {
        let stride = self.configurations.len().div_ceil(CONFIGURATIONS_PREVIEWED).max(1);
        self.configurations.iter().step_by(stride).try_for_each(|it| self.preview(it))?;
        let claims: Vec<_> = self.layouts.iter().map(|layout| self.planned(layout)).collect();
        let total = |runs: fn(&PlannedClaim) -> u64| {
            let most = claims.iter().map(|claim| claim.inputs * runs(claim)).max().unwrap_or(0);
            most.saturating_mul(self.configurations.len() as u64)
        };
        let (expected_runs, most_runs) = (total(|it| it.expected_runs), total(|it| it.most_runs));
        Ok(Planned { claims, expected_runs, most_runs })
    }

    fn pieces(&self) -> Vec<usize> {
        let on = |input| vec![self.layouts_on(input).count(); self.configurations.len()];
        (0..self.inputs).flat_map(on).collect()
    }

    fn run(&self, runner: &dyn Runner) -> Result<(), Error> {
        let numbers = 0..self.inputs as usize * self.configurations.len();
        let wanted: Vec<_> = numbers.filter(|&number| runner.wants(number)).collect();
        let piece = |number| if runner.is_stopped() { Ok(()) } else { self.piece(runner, number) };
        // The first error in the order of the pieces is returned, whichever thread is quicker.
        let ends = wanted.into_par_iter().with_max_len(1).map(piece);
        ends.find_first(Result::is_err).unwrap_or(Ok(()))
    }

    fn pilot(&self) -> Option<&Configuration> {
        self.configurations.first()
    }
}
