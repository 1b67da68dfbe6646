//! How numbers are spelled, and which spellings stand for no value.

use super::error::{InputError, Result, quoted};
use crate::value::Number;

const MISSING: &[&str] = &["na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n", "-", "?"];
/// Marks between thousands that never mean anything else.
const SPACERS: [char; 5] = ['\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

/// Whether a cell where a number belongs says that there is none.
#[inline]
pub(super) fn is_missing(cell: &str) -> bool {
    match cell.as_bytes() {
        [] => true,
        [b'0'..=b'9', ..] => false,
        _ => cell.len() <= 4 && MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell)),
    }
}

pub(super) fn boolean(cell: &str) -> Option<bool> {
    let is = |word: &str| word.eq_ignore_ascii_case(cell);
    (is("true") || is("1")).then_some(true).or((is("false") || is("0")).then_some(false))
}

/// A number as programs write it: decimal, or hexadecimal after `0x`; `inf` and `nan` too.
/// Whole numbers are exact to 64 bits.
#[inline]
pub(super) fn plain(cell: &str) -> Option<Number> {
    let (negative, unsigned) = match cell.as_bytes() {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        all => (false, all),
    };
    let whole = match unsigned {
        [b'0', b'x' | b'X', digits @ ..] => hexadecimal(digits),
        _ => decimal(unsigned),
    };
    match whole {
        Some(whole) if negative => Some(Number::from_whole(-i128::from(whole))),
        Some(whole) => Some(whole.into()),
        None => {
            let real: f64 = cell.parse().ok()?;
            let overflowed = real.is_infinite() && !unsigned[0].is_ascii_alphabetic();
            (!overflowed).then_some(Number::Real(real))
        }
    }
}

/// Decimal digits that fit 64 bits.
#[inline]
pub(super) fn decimal(mut digits: &[u8]) -> Option<u64> {
    let (mut whole, any) = (0u64, !digits.is_empty());
    while let [digit @ b'0'..=b'9', rest @ ..] = digits {
        whole = whole.checked_mul(10)?.checked_add(u64::from(*digit - b'0'))?;
        digits = rest;
    }
    (any && digits.is_empty()).then_some(whole)
}

/// Hexadecimal digits that fit 64 bits.
#[inline]
pub(super) fn hexadecimal(mut digits: &[u8]) -> Option<u64> {
    // A table, because digits and letters alternate too randomly for a branch.
    const VALUES: [u8; 256] = {
        let (mut values, mut byte) = ([u8::MAX; 256], 0);
        while byte < 128 {
            if let Some(value) = (byte as u8 as char).to_digit(16) {
                values[byte] = value as u8;
            }
            byte += 1;
        }
        values
    };
    let (mut whole, any) = (0u64, !digits.is_empty());
    while let [digit, rest @ ..] = digits {
        let value = VALUES[*digit as usize];
        if value > 15 || whole >> 60 != 0 {
            return None;
        }
        whole = whole << 4 | value as u64;
        digits = rest;
    }
    any.then_some(whole)
}

/// A number as people write it, with the decimal `mark` and perhaps marks between thousands.
fn localized(cell: &str, mark: char) -> Option<Number> {
    let (sign, unsigned) = match cell.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => ("-", rest),
        None => ("", cell.strip_prefix('+').unwrap_or(cell)),
    };
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == mark) {
        return None;
    }
    let (whole, fraction) = unsigned.split_at(unsigned.find(mark).unwrap_or(unsigned.len()));
    let other = if mark == '.' { ',' } else { '.' };
    let groups: Vec<&str> = whole.split(|c| c == other || SPACERS.contains(&c)).collect();
    if let [first, rest @ ..] = &groups[..]
        && !rest.is_empty()
    {
        let digits = groups.iter().all(|group| decimal(group.as_bytes()).is_some());
        let leads = first.len() <= 3 && !first.starts_with('0');
        if !(digits && leads && rest.iter().all(|group| group.len() == 3)) {
            return None;
        }
    }
    plain(&format!("{sign}{}{}", groups.concat(), fraction.replacen(mark, ".", 1)))
}

/// The way that one file writes its numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    /// `1234.5`.
    Point,
    /// `1234,5`.
    Comma,
    /// `1,234.5`.
    PointGrouped,
    /// `1.234,5`.
    CommaGrouped,
    /// As `Point`, in a file whose semicolons hint that `1.234` could be a whole number.
    Unsure,
    /// `4d2`.
    Hexadecimal,
}

