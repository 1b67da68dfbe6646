//! Write a plugin, generator or helper for axprof-host as one plain function.
//!
//! ```
//! use axprof::Rng;
//!
//! /// Estimates the mean of a list from a sample.
//! #[axprof::plugin]
//! fn sampled_mean(
//!     input: &[f64],
//!     /// How many items to draw.
//!     #[default(100)]
//!     samples: u32,
//!     rng: &mut Rng,
//! ) -> f64 {
//!     let draws = (0..samples).map(|_| input[rng.index(input.len())]);
//!     draws.sum::<f64>() / f64::from(samples)
//! }
//!
//! // It is still an ordinary function, to be tested natively.
//! assert_eq!(sampled_mean(&[2.0, 2.0], 10, &mut Rng::new(1)), 2.0);
//! ```
//!
//! Inputs and parameters may have any type that implements [`FromValue`], or borrow from one:
//! `&[T]`, `&str`, `&T`. The result may have any type that implements [`IntoValue`], or be a
//! `Result` of one with an error that can be displayed. Neither conversion is charged.

extern crate self as axprof;

mod arrays;
#[cfg(all(target_arch = "wasm32", target_os = "unknown", not(target_feature = "atomics")))]
mod backing;
mod convert;
mod error;
mod export;
mod heap;
mod keys;
mod lists;
mod meter;
mod rng;
mod value;

pub use arrays::{Matrix, Tensor};
pub use axprof_macros::{
    Choice, Record, export_generators, export_helpers, generator, helper, plugin,
};
pub use convert::{FromValue, IntoValue};
pub use error::Error;
pub use keys::Keys;
pub use lists::{Map, Numbers, Rows, Texts};
pub use meter::{phase, unmetered};
pub use rand_core;
pub use rng::{Rng, mix};
pub use value::Value;

/// What the macros expand to. Not part of the API.
#[doc(hidden)]
pub mod __private {
    pub use crate::convert::records::{Fields, choose, record_type};
    pub use crate::export::*;
}
