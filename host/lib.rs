//! Checks the accuracy, time and memory claims of randomized and approximate algorithms.

pub mod input;
pub mod value;
