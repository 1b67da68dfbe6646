//! A file as lines of UTF-8, read a part at a time. CRLF and CR become LF.

use memchr::{memchr, memchr_iter, memrchr};

use super::bytes::Bytes;
use super::decode::Decoded;
use super::error::{InputError, Result, refuse};

/// How much of a file is looked at to work out its layout: at least these bytes and these lines.
const HEAD_BYTES: usize = 64 << 10;
const HEAD_LINES: u64 = 32;
/// The longest line of a format that is read line by line.
pub(super) const MAX_LINE: usize = 16 << 20;
/// The longest file of a format that is held in memory whole.
pub(super) const MAX_WHOLE: usize = 1 << 30;

/// A source of text that comes in runs of whole lines.
pub(super) trait Chunks {
    fn next_chunk(&mut self) -> Result<Option<&str>>;
}

/// Text that is in memory already.
impl Chunks for Option<&str> {
    fn next_chunk(&mut self) -> Result<Option<&str>> {
        Ok(self.take())
    }
}

/// Visits each line with its number, which an error from `visit` then cites.
pub(super) fn for_each_line(
    chunks: &mut dyn Chunks,
    mut visit: impl FnMut(u64, &str) -> Result<()>,
) -> Result<()> {
    let mut number = 0;
    while let Some(chunk) = chunks.next_chunk()? {
        for line in Lines(chunk) {
            number += 1;
            visit(number, line).map_err(|error| error.at(number))?;
        }
    }
    Ok(())
}

pub(super) fn too_long() -> InputError {
    let limit = MAX_LINE >> 20;
    InputError::new(format!("this line is over {limit} MiB; break it up, or pass --format words"))
}

/// The lines of a chunk, without their ends. Quicker than `str::lines` on short lines.
pub(super) struct Lines<'a>(pub &'a str);

impl<'a> Iterator for Lines<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let rest = self.0;
        let Some(end) = memchr(b'\n', rest.as_bytes()) else {
            self.0 = "";
            return (!rest.is_empty()).then_some(rest);
        };
        self.0 = &rest[end + 1..];
        Some(&rest[..end])
    }
}

pub(super) struct Text<'a> {
    source: Decoded<'a>,
    buffer: String,
    /// How much of `buffer` the last chunk covered.
    handed_out: usize,
    /// How many line ends have been decoded.
    line_ends: u64,
    /// Whether the last block ended in a CR, whose LF may start the next.
    after_return: bool,
}

impl<'a> Text<'a> {
    pub fn new(bytes: Bytes<'a>, encoding: Option<&str>) -> Result<Self> {
        let source = Decoded::new(bytes, encoding)?;
        Ok(Self { source, buffer: String::new(), handed_out: 0, line_ends: 0, after_return: false })
    }

    pub fn note(&self) -> Option<String> {
        self.source.note()
    }

    /// The first lines, which stay to be read.
    pub fn head(&mut self) -> Result<&str> {
        while (self.buffer.len() < HEAD_BYTES || self.line_ends < HEAD_LINES)
            && self.buffer.len() <= MAX_LINE
            && self.fill()?
        {}
        let end = self.fill_a_line()?.unwrap_or(self.buffer.len());
        Ok(&self.buffer[..end])
    }

    /// All of the text, which stays to be read.
    pub fn whole(&mut self) -> Result<&str> {
        while self.fill()? {
            if self.buffer.len() > MAX_WHOLE {
                refuse!(
                    "the text is over {} GiB, the limit for this format and type; \
                     use a part of it",
                    MAX_WHOLE >> 30
                );
            }
        }
        Ok(&self.buffer)
    }

    /// Reads until the buffer holds a line end, and gives the length of its whole lines.
    /// `None` if the line passes [`MAX_LINE`].
    fn fill_a_line(&mut self) -> Result<Option<usize>> {
        let mut searched = 0;
        while !self.source.ended() {
            if let Some(last) = memrchr(b'\n', &self.buffer.as_bytes()[searched..]) {
                return Ok(Some(searched + last + 1));
            }
            searched = self.buffer.len();
            if searched > MAX_LINE {
                return Ok(None);
            }
            self.fill()?;
        }
        Ok(Some(self.buffer.len()))
    }

    /// Decodes one more block, if there is one.
    fn fill(&mut self) -> Result<bool> {
        if self.source.ended() {
            return Ok(false);
        }
        let start = self.buffer.len();
        let outcome = self.source.append_to(&mut self.buffer);
        self.unify_line_ends(start);
        let new = &self.buffer.as_bytes()[start..];
        let zero = memchr(0, new);
        self.line_ends += memchr_iter(b'\n', &new[..zero.unwrap_or(new.len())]).count() as u64;
        let binary = "this line has a NUL byte, so the file is not text; remove it, \
                      or if the file is UTF-16, pass --encoding utf-16le";
        let outcome = if zero.is_some() { Err(InputError::new(binary)) } else { outcome };
        outcome.map(|()| true).map_err(|error| error.at(self.line_ends + 1))
    }

    fn unify_line_ends(&mut self, start: usize) {
        if std::mem::take(&mut self.after_return) && self.buffer[start..].starts_with('\n') {
            self.buffer.remove(start);
        }
        if memchr(b'\r', &self.buffer.as_bytes()[start..]).is_some() {
            let new = self.buffer.split_off(start);
            self.after_return = new.ends_with('\r');
            self.buffer.push_str(&new.replace("\r\n", "\n").replace('\r', "\n"));
        }
    }
}

impl Chunks for Text<'_> {
    fn next_chunk(&mut self) -> Result<Option<&str>> {
        self.buffer.drain(..std::mem::take(&mut self.handed_out));
        let Some(end) = self.fill_a_line()? else {
            return Err(too_long().at(self.line_ends + 1));
        };
        self.handed_out = end;
        Ok((end > 0).then(|| &self.buffer[..end]))
    }
}

/// The parts of a line that spaces and tabs separate.
pub(super) struct Fields<'a>(pub &'a str);

impl<'a> Iterator for Fields<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let (rest, bytes) = (self.0, self.0.as_bytes());
        let mut start = 0;
        while start < bytes.len() && bytes[start].is_ascii_whitespace() {
            start += 1;
        }
        let mut end = start;
        while end < bytes.len() && !bytes[end].is_ascii_whitespace() {
            end += 1;
        }
        self.0 = &rest[end..];
        (start < end).then(|| &rest[start..end])
    }
}
