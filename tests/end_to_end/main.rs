//! Tests of the `axprof-host` binary, as a user runs it.

// Some tests need Linux, and their helpers are unused elsewhere.
#![cfg_attr(not(target_os = "linux"), allow(dead_code, unused_imports))]

mod bad_input;
mod budget;
mod bundled;
mod claims;
mod commands;
mod distributions;
mod explanations;
mod features;
mod files;
mod folders;
mod golden;
mod grading;
mod grading_exports;
mod grading_feedback;
mod grading_isolation;
mod grading_languages;
mod growth;
mod growth_parts;
mod hostile;
mod languages;
mod languages_examples;
mod languages_memory;
mod languages_wasi;
mod long_work;
mod machine;
mod manual;
mod marsos;
mod multi_hash;
mod native;
mod optimizations;
mod phil;
mod promises;
mod proposals;
mod ready_made;
mod reference;
mod release;
mod reports;
mod reports_compare;
mod reports_exec;
mod reports_external;
mod reports_fit;
mod sandbox;
mod scripts;
mod search;
mod statistics;
mod stored;
mod support;
mod survey;
mod timers;
mod wheel;
