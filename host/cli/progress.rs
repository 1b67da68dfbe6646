//! The progress bar, which is drawn only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::study::Progress;

/// A bar that clears itself when dropped.
pub(super) struct Bar(ProgressBar);

impl Bar {
    pub(super) fn new(verbose: bool) -> Self {
        Self::drawn_as("{bar:30} {pos}/{len} checks, {msg} runs, {elapsed}", verbose)
    }

    pub(super) fn of_submissions(verbose: bool) -> Self {
        Self::drawn_as("{bar:30} {pos}/{len} submissions, {elapsed}", verbose)
    }

    pub(super) fn of_search(verbose: bool) -> Self {
        Self::drawn_as("{bar:30} {msg}, {elapsed}", verbose)
    }

    /// Log lines would tear a bar, so there is none when `verbose`.
    fn drawn_as(template: &str, verbose: bool) -> Self {
        let bar = if verbose { ProgressBar::hidden() } else { ProgressBar::no_length() };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style);
        }
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    /// Counts one more of `all`.
    pub(super) fn step(&self, all: usize) {
        self.0.set_length(all as u64);
        self.0.inc(1);
    }

    /// Shows that this share is `done`, and `what` is under way.
    pub(super) fn show_share(&self, done: f64, what: &str) {
        if !self.0.is_hidden() {
            self.0.set_length(1000);
            self.0.set_position((1000.0 * done) as u64);
            self.0.set_message(what.to_string());
        }
    }

    pub(super) fn clear(&self) {
        self.0.finish_and_clear();
    }

    pub(super) fn show(&self, progress: Progress) {
        if !self.0.is_hidden() {
            self.0.set_length(progress.checks as u64);
            self.0.set_position(progress.checks_done as u64);
            self.0.set_message(progress.runs.to_string());
        }
    }
}
