//! The captions and the choices of points that several kinds of plot share.

use indexmap::{IndexMap, IndexSet};

use crate::model::Statistic;
use crate::render::outline;
use crate::value::Params;

/// The sentence that gives a caption its configuration, if there is one.
pub(super) fn located(place: &str) -> String {
    if place.is_empty() { String::new() } else { format!("At {place}.") }
}

/// What the legend calls a bound.
pub(super) fn promise(statistic: &Statistic) -> String {
    match statistic.relation.as_str() {
        "==" | ".==" => "promised".into(),
        relation => format!("promised: {}", outline::relation(relation)),
    }
}

pub(super) fn noun(statistic: &Statistic) -> &'static str {
    match statistic.measure.as_str() {
        "expectation" => "mean",
        "variance" => "variance",
        _ => "probability",
    }
}

/// At most `most` of `all`, evenly spaced, with the first and the last.
pub(super) fn spaced<T>(all: Vec<T>, most: usize) -> Vec<T> {
    let (count, most) = (all.len(), most.max(2));
    let kept = |at: usize| {
        count <= most
            || at == 0
            || at * (most - 1) / (count - 1) > (at - 1) * (most - 1) / (count - 1)
    };
    all.into_iter().enumerate().filter(|(at, _)| kept(*at)).map(|(_, it)| it).collect()
}

/// The parameters that take more than one value, each with its values in order.
pub(super) fn varied<'a>(
    all: impl IntoIterator<Item = &'a Params>,
) -> IndexMap<&'a str, IndexSet<String>> {
    let mut values: IndexMap<&str, IndexSet<String>> = IndexMap::new();
    for (name, value) in all.into_iter().flatten() {
        values.entry(name).or_default().insert(value.to_string());
    }
    values.retain(|_, values| values.len() > 1);
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_both_ends() {
        assert_eq!(spaced((0..10).collect(), 4), [0, 3, 6, 9]);
        assert_eq!(spaced((0..3).collect(), 4), [0, 1, 2]);
    }
}
