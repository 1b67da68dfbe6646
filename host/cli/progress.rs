//! The progress bar, which is drawn only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::profile::Progress;

/// A bar that clears itself when dropped.
pub(super) struct Bar(ProgressBar);

impl Bar {
    /// Log lines would tear a bar, so there is none when `verbose`.
    pub(super) fn new(verbose: bool) -> Self {
        let bar = if verbose { ProgressBar::hidden() } else { ProgressBar::no_length() };
        if let Ok(style) =
            ProgressStyle::with_template("{bar:30} {pos}/{len} checks, {msg} runs, {elapsed}")
        {
            bar.set_style(style);
        }
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    pub(super) fn show(&self, progress: Progress) {
        if !self.0.is_hidden() {
            self.0.set_length(progress.checks as u64);
            self.0.set_position(progress.checks_done as u64);
            self.0.set_message(progress.runs.to_string());
        }
    }
}
