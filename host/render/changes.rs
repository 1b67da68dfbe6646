//! A comparison arranged as people read it: by subject, with what got worse first.

use indexmap::IndexMap;

use super::outline::at;
use crate::compare::{Change, Comparison, Direction, Evidence};
use crate::model::phrase;

/// For each subject, rows of configuration, figures, size of change and judgement. Changes that
/// are within noise are left out, unless `all`.
pub(super) fn rows(comparison: &Comparison, all: bool) -> IndexMap<&str, Vec<[String; 4]>> {
    let mut rows: IndexMap<&str, Vec<[String; 4]>> = IndexMap::new();
    for it in &comparison.verdicts {
        let judgement = if it.regression { "REGRESSION" } else { "new verdict" };
        let figures = format!("{} → {}", it.old.name(), it.new.name());
        let row = [at(&it.params, it.input), figures, String::new(), judgement.into()];
        rows.entry(&it.subject).or_default().push(row);
    }
    let telling = |it: &&Change| all || matches!(it.evidence, Evidence::Real | Evidence::OneRun);
    let mut changes: Vec<_> = comparison.changes.iter().filter(telling).collect();
    changes.sort_by_key(|it| (!it.regression, it.direction != Direction::Worse));
    for change in changes {
        rows.entry(&change.subject).or_default().push(row(change));
    }
    rows
}

fn row(change: &Change) -> [String; 4] {
    let (old, new) = phrase::distinct(change.old, change.new);
    let direction = match change.direction {
        Direction::Worse => "worse",
        Direction::Better => "better",
        Direction::Neither => "different",
    };
    let judgement = match change.evidence {
        Evidence::Same => "same".into(),
        Evidence::Noise => "within noise".into(),
        Evidence::Real => format!("real, {direction}"),
        Evidence::OneRun => format!("{direction} in one run"),
    };
    [
        at(&change.params, change.input),
        format!("{old} → {new}"),
        change.percent.map_or("from 0".into(), |percent| match percent.abs() {
            0.0 | 0.1.. => format!("{percent:+.1}%"),
            _ => format!("{percent:+.0e}%"),
        }),
        judgement + if change.regression { ": REGRESSION" } else { "" },
    ]
}

/// Such as "40 figures: 2 real changes, 8 within noise, 30 the same".
pub(super) fn conclusion(comparison: &Comparison) -> String {
    let count = |evidence| comparison.changes.iter().filter(|it| it.evidence == evidence).count();
    let mut words = format!(
        "{}: {}, {} within noise, {} the same",
        phrase::count(comparison.changes.len() as u64, "figure"),
        phrase::count(count(Evidence::Real) as u64, "real change"),
        count(Evidence::Noise),
        count(Evidence::Same),
    );
    if count(Evidence::OneRun) > 0 {
        words += &format!(", {} changed in one run", count(Evidence::OneRun));
    }
    if !comparison.verdicts.is_empty() {
        words += &format!("; {}", phrase::count(comparison.verdicts.len() as u64, "new verdict"));
    }
    if let Some(percent) = comparison.fail_over {
        let regressions = phrase::count(comparison.regressions() as u64, "regression");
        words += &format!("; {regressions} at a tolerance of {percent}%");
    }
    words
}
