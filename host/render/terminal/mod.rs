//! Text for a terminal. It holds ANSI styles, which the caller strips where they are not wanted.

mod comparison;
mod execution;
mod features;
mod inspection;
mod plan;
mod summary;

use anstyle::{AnsiColor, Style};

pub use comparison::comparison;
pub use execution::execution;
pub use features::features;
pub(crate) use inspection::ready_made_specs;
pub use inspection::{inspection, listing};
pub use plan::plan;
pub use summary::summary;

use super::outline::{self, TRACE_LINES};
use super::text;
use crate::model::{Fault, Verdict};

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();
const PLAIN: Style = Style::new();

fn style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Pass => AnsiColor::Green.on_default().bold(),
        Verdict::Inconclusive => AnsiColor::Yellow.on_default().bold(),
        Verdict::Fail => AnsiColor::Red.on_default().bold(),
    }
}

/// Lines of output. All text enters through it, so none can carry an escape sequence.
#[derive(Default)]
struct Page(String);

impl Page {
    fn spans(&mut self, indent: usize, spans: &[(Style, &str)]) {
        self.0 += &" ".repeat(indent);
        for (style, content) in spans {
            self.0 += &format!("{style}{}{style:#}", text::line(content));
        }
        self.0.push('\n');
    }

    fn line(&mut self, indent: usize, content: &str) {
        self.spans(indent, &[(PLAIN, content)]);
    }

    fn heading(&mut self, content: &str) {
        self.blank();
        self.spans(0, &[(BOLD, content)]);
    }

    fn labelled(&mut self, indent: usize, label: &str, content: &str) {
        self.spans(indent, &[(DIM, label), (DIM, ": "), (PLAIN, content)]);
    }

    fn blank(&mut self) {
        if !self.0.is_empty() && !self.0.ends_with("\n\n") {
            self.0.push('\n');
        }
    }

    /// Rows in columns as wide as their widest cell.
    fn table<const N: usize>(
        &mut self,
        indent: usize,
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let rows: Vec<_> = rows.into_iter().map(|row| row.map(|cell| text::line(&cell))).collect();
        let width = |column: usize| {
            rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(80)
        };
        let widths: [usize; N] = std::array::from_fn(width);
        for row in &rows {
            let cells: Vec<_> =
                row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
            self.line(indent, cells.join("  ").trim_end());
        }
    }

    fn log(&mut self, indent: usize, log: &str, most: usize) {
        for line in outline::last_lines(log, most) {
            self.spans(indent, &[(DIM, "| "), (PLAIN, &line.replace('\t', "    "))]);
        }
    }

    fn trace(&mut self, indent: usize, fault: &Fault) {
        self.log(indent, &fault.log, TRACE_LINES);
        for frame in outline::frames(fault) {
            self.spans(indent, &[(DIM, "at "), (PLAIN, frame)]);
        }
    }
}

/// What the guest logged before `fault`, and its backtrace.
pub(crate) fn trace(fault: &Fault) -> String {
    let mut page = Page::default();
    page.trace(2, fault);
    page.0
}
