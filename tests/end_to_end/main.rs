//! Tests of the `axprof-host` binary, as a user runs it.

mod bad_input;
mod bundled;
mod claims;
mod commands;
mod features;
mod grading;
mod growth;
mod hostile;
mod languages;
mod languages_examples;
mod languages_memory;
mod languages_wasi;
mod long_work;
mod marsos;
mod multi_hash;
mod optimizations;
mod phil;
mod release;
mod reports;
mod reports_compare;
mod reports_exec;
mod reports_external;
mod sandbox;
mod stored;
mod support;
mod tutorial;
