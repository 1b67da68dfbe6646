//! Checks the accuracy, time and memory claims of randomized and approximate algorithms.

pub mod input;
pub mod spec;
pub mod stats;
pub mod value;
