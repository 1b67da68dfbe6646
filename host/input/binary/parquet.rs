//! A Parquet file. Flat columns become a table, and nested ones become JSON.

use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::reader::RowIter;
use parquet::record::{Field, Row};
use parquet::schema::types::{Type, TypePtr};
use serde_json::Value as Json;

use super::Transcript;
use crate::input::error::{InputError, Result, counted, refuse};
use crate::input::table::find_name;
use crate::input::{Format, ReadOptions};
use crate::value::{MAX_DEPTH, Number, Value};

/// How the columns start in which pandas keeps an index that has no name.
const PANDAS_INDEX: &str = "__index_level_";

/// The stack for any file, and for each level of its schema.
const STACK_BYTES: (usize, usize) = (8 << 20, 16 << 10);

/// The stack that [`transcribe`] may need. The crate recurses through a schema, however deep that is.
pub(super) fn stack_bytes(file: &[u8]) -> usize {
    schema_nodes(file).unwrap_or(0).saturating_mul(STACK_BYTES.1).saturating_add(STACK_BYTES.0)
}

/// At least as many as the nodes of the schema. The footer is in Thrift's compact form, and starts with a
/// version and then the length of the schema's list.
fn schema_nodes(file: &[u8]) -> Option<usize> {
    let (rest, length) = file.strip_suffix(b"PAR1")?.split_last_chunk()?;
    let footer = &rest[rest.len().checked_sub(u32::from_le_bytes(*length) as usize)?..];
    let declared = match footer {
        [0x15, 0..0x80, 0x19, 0xfc, varint @ ..] => {
            let last = varint.iter().position(|&byte| byte < 0x80)?;
            let digits = varint[..=last].iter().rev().map(|&byte| usize::from(byte & 0x7f));
            digits.fold(0_usize, |high, digit| high.saturating_mul(0x80) | digit)
        }
        [0x15, 0..0x80, 0x19, short @ 0..0xf0, ..] => usize::from(short >> 4),
        _ => usize::MAX,
    };
    // A node takes several bytes.
    Some(declared.min(footer.len() / 4))
}

pub(super) fn transcribe(
    file: Vec<u8>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Transcript> {
    let reader = SerializedFileReader::new(::bytes::Bytes::from(file)).map_err(unreadable)?;
    let described = reader.metadata().file_metadata().schema_descr();
    // A list takes two levels of a schema.
    if described.columns().iter().any(|it| it.path().parts().len() > 2 * MAX_DEPTH) {
        refuse!("a column nests over {MAX_DEPTH} deep; flatten it");
    }
    let schema = described.root_schema();
    let columns = needed(schema.get_fields(), &options.columns)?;
    let projection = Type::group_type_builder(schema.name()).with_fields(columns.clone()).build();
    let rows = reader.get_row_iter(Some(projection.map_err(unreadable)?)).map_err(unreadable)?;
    if columns.iter().all(|column| column.is_primitive()) {
        table(&columns, rows, options, notes)
    } else {
        objects(rows, options)
    }
}

fn unreadable(cause: ParquetError) -> InputError {
    let cause = cause.to_string();
    InputError::new(match cause.rsplit_once("Disabled feature at compile time: ") {
        Some((_, codec)) => {
            format!("it is compressed with {codec}; write it with snappy, gzip or zstd")
        }
        None => format!("the Parquet file is damaged or cut short ({cause}); copy it again"),
    })
}

/// The columns that `picks` name, or all of them unless each pick is a name. Decoding the others takes long.
fn needed(all: &[TypePtr], picks: &[String]) -> Result<Vec<TypePtr>> {
    let all: Vec<_> =
        all.iter().filter(|it| !it.name().starts_with(PANDAS_INDEX)).cloned().collect();
    let names: Vec<_> = all.iter().map(|it| it.name().to_string()).collect();
    let mut places = Vec::new();
    for pick in picks {
        let outer = pick.split('.').next().unwrap_or(pick);
        match find_name(&names, pick)?.or(find_name(&names, outer)?) {
            Some(place) if pick.parse::<usize>().is_err() => places.push(place),
            _ => return Ok(all),
        }
    }
    let is_needed = |place: &usize| picks.is_empty() || places.contains(place);
    Ok((0..all.len()).filter(is_needed).map(|place| all[place].clone()).collect())
}

fn table(
    columns: &[TypePtr],
    rows: RowIter<'_>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Transcript> {
    let (mut transcript, mut empty) = (Transcript::of_cells(options), 0);
    transcript.options.header = Some(true);
    transcript.add_row(columns.iter().map(|column| column.name()))?;
    for row in rows {
        let row = row.map_err(unreadable)?;
        let cells: Vec<_> = row.get_column_iter().map(|(_, field)| written(field)).collect();
        empty += usize::from(cells.iter().all(|cell| cell.trim().is_empty()));
        transcript.add_row(cells.iter().map(String::as_str))?;
    }
    // The reader of tables passes over blank lines without a word.
    notes.extend((empty > 0).then(|| format!("skipped {} with no value", counted(empty, "row"))));
    Ok(transcript)
}

fn written(field: &Field) -> String {
    match field {
        Field::Null => String::new(),
        Field::Str(text) => text.clone(),
        Field::Bytes(bytes) => match str::from_utf8(bytes.data()) {
            Ok(text) => text.into(),
            Err(_) => bytes.data().escape_ascii().to_string(),
        },
        other => real(other).map_or_else(|| other.to_string(), |real| format!("{real:?}")),
    }
}

/// The exact value of a float of any width.
fn real(field: &Field) -> Option<f64> {
    match *field {
        Field::Float16(real) => Some(real.into()),
        Field::Float(real) => Some(real.into()),
        Field::Double(real) => Some(real),
        _ => None,
    }
}

fn objects(rows: RowIter<'_>, options: &ReadOptions) -> Result<Transcript> {
    let mut transcript = Transcript {
        text: String::from("["),
        format: Format::Json,
        options: options.clone(),
        choice: None,
    };
    for (number, row) in rows.enumerate() {
        transcript.text.push_str(if number > 0 { "," } else { "" });
        transcript.text.push_str(&object(&row.map_err(unreadable)?).to_string());
        transcript.end_line()?;
    }
    transcript.text.push(']');
    Ok(transcript)
}

fn object(row: &Row) -> Json {
    row.get_column_iter().map(|(name, field)| (name.clone(), json(field))).collect()
}

fn json(field: &Field) -> Json {
    use Field::*;
    match (field, real(field)) {
        (Null, _) => Json::Null,
        (Bool(flag), _) => (*flag).into(),
        (Group(row), _) => object(row),
        (ListInternal(list), _) => list.elements().iter().map(json).collect(),
        (MapInternal(map), _) => {
            map.entries().iter().map(|(key, it)| (written(key), json(it))).collect()
        }
        (_, Some(real)) => Value::Number(Number::Real(real)).to_json(),
        (
            Byte(_) | Short(_) | Int(_) | Long(_) | UByte(_) | UShort(_) | UInt(_) | ULong(_)
            | Decimal(_),
            _,
        ) => {
            let digits = written(field);
            digits.trim_end_matches('.').parse().unwrap_or_else(|_| digits.as_str().into())
        }
        _ => written(field).into(),
    }
}
