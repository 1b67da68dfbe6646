//! Numbers up to n have log n digits, yet reading or printing one counts as a single step.

use super::Part;
use super::constants::DIGITS_CLOSER;
use super::fit::least_squares;
use super::ladder::{Ladder, Rung, Table};
use super::series::centred;
use super::suspect::series;

/// The numbers in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Digits {
    /// How many there are of each length, from 1. The last counts all longer ones too.
    lengths: [u32; 10],
    /// How often each digit occurs. A parser may look a digit up in a list, at a cost of its own.
    counts: [u32; 10],
}

impl Digits {
    /// Takes each run of digits in `text` for a number.
    pub fn of(text: &[u8]) -> Self {
        let mut found = Self::default();
        for number in text.split(|byte| !byte.is_ascii_digit()).filter(|it| !it.is_empty()) {
            found.lengths[number.len().min(10) - 1] += 1;
            number.iter().for_each(|digit| found.counts[usize::from(digit - b'0')] += 1);
        }
        found
    }
}

/// Whether the numbers grow longer quickly enough that a level could rise at this `rate` for that reason.
/// The whole is a mixture, which cannot rise faster than they do.
pub(super) fn may_explain(ladder: &Ladder<'_>, part: Part, rate: f64) -> bool {
    let lengths = times_term(ladder, |rung| {
        let both = rung.reading.digits.iter();
        let digits: f64 = both.clone().flat_map(|it| it.counts).map(f64::from).sum();
        digits / both.flat_map(|it| it.lengths).map(f64::from).sum::<f64>().max(1.0)
    });
    let (early, late) = series(ladder, lengths).early_and_late();
    rate <= early.rate().max(late.rate()) * if part == Part::Whole { 1.5 } else { 8.0 }
}

/// Whether `levels` follow the digits or the lengths of the numbers that were read or written, far more closely than
/// they follow a logarithm.
pub(super) fn explain(ladder: &Ladder<'_>, levels: &Table) -> bool {
    let values = centred(levels);
    let unexplained = |columns: &[Table]| {
        let freedom = values.len().checked_sub(levels.len() + columns.len() + 1)? + 1;
        let columns: Vec<_> = columns.iter().map(centred).collect();
        Some(least_squares(&columns, &values, &vec![1.0; values.len()]).residual / freedom as f64)
    };
    let by_logarithm = unexplained(&[times_term(ladder, |rung| rung.size.ln())]).unwrap_or(0.0);
    let follows = |text: usize, tally: fn(&Digits) -> [u32; 10]| {
        let count = |at: usize| ladder.table(|rung| tally(&rung.reading.digits[text])[at].into());
        let occurs = |counts: &Table| counts.iter().flatten().any(|&count| count > 0.0);
        let columns: Vec<_> =
            (0..10).map(count).filter(occurs).map(|it| ladder.levels(&it)).collect();
        unexplained(&columns).is_some_and(|it| DIGITS_CLOSER * it < by_logarithm)
    };
    [0, 1].into_iter().any(|text| follows(text, |it| it.counts) || follows(text, |it| it.lengths))
}

/// The levels of a cost that is `of` a rung for each unit of the term.
fn times_term(ladder: &Ladder<'_>, of: impl Fn(&Rung) -> f64) -> Table {
    ladder.levels(&ladder.table(|rung| of(rung) * rung.term))
}