impl Notation {
    /// The notation that the user `stated`, else the one that `cells` prove.
    pub fn infer<'a>(
        cells: impl Iterator<Item = &'a str>,
        stated: Option<char>,
        semicolons: bool,
    ) -> Self {
        if let Some(mark) = stated {
            return if mark == ',' { Self::CommaGrouped } else { Self::PointGrouped };
        }
        let (mut point, mut comma, mut grouped) = (false, false, false);
        for cell in cells.filter(|cell| cell.contains(['.', ','])) {
            let (by_point, by_comma) = (localized(cell, '.'), localized(cell, ','));
            if by_point.is_some() && by_comma.is_none() {
                point = true;
                grouped |= cell.contains(',');
            } else if by_comma.is_some() && by_point.is_none() && cell.contains(',') {
                comma = true;
                grouped |= cell.contains('.');
            }
        }
        match (point, comma) {
            (true, false) if grouped => Self::PointGrouped,
            (false, true) if grouped => Self::CommaGrouped,
            (false, true) => Self::Comma,
            (false, false) if semicolons => Self::Unsure,
            _ => Self::Point,
        }
    }

    /// What to tell a user who did not ask for this notation.
    pub fn note(self) -> Option<String> {
        let reading = match self {
            Self::Point | Self::Unsure => return None,
            Self::Comma => "with a decimal comma, as in 12,5",
            Self::PointGrouped => "with commas between thousands, as in 1,234.5",
            Self::CommaGrouped => "with a decimal comma and points between thousands (1.234,5)",
            Self::Hexadecimal => "as hexadecimal",
        };
        Some(format!("read all numbers {reading}"))
    }

    #[inline]
    pub fn parse(self, cell: &str) -> Option<Number> {
        match self {
            Self::Point => plain(cell).or_else(|| ungrouped(cell, '.', ',')),
            Self::PointGrouped => plain(cell).or_else(|| localized(cell, '.')),
            Self::Comma | Self::CommaGrouped if !cell.contains(['.', ',']) => {
                Self::Point.parse(cell)
            }
            Self::Comma => ungrouped(cell, ',', '.'),
            Self::CommaGrouped => localized(cell, ','),
            Self::Unsure if cell.contains('.') && localized(cell, ',').is_some() => None,
            Self::Unsure => Self::Point.parse(cell),
            Self::Hexadecimal => {
                hexadecimal(cell.strip_prefix("0x").unwrap_or(cell).as_bytes()).map(Number::from)
            }
        }
    }

    /// [`Self::parse`], with the reason for a failure.
    #[inline]
    pub fn number(self, cell: &str) -> Result<Number> {
        self.parse(cell).ok_or_else(|| self.refusal(cell))
    }

    #[cold]
    fn refusal(self, cell: &str) -> InputError {
        let hex = cell.strip_prefix("0x").filter(|_| cell.len() > 2);
        let all_hex = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        let cause = match (localized(cell, '.'), localized(cell, ',')) {
            _ if self == Self::Hexadecimal => {
                "is not a hexadecimal number of 64 bits, as those above are; correct it".into()
            }
            (Some(point), Some(comma)) => format!(
                "could be {point} or {comma}; pass `--decimal .` for the first \
                 or `--decimal ,` for the second"
            ),
            (Some(_), None) => mismatched('.'),
            (None, Some(_)) => mismatched(','),
            _ if hex.is_some_and(all_hex) => "does not fit 64 bits; shorten it".into(),
            _ if cell.parse::<f64>().is_ok() => "is too large for a number; correct it".into(),
            _ if all_hex(cell) && cell.contains(|c: char| c.is_ascii_digit()) => {
                "is not a number; if the file is in hexadecimal, write 0x before each number".into()
            }
            _ => "is not a number; correct it, or write NA if the value is missing".into(),
        };
        InputError::new(format!("{} {cause}", quoted(cell)))
    }
}

fn ungrouped(cell: &str, mark: char, other: char) -> Option<Number> {
    if cell.contains(other) { None } else { localized(cell, mark) }
}

fn mismatched(mark: char) -> String {
    format!(
        "is a number only if the decimal mark is `{mark}`; pass `--decimal {mark}` \
         if it is so throughout the file, or else correct the value"
    )
}

/// Whether `cell` is a number in some decimal notation. The words `inf` and `nan` do not count.
pub(super) fn is_numeral(cell: &str) -> bool {
    match plain(cell) {
        Some(number) => number.to_f64().is_finite(),
        // With no comma, 192.168.100.200 is more likely an address than 192 billion.
        None => {
            localized(cell, '.').is_some() || (cell.contains(',') && localized(cell, ',').is_some())
        }
    }
}

/// Decides whether cells of no declared type are numbers or texts.
#[derive(Debug, Default)]
pub(super) struct Survey {
    numerals: usize,
    words: usize,
    /// The first cell that a number cannot stand for: its line, its text and the reason.
    obstacle: Option<(u64, String, &'static str)>,
}

impl Survey {
    pub fn see(&mut self, line: u64, cell: &str) {
        let reason = if is_numeral(cell) {
            self.numerals += 1;
            let digits = cell.trim_start_matches(['-', '+']).as_bytes();
            match digits {
                [b'0', b'0'..=b'9', ..] => "would lose its leading zero as a number",
                _ if digits.len() > 18
                    && digits.iter().all(u8::is_ascii_digit)
                    && matches!(plain(cell), Some(Number::Real(_))) =>
                {
                    "would lose digits as a number"
                }
                _ => return,
            }
        } else if is_missing(cell) || plain(cell).is_some() {
            return;
        } else {
            self.words += 1;
            "is not a number"
        };
        self.obstacle.get_or_insert_with(|| (line, cell.into(), reason));
    }

    pub fn found_numbers(&self) -> bool {
        self.numerals > 0 && self.obstacle.is_none()
    }

    pub fn found_text(&self) -> bool {
        self.obstacle.is_some()
    }

    /// Why cells that are mostly numbers were read as text.
    pub fn note(&self) -> Option<String> {
        let (line, cell, reason) =
            self.obstacle.as_ref().filter(|_| self.numerals >= self.words)?;
        Some(format!("read the items as text, because {} on line {line} {reason}", quoted(cell)))
    }
}
