//! What a pass has ruled out, in the claim's own units.

use super::calibrated::Calibrated;
use super::part_test::PartTest;
use super::totals::{Estimate, Totals};
use crate::model::phrase;
use crate::spec::{Measure, Quantifier, Relation};
use crate::stats::sequential::{Limit, Residuals, Side};

/// A limit is far from its bound if it leaves room for this many times the bound.
const FAR: f64 = 3.0;

/// What a part that has passed has shown.
pub(super) struct RuledOut {
    /// Such as "a probability above 0.503".
    pub phrase: String,
    /// How far beyond its bound the true value can still be.
    pub margin: Option<f64>,
    /// Says so if that is far, and what would do better.
    pub caveat: Option<String>,
}

/// How far beyond its bound any item can still be, on one side.
#[derive(Clone, Copy)]
struct Reach {
    side: Side,
    distance: f64,
    /// The item that can be furthest.
    estimate: Estimate,
}

/// What `test` rules out, if it has passed on the strength of its runs.
pub(super) fn of(test: &PartTest<'_>, totals: &Totals) -> Option<RuledOut> {
    let (part, judge) = (test.part, test.calibrated()?);
    let first = totals.estimate(0);
    let once_in = || phrase::roughly(-1.0 / (part.risks.beta.ln() / first.count as f64).exp_m1());
    let plainly = |phrase| Some(RuledOut { phrase, margin: None, caveat: None });
    if part.atom.measure == Measure::Always {
        return plainly(format!("breaking in 1 run of {} or more often", once_in()));
    }
    let items = || 0..totals.items();
    let needs_no_runs = part.atom.relation == Relation::Unequal
        || items().all(|item| part.edge(&totals.estimate(item)).is_some());
    if needs_no_runs || judge.across_items || part.quantifier == Some(Quantifier::Any) {
        return None;
    }
    let is_unbounded = |side| items().any(|item| totals.limit(item, side).room.is_infinite());
    let assumes = part.sides().iter().any(|&side| is_unbounded(side));
    if assumes && items().all(|item| totals.estimate(item).excess_variance == 0.0) {
        let phrase = format!("another value in 1 run of {} or more often", once_in());
        let caveat = (first.excess != 0.0).then(|| {
            "the value never varied, so a rarer one could still break the claim; \
             declare its range with `within A to B`, or raise --budget"
                .into()
        });
        return Some(RuledOut { phrase, margin: None, caveat });
    }
    let reaches: Vec<_> =
        part.sides().iter().rev().filter_map(|&it| reach(test, totals, judge, it)).collect();
    let Some(furthest) = reaches.iter().max_by(|a, b| a.distance.total_cmp(&b.distance)) else {
        return plainly("nothing: the bound is too near 0 or 1 to be broken noticeably".into());
    };
    let has_one_bound =
        !part.bound_varies() && items().all(|it| totals.estimate(it).bound == first.bound);
    let mut phrase =
        of_quantile(test, furthest).unwrap_or_else(|| describe(test, &reaches, has_one_bound));
    if assumes {
        phrase += &format!(", barring values rarer than 1 run in {}", once_in());
    }
    let caveat = reaches.iter().find_map(|reach| caveat(test, reach));
    Some(RuledOut { phrase, margin: Some(furthest.distance), caveat })
}

/// The reach on `side`, unless nothing is ruled out there.
fn reach(test: &PartTest<'_>, totals: &Totals, judge: &Calibrated, side: Side) -> Option<Reach> {
    let evidence = -test.part.risks.beta.ln();
    let mut furthest: Option<(f64, usize)> = None;
    for item in 0..totals.items() {
        let limit = totals.limit(item, side);
        let gap = totals.gap(test.part, item, side).filter(|_| judge.is_cleared(item, side));
        let gap = gap.unwrap_or(f64::INFINITY);
        if !furthest.is_some_and(|(known, _)| gap <= known || limit.rules_out(known, evidence)) {
            let distance = limit.least(evidence).min(gap);
            furthest = furthest.filter(|&(known, _)| known >= distance).or(Some((distance, item)));
        }
    }
    let (distance, item) = furthest?;
    let is_all_room = totals.items() == 1 && distance >= totals.limit(item, side).room;
    (distance.is_finite() && !is_all_room).then(|| Reach {
        side,
        distance,
        estimate: totals.estimate(item),
    })
}

fn describe(test: &PartTest<'_>, reaches: &[Reach], has_one_bound: bool) -> String {
    let whose = if test.part.quantifier.is_some() { "any item's" } else { "a" };
    let limit = |&Reach { side, distance, estimate }: &Reach| {
        let (word, up) = (direction(side), side == Side::Above);
        if has_one_bound {
            format!(
                "{word} {}",
                phrase::limit(estimate.bound + side.sign() * distance, estimate.bound, up)
            )
        } else if distance <= 0.0 {
            format!("{word} its bound")
        } else {
            format!("more than {} {word} its bound", phrase::limit(distance, 0.0, true))
        }
    };
    format!("{whose} {} {}", noun(test), reaches.iter().map(limit).collect::<Vec<_>>().join(" or "))
}

/// The limit on a quantile: the first of its values that has too many of the others on its near side.
fn of_quantile(test: &PartTest<'_>, reach: &Reach) -> Option<String> {
    let (threshold, level, mut values) =
        (test.quantile.1?, reach.estimate.bound, test.quantile.0.clone());
    // Too few values below the threshold mean a quantile that is too high.
    let (side, kept) = (reach.side.other(), values.len() as f64);
    let is_beyond = |below: u64| {
        let residuals = Residuals::of_events(below, kept as u64, level);
        let limit = Limit { residuals, side: reach.side, room: 1.0 - reach.side.mirror(level) };
        limit.rules_out(0.0, -test.part.risks.beta.ln())
    };
    let middle = (level * kept) as u64;
    let place = match side {
        Side::Above => (middle.max(1)..=kept as u64).find(|&below| is_beyond(below))? - 1,
        Side::Below => (0..middle.min(kept as u64)).rev().find(|&below| is_beyond(below))?,
    };
    let limit = *values.select_nth_unstable_by(place as usize, f64::total_cmp).1;
    let limit = phrase::limit(limit, threshold, side == Side::Above);
    Some(format!("a {} quantile {} {limit}", phrase::number(level), direction(side)))
}

/// What to say if `reach` leaves room for several times the bound.
fn caveat(test: &PartTest<'_>, &Reach { side, distance, estimate }: &Reach) -> Option<String> {
    let is_share = !test.part.atom.measure.is_of_number();
    let scale = if is_share { side.mirror(estimate.bound) } else { estimate.bound.abs() };
    if scale <= 0.0
        || distance < (FAR - 1.0) * scale
        || test.part.quantifier.is_some() && distance < 1e3 * scale
    {
        return None;
    }
    let better = if is_share {
        // Ruling out twice a rare rate takes about this many events at that rate.
        format!("it takes some {} runs to come near it", phrase::roughly(10.0 / scale))
    } else {
        "the runs vary too much for their number".into()
    };
    Some(format!(
        "this pass is far from showing the bound, since it leaves room for {} times as much; {better}, \
         so raise --budget, or check at parameters where the bound is larger",
        phrase::roughly(1.0 + distance / scale)
    ))
}

fn direction(side: Side) -> &'static str {
    if side == Side::Above { "above" } else { "below" }
}

pub(super) fn noun(test: &PartTest<'_>) -> &'static str {
    match test.part.atom.measure {
        Measure::Always | Measure::Probability(_) => "probability",
        Measure::Expectation(_) => "mean",
        Measure::Variance(_) => "variance",
    }
}
