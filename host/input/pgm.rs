//! Netpbm's grey images, plain (`P2`) and raw (`P5`), as matrices of grey levels.

use std::io::Read;

use super::bytes::Bytes;
use super::error::{Result, quoted, refuse};
use super::notation::decimal;
use super::packer::{MAX_ITEMS, check_room};
use super::text::MAX_WHOLE;
use crate::value::{Matrix, Type, Value};

/// Whether a file starts as a Netpbm image does. A list of words may well start with `P2`.
pub(super) fn is_image(start: &[u8], declared: &Type) -> bool {
    let flat = matches!(declared, Type::List(item) if matches!(**item, Type::Text | Type::Any));
    let mut tokens = Tokens(start);
    !flat
        && matches!(tokens.next(), Some([b'P', b'1'..=b'6']))
        && tokens.take(2).filter_map(decimal).count() == 2
}

pub(super) fn read(bytes: Bytes<'_>) -> Result<Value> {
    let mut file = Vec::new();
    if bytes.take(MAX_WHOLE as u64).read_to_end(&mut file)? == MAX_WHOLE {
        refuse!("the image is over {} GiB, which is the limit; scale it down", MAX_WHOLE >> 30);
    }
    let mut tokens = Tokens(file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&file));
    let raw = match tokens.next() {
        Some(b"P2") => false,
        Some(b"P5") => true,
        Some([b'P', b'1'..=b'7']) => refuse!("this Netpbm image is not grey; convert it to PGM"),
        _ => refuse!(
            "a PGM image starts with the ASCII bytes P2 or P5; convert it, or pass --format"
        ),
    };
    let mut size = |what: &str, most: u64| match tokens.next().and_then(decimal) {
        Some(size @ 1..) if size <= most => Ok(size as usize),
        _ => refuse!("the PGM header needs {what} from 1 to {most}; export the image again"),
    };
    let columns = size("a width", MAX_ITEMS as u64)?;
    let rows = size("a height", MAX_ITEMS as u64)?;
    let white = size("a largest grey level", u16::MAX.into())?;
    let pixels = rows.saturating_mul(columns);
    let mut cells = Vec::new();
    let mut add = |level: u64| {
        if level > white as u64 {
            refuse!("the grey level {level} is over the header's largest, {white}; correct either");
        }
        check_room(cells.len(), MAX_ITEMS).map(|()| cells.push(level as f64))
    };
    if raw {
        // One white-space byte ends the header; the samples are big-endian.
        let width = if white > 255 { 2 } else { 1 };
        let data = tokens.0.get(1..).unwrap_or_default();
        let ends_a_line = data.len() == pixels.saturating_mul(width).saturating_add(1)
            && data.ends_with(b"\n")
            && !tokens.0.starts_with(b"\r");
        for sample in data[..data.len() - usize::from(ends_a_line)].chunks_exact(width) {
            add(sample.iter().fold(0, |level, &byte| level << 8 | u64::from(byte)))?;
        }
    } else {
        for token in tokens {
            let Some(level) = decimal(token) else {
                refuse!(
                    "{} is not a grey level; correct it",
                    quoted(&String::from_utf8_lossy(token))
                );
            };
            add(level)?;
        }
    }
    if cells.len() != pixels {
        refuse!(
            "the header declares {columns} by {rows} pixels, but {} follow; \
             export the image again, alone in its file",
            cells.len()
        );
    }
    Ok(Matrix::new(rows, columns, cells)?.into())
}

/// What white space and `#` comments separate.
struct Tokens<'a>(&'a [u8]);

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        loop {
            let rest = self.0.trim_ascii_start();
            let comment = *rest.first()? == b'#';
            let ends = |byte: &u8| match comment {
                true => b"\r\n".contains(byte),
                false => byte.is_ascii_whitespace() || *byte == b'#',
            };
            let token;
            (token, self.0) = rest.split_at(rest.iter().position(ends).unwrap_or(rest.len()));
            if !comment {
                return Some(token);
            }
        }
    }
}
