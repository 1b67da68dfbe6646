//! Which of a student's files is the program, and which others it needs.

use std::collections::BTreeMap;

use super::language::{FileKind, Language, split_extension};

/// Among several programs, one with such a name is the solution.
const USUAL_NAMES: [&str; 4] = ["main", "__main__", "solution", "index"];

/// The text of each file, by its path.
pub(super) type Texts = BTreeMap<String, String>;

pub(super) fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

fn stem(path: &str) -> &str {
    split_extension(file_name(path)).0
}

fn kind(path: &str) -> FileKind {
    FileKind::of(file_name(path))
}

/// The files that may be the solution. Unless there is exactly one, a person must choose.
pub(super) fn candidates<'a>(texts: &'a Texts, function: Option<&str>) -> Vec<&'a str> {
    let paths = texts.keys().map(String::as_str);
    let mut found: Vec<_> = paths
        .filter(|it| matches!(kind(it), FileKind::Source(_) | FileKind::Unsupported(_)))
        .collect();
    let mut narrow = |keep: &dyn Fn(&str) -> bool| {
        if found.iter().any(|path| keep(path)) {
            found.retain(|path| keep(path));
        }
    };
    narrow(&|path| !is_auxiliary(path));
    narrow(&|path| can_start(path, texts, function));
    narrow(&|path| {
        function.into_iter().chain(USUAL_NAMES).any(|it| stem(path).eq_ignore_ascii_case(it))
    });
    found
}

/// The folder from which the program's files are named. Unless it is empty, it ends in a slash.
pub(super) fn root(language: Language, entry: &str, texts: &Texts) -> String {
    let mut folders = entry.rmatch_indices('/').map(|(end, _)| &entry[..=end]).chain([""]);
    let own = &entry[..entry.len() - file_name(entry).len()];
    let holds_all = |folder: &&str| {
        let mut usable = texts.keys().filter(|path| language.can_use(file_name(path)));
        usable.all(|path| path.starts_with(folder))
    };
    let root = match language {
        Language::C | Language::Cpp => folders.find(holds_all),
        Language::Go => folders.find(|folder| texts.contains_key(&format!("{folder}go.mod"))),
        _ => None,
    };
    root.unwrap_or(own).into()
}

/// `entry`, the files that are linked with it, and those that any of them names.
pub(super) fn needed<'a>(
    language: Language,
    entry: &'a str,
    root: &str,
    texts: &'a Texts,
    function: Option<&str>,
) -> Vec<&'a str> {
    let paths = texts.keys().map(String::as_str).filter(|path| *path != entry);
    let usable = paths.filter(|path| path.starts_with(root) && language.can_use(file_name(path)));
    let is_rival = |path: &str| {
        let has = |name: &str| defines(language, &texts[path], name);
        path.ends_with("_test.go") || has("main") || function.is_some_and(has)
    };
    let is_unit = |path: &str| match language {
        Language::Go => true,
        Language::C | Language::Cpp => matches!(FileKind::of(path), FileKind::Source(_)),
        _ => false,
    };
    let (units, mut rest): (Vec<_>, Vec<_>) = usable.partition(|path| is_unit(path));
    let mut needed: Vec<_> =
        [entry].into_iter().chain(units.into_iter().filter(|it| !is_rival(it))).collect();
    let mut done = 0;
    while let Some(path) = needed.get(done) {
        let text = &texts[*path];
        needed.extend(rest.extract_if(.., |other| names(text, other)));
        done += 1;
    }
    needed
}

/// Whether it is a test, or a part of the student's own build.
fn is_auxiliary(path: &str) -> bool {
    let lower = path.to_lowercase();
    let in_tests =
        lower.split('/').rev().skip(1).any(|it| ["test", "tests", "benches"].contains(&it));
    let mut words = stem(&lower).split(['_', '.', '-']);
    let is_tool = ["build.rs", "setup.py", "conftest.py"].contains(&file_name(&lower));
    in_tests || is_tool || words.any(|word| ["test", "tests", "spec", "config"].contains(&word))
}

/// Whether the file has the `function`, or with none asked for, can be run as a program.
fn can_start(path: &str, texts: &Texts, function: Option<&str>) -> bool {
    let FileKind::Source(language) = kind(path) else { return kind(path) != FileKind::Other };
    if function.is_some() || language.interpreted().is_none() {
        return defines(language, &texts[path], function.unwrap_or("main"));
    }
    let imports =
        |line: &str| (line.contains("import") || line.contains("require")) && names(line, path);
    let mut others = texts.iter().filter(|(other, _)| *other != path && !is_auxiliary(other));
    stem(path) != "__init__"
        && !others.any(|(other, text)| kind(other) == kind(path) && text.lines().any(imports))
}

/// Whether `text` seems to define the function `name`. The compiler has the last word.
fn defines(language: Language, text: &str, name: &str) -> bool {
    occurrences(text, name).any(|at| {
        let line = text[..at].rsplit('\n').next().unwrap_or_default().trim();
        let (before, after) = (text[..at].trim_end(), text[at + name.len()..].trim_start());
        match language {
            _ if line.starts_with("//") || line.starts_with('#') => false,
            Language::Python => before.ends_with("def"),
            Language::Rust => before.ends_with("fn"),
            Language::Go => before.ends_with("func"),
            Language::JavaScript => before.ends_with("function") || after.starts_with('='),
            Language::C | Language::Cpp => {
                let rest = after.strip_prefix('(').and_then(|it| it.split_once(')'));
                rest.is_some_and(|(_, rest)| !rest.trim_start().starts_with([';', ',', ')']))
            }
        }
    })
}

/// Whether `text` has the word by which the file at `path` is imported or included.
fn names(text: &str, path: &str) -> bool {
    let folder =
        path.rsplit('/').nth(1).filter(|_| ["__init__", "mod", "index"].contains(&stem(path)));
    folder.into_iter().chain([stem(path)]).any(|word| occurrences(text, word).next().is_some())
}

/// The places at which `word` stands in `text` by itself.
fn occurrences<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    let is_inner = |it: char| it.is_alphanumeric() || it == '_';
    let places = text.match_indices(word).map(|(at, _)| at);
    places.filter(move |&at| {
        !text[..at].ends_with(is_inner) && !text[at + word.len()..].starts_with(is_inner)
    })
}
