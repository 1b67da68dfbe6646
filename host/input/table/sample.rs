//! The first rows of a table, from which its layout is worked out.

use std::collections::BTreeMap;

use super::split::{MAX_CELLS, Separator};
use crate::input::Format;
use crate::input::error::InputError;
use crate::input::notation::{hexadecimal, is_missing, is_numeral, plain};
use crate::input::text::Lines;

const MAX_ROWS: usize = 2000;
/// A sample holds each cell apart, at many times its size in the file.
const MAX_SAMPLED_CELLS: usize = 3 * MAX_CELLS;
/// In order of preference: a comma is the likeliest to be part of a cell.
const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];

#[derive(Debug)]
pub(super) struct Row {
    pub line: u64,
    pub cells: Vec<String>,
}

impl Row {
    /// The cell in `column`; empty past the row's end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// How many cells are not empty.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// The first rows that are not comments.
#[derive(Debug)]
pub(super) struct Sample {
    pub separator: Separator,
    pub rows: Vec<Row>,
    /// The most common number of cells.
    pub width: usize,
    /// Whether the numbers are hexadecimal with no `0x`.
    pub hexadecimal: bool,
    /// The columns that mostly hold numbers.
    pub numeric: Vec<usize>,
}

impl Sample {
    pub fn new(head: &str, separator: Separator) -> Self {
        let (mut rows, mut held) = (Vec::new(), 0);
        // An error only ends the sample. If it is a real one, reading the table meets it again.
        let _ = separator.for_each_row(&mut Some(head), &mut |line, cells| {
            held += cells.len();
            if rows.len() == MAX_ROWS || held > MAX_SAMPLED_CELLS {
                return Err(InputError::new("the sample is full"));
            }
            let names_separator = line == 1 && stated_delimiter(head).is_some();
            if !names_separator && !separator.is_comment(cells[0], cells.len()) {
                rows.push(Row { line, cells: cells.iter().map(|&cell| cell.into()).collect() });
            }
            Ok(())
        });
        // Of widths that are equally common, that of the lowest row wins: titles stand at the top.
        let mut widths = BTreeMap::new();
        for row in &rows {
            let (count, last) = widths.entry(row.cells.len()).or_insert((0, 0));
            (*count, *last) = (*count + 1, row.line);
        }
        let width = widths.into_iter().max_by_key(|(_, rank)| *rank).map_or(0, |(width, _)| width);
        let mut sample = Self { separator, rows, width, hexadecimal: false, numeric: Vec::new() };
        sample.numeric = sample.numeric_columns();
        sample
    }

    /// The sample with the separator that `format` names, else with the one that fits best.
    /// With `commas_in_numbers`, commas separate nothing in a file of numbers alone.
    pub fn detect(head: &str, format: Option<Format>, commas_in_numbers: bool) -> Self {
        let fallback = match (format, stated_delimiter(head)) {
            (Some(Format::Lines), _) => return Self::new(head, Separator::None),
            (Some(Format::Rows), _) => return Self::new(head, Separator::Blanks),
            (_, Some(delimiter)) => return Self::new(head, Separator::Byte(delimiter)),
            (Some(Format::Tsv), _) => Separator::Byte(b'\t'),
            (Some(_), _) => Separator::Byte(b','),
            (None, _) => Separator::Blanks,
        };
        if commas_in_numbers {
            let blanks = Self::new(head, Separator::Blanks);
            let lower = &blanks.rows[blanks.rows.len() / 2..];
            if lower.iter().flat_map(|row| &row.cells).all(|c| is_numeral(c) || is_missing(c)) {
                return blanks;
            }
        }
        let candidates = DELIMITERS.into_iter().filter(|&byte| head.contains(char::from(byte)));
        let samples = candidates.map(|byte| Self::new(head, Separator::Byte(byte)));
        let stated = |sample: &Self| format == Some(Format::Tsv) && sample.separator == fallback;
        let best = samples.filter(Self::is_split).rev().max_by_key(|s| (stated(s), s.agreeing()));
        best.unwrap_or_else(|| {
            let sample = Self::new(head, fallback);
            // A spreadsheet with decimal commas writes a single column with no quotes.
            let stray = |row: &Row| row.cells.len() > 1 && is_numeral(&row.cells.join(","));
            match fallback == Separator::Byte(b',') && sample.rows.iter().any(stray) {
                true => Self::new(head, Separator::Byte(b';')),
                false => sample,
            }
        })
    }

    fn is_split(&self) -> bool {
        2 * self.rows.iter().filter(|row| row.cells.len() > 1).count() >= self.rows.len().max(1)
            && self.rows.last().is_some_and(|last| last.cells.len() > 1 || self.rows.len() > 2)
    }

    /// Whether a delimiter splits the rows evenly, as it would not split sentences.
    pub fn is_delimited(&self) -> bool {
        matches!(self.separator, Separator::Byte(_)) && 4 * self.agreeing() >= 3 * self.rows.len()
    }

    /// How many rows have the common width, if that is more than one cell.
    fn agreeing(&self) -> usize {
        self.rows.iter().filter(|row| self.width > 1 && row.cells.len() == self.width).count()
    }

    /// Notices addresses such as `0401ab70`: below the first row every cell is hexadecimal, and
    /// more of them than a slip would explain are nothing else.
    pub fn detect_hexadecimal(&mut self) {
        let below = self.rows.iter().skip(usize::from(self.rows.len() > 1));
        let cells: Vec<_> = below.flat_map(|row| &row.cells).collect();
        let proves = |cell: &str| cell.len() >= 4 && plain(cell).is_none();
        self.hexadecimal = cells.iter().all(|cell| hexadecimal(cell.as_bytes()).is_some())
            && 10 * cells.iter().filter(|cell| proves(cell)).count() > cells.len();
        self.numeric = self.numeric_columns();
    }

    pub fn is_number(&self, cell: &str) -> bool {
        is_numeral(cell) || (self.hexadecimal && hexadecimal(cell.as_bytes()).is_some())
    }

    /// Whether `cell` is neither a number nor a stand-in for one.
    pub fn is_word(&self, cell: &str) -> bool {
        !self.is_number(cell) && !is_missing(cell) && plain(cell).is_none()
    }

    /// Judges by the lower rows, where no title is.
    fn numeric_columns(&self) -> Vec<usize> {
        let lower = &self.rows[(self.rows.len() / 2).min(10)..];
        let numeric = |&column: &usize| {
            let cells = || lower.iter().map(|row| row.cell(column));
            let numbers = cells().filter(|cell| self.is_number(cell)).count();
            numbers > 0 && numbers >= cells().filter(|cell| self.is_word(cell)).count()
        };
        (0..self.width).filter(numeric).collect()
    }
}

/// The delimiter that Excel's first line, as in `sep=;`, names.
fn stated_delimiter(head: &str) -> Option<u8> {
    match Lines(head).next()?.as_bytes() {
        [b's', b'e', b'p', b'=', delimiter] if *delimiter != b'"' => Some(*delimiter),
        _ => None,
    }
}
