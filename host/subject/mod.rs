//! The thing under test.
//!
//! Each kind of subject implements [`Subject`] in a file of its own. A [`Plugin`] is the public
//! handle to any of them.

mod audited;
mod files;
mod function;
mod harnessed;
mod inspect;
mod interface;
mod native;
mod plugin;
mod script;
mod source;
mod untrusted;
mod wasm;

pub(crate) use audited::Audit;
pub use inspect::Inspection;
pub(crate) use interface::{Meters, Subject};
pub use plugin::Plugin;
pub use source::Source;
