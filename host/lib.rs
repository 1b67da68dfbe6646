//! Checks the accuracy, time and memory claims of randomized and approximate algorithms.
//!
//! A [`Study`](profile::Study) runs a sandboxed WebAssembly plugin against a spec and returns a
//! [`Report`](profile::Report), as `axprof-host run` does:
//!
//! ```
//! use axprof_host::profile::{Options, Study, Verdict};
//! use axprof_host::value::Scalar;
//!
//! let mut options = Options::default();
//! options.params.insert("bias".into(), vec![Scalar::Real(0.6)]);
//! let report = Study::open("coin", None, options)?.run()?;
//! assert_eq!(report.verdict, Verdict::Fail);
//! # Ok::<(), axprof_host::profile::Error>(())
//! ```

pub mod bundled;
pub mod cli;
pub mod compare;
pub mod grade;
pub mod input;
pub mod profile;
pub mod report;
pub mod sandbox;
pub mod scaffold;
pub mod spec;
pub mod stats;
pub mod value;
