//! Scores many submissions that cannot be trusted.
//!
//! `export` finds the students in what a course platform gave, and `solution` finds the program among
//! each one's files. `toolbox` compiles it if it needs that. It is then checked in a worker process
//! of its own, under limits on processor time and memory, so that none can stall or crash the
//! grading of another.

mod assignment;
mod class;
mod entry;
mod export;
mod feedback;
mod gradebook;
mod import;
mod job;
mod language;
mod overview;
mod process;
mod results;
mod seed;
mod signature;
mod solution;
mod toolbox;
mod witness;
mod worker;

pub use assignment::Assignment;
pub use class::Class;
pub(crate) use gradebook::CHECKED;
pub use gradebook::{Criterion, Grade, Gradebook, Mark};
pub(crate) use language::Language;
pub(crate) use results::OVERVIEW;
pub(crate) use seed::secret_seed;
pub(crate) use toolbox::Toolbox;
pub use worker::work;

/// The folder of the results that holds only what students may see.
pub(crate) const HANDBACK: &str = "handback";
