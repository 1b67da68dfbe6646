//! The `input` module.

use std::fmt::Display;
use std::io::{self, Read};
use std::path::Path;
use std::str::FromStr;

use axprof_host::input::{self, Format, InputError, Loaded, ReadOptions};
use axprof_host::value::{Malformed, Type, Value};

use crate::pins::{Data, Failure};

fields! {
    ReadOptions {
        columns: Vec<String>, format: Option<Format>, header: Option<bool>, decimal: Option<char>,
        encoding: Option<String>,
    }
    Loaded { value: Value, notes: Vec<String> }
}

all_variants! {
    Format { Lines, Words, Rows, Csv, Tsv, Json, MatrixMarket, Tns, Pgm, LackeyEdges, LackeyLoads }
}

signatures! {
    InputError::line: fn(&InputError) -> Option<u64>;
    Format::ALL: &'static [Format];
    Format::name: fn(Format) -> &'static str;
    input::read: fn(&Path, &Type, &ReadOptions) -> Result<Loaded, InputError>;
}

traits! {
    InputError: [Data + Failure + PartialEq + Eq]
    Format: [Data + Copy + PartialEq + Eq + Display]
    ReadOptions: [Data + Default]
    Loaded: [Data]
    InputError: [From<Malformed> + From<io::Error>]
    Format: [FromStr<Err = InputError>]
}

// A function pointer cannot state `impl Trait`, so this repeats the signature and calls it.
fn _read_from(
    name: &str,
    from: impl Read,
    declared: &Type,
    options: &ReadOptions,
) -> Result<Loaded, InputError> {
    input::read_from(name, from, declared, options)
}
