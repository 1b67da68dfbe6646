//! What a student gets back. It is built from what may be shown, so no form of it can give away the
//! seed or a hidden claim.

mod forms;
mod words;

use serde::Serialize;

use super::export::Unused;
use super::job::Stop;
use super::witness::{self, Witness};
use super::{Criterion, Grade, Mark};
use crate::model::{Check, Kind, Report, Verdict, phrase};

/// The most measurements that are listed for a claim about cost.
const POINTS_SHOWN: usize = 6;

#[derive(Serialize)]
pub(super) struct Feedback {
    name: String,
    /// Such as `8 of 10`.
    score: String,
    needs_review: bool,
    /// The file that was graded; empty if there is none.
    file: String,
    /// Why nothing was run, with what the compiler or the interpreter said.
    problem: Option<Fact>,
    parts: Vec<Part>,
    unused: Vec<Unused>,
}

/// One criterion.
#[derive(Serialize)]
struct Part {
    name: String,
    verdict: Verdict,
    points: Option<f64>,
    most: f64,
    /// What its claims ask for; nothing if they are hidden.
    expected: Vec<String>,
    /// What happened, in a sentence or two.
    finding: String,
    facts: Vec<Fact>,
}

/// Text that keeps its lines, under a heading.
#[derive(Serialize)]
struct Fact {
    label: String,
    text: String,
}

impl Fact {
    fn new(label: impl Into<String>, text: &str) -> Self {
        Self { label: label.into(), text: text.trim_end().into() }
    }
}

/// All that is known of one submission's runs.
pub(super) struct Evidence<'a> {
    pub file: &'a str,
    pub report: &'a Report,
    pub witnesses: &'a [Witness],
    pub stop: Option<&'a Stop>,
}

impl Feedback {
    pub(super) fn new(grade: &Grade, criteria: &[Criterion], evidence: &Evidence<'_>) -> Self {
        let most = super::gradebook::total(criteria);
        let problem =
            evidence.stop.map(|stop| Fact::new(words::stop(stop), &words::log(&stop.details)));
        let parts =
            criteria.iter().zip(&grade.marks).map(|(it, mark)| Part::new(it, mark, evidence));
        let mut parts: Vec<_> = parts.collect();
        // One crash fails every claim, and is shown once.
        for place in 1..parts.len() {
            let (earlier, [part, ..]) = parts.split_at_mut(place) else { continue };
            if earlier.iter().any(|it| !it.facts.is_empty() && it.finding == part.finding) {
                part.finding = format!("{} {}", part.finding, words::AS_ABOVE);
                part.facts.clear();
            }
        }
        let names: Vec<_> =
            grade.students.iter().map(|it| &*it.name).filter(|it| !it.is_empty()).collect();
        Self {
            name: if names.is_empty() { grade.submission.clone() } else { names.join(", ") },
            score: format!("{} of {most}", grade.score()),
            needs_review: grade.needs_review(),
            file: evidence.file.into(),
            problem,
            parts,
            unused: grade.unused.clone(),
        }
    }
}

impl Part {
    fn new(criterion: &Criterion, mark: &Mark, evidence: &Evidence<'_>) -> Self {
        let mut part = Self {
            name: criterion.name.clone(),
            verdict: mark.verdict,
            points: mark.points,
            most: criterion.points,
            expected: Vec::new(),
            finding: words::HIDDEN.into(),
            facts: Vec::new(),
        };
        if criterion.hidden {
            return part;
        }
        let each = criterion.claims.iter().filter_map(|&it| witness::worst(evidence.report, &[it]));
        part.expected = each.map(words::claim).collect();
        part.finding = match (witness::worst(evidence.report, &criterion.claims), evidence.stop) {
            (Some(check), None) => {
                let check = &witness::as_shrunk(check);
                let witness =
                    evidence.witnesses.iter().find(|it| it.claim_number == check.claim_number);
                if check.verdict == Verdict::Fail {
                    part.facts = facts(check, witness);
                }
                words::finding(check)
            }
            _ => words::NOT_RUN.into(),
        };
        part
    }
}

fn facts(check: &Check, witness: Option<&Witness>) -> Vec<Fact> {
    let mut facts = Vec::new();
    if let Some(Witness { params, is_at_fault, input, output, log, .. }) = witness {
        let label = if *is_at_fault { "Input" } else { "Input of one of those runs" };
        let or_nothing = |text: &'_ str| {
            if text.trim().is_empty() { "(nothing)".into() } else { text.to_string() }
        };
        facts.push(Fact::new("Parameters", &phrase::params(params)));
        facts.push(Fact::new(label, input));
        facts.extend(output.as_ref().map(|output| Fact::new("Your output", &or_nothing(output))));
        facts.push(Fact::new("Standard error", &words::log(log)));
    }
    if let Some(fault) = check.failed_run.as_ref().and_then(|run| run.fault.as_ref()) {
        facts.push(Fact::new("Calls under way, innermost first", &words::calls(fault)));
    }
    if let Some(growth) = check.growth.as_ref().filter(|growth| growth.counted.is_none()) {
        let points =
            if growth.excess_points.is_empty() { &growth.points } else { &growth.excess_points };
        let unit = if check.kind == Kind::Time { "steps" } else { "bytes" };
        let shown = points.iter().step_by(points.len().div_ceil(POINTS_SHOWN).max(1));
        let lines =
            shown.map(|it| format!("{}: {:.0} {unit}", phrase::params(&it.params), it.cost));
        facts.push(Fact::new("Measured", &lines.collect::<Vec<_>>().join("\n")));
    }
    facts.retain(|fact| !fact.text.is_empty());
    facts
}
