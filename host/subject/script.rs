//! A Python or JavaScript file, which an interpreter runs in the sandbox. Its source is only data.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use super::files::{Layout, SourceFiles};
use super::{Source, Subject, wasm};
use crate::model::{Error, Fault, RunError};
use crate::sandbox::{Algorithm, Guest, Sandbox, cache_folder};
use crate::scaffold::{self, Language, Project};
use crate::value::digest;

const PYTHON: Layout = Layout { extensions: &["py"], packages: "site-packages/" };
const JAVASCRIPT: Layout =
    Layout { extensions: &["js", "cjs", "mjs", "json"], packages: "node_modules/" };

pub(super) fn load(sandbox: &Sandbox, source: Source) -> Result<Arc<dyn Subject>, Error> {
    let language = source.language().unwrap_or(Language::JavaScript);
    let (files, entry) = files(&source, language)?;
    let function = source.function().map(String::from);
    open(&interpreter(sandbox, language)?, language, (files, &entry), function.as_deref(), source)
}

/// The script `entry`, or its `function`, which can import these `files` and nothing on the disk.
pub(super) fn of_files(
    interpreter: &Guest,
    language: Language,
    (files, entry): (&BTreeMap<String, Vec<u8>>, &str),
    function: Option<&str>,
) -> Result<Arc<dyn Subject>, Error> {
    let source = Source::from_bytes(entry, files.get(entry).cloned().unwrap_or_default());
    let files = SourceFiles::in_memory(layout(language), files);
    open(interpreter, language, (files, entry), function, source)
}

pub(super) fn interpreter(sandbox: &Sandbox, language: Language) -> Result<Guest, Error> {
    let interpreter = scaffold::interpreter(language).map_err(unprepared)?;
    let _turn = take_turn(language);
    Ok(sandbox.load(&format!("the interpreter of {language}"), &interpreter)?)
}

fn open(
    interpreter: &Guest,
    language: Language,
    (files, entry): (SourceFiles, &str),
    function: Option<&str>,
    source: Source,
) -> Result<Arc<dyn Subject>, Error> {
    let files = Arc::new(files);
    let refused = |error: RunError| {
        let reword = |fault: Fault| {
            let message = fault.message.replacen("returned an error", "cannot be loaded", 1);
            Fault { message, ..fault }
        };
        Error::tool(source.name(), error.map_fault(reword))
    };
    let algorithm = Algorithm::of_script(interpreter, files.clone(), entry, function);
    let algorithm = algorithm.map_err(refused)?;
    let mut description = algorithm.describe().map_err(refused)?;
    if description.takes_any_parameter {
        let name = Path::new(source.file_name()).file_stem().unwrap_or_default();
        description.name = name.to_string_lossy().into();
        description.summary = format!("A plain {language} program");
    }
    let parts = [interpreter.digest(), &files.digest(), function.unwrap_or_default()];
    Ok(wasm::subject(algorithm, description, digest(parts.concat().as_bytes()), source))
}

/// Commands that start together should compile an interpreter once. With no cache, each has to.
fn take_turn(language: Language) -> Option<File> {
    let file = File::create(cache_folder("interpreters")?.join(format!("{language}.lock"))).ok()?;
    file.lock().ok().map(|()| file)
}

fn layout(language: Language) -> &'static Layout {
    if language == Language::Python { &PYTHON } else { &JAVASCRIPT }
}

/// What the script may import, and its own path among that.
fn files(source: &Source, language: Language) -> Result<(SourceFiles, String), Error> {
    let layout = layout(language);
    let project = source.path().and_then(Project::find);
    if let Some(bundle) =
        project.as_ref().map(Project::bundle).transpose().map_err(unprepared)?.flatten()
    {
        let name = bundle.file_name().unwrap_or_default().to_string_lossy().into_owned();
        return Ok((SourceFiles::new(layout, bundle.parent()), name));
    }
    let mut files = SourceFiles::new(layout, source.folder().as_deref());
    if let Some(project) = project {
        files.add_packages(move || project.package_folders());
        if language == Language::Python {
            files.add_packages(scaffold::site_packages);
        }
    }
    files.add(source.file_name(), source.bytes());
    Ok((files, source.file_name().into()))
}

/// The machine or its tools are at fault, and not the script.
fn unprepared(error: scaffold::Error) -> Error {
    Error::Usage(error.to_string())
}
