//! From what a student handed in to the one program that is graded, and the reason for each other file.

use std::collections::BTreeMap;

use super::entry::{self, Texts, file_name};
use super::export::{self, File, Platform, Submission, Unused};
use super::job::Answer;
use super::language::{FileKind, Language, split_extension};
use crate::model::Limits;
use crate::scaffold::confined::Sources;
use crate::value::digest;

/// The limits on one submission's source.
const SOURCE_BYTES: u64 = 8 << 20;
const SOURCE_FILES: usize = 500;

const LANGUAGES: &str = "Python, JavaScript, C, C++, Rust and Go";

pub(super) enum Program {
    Wasm(Vec<u8>),
    Source(Language, Sources),
}

pub(super) struct Solution {
    /// The program and the name of its first file, or else why there is none to run.
    pub program: Result<(String, Program), Answer>,
    pub unused: Vec<Unused>,
}

impl Solution {
    /// Finds the program in `submission`. It must have the `function`, if one is asked for.
    pub(super) fn of(
        submission: &Submission,
        platform: Option<Platform>,
        function: Option<&str>,
    ) -> Self {
        let mut pile = Pile::default();
        let program = export::unpack_nested(&submission.files)
            .map_err(|why| Answer::unfinished("not_unpacked", why))
            .and_then(|files| {
                pile.add(files, platform);
                pile.take_program(function, submission.is_built)
            });
        let Pile { files, mut unused } = pile;
        unused.extend(files.values().map(|file| {
            file.unused(match FileKind::of(file.name()) {
                FileKind::Unsupported(what) => format!("it is {what}, which cannot be graded"),
                FileKind::Wasm => "it is not the one program that is graded".into(),
                FileKind::Source(_) if program.is_err() => "no program was chosen".into(),
                FileKind::Source(_) => "the program that is graded does not use it".into(),
                _ => "it is not source code that the program uses".into(),
            })
        }));
        unused.sort_by(|left, right| left.file.cmp(&right.file));
        Self { program, unused }
    }

    /// It changes whenever the marks may.
    pub(super) fn digest(&self) -> String {
        match &self.program {
            Ok((_, Program::Wasm(bytes))) => digest(bytes),
            Ok((_, Program::Source(_, Sources { files, entry }))) => {
                let each: Vec<_> = files.iter().map(|(path, it)| (path, digest(it))).collect();
                digest(format!("{entry:?} {each:?}").as_bytes())
            }
            Err(_) => String::new(),
        }
    }
}

/// The files that have not been used yet, by their paths, and those that never will be.
#[derive(Default)]
struct Pile {
    files: BTreeMap<String, File>,
    unused: Vec<Unused>,
}

impl Pile {
    /// Takes in `files` under the names that the student meant. Of two copies, the later counts.
    fn add(&mut self, mut files: Vec<File>, platform: Option<Platform>) {
        files.retain(|file| !file.is_folder());
        let ignored = files.extract_if(.., |file| file.ignored().is_some());
        self.unused.extend(ignored.map(|file| file.unused(file.ignored().unwrap_or_default())));

        let mut copies: BTreeMap<String, Vec<(Version, File)>> = BTreeMap::new();
        for file in files {
            let (original, copy) = original_of(&path_of(&file));
            copies.entry(original).or_default().push((copy, file));
        }
        for (original, mut group) in copies {
            // `part-1.py` and `part-2.py` are two files. But Canvas adds `-1` to a name that it has seen.
            let are_copies = group.iter().any(|(copy, _)| !copy.has_dash)
                || group.len() == 1 && platform == Some(Platform::Canvas);
            if !are_copies {
                self.files.extend(group.into_iter().map(|(_, file)| (path_of(&file), file)));
                continue;
            }
            group.sort_by_key(|(copy, _)| copy.number);
            let Some((_, last)) = group.pop() else { continue };
            let reason = format!("{} is a later copy of it", last.name());
            self.unused.extend(group.iter().map(|(_, file)| file.unused(&reason)));
            self.files.insert(original, last);
        }
    }

