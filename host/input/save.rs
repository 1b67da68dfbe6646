//! A value as a file that reads back as the same value.

use super::error::{InputError, Result};
use super::{Format, ReadOptions, read_from, to_program_text};
use crate::value::{Type, Value};

/// The content for a file called `name`: JSON if the name says so, and else the text that a plain
/// program reads, or JSON where that text would read back as another value.
pub fn to_file(value: &Value, declared: &Type, name: &str) -> Result<Vec<u8>> {
    let json = value.to_json();
    let as_json = format!("{json}\n").into_bytes();
    if Format::of_name(name) == Some(Format::Json) {
        return Ok(as_json);
    }
    let reads_back = |content: &Vec<u8>| {
        let loaded = read_from(name, &content[..], declared, &ReadOptions::default());
        loaded.is_ok_and(|loaded| loaded.value == *value || loaded.value.to_json() == json)
    };
    let mut forms = to_program_text(value).into_iter().chain([as_json]);
    forms.find(reads_back).ok_or_else(|| {
        InputError::new(
            "this value would not read back from a file so named; end the name in .json",
        )
        .in_file(name)
    })
}
