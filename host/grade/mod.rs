//! Scores many submissions that cannot be trusted.
//!
//! Each submission is compiled and checked in a worker process of its own, under limits on processor
//! time and memory, so that none can stall or crash the grading of another.

mod assignment;
mod class;
mod feedback;
mod gradebook;
mod process;
mod submissions;
mod worker;

pub use assignment::Assignment;
pub use class::Class;
pub(crate) use gradebook::CHECKED;
pub use gradebook::{Criterion, Grade, Gradebook, Mark};
pub use worker::work;
