//! A claim's verdict from those of its parts and items. `None` stands for "not yet".

use super::calibrated::patience;
use super::paper;
use super::part_test::PartTest;
use crate::model::{Method, Verdict};
use crate::spec::{AccuracyClaim, Group, Logic, Quantifier};

/// `tests` holds the claim's parts, group after group.
pub(super) fn claim(claim: &AccuracyClaim, tests: &[PartTest<'_>]) -> Option<Verdict> {
    let groups = tests.chunk_by(|left, right| left.part.group == right.part.group);
    let verdicts: Vec<_> =
        claim.groups.iter().zip(groups).map(|(it, tests)| group(it, tests)).collect();
    evaluate(&claim.logic, &|group| verdicts[group])
}

fn group(group: &Group, tests: &[PartTest<'_>]) -> Option<Verdict> {
    let first = tests.first()?;
    let exists = group.quantifier == Some(Quantifier::Any);
    let items = if group.quantifier.is_some() { first.items() } else { 1 };
    let hopeless = |test: &PartTest<'_>| test.runs >= patience(test.part) && test.is_empty();
    if items == 0 {
        return hopeless(first).then_some(Verdict::Inconclusive);
    }
    if first.part.method == Method::Paper {
        return by_p_values(group, tests, items, exists)
            .or_else(|| tests.iter().any(hopeless).then_some(Verdict::Inconclusive));
    }
    if tests.iter().any(|test| test.calibrated().is_some_and(|judge| judge.biased)) {
        return Some(Verdict::Fail);
    }
    let part = |atom: usize, item: usize| match tests[atom].calibrated() {
        Some(judge) => judge.verdict(item),
        None => hopeless(&tests[atom]).then_some(Verdict::Inconclusive),
    };
    let verdicts = (0..items).map(|item| evaluate(&group.logic, &|atom| part(atom, item)));
    join(verdicts, if exists { Verdict::Pass } else { Verdict::Fail })
}

fn evaluate(logic: &Logic<usize>, leaf: &impl Fn(usize) -> Option<Verdict>) -> Option<Verdict> {
    match logic {
        Logic::Leaf(index) => leaf(*index),
        Logic::All(sides) => join(sides.iter().map(|side| evaluate(side, leaf)), Verdict::Fail),
        Logic::Any(sides) => join(sides.iter().map(|side| evaluate(side, leaf)), Verdict::Pass),
    }
}

/// Kleene's logic: one `decisive` verdict settles the whole, which otherwise waits for them all.
fn join(verdicts: impl Iterator<Item = Option<Verdict>>, decisive: Verdict) -> Option<Verdict> {
    let mut joined = Some(if decisive == Verdict::Fail { Verdict::Pass } else { Verdict::Fail });
    for verdict in verdicts {
        match verdict {
            Some(verdict) if verdict == decisive => return Some(decisive),
            Some(Verdict::Inconclusive) => joined = joined.and(verdict),
            Some(_) => {}
            None => joined = None,
        }
    }
    joined
}

/// The paper combines items by Fisher's method. It has no connectives; here `&&` takes the least
/// p-value and `||` the greatest.
fn by_p_values(
    group: &Group,
    tests: &[PartTest<'_>],
    items: usize,
    exists: bool,
) -> Option<Verdict> {
    fn p_value(logic: &Logic<usize>, leaf: &impl Fn(usize) -> f64) -> f64 {
        match logic {
            Logic::Leaf(index) => leaf(*index),
            Logic::All(sides) => sides.iter().map(|side| p_value(side, leaf)).fold(1.0, f64::min),
            Logic::Any(sides) => sides.iter().map(|side| p_value(side, leaf)).fold(0.0, f64::max),
        }
    }
    let judges = tests.iter().map(|test| test.paper().filter(|_| !test.is_empty()));
    let judges: Vec<_> = judges.collect::<Option<_>>()?;
    let of_item =
        |item| p_value(&group.logic, &|atom| judges[atom].p_value(tests[atom].part, item));
    let all: Vec<_> = (0..items).map(of_item).collect();
    let combined =
        if exists { all.iter().copied().fold(0.0, f64::max) } else { paper::combine(&all) };
    Some(if combined < tests[0].part.risks.alpha { Verdict::Fail } else { Verdict::Pass })
}
