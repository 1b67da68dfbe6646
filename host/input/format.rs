//! The file formats, and how an option, a name or a first line picks one.

use std::fmt;
use std::str::FromStr;

use super::error::{InputError, Result, quoted, refuse};
use super::{json, lackey, matrix_market};

/// What the user says about a file. Whatever is left out is worked out from the file.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `--column`: the columns to read, each by name or by position from 1.
    pub columns: Vec<String>,
    /// `--format`.
    pub format: Option<Format>,
    /// `--header`: whether a line of column names stands above the data.
    pub header: Option<bool>,
    /// `--decimal`: the decimal mark, `.` or `,`. The other one may then separate thousands.
    pub decimal: Option<char>,
    /// `--encoding`: a WHATWG label, such as `windows-1251`. A byte-order mark overrides it.
    pub encoding: Option<String>,
    /// `--sheet`: the name of a workbook's sheet.
    pub sheet: Option<String>,
}

/// How a file is laid out. It prints and parses as `--format` spells it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// An item a line.
    Lines,
    /// Running text, an item a word.
    Words,
    /// A row a line, its cells separated by spaces or tabs.
    Rows,
    /// Cells separated by commas, semicolons, tabs or bars, and quoted as RFC 4180 says.
    Csv,
    /// Cells separated by tabs.
    Tsv,
    /// One JSON value, or one a line.
    Json,
    /// A Matrix Market matrix or vector.
    MatrixMarket,
    /// A FROSTT sparse tensor.
    Tns,
    /// A Netpbm grey image, plain or raw.
    Pgm,
    /// The taken branches in a memory trace of Valgrind's Lackey, as (source, target).
    LackeyEdges,
    /// The loads in a memory trace of Valgrind's Lackey, as (instruction, address).
    LackeyLoads,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Lines,
        Self::Words,
        Self::Rows,
        Self::Csv,
        Self::Tsv,
        Self::Json,
        Self::MatrixMarket,
        Self::Tns,
        Self::Pgm,
        Self::LackeyEdges,
        Self::LackeyLoads,
    ];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lines => "lines",
            Self::Words => "words",
            Self::Rows => "rows",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Json => "json",
            Self::MatrixMarket => "matrix-market",
            Self::Tns => "tns",
            Self::Pgm => "pgm",
            Self::LackeyEdges => "lackey-edges",
            Self::LackeyLoads => "lackey-loads",
        }
    }

    pub(super) fn of_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1 {
            "csv" => Some(Self::Csv),
            "tsv" | "tab" => Some(Self::Tsv),
            "json" | "jsonl" | "ndjson" => Some(Self::Json),
            "mtx" => Some(Self::MatrixMarket),
            "tns" => Some(Self::Tns),
            "pgm" => Some(Self::Pgm),
            _ => None,
        }
    }

    /// The format that the start of a text announces. Tables announce none.
    pub(super) fn of_content(head: &str, notes: &mut Vec<String>) -> Option<Self> {
        if matrix_market::has_banner(head) {
            Some(Self::MatrixMarket)
        } else if lackey::is_trace(head) {
            let note = "read the trace as branch edges; --format lackey-loads gives its loads";
            notes.push(note.into());
            Some(Self::LackeyEdges)
        } else {
            json::is_json(head).then_some(Self::Json)
        }
    }

    /// Refuses an option that this format would have to ignore.
    pub(super) fn admit(self, options: &ReadOptions) -> Result<()> {
        let table = matches!(self, Self::Lines | Self::Rows | Self::Csv | Self::Tsv);
        let ignored = [
            ("--column", !options.columns.is_empty() && self != Self::Json),
            ("--header", options.header == Some(true)),
            ("--decimal", options.decimal == Some(',') && self != Self::Words),
        ];
        match ignored.iter().find(|(_, given)| *given && !table) {
            Some((flag, _)) => {
                refuse!("{flag} does not apply to the format {self}; drop it, or pass --format")
            }
            None => Ok(()),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = InputError;

    fn from_str(name: &str) -> Result<Self> {
        match Self::ALL.iter().find(|format| format.name().eq_ignore_ascii_case(name)) {
            Some(format) => Ok(*format),
            None => {
                let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
                refuse!("{} is not a format; --format takes {}", quoted(name), names.join(", "))
            }
        }
    }
}
