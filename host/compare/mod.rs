//! What changed between two reports, and which changes are more than noise.

mod figures;

use indexmap::IndexMap;
use serde::Serialize;

use self::figures::{Figure, Figures};
use crate::model::{Check, FORMAT_VERSION, Kind, ParamsKey, PluginInfo, Report, Verdict, phrase};
use crate::stats::holm;
use crate::value::Params;

/// How two reports are compared. Start from [`Tolerance::default`].
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Tolerance {
    /// The chance that any figure which did not change is said to have. The default is 0.01.
    pub alpha: f64,
    /// A figure that is worse by more than this percentage, beyond noise, is a regression, and so
    /// is a check that has begun to fail. With `None`, the default, nothing is.
    pub fail_over: Option<f64>,
}

impl Default for Tolerance {
    fn default() -> Self {
        Self { alpha: 0.01, fail_over: None }
    }
}

/// Two reports that share no check and no configuration.
#[derive(Debug, thiserror::Error)]
#[error(
    "the reports have no claim or configuration in common; make both with one spec and the same --param"
)]
pub struct NothingInCommon;

/// The differences between two reports.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The version of this format.
    pub format_version: u32,
    /// The plugin of the old report.
    pub old: PluginInfo,
    /// The plugin of the new report.
    pub new: PluginInfo,
    /// See [`Tolerance::alpha`].
    pub alpha: f64,
    /// See [`Tolerance::fail_over`].
    pub fail_over: Option<f64>,
    /// What else differs between the reports, and what could not be compared.
    pub notes: Vec<String>,
    /// The checks whose verdict changed.
    pub verdicts: Vec<VerdictChange>,
    /// Every figure that both reports have.
    pub changes: Vec<Change>,
}

/// A check with a new verdict.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct VerdictChange {
    /// The claim, with its keyword.
    pub subject: String,
    /// The configuration, without the parameters that kept the plugin's default.
    pub params: Params,
    /// Which input, when a claim is checked on several.
    pub input: Option<u64>,
    /// The old verdict.
    pub old: Verdict,
    /// The new verdict.
    pub new: Verdict,
    /// Whether it counts against [`Tolerance::fail_over`].
    pub regression: bool,
}

/// One figure in both reports.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// A claim, or a resource such as `fuel in query`.
    pub subject: String,
    /// Whether it is an accuracy, fuel or memory.
    pub kind: Kind,
    /// The configuration, without the parameters that kept the plugin's default.
    pub params: Params,
    /// Which input, when a claim is checked on several.
    pub input: Option<u64>,
    /// The old mean or share.
    pub old: f64,
    /// The new mean or share.
    pub new: f64,
    /// The change as a percentage of `old`; absent for a change from 0.
    pub percent: Option<f64>,
    /// The p-value before the correction for many comparisons; absent with a single run.
    pub p_value: Option<f64>,
    /// Whether it is more than noise.
    pub evidence: Evidence,
    /// Whether it is for the worse.
    pub direction: Direction,
    /// Whether it counts against [`Tolerance::fail_over`].
    pub regression: bool,
}

/// How a change stands to the noise between runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Evidence {
    /// The figure is the same.
    Same,
    /// Chance, or the resolution of the meter, can explain the change.
    Noise,
    /// They cannot.
    Real,
    /// The figure rests on one run, so the noise is unknown and excuses nothing.
    OneRun,
}

/// Which way a figure moved.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    /// Costlier, or towards breaking the claim.
    Worse,
    /// Cheaper, or away from breaking the claim.
    Better,
    /// Neither.
    Neither,
}

impl Comparison {
    /// Matches claims by their text and configurations by their values, and tests every figure.
    pub fn of(old: &Report, new: &Report, tolerance: Tolerance) -> Result<Self, NothingInCommon> {
        let mut notes = differences(old, new);
        let (before, after) = (checks(old), checks(new));
        let matched: Vec<_> =
            after.iter().filter_map(|(key, &check)| Some((*before.get(key)?, check))).collect();
        let mut figures = Figures::of(new);
        if old.metering_version != new.metering_version {
            figures.0.retain(|_, figure| figure.kind == Kind::Accuracy);
            notes.push(
                "not compared: fuel and memory, since the versions of the metering differ".into(),
            );
        }
        let changes = changes(&Figures::of(old), &figures, tolerance, &mut notes);
        if matched.is_empty() && changes.is_empty() {
            return Err(NothingInCommon);
        }
        for (which, all) in [("old", before.len()), ("new", after.len())] {
            if all > matched.len() {
                let alone = phrase::count((all - matched.len()) as u64, "check");
                notes.push(format!("not compared: {alone} that only the {which} report has"));
            }
        }
        let changed = matched.into_iter().filter(|(old, new)| old.verdict != new.verdict);
        let verdict = |(before, after): (&Check, &Check)| VerdictChange {
            subject: after.statement(),
            params: new.chosen(&after.params),
            input: after.input,
            old: before.verdict,
            new: after.verdict,
            regression: tolerance.fail_over.is_some() && after.verdict == Verdict::Fail,
        };
        Ok(Self {
            format_version: FORMAT_VERSION,
            old: old.plugin.clone(),
            new: new.plugin.clone(),
            alpha: tolerance.alpha,
            fail_over: tolerance.fail_over,
            notes,
            verdicts: changed.map(verdict).collect(),
            changes,
        })
    }

