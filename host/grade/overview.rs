//! The instructor's page: the spread of scores, how each claim fared, and who needs review.

use std::collections::BTreeMap;

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::results::folder_name;
use super::{CHECKED, Grade, Gradebook};
use crate::model::{Verdict, phrase};
use crate::render::{RenderError, html};

/// With more distinct scores than this, they are counted in tenths of the most.
const SCORES_SHOWN: usize = 16;

pub(super) const STYLE: (&str, &str) = ("grade.css", include_str!("pages/grade.css"));

pub(super) fn page(book: &Gradebook, title: &str, notes: &[&str]) -> Result<String, RenderError> {
    let (pending, marked): (Vec<_>, Vec<_>) = book.grades.iter().partition(|it| it.needs_review());
    let mut scores: Vec<_> = marked.iter().map(|grade| grade.score()).collect();
    scores.sort_by(f64::total_cmp);
    let middle = |at: usize| scores.get(at / 2).copied().unwrap_or(0.0);
    let criterion = |(place, criterion): (usize, &super::Criterion)| {
        let with =
            |verdict| book.grades.iter().filter(|it| it.marks[place].verdict == verdict).count();
        let [passed, failed, open] =
            [Verdict::Pass, Verdict::Fail, Verdict::Inconclusive].map(with);
        let rate = (100.0 * failed as f64 / (passed + failed).max(1) as f64).round();
        context! { criterion => Serde(criterion), passed, failed, open, rate }
    };
    let own = book.grades.iter().flat_map(|grade| &grade.unused);
    let data = context! {
        title,
        notes => Serde(notes),
        book => Serde(book),
        platform => Serde(book.platform),
        submissions => phrase::count(book.grades.len() as u64, "submission"),
        most => book.max_score(),
        marked => scores.len(),
        mean => scores.iter().sum::<f64>() / scores.len().max(1) as f64,
        median => (middle(scores.len().saturating_sub(1)) + middle(scores.len())) / 2.0,
        spread => spread(&scores, book.max_score()),
        criteria => Vec::from_iter(book.criteria.iter().enumerate().map(criterion)),
        pending => Vec::from_iter(pending.into_iter().map(|grade| row(book, grade))),
        rows => Vec::from_iter(book.grades.iter().map(|grade| row(book, grade))),
        unused => Serde(Vec::from_iter(book.unused.iter().chain(own))),
    };
    html::page_among(&[("class.html", include_str!("pages/class.html")), STYLE], "class.html", data)
}

/// The bars of a histogram of sorted `scores`, from the highest.
fn spread(scores: &[f64], most: f64) -> Vec<Value> {
    let mut bars: Vec<_> =
        scores.chunk_by(|a, b| a == b).map(|same| (phrase::number(same[0]), same.len())).collect();
    if bars.len() > SCORES_SHOWN {
        let mut tenths: BTreeMap<u8, usize> = (0..=10).map(|tenth| (tenth, 0)).collect();
        for score in scores {
            *tenths.entry((10.0 * score / most + 1e-9) as u8).or_default() += 1;
        }
        let label = |tenth: u8| {
            let from = phrase::number(most * f64::from(tenth) / 10.0);
            if tenth < 10 { format!("from {from}") } else { from }
        };
        bars = tenths.into_iter().map(|(tenth, count)| (label(tenth), count)).collect();
    }
    let longest = bars.iter().map(|bar| bar.1).max().unwrap_or(1);
    let bar =
        |(label, count): (String, usize)| context! { label, count, width => 100 * count / longest };
    bars.into_iter().rev().map(bar).collect()
}

fn row(book: &Gradebook, grade: &Grade) -> Value {
    let open = book.criteria.iter().zip(&grade.marks).find(|(_, mark)| mark.points.is_none());
    let reason = open.map(|(criterion, mark)| match grade.marks.iter().all(|it| it == mark) {
        true => mark.summary.clone(),
        false => format!("{}: {}", criterion.name, mark.summary),
    });
    let encoded = |byte: u8| match byte.is_ascii_alphanumeric() {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    context! {
        name => &grade.submission,
        folder => folder_name(&grade.submission).bytes().map(encoded).collect::<String>(),
        score => grade.score(),
        marks => Serde(&grade.marks),
        is_late => grade.late,
        status => if grade.outcome == CHECKED { "" } else { &grade.outcome },
        reason => reason.unwrap_or_default(),
    }
}
