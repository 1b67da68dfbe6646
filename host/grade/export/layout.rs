//! Which platform laid a class out, and whose each file is.

use std::collections::{BTreeMap, BTreeSet};

use super::gradescope::{self, METADATA};
use super::{Export, File, Platform, Student, Submission};
use crate::grade::language::{FileKind, Language, split_extension};
use crate::model::Error;

/// Whose a file or a folder at the top of an export is.
#[derive(Default)]
struct Owner {
    /// The submission's name.
    key: String,
    students: Vec<Student>,
    is_late: bool,
    /// The name that the student gave it, if it is a file.
    file: String,
    /// Canvas's number for the upload.
    upload: Option<String>,
}

impl Owner {
    fn of(name: &str, id: &str, file: &str) -> Self {
        let key = if name.is_empty() { id.into() } else { format!("{name}_{id}") };
        let students = vec![Student { name: name.into(), id: id.into(), email: String::new() }];
        Self { key, students, file: file.into(), ..Self::default() }
    }
}

/// Gives each of `files` to its student. They came from a folder or a zip called `name`.
pub(super) fn sort(name: &str, mut files: Vec<File>, is_zip: bool) -> Result<Export, Error> {
    let (mut name, mut unused) = (name.to_string(), Vec::new());
    loop {
        let ignored = files.extract_if(.., |file| file.path.len() == 1 && file.ignored().is_some());
        unused.extend(ignored.map(|file| file.unused(file.ignored().unwrap_or_default())));
        let Some(folder) = wrapper(&files, is_zip) else { break };
        files.retain(|file| file.path.len() > 1);
        files.iter_mut().for_each(|file| drop(file.path.remove(0)));
        name = folder;
    }
    let mut listed = BTreeMap::new();
    let metadata = files.iter().position(|file| file.path == [METADATA]).map(|at| files.remove(at));
    if let Some(metadata) = &metadata {
        listed = gradescope::students(metadata)
            .map_err(|why| Error::Usage(format!("cannot read {}: {why}", metadata.shown)))?;
    }
    let platform =
        metadata.map(|_| Platform::Gradescope).or_else(|| platform(&name, &files, is_zip));

    let mut all: BTreeMap<String, Submission> = BTreeMap::new();
    let of_gradescope = |folder: &str, students: &Vec<Student>| {
        let name = students.first().map_or("", |student| &student.name);
        let owner = Owner::of(name, folder.trim_start_matches("submission_"), folder);
        Owner { students: students.clone(), ..owner }
    };
    for owner in listed.iter().map(|(folder, students)| of_gradescope(folder, students)) {
        all.entry(owner.key).or_default().students = owner.students;
    }
    let starts = files.iter().filter(|file| file.path.len() == 1 && is_work(file));
    let starts: BTreeSet<_> =
        starts.map(|file| split_extension(file.name()).0.to_string()).collect();
    for mut file in files {
        let (top, is_loose) = (&file.path[0], file.path.len() == 1 && !file.is_folder());
        let of_platform = match platform {
            Some(Platform::Canvas) => canvas(top).filter(|_| is_loose),
            Some(Platform::Moodle) => moodle(top),
            Some(Platform::Gradescope) => listed.get(top).map(|it| of_gradescope(top, it)),
            Some(Platform::GitHubClassroom) => classroom(&name, top).filter(|_| !is_loose),
            None => None,
        };
        let key = if is_loose { split_extension(top).0 } else { top };
        let plain = Owner { key: key.into(), file: top.clone(), ..Owner::default() };
        let Some(owner) = of_platform.or((!is_loose || starts.contains(key)).then_some(plain))
        else {
            let is_part = Language::ALL.iter().any(|language| language.can_use(top));
            let why = if is_part { "it is in no student's folder" } else { "it is not a program" };
            unused.push(file.unused(why));
            continue;
        };
        file.path[0] = if is_loose { owner.file } else { "files".into() };
        let submission = all.entry(owner.key).or_default();
        submission.is_built |= is_loose
            && !is_zip
            && platform.is_none()
            && FileKind::of(file.name()) == FileKind::Wasm;
        submission.is_late |= owner.is_late;
        submission.students = owner.students;
        submission.files.push(file);
    }
    let submissions = all.into_iter().map(|(name, it)| Submission { name, ..it }).collect();
    Ok(Export { platform, submissions, unused })
}

