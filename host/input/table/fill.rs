//! The pass over a table's data that fills the lists.

use super::header::Heading;
use super::shape::Shape;
use super::split::Separator;
use crate::input::error::{InputError, Result, Tally, counted, quoted, refuse};
use crate::input::notation::{Notation, Survey};
use crate::input::packer::{MAX_UNPACKED, Packer, check_room};
use crate::input::text::Chunks;
use crate::value::{List, Map, Record, Type, Value};

/// Which cells of a table are its data.
pub(super) struct Region<'a> {
    pub separator: Separator,
    pub heading: &'a Heading<'a>,
    /// The columns to read, or `None` for all the cells of rows of any length.
    pub columns: Option<Vec<usize>>,
    /// How many cells each row has, when `columns` picks among them.
    pub width: usize,
    /// Columns that were passed over only because the first rows leave them empty.
    pub vacant: Vec<usize>,
}

impl Region<'_> {
    /// Visits the chosen cells of each row of data.
    fn for_each_row(
        &self,
        text: &mut dyn Chunks,
        notes: &mut Vec<String>,
        mut visit: impl FnMut(u64, &[&str]) -> Result<()>,
    ) -> Result<()> {
        let first = self.heading.data.first().map_or(u64::MAX, |row| row.line);
        let whole = self.columns.as_ref().is_none_or(|all| all.iter().copied().eq(0..self.width));
        let may_have_totals = self.heading.header.is_some() && self.width > 1;
        let mut take = |line: u64, cells: &[&str]| {
            let cells = self.fitted(cells)?;
            match &self.columns {
                Some(columns) if !whole => {
                    if let Some(&at) = self.vacant.iter().find(|&&at| !cells[at].is_empty()) {
                        refuse!(
                            "{} is in column {}, which is empty above; pick the columns with --column",
                            quoted(cells[at]),
                            at + 1
                        );
                    }
                    visit(line, &columns.iter().map(|&at| cells[at]).collect::<Vec<_>>())
                }
                _ => visit(line, cells),
            }
        };
        // A row labelled as totals waits here, and is data after all if another row follows.
        let mut totals: Option<(u64, Vec<String>)> = None;
        let mut comments = Tally::default();
        self.separator.for_each_row(text, &mut |line, cells| {
            if self.separator.is_comment(cells[0], cells.len()) {
                comments.add(line);
                return Ok(());
            } else if line < first {
                return Ok(());
            }
            if let Some((line, held)) = totals.take() {
                take(line, &held.iter().map(String::as_str).collect::<Vec<_>>())?;
            }
            if may_have_totals && line > first && is_labelled_as_totals(cells) {
                totals = Some((line, cells.iter().map(|&cell| cell.into()).collect()));
                return Ok(());
            }
            take(line, cells)
        })?;
        notes.extend(comments.note("skipped", "line", "of comments"));
        notes.extend(totals.map(|(line, _)| format!("skipped line {line}, a last row of totals")));
        Ok(())
    }

    /// A row without the empty cells that pad it.
    #[inline]
    fn fitted<'c, 't>(&self, mut cells: &'c [&'t str]) -> Result<&'c [&'t str]> {
        let least = if self.columns.is_some() { self.width } else { 0 };
        while let [rest @ .., ""] = cells
            && cells.len() > least
        {
            cells = rest;
        }
        if self.columns.is_none() || cells.len() == self.width {
            return Ok(cells);
        }
        let mend = match self.separator {
            _ if cells.len() < self.width => "add what is missing",
            Separator::Byte(_) => "put a cell that holds the separator in quotes",
            _ => "remove what is extra",
        };
        let (shown, found) = (self.separator.shown(cells), counted(cells.len(), "cell"));
        refuse!("{shown} has {found}, but the table's rows have {}; {mend}", self.width)
    }

    /// Replaces each `any` in `types` by what its cells are, numbers or texts.
    pub fn settle(&self, text: &str, types: &mut [Type], notes: &mut Vec<String>) -> Result<()> {
        let mut surveys: Vec<_> = types.iter().map(|_| Survey::default()).collect();
        self.for_each_row(&mut Some(text), &mut Vec::new(), |line, cells| {
            for (at, cell) in cells.iter().enumerate() {
                let list = at.min(types.len() - 1);
                if types[list] == Type::Any {
                    surveys[list].see(line, cell);
                }
            }
            Ok(())
        })?;
        for (item, survey) in types.iter_mut().zip(surveys).filter(|(item, _)| **item == Type::Any)
        {
            *item = if survey.found_numbers() { Type::Real } else { Type::Text };
            notes.extend(survey.note());
        }
        Ok(())
    }

    /// Reads the data into lists of `types`, and arranges them as `shape` says.
    pub fn fill(
        &self,
        text: &mut dyn Chunks,
        shape: &Shape,
        types: &[Type],
        notation: Notation,
        notes: &mut Vec<String>,
    ) -> Result<Value> {
        let mut lists: Vec<_> = types.iter().map(|item| Packer::new(item, notation)).collect();
        let last = lists.len() - 1;
        let in_rows = matches!(shape, Shape::Rows(_) | Shape::Pairs(_) | Shape::Matrix);
        let (mut ends, mut missing, mut kept) = (Vec::new(), Tally::default(), Tally::default());
        self.for_each_row(text, notes, |line, cells| {
            for (at, cell) in cells.iter().enumerate() {
                if !lists[at.min(last)].is_missing(cell) {
                    continue;
                } else if let Shape::Matrix = shape {
                    refuse!("{} is a gap, and a matrix needs every cell; fill it", quoted(cell));
                }
                missing.add(line);
                return Ok(());
            }
            for (at, cell) in cells.iter().enumerate() {
                if let "NA" | "N/A" | "NULL" = *cell {
                    kept.add(line);
                }
                lists[at.min(last)].push(cell).map_err(|error| self.in_column(at, error))?;
            }
            if in_rows {
                ends.push(lists[0].len() as u32);
            }
            Ok(())
        })?;
        if lists[0].len() == 0 {
            if missing.count > 0 {
                refuse!("every row has a missing value; pick other columns with --column");
            }
            return Err(InputError::no_values());
        }
        notes.extend(missing.note("skipped", "row", "with a missing value"));
        notes.extend(kept.note(
            "kept",
            "cell",
            "of NA or NULL as text; only empty ones are missing",
        ));
        if in_rows {
            return Ok(lists.swap_remove(0).into_rows(ends)?.into());
        }
        arranged(shape, lists.into_iter().map(Packer::into_list).collect())
    }

    #[cold]
    fn in_column(&self, at: usize, error: InputError) -> InputError {
        let position = self.columns.as_ref().map_or(at, |columns| columns[at]);
        match self.width {
            1 => error,
            _ => InputError::new(format!("in {}, {error}", self.heading.column(position))),
        }
    }
}

