//! One sheet of an `.xlsx` file. A line of its transcript is the row of that number.

use std::io::Cursor;
use std::slice;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::Transcript;
use crate::input::ReadOptions;
use crate::input::error::{InputError, Result, quoted, refuse};
use crate::input::packer::{MAX_UNPACKED, check_room};
use crate::input::table::{find_name, listed};

type Book = Xlsx<Cursor<Vec<u8>>>;

/// A row and a column, and the text there.
type Cell = ((u32, u32), String);

/// The size of a sheet in Excel, in rows and columns.
const GRID: (u32, u32) = (1 << 20, 1 << 14);

/// The sheet that `options` name, or else the first that is visible and holds the table that they ask for.
pub(super) fn transcribe(file: Vec<u8>, options: &ReadOptions) -> Result<Transcript> {
    let mut book = Xlsx::new(Cursor::new(file)).map_err(|cause| {
        InputError::new(format!(
            "this is a zip archive, but no whole .xlsx workbook ({cause}); unpack it, or save the sheet as CSV"
        ))
    })?;
    let mut sheets = book.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.clone()).collect();
    match &options.sheet {
        Some(wanted) => match find_name(&names, wanted)? {
            Some(place) => sheets = vec![sheets.swap_remove(place)],
            None => {
                refuse!("there is no sheet {}; --sheet takes {}", quoted(wanted), listed(&names))
            }
        },
        None => sheets.retain(|sheet| sheet.visible == SheetVisible::Visible),
    }
    let mut chosen = None;
    for sheet in &sheets {
        let cells = cells(&mut book, &sheet.name, options.decimal.unwrap_or('.'))?;
        if has_table(&cells, &options.columns) {
            chosen = Some((sheet, cells));
            break;
        } else if chosen.is_none() && !cells.is_empty() {
            chosen = Some((sheet, cells));
        }
    }
    let (sheet, cells) = chosen.ok_or_else(InputError::no_values)?;
    let choice = (options.sheet.is_none() && names.len() > 1).then(|| {
        format!("read the sheet {}; --sheet takes {}", quoted(&sheet.name), listed(&names))
    });
    Ok(Transcript { choice, ..table(&cells, options)? })
}

/// Whether a sheet is more than a cover with a title, and has each name among `picks`.
fn has_table(cells: &[Cell], picks: &[String]) -> bool {
    let has = |pick: &String| {
        let is_it =
            |(_, text): &Cell| matches!(find_name(slice::from_ref(text), pick), Ok(Some(_)));
        pick.parse::<usize>().is_ok() || cells.iter().any(is_it)
    };
    cells.len() > 1 && picks.iter().all(has)
}

/// Each cell that is not empty, in order. A sheet is not read as a grid, since one
/// stray cell could make that enormous.
fn cells(book: &mut Book, sheet: &str, decimal: char) -> Result<Vec<Cell>> {
    let damaged = |cause: XlsxError| {
        InputError::new(format!("the sheet {} is damaged ({cause}); save it again", quoted(sheet)))
    };
    let (mut reader, mut cells) =
        (book.worksheet_cells_reader(sheet).map_err(damaged)?, Vec::new());
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        check_room(cells.len(), MAX_UNPACKED)?;
        let (place, text) = (cell.get_position(), written(cell.get_value(), decimal));
        if place.0 >= GRID.0 || place.1 >= GRID.1 {
            refuse!(
                "the sheet {} has a cell beyond Excel's last row or column; save it again",
                quoted(sheet)
            );
        }
        cells.extend((!text.is_empty()).then_some((place, text)));
    }
    cells.sort_by_key(|(place, _)| *place);
    Ok(cells)
}

fn table(cells: &[Cell], options: &ReadOptions) -> Result<Transcript> {
    let width = cells.iter().map(|((_, column), _)| *column as usize + 1).max().unwrap_or(0);
    let (mut transcript, mut next) = (Transcript::of_cells(options), 0);
    for filled in cells.chunk_by(|left, right| left.0.0 == right.0.0) {
        let ((number, _), _) = filled[0];
        (next..number).try_for_each(|_| transcript.end_line())?;
        let mut row = vec![""; width];
        filled.iter().for_each(|((_, column), text)| row[*column as usize] = text);
        transcript.add_row(row)?;
        next = number + 1;
    }
    Ok(transcript)
}

/// A cell's value, whatever its display format. A formula has the value that it last had.
fn written(cell: &DataRef<'_>, decimal: char) -> String {
    let number = |real: f64| real.to_string().replace('.', decimal.encode_utf8(&mut [0; 4]));
    match cell {
        DataRef::Int(whole) => whole.to_string(),
        DataRef::Float(real) => number(*real),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).into(),
        DataRef::DateTime(span) if span.is_duration() => number(span.as_f64()),
        DataRef::DateTime(moment) => date(moment),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

fn date(moment: &ExcelDateTime) -> String {
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    let (day, time) =
        (format!("{year:04}-{month:02}-{day:02}"), format!("{hour:02}:{minute:02}:{second:02}"));
    match moment.as_f64() {
        days if days < 1.0 => time,
        days if days.fract() == 0.0 => day,
        _ => format!("{day} {time}"),
    }
}
