//! What a verdict on growth says.

use super::probe::site_of;
use crate::claims::checker::Runner;
use crate::model::{CostPart, Growth, Pace, Place, finite, phrase};
use crate::stats::growth::{self, Excess, Fit, Part, PartLevels, Point, Sweep};

/// Powers are given to two decimals, and the highest is rounded up.
pub(super) fn pace(pace: &growth::Pace) -> Option<Pace> {
    // Adding 0 turns -0 into 0.
    let rounded = |power: f64| finite((100.0 * power).round() / 100.0 + 0.0);
    Some(Pace {
        of: pace.of.clone(),
        power: rounded(pace.power)?,
        at_most: rounded(pace.power + pace.margin + 0.004_999)?,
        allowed: rounded(pace.allowed)?,
    })
}

fn growth_in(paces: &[Pace]) -> Option<String> {
    let list = |power: fn(&Pace) -> f64| {
        paces.iter().map(|it| format!("{}^{:.2}", it.of, power(it))).collect::<Vec<_>>().join(" ")
    };
    let (best, most) = (list(|it| it.power), list(|it| it.at_most));
    (!paces.is_empty()).then(|| format!("grows as {best}, and no faster than {most}"))
}

/// Such as "fuel ≈ 31.2·n + 1040 (R² = 1); grows as n^1.00, and no faster than n^1.04".
pub(super) fn within(resource: &str, fit: &Fit, sweep: &Sweep<'_>, paces: &[Pace]) -> String {
    // An exact fit leaves rounding errors where it should have zeros.
    let shows = |part: &dyn Fn(&Point) -> f64| {
        sweep.points.iter().any(|point| part(point).abs() > 1e-9 * point.cost.max(1.0))
    };
    let mut parts = Vec::new();
    for (at, (&coefficient, term)) in fit.coefficients.iter().zip(sweep.terms).enumerate() {
        if shows(&|point| coefficient * point.terms[at]) {
            parts.push(format!("{}·{term}", phrase::number(coefficient)));
        }
    }
    if parts.is_empty() || shows(&|_| fit.constant) {
        parts.push(phrase::number(fit.constant));
    }
    let sum = parts.join(" + ").replace("+ -", "- ");
    let quality =
        fit.r_squared.map(|it| format!(" (R² = {})", phrase::number(it))).unwrap_or_default();
    let paces = growth_in(paces).map(|it| format!("; {it}")).unwrap_or_default();
    format!("{resource} ≈ {sum}{quality}{paces}")
}

/// Such as "fuel grows as n^2.0; the spec allows n; the cause is a loop in `main` (table.c:9)".
pub(super) fn failure(resource: &str, axis: &str, excess: &Excess, growth: &Growth) -> String {
    let Excess { observed, allowed, .. } = excess;
    let mut text = format!("{resource} grows as {observed}");
    if !growth.excess_at.is_empty() {
        text += &format!(" where {}", phrase::params(&growth.excess_at));
    }
    text += &format!("; the spec allows {allowed}");
    if !observed.contains(axis) || allowed == "no growth" {
        text += &format!(" in {axis}");
    }
    // Code that has only a number, such as "a loop in function 463", helps no reader.
    let is_named =
        |it: &CostPart| it.line.is_some() || !it.name.ends_with(|it: char| it.is_ascii_digit());
    if let Some(CostPart { name, line, .. }) =
        growth.parts.first().filter(|it| it.exceeds && is_named(it))
    {
        let line = line.as_ref().map(|line| format!(" ({line})")).unwrap_or_default();
        text += &format!("; the cause is {name}{line}");
    }
    text
}

/// The resolution of a failure.
pub(super) fn of_whole(resource: &str, growth: &Growth) -> Option<String> {
    Some(format!("in this range, the metered {resource} as a whole {}", growth_in(&growth.paces)?))
}

pub(super) fn parts(runner: &dyn Runner, excess: &Excess) -> Vec<CostPart> {
    let code =
        |it: &PartLevels| if let Part::Code(code) = it.part { Some(site_of(code)) } else { None };
    let sites: Vec<_> = excess.parts.iter().filter_map(code).collect();
    let mut places = runner.places(&sites).into_iter();
    let named = |it: &PartLevels| {
        let unplaced = |code: &str| Place { code: code.into(), line: None };
        let Place { code, line } = match it.part {
            Part::Code(_) => places.next().flatten().unwrap_or_else(|| unplaced("other code")),
            Part::Stack | Part::Whole => unplaced("the depth of the call stack"),
        };
        let levels = it.levels.iter().filter(|pair| pair[1].is_finite()).copied().collect();
        CostPart { name: code, line, exceeds: it.exceeds, levels }
    };
    excess.parts.iter().map(named).collect()
}
