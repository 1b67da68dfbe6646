//! The README and the tutorial, followed to the letter, and the links of the manual.
//!
//! A block whose fence has `file=PATH` is saved there. In a `console` block, each line after a `$`
//! command must be among what it prints, where `…` stands for any text.

use std::fs;
use std::path::PathBuf;

use crate::support::{Folder, Outcome, in_repository};

pub fn matches(line: &str, pattern: &str) -> bool {
    let mut parts = pattern.trim().split('…');
    let start = line.trim().strip_prefix(parts.next().unwrap());
    let rest = start.and_then(|rest| parts.try_fold(rest, |rest, it| Some(rest.split_once(it)?.1)));
    rest.is_some_and(|rest| rest.is_empty() || pattern.ends_with('…'))
}

/// Does what `page` says in a new folder, and returns that with the exit code of each command.
pub fn follow(page: &str) -> (Folder, Vec<i32>) {
    let text = fs::read_to_string(in_repository(page)).unwrap();
    let (folder, mut codes) = (Folder::new(), Vec::new());
    for block in text.split("```").skip(1).step_by(2) {
        let (fence, content) = block.split_once('\n').unwrap();
        if let Some((_, path)) = fence.split_once("file=") {
            folder.write(path, content);
        }
        for step in content.split("$ axprof-host ").skip(1).filter(|_| fence == "console") {
            let (arguments, shown) = step.split_once('\n').unwrap();
            let mut command = folder.command_of(shlex::split(arguments).unwrap());
            let outcome = Outcome::of(command.env_remove("CARGO_TARGET_DIR"), b"");
            let printed = outcome.stdout + &outcome.stderr;
            for line in shown.lines().filter(|line| !line.is_empty()) {
                assert!(printed.lines().any(|it| matches(it, line)), "no {line:?} in\n{printed}");
            }
            codes.push(outcome.code.unwrap());
        }
    }
    (folder, codes)
}

#[test]
#[ignore = "needs Rust's WebAssembly target"]
fn the_commands_print_what_the_tutorial_shows() {
    assert_eq!(follow("docs/check/tutorial.md").1, [0, 0, 1, 1, 0, 0]);
}

#[test]
#[ignore = "needs componentize-py"]
fn the_commands_print_what_the_readme_shows() {
    let (folder, codes) = follow("README.md");
    assert_eq!(codes, [1, 1, 0, 0]);
    assert!(folder.path("results/grades.html").exists());
}

fn pages() -> Vec<PathBuf> {
    let within = |folder: PathBuf| fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let manual = within(in_repository("docs")).flat_map(within);
    let others = ["README.md", "examples/README.md", "plugins/README.md"].map(in_repository);
    manual.filter(|it| it.extension().is_some_and(|it| it == "md")).chain(others).collect()
}

/// The name by which a link points to a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&it| it.is_alphanumeric() || it == '-').collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|it| Some(it.split_once(')')?.0));
        for link in links.filter(|it| !it.starts_with("https://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{page:?} links to {link}");
            if !heading.is_empty() {
                let target = fs::read_to_string(target).unwrap();
                let mut headings = target.lines().filter(|it| it.starts_with('#'));
                assert!(headings.any(|it| anchor(it) == heading), "{page:?} links to {link}");
            }
        }
    }
}
