//! One page that needs no network. Its plots are SVG; its script only adds hovering and filtering.

mod chart;
mod claim;
mod plots;
mod scale;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, Value, context, escape_formatter};

use self::claim::{Budget, Claim};
use super::{RenderError, outline, text};
use crate::model::{Method, RecordedOptions, Report, Verdict, phrase};
use crate::study::FeatureReport;

const TEMPLATES: [(&str, &str); 6] = [
    ("base.html", include_str!("page/base.html")),
    ("parts.html", include_str!("page/parts.html")),
    ("run.html", include_str!("page/run.html")),
    ("features.html", include_str!("page/features.html")),
    ("page.css", include_str!("page/page.css")),
    ("page.js", include_str!("page/page.js")),
];

/// The result of `run` as a page, failures first.
pub fn render(report: &Report) -> Result<String, RenderError> {
    let outlines = outline::claims(report);
    let budget = Budget::shared_by(outlines.len());
    let claims: Vec<_> = outlines.iter().map(|it| Claim::new(report, it, budget)).collect();
    let count = |verdict: Verdict| {
        (verdict, report.checks.iter().filter(|check| check.verdict == verdict).count())
    };
    let sections = [
        ("Fuel and memory", plots::resources(report)),
        ("Accuracy against cost", plots::tradeoffs(report, &outlines)),
        ("Outputs", plots::outputs(report)),
    ];
    page(
        "run.html",
        context! {
            plugin => Serde(&report.plugin),
            spec => Serde(&report.spec),
            verdict => report.verdict.name(),
            verdict_counts => outline::overall(report),
            runs => phrase::count(report.timing.runs_started, "run"),
            seed => report.options.seed,
            counts => Serde([Verdict::Fail, Verdict::Inconclusive, Verdict::Pass].map(count)),
            notes => Serde(&report.notes),
            claims => Serde(claims),
            trends => Serde(outline::trends(report)),
            cheapest => Serde(outline::cheapest(report)),
            sections => Serde(sections),
            record => Serde(record(report)),
        },
    )
}

/// The result of `features` as a page.
pub fn features(report: &FeatureReport) -> Result<String, RenderError> {
    let mut features: Vec<_> = report.features.iter().collect();
    features.sort_by_key(|feature| !feature.matters);
    let plots: Vec<_> = features.iter().map(|feature| plots::feature(feature)).collect();
    page(
        "features.html",
        context! {
            plugin => Serde(&report.plugin),
            claim => &report.claim,
            generator => &report.generator,
            params => phrase::params(&report.params),
            seed => report.seed,
            alpha => report.alpha,
            features => Serde(features),
            plots => Serde(plots),
        },
    )
}

fn page(template: &str, data: Value) -> Result<String, RenderError> {
    page_among(&[], template, data)
}

/// Draws `template`, which may be one of the caller's `own`. Those can extend `base.html`.
pub(crate) fn page_among(
    own: &[(&'static str, &'static str)],
    template: &str,
    data: Value,
) -> Result<String, RenderError> {
    let render = || {
        let mut environment = Environment::new();
        environment
            .set_syntax(SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build()?);
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.add_filter("number", phrase::number);
        // Every text passes through here, so none reaches the page with markup or a control character.
        environment.set_formatter(|out, state, value| match value.as_str() {
            Some(raw) if !value.is_safe() => escape_formatter(out, state, &text::lines(raw).into()),
            _ => escape_formatter(out, state, value),
        });
        for (name, source) in TEMPLATES.into_iter().chain(own.iter().copied()) {
            environment.add_template(name, source)?;
        }
        environment.get_template(template)?.render(data)
    };
    render().map_err(|cause| RenderError::new("HTML", cause))
}

/// What it takes to make this report again.
fn record(report: &Report) -> Vec<(String, String)> {
    let options = &report.options;
    let method = if options.method == Method::Paper { "the paper's" } else { "calibrated" };
    let RecordedOptions { alpha, beta, effect, budget, .. } = options;
    let values = options.params.iter().map(|(name, values)| {
        format!(
            "{name} = {}",
            values.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
        )
    });
    let limits = format!(
        "{} fuel, {} and {} s a run; {} a check",
        options.max_fuel,
        bytesize::ByteSize(options.max_memory_bytes),
        options.timeout_seconds,
        phrase::count(options.max_runs, "run"),
    );
    let facts = [
        ("Plugin SHA-256", report.plugin.digest.clone()),
        ("Spec SHA-256", report.spec.digest.clone()),
        ("Input", options.input.clone().or(options.generate.clone()).unwrap_or_default()),
        ("Pattern", options.pattern.clone().unwrap_or_default()),
        ("Input SHA-256", options.input_digest.clone().unwrap_or_default()),
        ("Parameters set", values.collect::<Vec<_>>().join("; ")),
        ("Plugin's defaults", phrase::params(&report.defaults)),
        ("Claims picked", options.claims.join(", ")),
        ("Seed", options.seed.to_string()),
        (
            "Method",
            format!("{method}; alpha {alpha}, beta {beta}, effect {effect}, budget {budget}"),
        ),
        ("Limits", limits),
        (
            "Made by",
            format!("axprof-host {} in {:.1} s", report.host_version, report.timing.seconds),
        ),
    ];
    let reference = report
        .reference
        .iter()
        .map(|it| (format!("Reference, {}, SHA-256", it.source), it.digest.clone()));
    let components = report.spec.components.iter();
    let facts = facts.into_iter().map(|(name, fact)| (name.to_string(), fact));
    let facts = facts
        .chain(reference)
        .chain(components.map(|(name, it)| (format!("{name} SHA-256"), it.clone())));
    facts.filter(|(_, fact)| !fact.is_empty()).collect()
}
