//! The pieces of the claims about means: one for each configuration and input.

use rayon::prelude::*;

use super::experiment::Experiment;
use super::layout::{Layout, Stream};
use super::{cohort, conclude, examples};
use crate::claims::checker::{Checker, Context, Planned, Runner, Share};
use crate::claims::claim::Claim;
use crate::model::{
    Budget, Configuration, Error, Measurement, Method, Piece, PlannedClaim, by_supply,
};
use crate::spec::{ConfigScope, Purpose};

/// More experiments than this in a cohort would hold too many tests at once.
const COHORT_SIZE: usize = 32;

/// A plan looks at the bounds of about this many configurations.
const CONFIGURATIONS_PREVIEWED: usize = 16;

/// The claims, and the configurations to check them in.
pub(super) struct MeanChecker<'a> {
    context: &'a dyn Context,
    configurations: Vec<Configuration>,
    layouts: Vec<Layout<'a>>,
    budget: Budget,
}

impl<'a> MeanChecker<'a> {
    pub(super) fn new(
        context: &'a dyn Context,
        claims: &[&'a Claim],
        share: Share,
    ) -> Result<Self, Error> {
        let configurations = context.grid(Purpose::Accuracy)?.configurations()?.into_iter();
        let configurations = configurations
            .map(|params| context.configure(Purpose::Accuracy, params))
            .collect::<Result<Vec<_>, _>>()?;
        let layouts = Layout::all(context, claims, &configurations, share.alpha);
        Ok(Self { context, configurations, layouts, budget: share.budget })
    }

    /// The most inputs that any claim is checked on.
    fn inputs(&self) -> u64 {
        self.layouts.iter().map(|layout| layout.inputs).max().unwrap_or(0)
    }

    fn piece_number(&self, configuration: usize, input: u64) -> usize {
        input as usize * self.configurations.len() + configuration
    }

    fn piece(
        &self,
        runner: &dyn Runner,
        place: usize,
        experiment: &Experiment<'_>,
        shared: Option<&ConfigScope<'_>>,
    ) -> Result<Piece, Error> {
        let check = |trial| {
            let mut check = conclude::check(self.context, experiment, trial);
            check.configuration = Some(place);
            examples::add(&mut check, runner, experiment, trial, shared).map(|()| check)
        };
        let mut histories = experiment.histories.iter().flatten();
        let input_size = histories.clone().next().and_then(|it| it.input.value().size());
        let varies_with_seed =
            histories.any(|it| it.same_input && !(it.same_output && it.same_fuel));
        let params = experiment.configuration.params.clone();
        let measurement = experiment.gauge.finish(place, params, input_size);
        Ok(Piece {
            number: self.piece_number(place, experiment.input),
            checks: experiment.trials.iter().map(check).collect::<Result<_, _>>()?,
            measurement: (measurement.filter(|_| experiment.input == 0))
                .map(|it| Measurement { varies_with_seed, ..it }),
            trends: Vec::new(),
        })
    }

    /// What each claim will take, judged from the bounds on the first input of some configurations.
    fn planned_claims(&self) -> Result<Vec<PlannedClaim>, Error> {
        let options = self.context.options();
        let stride = self.configurations.len().div_ceil(CONFIGURATIONS_PREVIEWED).max(1);
        let mut previews: Vec<(Vec<u64>, Vec<String>)> =
            self.layouts.iter().map(|_| Default::default()).collect();
        for configuration in self.configurations.iter().step_by(stride) {
            let input = self.context.input(&configuration.supply, 0)?;
            let scope = self.context.scope(&input);
            let scope = ConfigScope::new(&scope, &configuration.params);
            for (layout, (runs, rules_out)) in self.layouts.iter().zip(&mut previews) {
                let mut most = 0;
                for part in &layout.parts {
                    // A bound that reads the output, or a helper that is not at hand, stays unknown.
                    let bounds = scope
                        .bounds(layout.claim.index, part.group, part.index)
                        .unwrap_or_default();
                    most = most.max(part.expected_runs(&bounds));
                    let sentence =
                        part.rules_out(bounds.first().copied().filter(|_| !part.bound_varies()));
                    if !rules_out.contains(&sentence) {
                        rules_out.push(sentence);
                    }
                }
                runs.push(most.min(options.max_runs));
            }
        }
        let planned = |(layout, (runs, rules_out)): (&Layout<'_>, (Vec<u64>, Vec<String>))| {
            let expected_runs = runs.iter().sum::<u64>() / runs.len().max(1) as u64;
            let is_fixed = options.method == Method::Paper;
            PlannedClaim {
                inputs: layout.inputs,
                expected_runs,
                most_runs: if is_fixed { expected_runs } else { options.max_runs },
                ..layout.claim.planned(self.configurations.len(), rules_out)
            }
        };
        Ok(self.layouts.iter().zip(previews).map(planned).collect())
    }

    /// The runs for all of `planned`, given each claim's. Claims that draw on one stream share its runs.
    fn total(&self, planned: &[PlannedClaim], runs: impl Fn(&PlannedClaim) -> u64) -> u64 {
        let of_stream = |stream: Stream| {
            let claims = self.layouts.iter().zip(planned);
            let drawing =
                claims.filter(|(layout, _)| layout.parts.iter().any(|part| part.stream == stream));
            drawing.map(|(layout, claim)| layout.inputs * runs(claim)).max().unwrap_or(0)
        };
        (of_stream(Stream::Fixed) + of_stream(Stream::Fresh))
            .saturating_mul(self.configurations.len() as u64)
    }
}

impl Checker for MeanChecker<'_> {
    fn plan(&self) -> Result<Planned, Error> {
        let claims = self.planned_claims()?;
        Ok(Planned {
            expected_runs: self.total(&claims, |it| it.expected_runs),
            most_runs: self.total(&claims, |it| it.most_runs),
            claims,
        })
    }

    fn pieces(&self) -> Vec<usize> {
        let size = |input| self.layouts.iter().filter(|layout| input < layout.inputs).count();
        (0..self.inputs()).flat_map(|input| vec![size(input); self.configurations.len()]).collect()
    }

    fn run(&self, runner: &dyn Runner) -> Result<(), Error> {
        let cohorts_on = |input| {
            let wanted = self
                .configurations
                .iter()
                .enumerate()
                .filter(|&(place, _)| runner.wants(self.piece_number(place, input)));
            by_supply(wanted, COHORT_SIZE, |(_, it)| &it.supply)
                .into_iter()
                .map(move |group| (group, input))
        };
        let budget = self.budget.times(1.0 / self.pieces().len() as f64);
        let cohorts: Vec<_> = (0..self.inputs()).flat_map(cohorts_on).collect();
        cohorts.into_par_iter().with_max_len(1).try_for_each(|(group, input)| {
            let mut experiments: Vec<_> = group
                .iter()
                .map(|(_, it)| Experiment::new(it, input, &self.layouts, budget))
                .collect();
            cohort::run(runner, &mut experiments, &|at, ended, shared| {
                self.piece(runner, group[at].0, ended, shared).map(|piece| runner.finish(piece))
            })
        })
    }

    fn pilot(&self) -> Option<&Configuration> {
        self.configurations.first()
    }
}
