//! Verdicts in a student's words.

use crate::grade::job::Stop;
use crate::model::{Check, Fault, FaultKind, Kind, Verdict};

pub(super) const HIDDEN: &str = "The details of this claim are hidden.";
pub(super) const NOT_RUN: &str = "This could not be checked.";
pub(super) const AS_ABOVE: &str = "The details are given above.";
pub(super) const REVIEW: &str = "NEEDS REVIEW: an instructor may raise this score.";

/// Outcomes whose messages are for the instructor, and may quote a hidden claim.
const PRIVATE_OUTCOMES: [&str; 3] = ["error", "crash", "total_time"];

/// The manual's terms, and what a student is told in their place.
const TERMS: [(&str, &str); 6] = [
    ("the plugin", "your program"),
    ("the spec allows", "the assignment allows"),
    ("the spec", "the assignment"),
    ("fuel", "running time"),
    (" (--max-memory)", ""),
    (" (--timeout)", ""),
];

/// The innermost functions of a stack say the most.
const CALLS_SHOWN: usize = 12;

/// How the names begin of functions that no student wrote.
const LIBRARY_CALLS: [&str; 8] =
    ["_", "abort", "function ", "std::", "core::", "<", "runtime.", "wasm_pc_"];

/// What the claim of `check` asks for.
pub(super) fn claim(check: &Check) -> String {
    let text = match &check.label {
        Some(label) => check.claim.split_once(label.as_str()).map_or("", |it| it.1),
        None => &check.claim,
    };
    let text = text.trim_start_matches(['"', ':', ' ']);
    let resource = match check.kind {
        Kind::Accuracy => return text.into(),
        Kind::Time => "Running time",
        Kind::Space => "Memory",
    };
    match text {
        "1" => format!("{resource} does not grow"),
        _ => format!("{resource} grows no faster than {text}"),
    }
}

/// What `check` found.
pub(super) fn finding(check: &Check) -> String {
    let found = match (check.verdict, check.failed_run.as_ref().and_then(|it| it.fault.as_ref())) {
        (Verdict::Pass, _) => return "Your program meets this.".into(),
        (Verdict::Inconclusive, _) => "No verdict was reached, so these points are pending.".into(),
        (_, Some(fault)) => format!("Your program {}.", of_fault(fault)),
        _ => sentence(&plain(&check.summary)),
    };
    let ignores_seed = check.notes.iter().any(|note| note.contains("ignore its seed"));
    let hint = " Every run gave the same output. Are your random numbers seeded from AXPROF_SEED?";
    found + if ignores_seed { hint } else { "" }
}

/// Why a submission was not run.
pub(super) fn stop(stop: &Stop) -> String {
    if PRIVATE_OUTCOMES.contains(&&*stop.outcome) {
        "The grader could not finish checking your program.".into()
    } else if stop.message.contains("ran out of fuel") {
        "Nothing could be checked: your program ran for too long while it was being loaded.".into()
    } else {
        // It may begin with the name of a file, which must keep its case.
        format!("Nothing could be checked: {}.", stop.message.trim_end_matches('.'))
    }
}

/// What was logged, without the advice on imports that Python's interpreter has for a plugin's author.
pub(super) fn log(text: &str) -> String {
    match ["The sandbox can import", "The sandbox lacks it"]
        .iter()
        .find_map(|it| text.split_once(it))
    {
        Some((own, _)) => {
            format!("{own}Only your own files and most of the standard library can be imported.")
        }
        None => text.into(),
    }
}

/// The program's own functions that were under way at `fault`. One that exits has said why itself.
pub(super) fn calls(fault: &Fault) -> String {
    let is_own = |name: &&str| !LIBRARY_CALLS.iter().any(|start| name.starts_with(start));
    let calls = fault.backtrace.iter().filter(|_| fault.kind != FaultKind::Exit);
    let mut own: Vec<_> = calls.map(String::as_str).filter(is_own).collect();
    own.dedup();
    own[..own.len().min(CALLS_SHOWN)].join("\n")
}

/// What a program did, as a phrase that follows "Your program". Its own words are left as they are.
fn of_fault(fault: &Fault) -> String {
    let message = fault.message.trim_end_matches('.');
    match fault.kind {
        FaultKind::Fuel | FaultKind::Timeout => {
            "was stopped because it ran for too long. It may have a loop that never ends".into()
        }
        FaultKind::Stack => "ran out of stack. It may have a recursion that never ends".into(),
        FaultKind::Trap if message.contains("`unreachable`") => "crashed".into(),
        FaultKind::Trap => message.replacen("trapped", "crashed", 1),
        FaultKind::Error => message.replacen("returned an error", "stopped with an error", 1),
        FaultKind::Exit | FaultKind::BadOutput => message.into(),
        _ => plain(message),
    }
}

fn plain(text: &str) -> String {
    TERMS.iter().fold(text.into(), |text, (term, word)| text.replace(term, word))
}

fn sentence(text: &str) -> String {
    let mut letters = text.trim_end_matches('.').chars();
    // A first word that is not plain may be a name of the spec's.
    let is_plain = text
        .split(' ')
        .next()
        .is_some_and(|it| it.len() > 3 && it.chars().all(char::is_alphabetic));
    let first = letters.next().map(|it| if is_plain { it.to_ascii_uppercase() } else { it });
    first.into_iter().chain(letters).chain(['.']).collect()
}
