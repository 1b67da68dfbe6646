//! Files that are not text: NumPy's arrays, Parquet and Excel's workbooks.
//!
//! A table among these is written out as text and then read as such, so that columns, headers, missing values
//! and edge lists mean the same in every format.

mod guard;
mod npy;
mod parquet;
mod transcript;
mod workbook;

use std::io::Read;

use super::bytes::Bytes;
use super::error::{Result, refuse};
use super::text::MAX_WHOLE;
use super::{Format, ReadOptions};
use crate::value::{Type, Value};
use guard::{on_stack, without_panic};
pub(super) use transcript::Transcript;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Binary {
    Npy,
    Parquet,
    /// Any zip archive is taken for one.
    Workbook,
}

pub(super) enum Content {
    Value(Value),
    Text(Transcript),
}

impl Binary {
    /// The kind of the file that has this `start`.
    pub(super) fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Some(Self::Npy),
            // A page comes first, or else the footer.
            [b'P', b'A', b'R', b'1', 0x15, ..] => Some(Self::Parquet),
            [b'P', b'K', 3, 4, ..] => Some(Self::Workbook),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Npy => "a NumPy array",
            Self::Parquet => "a Parquet file",
            Self::Workbook => "a workbook",
        }
    }

    pub(super) fn read(
        self,
        bytes: Bytes<'_>,
        declared: &Type,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Content> {
        let is_sheet = self == Self::Workbook;
        let ignored = [
            // These two only say that a table is no edge list.
            ("--format", !matches!(options.format, None | Some(Format::Rows | Format::Csv))),
            ("--encoding", options.encoding.is_some()),
            ("--header", options.header.is_some() && !is_sheet),
            ("--decimal", options.decimal.is_some() && !is_sheet),
        ];
        if let Some((flag, _)) = ignored.iter().find(|(_, is_given)| *is_given) {
            refuse!("{flag} does not apply to {}; drop it", self.name());
        }
        let read = match self {
            Self::Npy => {
                without_panic(|| npy::read(bytes, declared, options, notes).map(Content::Value))
            }
            Self::Parquet => {
                let file = whole(bytes)?;
                on_stack(parquet::stack_bytes(&file), || {
                    parquet::transcribe(file, options, notes).map(Content::Text)
                })
            }
            Self::Workbook => {
                without_panic(|| workbook::transcribe(whole(bytes)?, options).map(Content::Text))
            }
        };
        match read {
            Some(content) => content,
            None => {
                refuse!("this is {} that cannot be read; write it again, or as CSV", self.name())
            }
        }
    }
}

/// All of a file whose index is at its end.
fn whole(bytes: Bytes<'_>) -> Result<Vec<u8>> {
    let mut content = Vec::new();
    if bytes.take(MAX_WHOLE as u64 + 1).read_to_end(&mut content)? > MAX_WHOLE {
        refuse!("the file is over {} MiB, which is the limit; use a part of it", MAX_WHOLE >> 20);
    }
    Ok(content)
}