fn is_work(file: &File) -> bool {
    !file.is_folder() && FileKind::of(file.name()) != FileKind::Other
}

/// The one folder that holds everything, unless it is a student's.
fn wrapper(files: &[File], is_zip: bool) -> Option<String> {
    let folder = &files.first()?.path[0];
    let is_within =
        |file: &File| file.path[0] == *folder && (file.path.len() > 1 || file.is_folder());
    let inner = || files.iter().filter_map(|file| file.path.get(1));
    let is_export = folder.ends_with("-submissions")
        || inner().any(|it| it == METADATA || moodle(it).is_some() || canvas(it).is_some());
    // People zip the folder of a class, and seldom have a class of one.
    let is_class = is_export || is_zip && moodle(folder).is_none() && inner().next().is_some();
    (files.iter().all(is_within) && is_class).then(|| folder.clone())
}

/// The platform whose names most of the files and folders at the top have.
fn platform(name: &str, files: &[File], is_zip: bool) -> Option<Platform> {
    let tops: BTreeSet<_> = files.iter().map(|file| file.path[0].as_str()).collect();
    // In a folder of built files, each is a submission that goes by its whole name.
    let is_built = |file: &File| {
        file.path.len() == 1 && (!is_work(file) || FileKind::of(file.name()) == FileKind::Wasm)
    };
    if !is_zip && files.iter().all(is_built) && files.iter().any(is_work) {
        return None;
    }
    let most = |owner: &dyn Fn(&str) -> Option<Owner>| {
        2 * tops.iter().filter(|top| owner(top).is_some()).count() > tops.len()
    };
    // Names such as `hw_1_2_first.py` and `hw_1_2_second.py` are not two uploads of one student.
    let uploads: Vec<_> = tops.iter().filter_map(|top| canvas(top)?.upload).collect();
    let are_distinct = BTreeSet::from_iter(&uploads).len() == uploads.len();
    if most(&moodle) {
        Some(Platform::Moodle)
    } else if most(&canvas) && are_distinct {
        Some(Platform::Canvas)
    } else {
        most(&|top| classroom(name, top)).then_some(Platform::GitHubClassroom)
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `NAME[_LATE]_USER_UPLOAD_FILE`, or `NAME[_LATE]_USER_text.html` for what was typed in. With
/// anonymous marking there is no name, and the user is `anon_CODE`.
fn canvas(name: &str) -> Option<Owner> {
    let parts: Vec<_> = name.split('_').collect();
    (1..parts.len()).find_map(|at| {
        let (mut before, mut id) = (&parts[..at], parts[at].to_string());
        match before {
            ["anon"] | ["LATE", "anon"] => (before, id) = (&parts[..at - 1], format!("anon_{id}")),
            _ if !is_number(&id) => return None,
            _ => {}
        }
        let (upload, file) = match &parts[at + 1..] {
            [typed @ ("text.html" | "link.html")] => (None, typed.to_string()),
            [upload, file @ ..] if is_number(upload) && !file.is_empty() => {
                (Some(upload.to_string()), file.join("_"))
            }
            _ => return None,
        };
        let is_late = before.last().is_some_and(|it| it.eq_ignore_ascii_case("late"));
        let student = before[..before.len() - usize::from(is_late)].join("_");
        let is_safe = !file.is_empty() && !file.starts_with('.');
        let file = if is_safe { file } else { format!("_{file}") };
        Some(Owner { is_late, upload, ..Owner::of(&student, &id, &file) })
    })
}

/// `NAME_PARTICIPANT_assignsubmission_KIND`, which is a folder, or with `_FILE` after it a file.
fn moodle(name: &str) -> Option<Owner> {
    let (prefix, rest) = name.split_once("_assignsubmission_")?;
    let (student, id) = prefix.rsplit_once('_').filter(|(_, id)| is_number(id))?;
    let file =
        rest.split_once('_').map(|it| it.1).filter(|it| !it.is_empty() && !it.starts_with('.'));
    Some(Owner::of(student, id, file.unwrap_or(rest)))
}

/// `ASSIGNMENT-USER`, in the folder `ASSIGNMENT-submissions`.
fn classroom(folder: &str, name: &str) -> Option<Owner> {
    let user = name.strip_prefix(folder.strip_suffix("submissions")?)?;
    (folder.ends_with("-submissions") && !user.is_empty()).then(|| Owner::of("", user, name))
}
