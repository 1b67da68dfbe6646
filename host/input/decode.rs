//! Bytes in any encoding as UTF-8, a block at a time.

use std::io::Read;
use std::str::Utf8Chunk;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::bytes::Bytes;
use super::error::{Result, quoted, refuse};

const BLOCK: u64 = 64 << 10;

pub(super) struct Decoded<'a> {
    bytes: Bytes<'a>,
    block: Vec<u8>,
    /// `None` while nothing names the encoding and every byte has been ASCII.
    decoder: Option<Decoder>,
    guessed: bool,
    ended: bool,
}

impl<'a> Decoded<'a> {
    pub fn new(bytes: Bytes<'a>, label: Option<&str>) -> Result<Self> {
        let named = label.map(named_encoding).transpose()?;
        let start = bytes.start();
        let marked = Encoding::for_bom(start).map(|(encoding, _)| encoding);
        let encoding = marked.or(named).or_else(|| unmarked_utf16(start));
        let decoder = encoding.map(Encoding::new_decoder_with_bom_removal);
        Ok(Self { bytes, block: Vec::new(), decoder, guessed: false, ended: false })
    }

    pub fn ended(&self) -> bool {
        self.ended
    }

    /// What to tell the user if the encoding was a guess.
    pub fn note(&self) -> Option<String> {
        let note = "the file is not UTF-8, so it was read as Windows-1252; \
                    --encoding names another code page";
        self.guessed.then(|| note.into())
    }

    /// Appends the next block to `text`. On an error, `text` runs up to the bytes at fault.
    pub fn append_to(&mut self, text: &mut String) -> Result<()> {
        self.block.clear();
        self.read_block()?;
        let deciding = self.decoder.is_none() && !self.block.is_ascii();
        if deciding {
            // The block may stop inside its first character that is not ASCII.
            self.read_block()?;
            self.guessed = !is_mostly_utf8(&self.block);
            let encoding = if self.guessed { WINDOWS_1252 } else { UTF_8 };
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        }
        let Some(decoder) = &mut self.decoder else {
            text.push_str(&UTF_8.decode_without_bom_handling(&self.block).0);
            return Ok(());
        };
        let doubt = if self.guessed { first_doubt(&self.block, deciding) } else { None };
        let block = &self.block[..doubt.unwrap_or(self.block.len())];
        // The decoder touches all spare capacity, so it gets a string of its own.
        let room = decoder.max_utf8_buffer_length_without_replacement(block.len());
        let mut part = String::with_capacity(room.unwrap_or_default());
        let (outcome, read) =
            decoder.decode_to_string_without_replacement(block, &mut part, self.ended);
        text.push_str(&part);
        let (at, fault) = match (outcome, doubt) {
            (DecoderResult::InputEmpty, None) => return Ok(()),
            (DecoderResult::Malformed(bad, after), _) => {
                let at = read.saturating_sub(usize::from(bad + after));
                (at, format!("not valid {}", decoder.encoding().name()))
            }
            _ => (block.len(), "neither UTF-8 throughout nor likely Windows-1252".into()),
        };
        let shown = self.block[at..].iter().take(12).take_while(|byte| !b"\r\n".contains(byte));
        refuse!(
            "the text is {fault}, at \"{}\"; save the file as UTF-8, or name its encoding, \
             as in --encoding windows-1252 or shift_jis",
            shown.flat_map(|byte| byte.escape_ascii()).map(char::from).collect::<String>()
        )
    }

    fn read_block(&mut self) -> Result<()> {
        if !self.ended {
            let count = self.bytes.by_ref().take(BLOCK).read_to_end(&mut self.block)?;
            self.ended = (count as u64) < BLOCK;
        }
        Ok(())
    }
}

fn named_encoding(label: &str) -> Result<&'static Encoding> {
    let label_here = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis".into(),
        "cp936" => "gbk".into(),
        "cp949" => "euc-kr".into(),
        "cp950" => "big5".into(),
        "latin-1" => "latin1".into(),
        other => other.to_string(),
    };
    match Encoding::for_label_no_replacement(label_here.as_bytes()) {
        Some(encoding) => Ok(encoding),
        None => refuse!(
            "{} is not an encoding; --encoding takes names such as utf-8, utf-16le, \
             windows-1252 and shift_jis",
            quoted(label)
        ),
    }
}

/// Whether `block` has as many UTF-8 characters beyond ASCII as it has faults.
fn is_mostly_utf8(block: &[u8]) -> bool {
    let balance = |run: Utf8Chunk<'_>| {
        let characters = run.valid().chars().filter(|c| !c.is_ascii()).count();
        characters as i64 - i64::from(!run.invalid().is_empty())
    };
    block.utf8_chunks().map(balance).sum::<i64>() >= 0
}

/// Latin text in UTF-16 has a zero in most of its high bytes and none of its low ones.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, high) if high * 3 > start.len() => Some(UTF_16LE),
        (high, 0) if high * 3 > start.len() => Some(UTF_16BE),
        _ => None,
    }
}

/// Where `block` stops looking like a western language in Windows-1252: at a character in UTF-8,
/// an unassigned byte, or four bytes in a row that are not ASCII. While `deciding`, also at a symbol
/// inside a word, as Polish letters appear; later on, that is more likely a slip.
fn first_doubt(block: &[u8], deciding: bool) -> Option<usize> {
    if block.is_ascii() {
        return None;
    }
    let letter = |at: usize| block.get(at).is_some_and(|&b| b.is_ascii_alphabetic() || b >= 0xc0);
    (0..block.len()).find(|&at| {
        if block[at].is_ascii() {
            return false;
        }
        let ahead = &block[at..block.len().min(at + 4)];
        let symbol =
            matches!(block[at], 0xa1..=0xbf) && !b"\xad\xb0\xb4\xb5\xb7".contains(&block[at]);
        ahead.utf8_chunks().next().is_some_and(|run| !run.valid().is_empty())
            || b"\x81\x8d\x8f\x90\x9d".contains(&block[at])
            || (ahead.len() == 4 && !ahead.iter().any(u8::is_ascii))
            || (deciding && symbol && at > 0 && letter(at - 1) && letter(at + 1))
    })
}
