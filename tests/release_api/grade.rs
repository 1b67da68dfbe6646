//! The `grade` module.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::AtomicBool;

use axprof_host::grade::{self, Assignment, Class, Criterion, Grade, Gradebook, Mark};
use axprof_host::profile::report::Verdict;
use axprof_host::profile::{Error, Options, Shard};
use axprof_host::report::RenderError;
use axprof_host::report::saved::ReadError;
use serde_json::Value as Json;

use crate::pins::Stored;

fields! {
    Class<'a> {
        submissions: PathBuf, out: PathBuf, worker: &'a (dyn Fn(&str) -> Command + Sync),
        jobs: usize, shard: Option<Shard>, resume: bool, stop: &'a AtomicBool,
        progress: &'a (dyn Fn(&Grade, usize) + Sync),
    }
    Criterion { name: String, claims: Vec<usize>, points: f64, hidden: bool }
    Grade { submission: String, digest: String, outcome: String, marks: Vec<Mark> }
    Gradebook {
        format_version: u32, partial: bool, shard: Option<Shard>, assignment: Json,
        criteria: Vec<Criterion>, grades: Vec<Grade>,
    }
    Mark { verdict: Verdict, points: Option<f64>, summary: String }
}

signatures! {
    Assignment::open: fn(&str, Options) -> Result<Assignment, Error>;
    Class::new: fn(PathBuf, PathBuf, &'a (dyn Fn(&str) -> Command + Sync)) -> Class<'a>;
    Class::grade: fn(&Class<'a>, &Assignment) -> Result<Gradebook, Error>;
    Grade::score: fn(&Grade) -> f64;
    Grade::needs_review: fn(&Grade) -> bool;
    Gradebook::read: fn(&Path) -> Result<Gradebook, ReadError>;
    Gradebook::max_score: fn(&Gradebook) -> f64;
    Gradebook::csv: fn(&Gradebook) -> Result<String, RenderError>;
    Gradebook::merge: fn(Vec<(String, Gradebook)>) -> Result<Gradebook, Error>;
    grade::work: fn(&str, &str, Options, u64) -> io::Result<()>;
}

traits! {
    Assignment, Class<'a>: [Send + Sync + Unpin]
    Criterion, Grade, Gradebook, Mark: [Stored]
}
