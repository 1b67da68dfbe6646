//! A spec as an assignment: what earns points, and the marks that a report earns.

use super::gradebook::CHECKED;
use super::{Criterion, Grade, Mark};
use crate::model::{Check, Error, Options, Report, Verdict};
use crate::study::Study;
use crate::subject::Source;

/// The chance that a correct submission loses points to an accuracy claim, unless the options set it.
const ALPHA: f64 = 1e-4;

/// A spec and options that have been checked, and that every submission meets alike.
pub struct Assignment {
    pub(super) study: Study,
    pub(super) criteria: Vec<Criterion>,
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
        let study = Study::of_source(Source::find(spec)?, for_grading(options))?;
        let plan = study.plan()?;
        if !plan.unset.is_empty() {
            return Err(Error::Usage(format!(
                "a submission's defaults do not count, so these need values from PARAM or --param: {}",
                plan.unset.join(", ")
            )));
        }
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
        Ok(Self { study, criteria })
    }

    /// The marks that `report` earns. `outcome` names what kept the submission from being checked.
    pub(super) fn grade(
        &self,
        submission: &str,
        digest: &str,
        report: &Report,
        outcome: Option<&str>,
    ) -> Grade {
        let mark = |criterion: &Criterion| {
            let checks =
                report.checks.iter().rev().filter(|it| criterion.claims.contains(&it.claim_number));
            let worst = checks.max_by_key(|check| check.verdict);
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
        let outcome = outcome.map(String::from).or_else(|| fault.map(|fault| fault.kind.name()));
        Grade {
            submission: submission.into(),
            digest: digest.into(),
            outcome: outcome.unwrap_or_else(|| CHECKED.into()),
            marks: self.criteria.iter().map(mark).collect(),
        }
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
