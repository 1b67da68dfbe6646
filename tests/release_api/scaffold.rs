//! The `scaffold` module.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use axprof_host::scaffold::{self, Error, Language, Project};

use crate::pins::{Data, Failure};

variants! {
    Language { Rust, Python, JavaScript, C, Go }
    Error {
        Project(String), Missing { tool: &'static str, install: &'static str }, Failed(String),
        File { path: PathBuf, cause: io::Error },
    }
}

signatures! {
    Project::find: fn(&Path) -> Option<Project>;
    Project::open: fn(&Path) -> Result<Project, Error>;
    Project::output: fn(&Project) -> &Path;
    Project::is_fresh: fn(&Project) -> bool;
    Project::build: fn(&Project, &Path) -> Result<(), Error>;
    scaffold::create: fn(&Path, Language) -> Result<[PathBuf; 2], Error>;
}

traits! {
    Language: [Data + Copy + PartialEq + Eq + Display]
    Project: [Data]
    Error: [Send + Sync + Unpin + Failure]
}