    /// How many verdicts and figures count against [`Tolerance::fail_over`].
    pub fn regressions(&self) -> usize {
        self.verdicts.iter().filter(|it| it.regression).count()
            + self.changes.iter().filter(|it| it.regression).count()
    }
}

fn checks(report: &Report) -> IndexMap<(String, ParamsKey, Option<u64>), &Check> {
    let identity = |check: &Check| {
        let accuracy = check.kind == Kind::Accuracy;
        let params = accuracy.then(|| ParamsKey::of(&report.chosen(&check.params)));
        (check.statement(), params.unwrap_or_default(), check.input)
    };
    report.checks.iter().map(|check| (identity(check), check)).collect()
}

fn changes(old: &Figures, new: &Figures, limit: Tolerance, notes: &mut Vec<String>) -> Vec<Change> {
    let pairs = new.0.iter().filter_map(|(key, new)| Some((old.0.get(key)?, new)));
    let (pairs, unlike): (Vec<_>, Vec<_>) = pairs.partition(|(old, new)| old.meter == new.meter);
    if !unlike.is_empty() {
        notes.push("not compared: memory, which the two reports measured in different ways".into());
    }
    let p_values: Vec<_> = pairs.iter().map(|(old, new)| old.p_value(new)).collect();
    let tested: Vec<_> = p_values.iter().map(|p| p.unwrap_or(1.0)).collect();
    let judged = pairs.into_iter().zip(p_values).zip(holm(&tested, limit.alpha));
    judged.map(|(((old, new), p), real)| change(old, new, p, real, limit.fail_over)).collect()
}

fn change(old: &Figure, new: &Figure, p: Option<f64>, real: bool, limit: Option<f64>) -> Change {
    let gap = new.spread.mean - old.spread.mean;
    let evidence = match p {
        _ if gap == 0.0 => Evidence::Same,
        _ if gap.abs() <= new.blur() => Evidence::Noise,
        None => Evidence::OneRun,
        Some(_) if real => Evidence::Real,
        Some(_) => Evidence::Noise,
    };
    let percent = if gap == 0.0 { 0.0 } else { 100.0 * gap / old.spread.mean.abs() };
    let direction = match new.harm().zip(old.harm()) {
        Some((new, old)) if new > old => Direction::Worse,
        Some((new, old)) if new < old => Direction::Better,
        _ => Direction::Neither,
    };
    Change {
        subject: new.subject.clone(),
        kind: new.kind,
        params: new.params.clone(),
        input: new.input,
        old: old.spread.mean,
        new: new.spread.mean,
        percent: percent.is_finite().then_some(percent),
        p_value: p.filter(|p| p.is_finite()),
        evidence,
        direction,
        regression: direction == Direction::Worse
            && matches!(evidence, Evidence::Real | Evidence::OneRun)
            && limit.is_some_and(|limit| percent.abs() > limit),
    }
}

/// What differs besides the plugin, and so could also explain a change.
fn differences(old: &Report, new: &Report) -> Vec<String> {
    let (before, after) = (&old.options, &new.options);
    let reference = |report: &Report| report.reference.as_ref().map(|it| it.digest.clone());
    let differences = [
        (old.partial, "the old study was stopped early"),
        (new.partial, "the new study was stopped early"),
        (old.spec.digest != new.spec.digest, "the specs differ"),
        (old.spec.components != new.spec.components, "the generators or helpers differ"),
        (reference(old) != reference(new), "the references differ"),
        (old.defaults != new.defaults, "the plugins' default parameters differ"),
        (
            before.input_digest != after.input_digest || before.generate != after.generate,
            "the inputs differ",
        ),
        (
            before.seed != after.seed,
            "the seeds differ, so a claim over runs and its costs were measured on different inputs",
        ),
        (old.method_version != new.method_version, "the versions of the method differ"),
        (old.host_version != new.host_version, "the releases of axprof-host differ"),
    ];
    differences.into_iter().filter(|(differs, _)| *differs).map(|(_, note)| note.into()).collect()
}
