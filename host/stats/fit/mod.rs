//! Tests of a distribution that stay valid however often they are looked at.
//!
//! Draws are counted in cells, so memory does not grow with them. Each test gives a log e-value: for
//! a true claim it ever reaches ln(1/α) with chance at most α (Ville's inequality). The e-value is the
//! largest weighted term of a mixture whose weights sum to 1, so terms that cannot matter are skipped.

mod cells;
mod distance;
mod edges;
mod evidence;
mod independence;
mod misfit;
mod rounding;

pub use cells::Cells;
pub use distance::{margin, margin_of_difference};
pub use edges::Edges;
pub use evidence::{against_fit, against_sameness};
pub use independence::Neighbours;
pub use misfit::{Misfit, differences, misfits};
pub use rounding::Precision;

#[cfg(test)]
mod tests;
