//! `licenses`: the notices of the embedded interpreter.

use std::io::Write;
use std::process::ExitCode;

use clap::Args;

use super::Failure;
use crate::scaffold::NOTICE;

/// Print the licence notices of QuickJS, which is embedded in this program
#[derive(Args)]
pub(super) struct Licenses;

impl Licenses {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        // A reader that has gone wants no more of it.
        let _ = std::io::stdout().write_all(NOTICE.as_bytes());
        Ok(ExitCode::SUCCESS)
    }
}
