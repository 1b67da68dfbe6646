//! Sparse matrices and tensors: their generators, and the exact fill of their blocked formats.
//! See docs/papers/phil.md.

mod exact;
mod fill;
pub mod generate;
mod pattern;
#[cfg(test)]
mod tests;

pub use exact::{BlockRowCounter, exact_fill};
pub use fill::{Base, fills};
pub use pattern::{Coordinates, Csr, Pattern};

axprof::export_generators!(
    generate::finite_elements,
    generate::banded,
    generate::random_sparse,
    generate::pathological_oski,
    generate::pathological_phil,
    generate::test_matrix,
);
axprof::export_helpers!(exact::exact_fill);
