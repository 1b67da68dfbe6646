//! Makes inputs from inputs: by a pattern, by mutation and by shrinking.
//!
//! All of it is functions of values and seeds. What an input does to a subject is for the caller to say.

mod catalogue;
mod domain;
mod mutate;
mod node;
mod order;
mod path;
mod pattern;
mod plainer;
mod regularity;
mod relabel;
mod shrink;
mod step;
#[cfg(test)]
mod tests;
mod typed;

pub(crate) use catalogue::Catalogue;
pub(crate) use domain::{Domain, Fit};
pub(crate) use mutate::Mutator;
pub(crate) use node::Node;
pub(crate) use pattern::Pattern;
pub(crate) use shrink::shrink;

/// The source of all choices. Its stream for a seed is the same in every release of its crate.
pub(crate) type Random = rand_chacha::ChaCha8Rng;