    fn take_program(
        &mut self,
        function: Option<&str>,
        is_built: bool,
    ) -> Result<(String, Program), Answer> {
        let of_kind = |wanted: &dyn Fn(FileKind) -> bool| -> Vec<String> {
            self.files
                .keys()
                .filter(|path| wanted(FileKind::of(file_name(path))))
                .cloned()
                .collect()
        };
        let built = of_kind(&|kind| kind == FileKind::Wasm);
        let sources = of_kind(&|kind| matches!(kind, FileKind::Source(_)));
        match &built[..] {
            [path] if sources.is_empty() || is_built => return self.take_built(path),
            [_, _, ..] if sources.is_empty() => return Err(several(&built)),
            _ => {}
        }
        let (texts, mut bytes) = self.read_sources()?;
        let entry = match entry::candidates(&texts, function)[..] {
            [entry] => entry,
            [] if self.files.is_empty() && self.unused.is_empty() => {
                return Err(Answer::refused("empty", "no file was handed in"));
            }
            [] => {
                let message = format!("no file holds source code; the languages are {LANGUAGES}");
                return Err(Answer::unfinished("no_source", message));
            }
            ref many => {
                let mut kinds = many.iter().map(|path| FileKind::of(file_name(path)));
                if kinds.any(|kind| matches!(kind, FileKind::Source(_))) {
                    return Err(several(many));
                }
                many[0]
            }
        };
        let name = file_name(entry).to_string();
        let language = match FileKind::of(&name) {
            FileKind::Source(language) => language,
            kind => {
                let what = if let FileKind::Unsupported(what) = kind { what } else { "not source" };
                let message = format!("{name} is {what}, and only {LANGUAGES} run in the sandbox");
                return Err(Answer::unfinished("unsupported", message));
            }
        };
        let root = entry::root(language, entry, &texts);
        let mut files = BTreeMap::new();
        for path in entry::needed(language, entry, &root, &texts, function) {
            self.files.remove(path);
            files.insert(path[root.len()..].to_string(), bytes.remove(path).unwrap_or_default());
        }
        let has_cpp = files.keys().any(|it| FileKind::of(it) == FileKind::Source(Language::Cpp));
        let language = if has_cpp { Language::Cpp } else { language };
        Ok((name, Program::Source(language, Sources { files, entry: entry[root.len()..].into() })))
    }

    fn take_built(&mut self, path: &str) -> Result<(String, Program), Answer> {
        let read = |file: File| file.read(Limits::GUEST_BYTES).map_err(|it| unreadable(&file, &it));
        let bytes = self.files.remove(path).map(read).transpose()?;
        Ok((file_name(path).into(), Program::Wasm(bytes.unwrap_or_default())))
    }

    /// The text and the bytes of each file that a program could use. One in another language has no text.
    fn read_sources(&self) -> Result<(Texts, BTreeMap<String, Vec<u8>>), Answer> {
        let (mut texts, mut all, mut room) = (Texts::new(), BTreeMap::new(), SOURCE_BYTES);
        let of_kind =
            |language| self.files.keys().any(|it| FileKind::of(it) == FileKind::Source(language));
        let languages: Vec<_> = Language::ALL.into_iter().filter(|&it| of_kind(it)).collect();
        for (path, file) in &self.files {
            if let FileKind::Unsupported(_) = FileKind::of(path) {
                texts.insert(path.clone(), String::new());
            } else if languages.iter().any(|language| language.can_use(file_name(path))) {
                let bytes = file.read(room).map_err(|cause| unreadable(file, &cause))?;
                if bytes.len() as u64 > room || all.len() == SOURCE_FILES {
                    let limits = format!("{SOURCE_FILES} files or {} MiB", SOURCE_BYTES >> 20);
                    let message = format!("with {}, the source is more than {limits}", file.name());
                    return Err(Answer::unfinished("too_large", message));
                }
                room -= bytes.len() as u64;
                // Windows marks some files as UTF-8 or as UTF-16, which not every compiler reads.
                let marked = encoding_rs::Encoding::for_bom(&bytes);
                let bytes =
                    marked.map(|it| it.0.decode(&bytes).0.as_bytes().into()).unwrap_or(bytes);
                texts.insert(path.clone(), String::from_utf8_lossy(&bytes).into());
                all.insert(path.clone(), bytes);
            }
        }
        Ok((texts, all))
    }
}

/// Which copy of a file this is, by the `-2` or the ` (2)` in its name. The original is 0.
#[derive(Default)]
struct Version {
    number: u8,
    has_dash: bool,
}

/// Compilers want an extension in lower case.
fn path_of(file: &File) -> String {
    let mut path = file.path.join("/");
    let extension = path.len() - split_extension(file.name()).1.len();
    path[extension..].make_ascii_lowercase();
    path
}

/// The path that a copy was made from.
fn original_of(path: &str) -> (String, Version) {
    let name = file_name(path);
    let (folder, (stem, extension)) = (&path[..path.len() - name.len()], split_extension(name));
    let bracketed = stem.strip_suffix(')').and_then(|it| it.rsplit_once('('));
    let numbered = bracketed.or(stem.rsplit_once('-')).and_then(|(stem, number)| {
        let copy = Version { number: number.parse().ok()?, has_dash: bracketed.is_none() };
        Some((stem.trim_end(), copy)).filter(|(stem, _)| !stem.is_empty())
    });
    let (stem, copy) = numbered.unwrap_or((stem, Version::default()));
    (format!("{folder}{stem}{}{extension}", if name.contains('.') { "." } else { "" }), copy)
}

fn several(paths: &[impl AsRef<str>]) -> Answer {
    let names: Vec<_> = paths.iter().take(8).map(|path| file_name(path.as_ref())).collect();
    let message =
        format!("any of {} could be the solution; call it main or solution", names.join(", "));
    Answer::unfinished("ambiguous", message)
}

/// A zip may have been damaged on its way, so that is not held against the student.
fn unreadable(file: &File, cause: &std::io::Error) -> Answer {
    if file.is_zipped() {
        Answer::unfinished("not_unpacked", format!("{} cannot be read: {cause}", file.shown))
    } else {
        Answer::refused("unreadable", format!("the file cannot be read: {cause}"))
    }
}
