//! The library's API as release 0.1.0 has it, which every later release must keep.
//!
//! Each module but `flows` names every public item of one of the library's modules, by its released
//! path and with its released types. A change that would break a user's code stops this target from
//! compiling. The API may grow without an edit here.

#![allow(clippy::type_complexity, reason = "signatures are written out in full")]

#[macro_use]
mod pins;

mod bundled;
mod compare;
mod flows;
mod grade;
mod input;
mod profile;
mod profile_report;
mod report;
mod scaffold;
mod value;
