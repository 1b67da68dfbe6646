//! Fits styled text to the width of a terminal.

use textwrap::{Options, WordSeparator, WordSplitter};

/// Narrower than this, wrapping would leave a word or two on each line.
const LEAST_WIDTH: usize = 40;

/// A line that starts at the margin is continued under the text after its verdict.
const HANGING: [usize; 2] = [6, 2];

/// `styled` with its long lines broken between words, and their indents kept. A command stays on one line, so
/// that it can be copied, and so does what a guest has logged.
pub(crate) fn wrapped(styled: &str, width: usize) -> String {
    let wrap = |line: &str| {
        let plain = anstream::adapter::strip_str(line).to_string();
        let text = plain.trim_start();
        if width < LEAST_WIDTH || text.contains("axprof-host ") || text.starts_with("| ") {
            return format!("{line}\n");
        }
        let indent = plain.len() - text.len();
        let hanging = " ".repeat(indent + HANGING[usize::from(indent > 0)]);
        let options = Options::new(width).subsequent_indent(&hanging).break_words(false);
        let options = options
            .word_separator(WordSeparator::AsciiSpace)
            .word_splitter(WordSplitter::NoHyphenation);
        textwrap::fill(line, options) + "\n"
    };
    styled.lines().map(wrap).collect()
}
