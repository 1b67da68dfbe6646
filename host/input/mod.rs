//! Users' files as values, and the text that plain WASI programs read and print.
//!
//! The declared type guides the reading. Whatever is skipped or assumed is told in a note, and a
//! file that can be read in two ways is refused with the option that settles it.

mod binary;
mod bytes;
mod convert;
mod decode;
mod edges;
mod error;
mod format;
mod frames;
mod json;
mod keys;
mod lackey;
mod matrix_market;
mod notation;
mod packer;
mod pgm;
pub(crate) mod program;
mod prose;
mod save;
mod sparse;
mod table;
mod text;
mod tns;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use error::InputError;
pub use format::{Format, ReadOptions};
pub(crate) use program::{from_program_text, to_program_text};
pub(crate) use save::to_file;

use crate::value::{Type, Value};
use binary::{Binary, Content, Transcript};
use bytes::Bytes;
use error::Result;
use text::Text;

/// The content of a file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded {
    /// The value, which has the declared type.
    pub value: Value,
    /// What was skipped or assumed, one line each, to show to the user.
    pub notes: Vec<String>,
}

/// Reads the file at `path`, or standard input if that is `-`, as a value of type `declared`.
pub fn read(path: &Path, declared: &Type, options: &ReadOptions) -> Result<Loaded> {
    if path == Path::new("-") {
        return read_from("standard input", io::stdin().lock(), declared, options);
    }
    let name = path.to_string_lossy();
    let refuse = |why: String| InputError::new(why).in_file(&name);
    if path.is_dir() {
        return Err(refuse("this is a folder; give --input a file in it".into()));
    }
    let file = File::open(path)
        .map_err(|cause| refuse(format!("cannot open the file: {cause}; check the path")))?;
    read_from(&name, file, declared, options)
}

/// Reads a stream as [`read`] does a file. Errors cite `name`, and its extension hints at the format.
pub fn read_from(
    name: &str,
    reader: impl Read,
    declared: &Type,
    options: &ReadOptions,
) -> Result<Loaded> {
    load(name, Box::new(reader), declared, options).map_err(|error| error.in_file(name))
}

fn load(
    name: &str,
    reader: Box<dyn Read + '_>,
    declared: &Type,
    options: &ReadOptions,
) -> Result<Loaded> {
    if options.decimal.is_some_and(|mark| mark != '.' && mark != ',') {
        return Err(InputError::new("--decimal takes `.` or `,`"));
    }
    let bytes = Bytes::open(reader)?;
    // The oldest of MATLAB's formats has no signature.
    if name.to_ascii_lowercase().ends_with(".mat")
        && bytes.start().contains(&0)
        && options.encoding.is_none()
    {
        return Err(InputError::new(format!("this is a MATLAB file; {}", bytes::AS_MATRIX_MARKET)));
    }
    let stated = options.format.or_else(|| Format::of_name(name));
    let mut notes = Vec::new();
    let binary = Binary::of(bytes.start());
    if options.sheet.is_some() && binary != Some(Binary::Workbook) {
        return Err(InputError::new("--sheet applies only to an .xlsx workbook; drop it"));
    }
    let value = if let Some(binary) = binary {
        match binary.read(bytes, declared, options, &mut notes)? {
            Content::Value(value) => value,
            Content::Text(Transcript { text, format, options, choice }) => {
                let mut text = Text::new(Bytes::open(Box::new(text.as_bytes()))?, Some("utf-8"))?;
                notes.extend(choice.clone());
                read_text(&mut text, Some(format), declared, &options, &mut notes)
                    .map_err(|error| error.with_remark(choice))?
            }
        }
    } else if stated.map_or(pgm::is_image(bytes.start(), declared), |is| is == Format::Pgm) {
        Format::Pgm.admit(options)?;
        pgm::read(bytes)?
    } else {
        let mut text = Text::new(bytes, options.encoding.as_deref())?;
        let value = read_text(&mut text, stated, declared, options, &mut notes)?;
        notes.extend(text.note());
        value
    };
    Ok(Loaded { value: convert::to_declared(value, declared, "Input")?, notes })
}

fn read_text(
    text: &mut Text<'_>,
    stated: Option<Format>,
    declared: &Type,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Value> {
    if *declared == Type::Text && stated != Some(Format::Json) && options.columns.is_empty() {
        return Ok(text.whole()?.into());
    }
    let format = match stated {
        Some(format) => Some(format),
        None => Format::of_content(text.head()?, notes),
    };
    format.map_or(Ok(()), |format| format.admit(options))?;
    match format {
        Some(Format::Json) => json::read(text.whole()?, declared, &options.columns, notes),
        Some(Format::MatrixMarket) => matrix_market::read(text, notes),
        Some(Format::Tns) => tns::read(text, notes),
        Some(Format::LackeyEdges) => lackey::read(text, lackey::Tuples::Edges, notes),
        Some(Format::LackeyLoads) => lackey::read(text, lackey::Tuples::Loads, notes),
        Some(Format::Words) => prose::words(text.whole()?, declared, options, notes),
        _ if *declared == Type::Tensor && options.format.is_none() => {
            let preamble = edges::Preamble::of(text.head()?);
            let mut options = options.clone();
            if options.columns.is_empty() {
                options.columns.clone_from(&preamble.columns);
            }
            preamble.read(table::read(text, format, declared, &options, notes)?, notes)
        }
        _ => table::read(text, format, declared, options, notes),
    }
}

#[cfg(test)]
mod tests;
