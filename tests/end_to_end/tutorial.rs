//! The tutorial, followed to the letter.
//!
//! A block whose fence has `file=PATH` is saved there. In a `console` block, each line after a `$`
//! command must be among what it prints, where `…` stands for any text.

use std::fs;

use crate::languages::run;
use crate::support::{Folder, in_repository};

pub fn matches(line: &str, pattern: &str) -> bool {
    let mut parts = pattern.trim().split('…');
    let start = line.trim().strip_prefix(parts.next().unwrap());
    let rest = start.and_then(|rest| parts.try_fold(rest, |rest, it| Some(rest.split_once(it)?.1)));
    rest.is_some_and(|rest| rest.is_empty() || pattern.ends_with('…'))
}

#[test]
#[ignore = "needs Rust's WebAssembly target"]
fn the_commands_print_what_the_tutorial_shows() {
    let text = fs::read_to_string(in_repository("docs/tutorial.md")).unwrap();
    let (folder, mut codes) = (Folder::new(), Vec::new());
    for block in text.split("```").skip(1).step_by(2) {
        let (fence, content) = block.split_once('\n').unwrap();
        if let Some((_, path)) = fence.split_once("file=") {
            folder.write(path, content);
        }
        for step in content.split("$ axprof-host ").skip(1).filter(|_| fence == "console") {
            let (arguments, shown) = step.split_once('\n').unwrap();
            let outcome = run(&folder, arguments);
            let printed = outcome.stdout + &outcome.stderr;
            for line in shown.lines().filter(|line| !line.is_empty()) {
                assert!(printed.lines().any(|it| matches(it, line)), "no {line:?} in\n{printed}");
            }
            codes.push(outcome.code.unwrap());
        }
    }
    assert_eq!(codes, [0, 0, 1, 1, 0, 0]);
}
