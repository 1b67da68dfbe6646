//! Subjects that run outside the sandbox, with the user's own rights.
//!
//! Only the command line makes these, and only for an explicit option. No file is loaded as one.

mod command;
mod process;
mod python;
mod wire;

pub(super) use command::Command;
pub(super) use python::Python;
