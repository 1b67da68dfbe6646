//! What stands above a table's data: titles, and the names of the columns.

use super::names::{find_name, listed};
use super::sample::{Row, Sample};
use super::split::Separator;
use crate::input::error::{InputError, Result, counted, quoted};
use crate::input::notation::decimal;

/// Where a table's data starts, and what its columns are called.
#[derive(Debug)]
pub(super) struct Heading<'a> {
    pub titles: &'a [Row],
    pub header: Option<&'a Row>,
    pub data: &'a [Row],
}

impl<'a> Heading<'a> {
    /// `stated` is `--header`. The header must have each of `required`, and is known as well by
    /// having all of `expected`.
    pub fn find(
        sample: &'a Sample,
        stated: Option<bool>,
        required: &[&str],
        expected: &[&str],
    ) -> Result<Self> {
        let rows = &sample.rows[..];
        let with_header = |at: usize| Self {
            titles: &rows[..at],
            header: Some(&rows[at]),
            data: &rows[at + 1..],
        };
        let without = |at: usize| Self { titles: &rows[..at], header: None, data: &rows[at..] };
        if stated == Some(false) || rows.is_empty() {
            return Ok(without(0));
        }
        let numeric = &sample.numeric;
        let has_number = |row: &Row| numeric.iter().any(|&at| sample.is_number(row.cell(at)));
        let top = rows.iter().position(|row| has_number(row) && !is_title(sample, row));
        let full = rows.iter().position(|row| !is_title(sample, row)).unwrap_or(0);
        for names in [required, expected].into_iter().filter(|names| !names.is_empty()) {
            let has = |row: &Row, name| !matches!(find_name(&row.cells, name), Ok(None));
            let mut candidates = rows.iter().take(top.unwrap_or(full + 1) + 1);
            if let Some(at) = candidates.position(|row| names.iter().all(|name| has(row, name))) {
                return Ok(with_header(at));
            }
        }
        let Some(top) = top else {
            return match sample.separator {
                _ if stated == Some(true) || !required.is_empty() => Ok(with_header(full)),
                Separator::Byte(_) if !recurs(&rows[full..]) => Err(undecided(&rows[full])),
                _ => Ok(without(full)),
            };
        };
        // Above the first number, a row with words in the numeric columns is no data.
        let wordy = |row: &Row| numeric.iter().any(|&at| is_label(sample, row.cell(at)));
        let labels = (0..top).filter(|&at| wordy(&rows[at]) && !is_title(sample, &rows[at]));
        let header = match sample.width {
            1 => labels.reduce(|above, at| {
                let spoilt = rows[at].cell(0).contains(|c: char| c.is_ascii_digit());
                if spoilt && rows[at].line == rows[above].line + 1 { above } else { at }
            }),
            _ => labels.rev().max_by_key(|&at| rows[at].filled()),
        };
        Ok(match header {
            Some(at) => with_header(at),
            None if stated == Some(true) && full == 0 => with_header(0),
            // In rows of blanks, a header such as `arrival delay` passes for a title.
            None if stated == Some(true) && sample.separator == Separator::Blanks => without(full),
            None if stated == Some(true) => with_header(full),
            None => without(full),
        })
    }

    /// The rows below a matrix's `rows columns` line, if it has one, and how many it declares.
    pub fn below_size_line(sample: &'a Sample) -> Option<(Self, u64)> {
        let (first, data) = sample.rows.split_first()?;
        let [rows, columns] = &first.cells[..] else { return None };
        let (rows, width) = (decimal(rows.as_bytes())?, data.first()?.cells.len() as u64);
        (width != 2 && decimal(columns.as_bytes()) == Some(width))
            .then_some((Self { titles: &[], header: None, data }, rows))
    }

    pub fn names(&self) -> &'a [String] {
        self.header.map_or(&[], |header| &header.cells)
    }

    /// How a message calls the column at `position`.
    pub fn column(&self, position: usize) -> String {
        match self.names().get(position).filter(|name| !name.is_empty()) {
            Some(name) => format!("column {}", quoted(name)),
            None => format!("column {}", position + 1),
        }
    }

    /// `stated` is `--header`.
    pub fn notes(
        &self,
        separator: Separator,
        stated: Option<bool>,
    ) -> impl Iterator<Item = String> {
        let titles = self.titles.first().map(|first| {
            let (count, shown) =
                (counted(self.titles.len(), "line"), separator.shown(&first.cells));
            format!("skipped {count} above the table, from line {}: {shown}", first.line)
        });
        let header = self.header.map(|Row { line, cells }| {
            format!("took line {line} as the header: {}", listed(cells))
        });
        // Names such as 2019 and 2020 cannot be told from data.
        let assumed = matches!((separator, stated, self.header), (Separator::Byte(_), None, None));
        let none = self.data.first().filter(|_| assumed).map(|row| {
            format!("took line {} as data; if it is a header, pass --header yes", row.line)
        });
        titles.into_iter().chain(header).chain(none)
    }
}

/// Whether a row starts with a word and does not have the table's shape.
fn is_title(sample: &Sample, row: &Row) -> bool {
    is_label(sample, row.cell(0))
        && match sample.separator {
            Separator::Byte(_) => {
                let mut below = sample.rows.iter().filter(|other| other.line > row.line).take(3);
                let header_below = |other: &Row| {
                    other.filled() > 1 && !other.cells.iter().any(|cell| sample.is_number(cell))
                };
                row.filled() == 1 && (row.cells.len() < sample.width || below.any(header_below))
            }
            Separator::Blanks => row.cells.len() != sample.width && !sample.numeric.is_empty(),
            Separator::None => false,
        }
}

/// Whether `cell` could name something, unlike a spoilt number such as `12kg` or `#DIV/0!`.
fn is_label(sample: &Sample, cell: &str) -> bool {
    let first = cell.chars().find(|c| c.is_alphanumeric());
    let spreadsheet_error = cell.starts_with('#') && cell.ends_with(['!', '?']);
    sample.is_word(cell) && !spreadsheet_error && !first.is_some_and(char::is_numeric)
}

/// Whether a cell of the first row appears again in its column, as a name would not.
fn recurs(rows: &[Row]) -> bool {
    let mut cells = rows[0].cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
    cells.any(|(at, cell)| rows[1..].iter().any(|row| row.cell(at) == cell))
}

fn undecided(row: &Row) -> InputError {
    let cells = listed(&row.cells);
    let message = format!("{cells} could be a header or data; pass --header yes or --header no");
    InputError::new(message).at(row.line)
}
