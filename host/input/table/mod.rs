//! Tables: an item a line, rows of numbers, CSV and TSV.
//!
//! The layout is worked out from the first rows. Then one pass reads the data, and stops at any
//! row that departs from that layout.

mod fill;
mod header;
mod names;
mod sample;
mod shape;
mod split;

pub(super) use names::{find_name, listed};

use super::error::{InputError, Result, counted, refuse};
use super::notation::{Notation, Survey, is_numeral};
use super::text::Text;
use super::{Format, ReadOptions, prose};
use crate::value::{List, Type, Value};
use fill::Region;
use header::Heading;
use sample::Sample;
use shape::{Shape, as_position, chosen_column, table_width, used_columns};
use split::Separator;

pub(super) fn read(
    text: &mut Text<'_>,
    format: Option<Format>,
    declared: &Type,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Value> {
    let shape = Shape::of(declared)?;
    let head = text.head()?;
    let unpicked = options.columns.is_empty();
    let commas_in_numbers = match options.decimal {
        Some(',') => true,
        Some(_) => unpicked && matches!(shape, Some(Shape::Column(_))),
        None => false,
    };
    let mut sample = Sample::detect(head, format, commas_in_numbers);
    if unpicked && matches!(format, None | Some(Format::Lines)) {
        let are_text = match &shape {
            Some(Shape::Column(Type::Text)) => true,
            None if sample.is_delimited() => false,
            None | Some(Shape::Column(Type::Any)) => !is_numeric(&sample, options),
            _ => false,
        };
        if are_text {
            notes.extend(lines_note(&Sample::new(head, Separator::None), format, shape.as_ref()));
            return prose::lines(text, options.header == Some(true), notes);
        } else if sample.width == 1 && matches!(shape, None | Some(Shape::Column(Type::Any))) {
            sample = Sample::new(head, Separator::None);
        }
    }
    if sample.rows.is_empty() {
        return Err(why_empty(text, sample.separator));
    }
    if let Some(Shape::Rows(Type::Real) | Shape::Pairs(Type::Real)) = shape {
        sample.detect_hexadecimal();
    }
    let value = read_sampled(text, &sample, shape, options, notes)?;
    match (declared, &value) {
        (Type::Bool | Type::Real | Type::Text, Value::List(list)) if list.len() == 1 => {
            Ok(list.at(0))
        }
        _ => Ok(value),
    }
}

/// A sample has no rows if the file has none, or if the first is malformed or out of its reach.
fn why_empty(text: &mut Text<'_>, separator: Separator) -> InputError {
    let outcome = separator.for_each_row(text, &mut |line, cells| {
        if line == 1 || separator.is_comment(cells[0], cells.len()) {
            return Ok(());
        }
        refuse!("the table starts too far down the file; remove the lines above it")
    });
    outcome.err().unwrap_or_else(InputError::no_values)
}

/// Whether the sample holds only numbers, below what may be a header.
fn is_numeric(sample: &Sample, options: &ReadOptions) -> bool {
    let Ok(heading) = Heading::find(sample, options.header, &[], &[]) else { return false };
    // Words that run straight on into the header are more likely a list of words.
    let top = heading.header.or(heading.data.first()).map_or(0, |row| row.line);
    let above = heading.titles.len() + usize::from(heading.header.is_some());
    let titled = above <= 1 || heading.titles.last().is_some_and(|title| title.line + 1 < top);
    let mut cells = heading.data.iter().flat_map(|row| &row.cells);
    (titled || heading.data.len() >= 10 * above)
        && !sample.numeric.is_empty()
        && !cells.any(|cell| sample.is_word(cell))
}

/// What a user may not expect of lines that were read as texts.
fn lines_note(lines: &Sample, format: Option<Format>, shape: Option<&Shape>) -> Option<String> {
    let mut survey = Survey::default();
    lines.rows.iter().for_each(|row| survey.see(row.line, row.cell(0)));
    let divisible = lines.rows.iter().filter(|row| row.cell(0).contains([' ', '\t', ',', ';']));
    let whole = "read each line as one item; --format words gives words, and --column a column";
    (survey.note().filter(|_| !matches!(shape, Some(Shape::Column(Type::Text)))))
        .or((format.is_none() && 2 * divisible.count() > lines.rows.len()).then(|| whole.into()))
}

fn read_sampled(
    text: &mut Text<'_>,
    sample: &Sample,
    shape: Option<Shape>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Value> {
    let picks = options.columns.iter().map(String::as_str);
    let names: Vec<_> = picks.filter(|c| as_position(c, sample.width).is_none()).collect();
    let fields = shape.as_ref().map_or(Vec::new(), Shape::field_names);
    let is_matrix = matches!(shape, Some(Shape::Matrix));
    let (heading, stated_rows) = match Heading::below_size_line(sample).filter(|_| is_matrix) {
        Some((heading, rows)) => (heading, Some(rows)),
        None => (Heading::find(sample, options.header, &names, &fields)?, None),
    };
    if heading.data.is_empty() {
        return Err(InputError::no_values());
    }
    notes.extend(heading.notes(sample.separator, options.header));
    let (shape, region) = choose(sample, &heading, shape, &options.columns, notes)?;
    let mut types = shape.item_types();
    if types.contains(&Type::Any) {
        region.settle(text.whole()?, &mut types, notes)?;
    }
    let notation = notation(sample, &region, &types, options.decimal);
    notes.extend(notation.note().filter(|_| options.decimal.is_none()));
    let value = region.fill(text, &shape, &types, notation, notes)?;
    if let (true, Value::List(rows)) = (is_matrix, &value) {
        check_size_line(rows, stated_rows, options.header.is_none() && heading.header.is_none())?;
    }
    Ok(value)
}

/// The cells to read, and the shape that they take if the spec leaves that open.
fn choose<'a>(
    sample: &Sample,
    heading: &'a Heading<'a>,
    declared: Option<Shape>,
    picks: &[String],
    notes: &mut Vec<String>,
) -> Result<(Shape, Region<'a>)> {
    let picked = picks.iter().map(|choice| chosen_column(choice, sample, heading));
    let picked: Vec<usize> = picked.collect::<Result<_>>()?;
    let (used, open) = (used_columns(sample, heading), declared.is_none());
    let offered = if picks.is_empty() { &used } else { &picked };
    let shape = declared.unwrap_or_else(|| Shape::natural(sample, heading, offered));
    let columns = match (&shape, shape.width()) {
        (_, Some(needed)) if !picks.is_empty() && picks.len() != needed => refuse!(
            "the spec's Input takes {}, but --column picks {}; give it once for each",
            counted(needed, "column"),
            picks.len()
        ),
        _ if !picks.is_empty() => Some(picked),
        (Shape::Rows(_), _) if heading.header.is_none() => None,
        (Shape::Column(_), _) if is_one_row(sample, heading) => None,
        _ if open => Some(used.clone()),
        _ => Some(shape.default_columns(&used, sample, heading, notes)?),
    };
    let width = table_width(sample, heading);
    let vacant = (0..width).filter(|at| picks.is_empty() && used.binary_search(at).is_err());
    let (separator, vacant) = (sample.separator, vacant.collect());
    Ok((shape, Region { separator, heading, columns, width, vacant }))
}

/// Whether a list is written along one line, as in `1 2 3`. `1,234` may be one number.
fn is_one_row(sample: &Sample, heading: &Heading<'_>) -> bool {
    let [row] = heading.data else { return false };
    let one_number = sample.separator == Separator::Byte(b',') && is_numeral(&row.cells.join(","));
    heading.header.is_none()
        && row.cells.len() > 1
        && !one_number
        && !row.cells.iter().any(|cell| sample.is_word(cell))
}

fn notation(
    sample: &Sample,
    region: &Region<'_>,
    types: &[Type],
    stated: Option<char>,
) -> Notation {
    if sample.hexadecimal {
        return Notation::Hexadecimal;
    }
    let all: Vec<usize> = (0..region.width).collect();
    let columns = region.columns.as_ref().unwrap_or(&all).iter().enumerate();
    let numeric = columns.filter(|(list, _)| types[*list.min(&(types.len() - 1))] == Type::Real);
    let cells =
        numeric.flat_map(|(_, &at)| region.heading.data.iter().map(move |row| row.cell(at)));
    Notation::infer(cells, stated, sample.separator == Separator::Byte(b';'))
}

/// Holds a matrix to its `rows columns` line. Above two columns, that line looks like a row.
fn check_size_line(rows: &List, stated: Option<u64>, in_doubt: bool) -> Result<()> {
    let count = rows.len();
    let as_sizes = Value::List([count - 1, 2].into_iter().map(Value::from).collect());
    match stated {
        Some(stated) if stated != count as u64 => {
            refuse!("the first line declares {stated} rows, but {count} follow; correct either")
        }
        None if in_doubt && count > 1 && rows.at(0) == as_sizes => refuse!(
            "the first row, {as_sizes}, could be the matrix's size; \
             pass --header yes if it is, or --header no"
        ),
        _ => Ok(()),
    }
}