/// A table may start to the right of an empty column, and its last row may leave some columns empty.
fn is_labelled_as_totals(cells: &[&str]) -> bool {
    matches!(
        cells.iter().copied().find(|cell| !cell.is_empty()),
        Some("Total" | "TOTAL" | "Totals" | "Total:" | "Grand Total" | "Grand total" | "Sum")
    )
}

fn arranged(shape: &Shape, mut lists: Vec<List>) -> Result<Value> {
    let record = |values: &mut dyn Iterator<Item = Value>| {
        Record::new(shape.field_names().into_iter().map(String::from).zip(values)).map(Value::from)
    };
    Ok(match shape {
        Shape::Map(..) => match Map::new(lists[0].clone(), lists[1].clone()) {
            Ok(map) => map.into(),
            Err(cause) => refuse!("{cause}; keep one row for each key"),
        },
        Shape::Fields(_) => record(&mut lists.into_iter().map(Value::from))?,
        Shape::Records(_) => {
            check_room(lists[0].len() * (4 + 2 * lists.len()), MAX_UNPACKED)?;
            let row = |at| record(&mut lists.iter().map(|list| list.at(at)));
            Value::List((0..lists[0].len()).map(row).collect::<Result<_, _>>()?)
        }
        _ => lists.swap_remove(0).into(),
    })
}
