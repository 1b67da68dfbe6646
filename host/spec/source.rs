//! A spec's text, places in it, and errors that point at them.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::{self, Config};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::limits::MAX_BYTES;

/// A fault in a spec. It prints as a whole plain-text diagnostic that points into the file.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SpecError(String);

impl fmt::Debug for SpecError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A stretch of a spec, together with the spec's text.
#[derive(Clone)]
pub struct Location {
    file: Arc<SimpleFile<String, String>>,
    span: Range<usize>,
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.file_name(), self.span)
    }
}

impl Location {
    /// The whole of a file, decoded and with no control characters left but tabs and line feeds.
    pub(super) fn whole(name: &str, bytes: &[u8]) -> Result<Self, SpecError> {
        let name = printable(name);
        if bytes.len() > MAX_BYTES {
            return Err(SpecError(format!(
                "error: {name} is too large for a spec: the limit is {MAX_BYTES} bytes"
            )));
        }
        let clean = |c| match c {
            '\r' | '\n' => '\n',
            '\u{c}' => ' ',
            c if c != '\t' && steers_terminal(c) => char::REPLACEMENT_CHARACTER,
            c => c,
        };
        let text: String = decode(bytes).replace("\r\n", "\n").chars().map(clean).collect();
        Ok(Self { span: 0..text.len(), file: Arc::new(SimpleFile::new(name, text)) })
    }

    /// An error that points here.
    pub fn error(&self, message: impl Into<String>, help: Option<String>) -> SpecError {
        let message = printable(&message.into());
        let diagnostic = Diagnostic::error()
            .with_message(&message)
            .with_label(Label::primary((), self.span.clone()))
            .with_notes_iter(help.map(|help| format!("help: {}", printable(&help))));
        let text = term::emit_into_string(&Config::default(), &*self.file, &diagnostic);
        SpecError(text.map_or(format!("error: {message}"), |text| text.trim_end().into()))
    }

    /// An error that points here and says what to do.
    pub(super) fn advise(&self, message: impl Into<String>, help: impl Into<String>) -> SpecError {
        self.error(message, Some(help.into()))
    }

    pub(super) fn file_name(&self) -> &str {
        self.file.name()
    }

    pub(super) fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    pub(super) fn text(&self) -> &str {
        &self.file.source()[self.span()]
    }

    /// Another stretch of the same file.
    pub(super) fn at(&self, span: Range<usize>) -> Self {
        Self { file: self.file.clone(), span }
    }
}

fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = match (Encoding::for_bom(bytes), bytes) {
        (Some(found), _) => found,
        (None, [1..=255, 0, ..]) => (UTF_16LE, 0),
        (None, [0, 1..=255, ..]) => (UTF_16BE, 0),
        _ => {
            return str::from_utf8(bytes)
                .map_or_else(|_| WINDOWS_1252.decode(bytes).0.into(), Into::into);
        }
    };
    encoding.decode_without_bom_handling(&bytes[mark..]).0.into()
}

/// Control characters, and the marks that reorder or break a displayed line.
fn steers_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` on one line, with control characters escaped.
pub(super) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if steers_terminal(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// The known name that `name` is most likely a slip for, if any is close.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let length = name.chars().count();
    let allowed = (length + 1) / 3;
    (known.into_iter())
        .filter(|known| length <= 100 && known.chars().count().abs_diff(length) <= allowed)
        .map(|known| (strsim::osa_distance(&name, &known.to_lowercase()), known))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, known)| known)
}

/// A help line that offers the name nearest to `name`.
pub(super) fn did_you_mean<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    nearest(name, known).map(|near| format!("did you mean `{near}`?"))
}
