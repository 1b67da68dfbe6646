//! A binary table, written out as text.

use crate::input::error::{Result, refuse};
use crate::input::text::MAX_WHOLE;
use crate::input::{Format, ReadOptions};

pub(in crate::input) struct Transcript {
    pub text: String,
    /// `Tsv` or `Json`.
    pub format: Format,
    /// How the text is to be read.
    pub options: ReadOptions,
    /// Which part of the file it is, if that had to be guessed.
    pub choice: Option<String>,
}

impl Transcript {
    /// An empty table, whose numbers will have the decimal mark of the `given` options.
    pub(super) fn of_cells(given: &ReadOptions) -> Self {
        let options = ReadOptions { decimal: given.decimal.or(Some('.')), ..given.clone() };
        Self { text: String::new(), format: Format::Tsv, options, choice: None }
    }

    pub(super) fn add_row<'a>(&mut self, cells: impl IntoIterator<Item = &'a str>) -> Result<()> {
        for (place, cell) in cells.into_iter().enumerate() {
            if place > 0 {
                self.text.push('\t');
            }
            if cell.contains(['\t', '\n', '\r', '"']) {
                self.text.extend(["\"", &cell.replace('"', "\"\""), "\""]);
            } else {
                self.text.push_str(cell);
            }
        }
        self.end_line()
    }

    pub(super) fn end_line(&mut self) -> Result<()> {
        if self.text.len() > MAX_WHOLE {
            refuse!(
                "the table is over {} MiB as text, which is the limit; use a part of it",
                MAX_WHOLE >> 20
            );
        }
        self.text.push('\n');
        Ok(())
    }
}
