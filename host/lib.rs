//! Checks the accuracy, time and memory claims of randomized and approximate algorithms.
//!
//! A [`Study`] runs a sandboxed WebAssembly plugin against a spec and returns a [`Report`], as
//! `axprof-host run` does. A plugin and a spec are each a path or a bundled name. This is the whole
//! body of a `#[test]`:
//!
//! ```
//! use axprof_host::{Options, Study, Verdict, report};
//!
//! let found = Study::open("coin", None, Options::default())?.run()?;
//! assert_eq!(found.verdict, Verdict::Pass, "{}", report::terminal::summary(&found, false));
//! # Ok::<(), axprof_host::Error>(())
//! ```
//!
//! [`Options`] has a field for each option of the command:
//!
//! ```
//! use axprof_host::value::Scalar;
//! use axprof_host::{Options, Study, Verdict};
//!
//! let mut options = Options::default();
//! options.params.insert("bias".into(), vec![Scalar::Real(0.6)]);
//! assert_eq!(Study::open("coin", None, options)?.run()?.verdict, Verdict::Fail);
//! # Ok::<(), axprof_host::Error>(())
//! ```

pub mod bundled;
mod claims;
mod cli;
pub mod compare;
pub mod grade;
pub mod input;
mod model;
pub mod profile;
mod render;
pub mod report;
mod sandbox;
pub mod scaffold;
mod search;
mod shape;
mod spec;
mod stats;
mod study;
mod subject;
pub mod value;

#[doc(no_inline)]
pub use profile::{Error, Options, Report, Study, Verdict};

/// For this package's own binary, tests and fuzz targets. It is no part of the API, and may change in
/// any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::cli::main;
    pub use crate::input::program::from_program_text;
    pub use crate::model::Input;
    pub use crate::sandbox::Algorithm;
    pub use crate::spec::{ConfigScope, Environment, InputScope, parse, parse_type};
    pub use crate::stats::{Alternative, binomial_test};
}
