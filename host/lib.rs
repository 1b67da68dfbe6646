//! Checks the accuracy, time and memory claims of randomized and approximate algorithms.

pub mod bundled;
pub mod cli;
pub mod input;
pub mod profile;
pub mod report;
pub mod sandbox;
pub mod spec;
pub mod stats;
pub mod value;
