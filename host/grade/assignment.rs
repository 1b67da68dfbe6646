//! A spec as an assignment: what earns points, and the marks that a report earns.

use std::path::Path;

use super::gradebook::CHECKED;
use super::signature::Function;
use super::{Criterion, Mark, witness};
use crate::model::{Check, Error, Kind, Options, Report, Verdict};
use crate::study::Study;
use crate::subject::Source;

/// The chance that a correct submission loses points to an accuracy claim, unless the options set it.
const ALPHA: f64 = 1e-4;

/// A spec and options that have been checked, and that every submission meets alike.
pub struct Assignment {
    pub(super) study: Study,
    pub(super) criteria: Vec<Criterion>,
    pub(super) function: Option<Function>,
    /// The kinds of claim about cost that it has.
    pub(super) kinds: Vec<Kind>,
    pub(super) seed: u64,
}

/// `options` as they are for grading.
pub(super) fn for_grading(mut options: Options) -> Options {
    (options.untrusted, options.shard, options.jobs) = (true, None, 1);
    options.alpha = options.alpha.or(Some(ALPHA));
    options
}

impl Assignment {
    /// Opens the spec that has this path or bundled name.
    pub fn open(spec: &str, options: Options) -> Result<Self, Error> {
        let seed = options.seed;
        let study = Study::of_source(Source::find(spec)?, for_grading(options))?;
        let plan = study.plan()?;
        if !plan.unset.is_empty() {
            return Err(Error::Usage(format!(
                "a submission's defaults do not count, so these need values from PARAM or --param: {}",
                plan.unset.join(", ")
            )));
        }
        let function = Function::of(study.spec(), &plan)?;
        let mut kinds = vec![Kind::Time, Kind::Space];
        kinds.retain(|&kind| plan.claims.iter().any(|claim| claim.kind == kind));
        let mut criteria: Vec<Criterion> = Vec::new();
        for claim in plan.claims {
            let name = claim.label.unwrap_or_else(|| format!("claim {}", claim.claim_number));
            match criteria.iter_mut().find(|criterion| criterion.name == name) {
                Some(criterion) => criterion.claims.push(claim.claim_number),
                None => criteria.push(Criterion {
                    claims: vec![claim.claim_number],
                    points: study.spec().rubric().points(&name),
                    hidden: study.spec().rubric().hides(&name),
                    name,
                }),
            }
        }
        criteria.sort_by_key(|criterion| criterion.claims[0]);
        Ok(Self { study, criteria, function, kinds, seed })
    }

    /// The name of the spec's file, without its extension.
    pub(super) fn title(&self) -> String {
        Path::new(self.study.spec().name()).file_stem().unwrap_or_default().to_string_lossy().into()
    }

    /// The marks that `report` earns, and the outcome. `stop` names what kept it from being checked.
    pub(super) fn marks(&self, report: &Report, stop: Option<&str>) -> (Vec<Mark>, String) {
        let mark = |criterion: &Criterion| {
            let worst = witness::worst(report, &criterion.claims);
            let verdict = worst.map_or(Verdict::Inconclusive, |check| check.verdict);
            let points = match verdict {
                Verdict::Pass => Some(criterion.points),
                Verdict::Fail => Some(0.0),
                Verdict::Inconclusive => None,
            };
            Mark { verdict, points, summary: worst.map(summary).unwrap_or_default() }
        };
        let fault =
            report.checks.iter().find_map(|check| check.failed_run.as_ref()?.fault.as_ref());
        let outcome = stop.map(String::from).or_else(|| fault.map(|fault| fault.kind.name()));
        (self.criteria.iter().map(mark).collect(), outcome.unwrap_or_else(|| CHECKED.into()))
    }
}

fn summary(check: &Check) -> String {
    let params = check.failed_run.as_ref().map_or(&check.params, |run| &run.params);
    match check.verdict {
        Verdict::Pass => "holds".into(),
        _ if params.is_empty() => check.summary.clone(),
        _ => format!("{}: {}", crate::model::phrase::params(params), check.summary),
    }
}
