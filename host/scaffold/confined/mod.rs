//! Compiles a stranger's source, and runs none of it.
//!
//! Each compiler is called directly and with our own flags, so no build script, macro crate, makefile
//! or file of flags has a say. It works on a private copy, within a jail.

mod c;
mod go;
mod harness;
mod jail;
mod rust;
mod work;

pub(crate) use c::Zig;
pub(crate) use go::Go;
pub(crate) use harness::{Argument, Returns, Signature};
pub(crate) use jail::confines_files;
pub(crate) use rust::Rustc;
pub(crate) use work::{Compiler, Failure, Sources};
