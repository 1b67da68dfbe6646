//! The result of `compare`.

use super::{BOLD, DIM, PLAIN, Page, style};
use crate::compare::Comparison;
use crate::model::Verdict;
use crate::render::changes;

/// How many changes in one subject are shown.
const ROWS: usize = 8;

/// The changes that are not within noise. With `every_figure`, nothing is left out.
pub fn comparison(comparison: &Comparison, every_figure: bool) -> String {
    let mut page = Page::default();
    page.spans(
        0,
        &[(BOLD, &comparison.old.source), (PLAIN, " to "), (BOLD, &comparison.new.source)],
    );
    comparison.notes.iter().for_each(|note| page.labelled(0, "note", note));
    let most = if every_figure { usize::MAX } else { ROWS };
    for (subject, rows) in changes::rows(comparison, every_figure) {
        let more = rows.len().saturating_sub(most);
        page.heading(subject);
        page.table(2, rows.into_iter().take(most));
        if more > 0 {
            page.spans(2, &[(DIM, &format!("and {more} more; -v shows them all"))]);
        }
    }
    page.blank();
    let style = if comparison.regressions() > 0 { style(Verdict::Fail) } else { BOLD };
    page.spans(0, &[(style, &changes::conclusion(comparison))]);
    page.0
}
