//! Keeping what users and guests wrote from acting on a terminal.

use std::fmt::Write;

/// `text` on one line, with each character that could move the cursor, restyle or reorder what
/// follows written as an escape such as `\u{1b}`.
pub fn line(text: &str) -> String {
    escape(text, |_| false)
}

/// Like [`line()`], but line feeds and tabs stay.
pub fn lines(text: &str) -> String {
    escape(&text.replace("\r\n", "\n"), |c| c == '\n' || c == '\t')
}

/// The first `most` characters of `text`, with an ellipsis if there were more.
pub(crate) fn clip(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into(),
    }
}

fn escape(text: &str, keep: impl Fn(char) -> bool) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if is_active(c) && !keep(c) {
            let _ = write!(safe, "{}", c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// Control characters, line separators, changes of direction, and two that XML cannot hold.
pub(super) fn is_active(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_become_text() {
        assert_eq!(line("é\u{1b}[2J\n\u{9b}\u{202e}"), r"é\u{1b}[2J\n\u{9b}\u{202e}");
        assert_eq!(lines("a\r\nb\rc"), "a\nb\\rc");
    }
}
