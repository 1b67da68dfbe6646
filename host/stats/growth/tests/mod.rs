//! The judge against simulated subjects, whose true growth is known by construction.

mod fits;
mod subject;
mod verdicts;
