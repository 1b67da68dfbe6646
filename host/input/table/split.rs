//! Lines as rows of cells.

use std::borrow::Borrow;
use std::io::{self, Cursor, Read};

use crate::input::error::{InputError, Result, quoted};
use crate::input::text::{Chunks, Fields, Lines, MAX_LINE, too_long};

/// The most cells in one row.
pub(super) const MAX_CELLS: usize = 1 << 20;

/// What separates the cells of a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    /// Nothing: the line is one cell.
    None,
    /// Spaces and tabs.
    Blanks,
    /// One byte, with cells in quotes as in CSV.
    Byte(u8),
}

impl Separator {
    /// Visits the trimmed cells of each row that has something in it, with its line's number.
    pub fn for_each_row(
        self,
        chunks: &mut dyn Chunks,
        visit: &mut dyn FnMut(u64, &[&str]) -> Result<()>,
    ) -> Result<()> {
        let mut visit = |line: u64, cells: &[&str]| match cells.len() {
            0..=MAX_CELLS => visit(line, cells).map_err(|error| error.at(line)),
            _ => Err(too_wide().at(line)),
        };
        if let Self::Byte(delimiter) = self {
            return for_each_record(chunks, delimiter, &mut visit);
        }
        let mut number = 0;
        while let Some(chunk) = chunks.next_chunk()? {
            let mut cells = Vec::new();
            for line in Lines(chunk) {
                number += 1;
                if line.len() > MAX_LINE {
                    return Err(too_long().at(number));
                }
                cells.clear();
                if self == Self::None {
                    cells.extend(Some(line.trim()).filter(|line| !line.is_empty()));
                } else {
                    for cell in Fields(line) {
                        cells.push(cell);
                    }
                }
                if !cells.is_empty() {
                    visit(number, &cells)?;
                }
            }
        }
        Ok(())
    }

    /// A row for a message, much as it was written.
    pub fn shown(self, cells: &[impl Borrow<str>]) -> String {
        let between = if let Self::Byte(byte) = self { char::from(byte) } else { ' ' };
        quoted(cells.join(&*between.to_string()).trim_end_matches(between))
    }

    /// Whether a row is a `#` or `%` comment, or a Markdown fence. `#DIV/0!` and `#tag,3` are data.
    #[inline]
    pub fn is_comment(self, first: &str, width: usize) -> bool {
        match first.as_bytes() {
            [b'#' | b'%'] | [b'#' | b'%', b' ' | b'#' | b'%', ..] | [b'`', b'`', b'`', ..] => {
                self == Self::Blanks || width == 1
            }
            _ => false,
        }
    }
}

fn too_wide() -> InputError {
    InputError::new(format!("this row has over {MAX_CELLS} cells; write a value a line"))
}

fn for_each_record(
    chunks: &mut dyn Chunks,
    delimiter: u8,
    visit: &mut dyn FnMut(u64, &[&str]) -> Result<()>,
) -> Result<()> {
    let quotes = Quotes { delimiter, state: State::Start, line: 0, opened: 0, length: 0 };
    let source = Checked { chunks, quotes, ready: Cursor::default() };
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(source);
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(unwrapped)? {
        let line = reader.position().line() - 1;
        let cells: Vec<&str> = record.iter().map(trimmed).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            visit(line, &cells)?;
        }
    }
    Ok(())
}

#[inline]
fn trimmed(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => cell,
        _ => cell.trim(),
    }
}

fn unwrapped(error: csv::Error) -> InputError {
    let message = error.to_string();
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause.into(),
        _ => InputError::new(message),
    }
}

/// Text on its way to the CSV parser, which would let a stray quote swallow the rows below it, and
/// would not see a quote after a space.
struct Checked<'a> {
    chunks: &'a mut dyn Chunks,
    quotes: Quotes,
    ready: Cursor<Vec<u8>>,
}

impl Read for Checked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ready.position() == self.ready.get_ref().len() as u64 {
            let mut out = std::mem::take(&mut self.ready).into_inner();
            out.clear();
            match self.chunks.next_chunk().map_err(io::Error::other)? {
                Some(chunk) => Lines(chunk).try_for_each(|line| self.quotes.copy(line, &mut out)),
                None if self.quotes.state == State::Quoted => Err(self.quotes.unclosed()),
                None => Ok(()),
            }
            .map_err(io::Error::other)?;
            self.ready = Cursor::new(out);
        }
        self.ready.read(buffer)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum State {
    /// Before a cell's first character.
    Start,
    Bare,
    Quoted,
    /// After a quote that ends the cell, unless another follows at once.
    Closed,
}

struct Quotes {
    delimiter: u8,
    state: State,
    line: u64,
    /// The line on which the last quoted cell began, and the bytes in it so far.
    opened: u64,
    length: usize,
}

impl Quotes {
    /// Copies a line without the spaces around its quoted cells.
    fn copy(&mut self, line: &str, out: &mut Vec<u8>) -> Result<()> {
        self.line += 1;
        if line.len() > MAX_LINE {
            return Err(too_long().at(self.line));
        }
        if self.state != State::Quoted && memchr::memchr(b'"', line.as_bytes()).is_none() {
            out.extend_from_slice(line.as_bytes());
            out.push(b'\n');
            return Ok(());
        }
        for byte in line.bytes().chain([b'\n']) {
            self.length += 1;
            self.state = match (self.state, byte) {
                (State::Quoted, b'"') => State::Closed,
                (State::Quoted, _) if self.length > MAX_LINE => return Err(self.unclosed()),
                (State::Quoted, _) | (State::Closed, b'"') => State::Quoted,
                _ if byte == self.delimiter || byte == b'\n' => State::Start,
                (State::Start | State::Closed, b' ') => continue,
                (State::Start, b'"') => {
                    (self.opened, self.length) = (self.line, 0);
                    State::Quoted
                }
                (State::Closed, _) => return Err(self.unclosed()),
                (State::Start | State::Bare, _) => State::Bare,
            };
            out.push(byte);
        }
        Ok(())
    }

    fn unclosed(&self) -> InputError {
        let message = "a cell starts with a quote but does not end with one; \
                       put the whole cell in quotes, and double each quote inside it";
        InputError::new(message).at(self.opened)
    }
}
