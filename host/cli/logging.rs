//! Log lines on standard error.

use std::io::{self, Write};

use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::util::SubscriberInitExt;

use crate::render::text;

pub(super) fn start(verbose: u8) {
    let level = match verbose {
        0 => Level::WARN,
        1 => Level::INFO,
        _ => Level::DEBUG,
    };
    let lines = tracing_subscriber::fmt::layer().with_writer(|| Sanitized).with_ansi(false);
    let lines = lines.without_time().with_target(false).with_level(verbose > 0);
    let own = Targets::new().with_target(env!("CARGO_CRATE_NAME"), level);
    // This fails only if a program that embeds the command has a logger of its own.
    let _ = tracing_subscriber::registry().with(lines).with(own).try_init();
}

/// Standard error, with what guests and users wrote kept as text.
struct Sanitized;

impl Write for Sanitized {
    fn write(&mut self, event: &[u8]) -> io::Result<usize> {
        let line = text::line(String::from_utf8_lossy(event).trim_end());
        // A closed standard error must not stop a check.
        let _ = writeln!(io::stderr(), "{line}");
        Ok(event.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
