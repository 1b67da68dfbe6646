//! The thing under test.
//!
//! Each kind of subject implements [`Subject`] in a file of its own. A [`Plugin`] is the public
//! handle to any of them.

mod audited;
mod compiled;
mod files;
mod function;
mod inspect;
mod interface;
mod native;
mod plugin;
mod script;
mod source;
mod untrusted;
mod wasm;

pub(crate) use audited::Audit;
pub(crate) use compiled::Build;
pub use inspect::Inspection;
pub(crate) use interface::{Meters, Subject};
pub use plugin::Plugin;
pub use source::Source;
