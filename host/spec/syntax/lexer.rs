//! Text to tokens.

use std::ops::Range;

use crate::spec::{Location, SpecError};
use crate::value::Number;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Token {
    Word(String),
    Number(Number),
    Text(String),
    Symbol(&'static str),
    End,
}

/// Longest first. `||` is two tokens, since it also closes two sizes.
const SYMBOLS: [&str; 28] = [
    ".==", "==", "!=", "<=", ">=", "&&", "<", ">", "=", "!", "|", "+", "-", "*", "/", "%", "^",
    "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "&",
];

/// What a symbol becomes when it is copied from a paper or typed in a word processor.
fn typographic(c: char) -> Option<&'static str> {
    Some(match c {
        '−' | '–' | '‑' | '‐' => "-",
        '×' | '·' | '⋅' | '∗' => "*",
        'ˆ' => "^",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        _ => return None,
    })
}

fn in_word(c: char) -> bool {
    (c.is_alphabetic() || c.is_ascii_digit() || c == '_') && typographic(c).is_none()
}

/// The tokens of `source` with their spans in its file. The last is [`Token::End`].
pub(super) fn tokens(source: &Location) -> Result<Vec<(Token, Range<usize>)>, SpecError> {
    let mut tokens = Vec::new();
    let (mut rest, mut last_end) = (source.text(), source.span().start);
    loop {
        rest =
            rest.trim_start_matches(|c: char| c.is_whitespace() || "\u{feff}\u{200b}".contains(c));
        let Some(first) = rest.chars().next() else { break };
        if first == '#' {
            rest = rest.trim_start_matches(|c| c != '\n');
            continue;
        }
        let start = source.span().end - rest.len();
        let (length, token) = token(first, rest);
        last_end = start + length;
        let refuse = |(message, help): Refusal| source.at(start..last_end).advise(message, help);
        tokens.push((token.map_err(refuse)?, start..last_end));
        rest = &rest[length..];
    }
    tokens.push((Token::End, last_end..last_end));
    Ok(tokens)
}

/// A message and its help.
type Refusal = (String, &'static str);

fn token(first: char, rest: &str) -> (usize, Result<Token, Refusal>) {
    if rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
        let length = number_length(rest);
        (length, number(&rest[..length]).map(Token::Number))
    } else if in_word(first) {
        let length = rest.find(|c| !in_word(c)).unwrap_or(rest.len());
        (length, Ok(Token::Word(rest[..length].into())))
    } else if "\"“”„'‘’".contains(first) {
        text(first, rest)
    } else if let Some(symbol) = SYMBOLS.iter().find(|&&symbol| rest.starts_with(symbol)) {
        (symbol.len(), Ok(Token::Symbol(symbol)))
    } else {
        let help = match first {
            char::REPLACEMENT_CHARACTER => {
                "a control character or a broken byte is here: delete it"
            }
            '²' | '³' => "write a power with `^`, as in `n^2`",
            _ => "delete it, or put it in a comment, which starts with `#`",
        };
        let stray = || (format!("unexpected character `{first}` (U+{:04X})", first as u32), help);
        (first.len_utf8(), typographic(first).map(Token::Symbol).ok_or_else(stray))
    }
}

fn number_length(rest: &str) -> usize {
    let mut previous = ' ';
    let ends = |c: char| {
        let sign = matches!((previous, c), ('e' | 'E', '+' | '-')) && !rest.starts_with("0x");
        previous = c;
        !(in_word(c) || c == '.' || sign)
    };
    rest.find(ends).unwrap_or(rest.len())
}

fn number(written: &str) -> Result<Number, Refusal> {
    let digits = written.replace('_', "");
    if matches!(digits.as_bytes(), [b'0', b'0'..=b'9', ..]) {
        let help = "write a decimal point, and no comma between thousands: 1000.05";
        return Err((format!("the number `{written}` starts with a zero"), help));
    }
    let whole = match digits.strip_prefix("0x") {
        Some(hexadecimal) => u64::from_str_radix(hexadecimal, 16),
        None => digits.parse(),
    };
    let real = || digits.parse().ok().filter(|real: &f64| real.is_finite()).map(Number::Real);
    let help = "numbers look like 12, 0.5 or 1e-3, and a product needs its `*`";
    (whole.ok().map(Number::from).or_else(real))
        .ok_or_else(|| (format!("`{written}` is not a finite number"), help))
}

fn text(open: char, rest: &str) -> (usize, Result<Token, Refusal>) {
    let closers = match open {
        '"' => "\"",
        '\'' => "'",
        '‘' | '’' => "‘’'",
        _ => "“”\"",
    };
    let mut text = String::new();
    let mut characters = rest.char_indices().skip(1).peekable();
    while let Some((at, c)) = characters.next().filter(|&(_, c)| c != '\n') {
        if closers.contains(c) {
            return (at + c.len_utf8(), Ok(Token::Text(text)));
        }
        // Any other backslash stands for itself, as in a Windows path.
        let escaped = characters.next_if(|&(_, next)| c == '\\' && (next == c || next == open));
        text.push(escaped.map_or(c, |(_, next)| next));
    }
    let refusal = ("this text has no closing quote".into(), "close it on the same line");
    (open.len_utf8(), Err(refusal))
}

/// What is written at `location`, on one line and without comments.
pub(in crate::spec) fn one_line(location: &Location) -> String {
    let (mut line, mut end) = (String::new(), location.span().start);
    for (_, span) in tokens(location).unwrap_or_default() {
        if span.start > end {
            line.push(' ');
        }
        end = span.end;
        line.push_str(location.at(span).text());
    }
    line
}
