//! A report arranged as people read it: by claim, with what went wrong first.

use std::cmp::{Ordering, Reverse};

use super::text;
use crate::model::{
    Cheapest, Check, Fault, Kind, Report, Searched, Shrunk, Statistic, Verdict, phrase,
};
use crate::value::Params;

/// How many lines of a log, and of a backtrace, are shown with a fault.
pub(super) const TRACE_LINES: usize = 12;

/// How much of a shrunk input is shown.
const INPUT_CHARACTERS: usize = 400;

/// The checks of one claim, the most severe first. There is at least one.
pub(super) struct ClaimOutline<'a> {
    pub checks: Vec<&'a Check>,
}

/// The report's claims, the most severe first and otherwise in the spec's order.
pub(super) fn claims(report: &Report) -> Vec<ClaimOutline<'_>> {
    let mut checks: Vec<_> = report.checks.iter().collect();
    checks.sort_by_key(|check| (check.claim_number, Reverse(check.verdict)));
    let groups = checks.chunk_by(|left, right| left.claim_number == right.claim_number);
    let mut claims: Vec<_> =
        groups.map(|checks| ClaimOutline { checks: checks.to_vec() }).collect();
    claims.sort_by_key(|claim| Reverse(claim.verdict()));
    claims
}

impl<'a> ClaimOutline<'a> {
    pub(super) fn verdict(&self) -> Verdict {
        self.checks[0].verdict
    }

    /// The claim as the spec states it.
    pub(super) fn statement(&self) -> String {
        self.checks[0].statement()
    }

    /// Such as "2 of 40 checks fail".
    pub(super) fn verdict_counts(&self) -> String {
        verdict_counts(self.checks.iter().map(|check| check.verdict))
    }

    /// Of the most severe checks, the one whose items show the most: by their failures if it fails,
    /// and else by their number.
    pub(super) fn clearest(&self) -> &'a Check {
        let clarity = |check: &Check| {
            let items = check.statistics.iter().filter_map(|it| it.items.as_ref());
            items.map(|it| if check.verdict == Verdict::Fail { it.failed } else { it.count }).max()
        };
        let ranked = |check: &&Check| {
            Reverse((
                check.verdict,
                check.failed_run.is_some(),
                check.shrunk.is_some(),
                clarity(check),
            ))
        };
        self.checks.iter().copied().min_by_key(ranked).unwrap_or(self.checks[0])
    }

    /// What a claim that passed in several checks rules out in the weakest of them, and in which.
    pub(super) fn weakest(&self, report: &Report) -> Option<String> {
        let weakness = |check: &Check| {
            let relative =
                |it: &Statistic| Some(it.margin? / it.bound?.abs().max(f64::MIN_POSITIVE));
            check.statistics.iter().filter_map(relative).reduce(f64::max)
        };
        let weakest = self.checks.iter().rev().max_by(|left, right| {
            let order = weakness(left).partial_cmp(&weakness(right)).unwrap_or(Ordering::Equal);
            order.then(right.runs.cmp(&left.runs))
        });
        let weakest = weakest.filter(|_| self.verdict() == Verdict::Pass)?;
        let (ruled_out, place) = (ruled_out(weakest)?, place(report, weakest));
        Some(if self.checks.len() == 1 || place.is_empty() {
            format!("rules out {ruled_out}")
        } else {
            format!("the weakest, at {place}, rules out {ruled_out}")
        })
    }

    /// The notes of its checks, each once. Beneath a failure, one that excuses a pass would seem to excuse that.
    pub(super) fn notes(&self) -> Vec<&String> {
        let has_failed = self.verdict() == Verdict::Fail;
        let shown = self.checks.iter().filter(|it| !(has_failed && it.verdict == Verdict::Pass));
        let mut notes: Vec<_> = shown.flat_map(|check| &check.notes).collect();
        notes.sort();
        notes.dedup();
        notes
    }
}

/// What `check` rules out, if it has passed and says so.
pub(super) fn ruled_out(check: &Check) -> Option<String> {
    let parts: Vec<_> = check.statistics.iter().map(|it| it.rules_out.as_str()).collect();
    (check.verdict == Verdict::Pass && !parts.is_empty()).then(|| parts.join("; and "))
}

/// Lines that show the examples of `check`.
pub(super) fn examples(check: &Check) -> Vec<String> {
    let lines = check.examples.iter().flat_map(|example| {
        let replay = example.replay.iter().map(|replay| format!("  {replay}"));
        [format!("example: {}", example.facts)].into_iter().chain(replay)
    });
    lines.map(|line| text::line(&line)).collect()
}

/// Lines on the small input of `check`, and on the search that led to it.
pub(super) fn inputs(report: &Report, check: &Check) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(Shrunk { input, params, summary, replay, .. }) = &check.shrunk {
        let changed =
            Some(chosen(report, params)).filter(|it| !it.is_empty() && *params != check.params);
        let place = changed.map(|it| format!(" at {it}")).unwrap_or_default();
        lines.push(format!(
            "smallest input{place}: {}",
            text::clip(&input.to_string(), INPUT_CHARACTERS)
        ));
        lines.extend([summary].into_iter().chain(replay).map(|line| format!("  {line}")));
    }
    if let Some(Searched { kept_to, stages, worst, found, saved, .. }) = &check.search {
        let stages: Vec<_> =
            stages.iter().map(|it| format!("{} ({})", it.name, it.candidates)).collect();
        let facts = [
            ("found", found.clone()),
            ("saved", saved.clone()),
            ("kept to", Some(kept_to.clone())),
            ("tried", found.is_none().then(|| stages.join(", "))),
            ("worst", worst.clone()),
        ];
        let told = facts
            .into_iter()
            .filter_map(|(name, fact)| Some((name, fact.filter(|it| !it.is_empty())?)));
        lines.extend(told.map(|(name, fact)| format!("{name}: {fact}")));
    }
    lines.iter().map(|line| text::line(line)).collect()
}

/// The verdicts of all checks, counted. It says so if they are not the whole study.
pub(super) fn overall(report: &Report) -> String {
    let verdict_counts = verdict_counts(report.checks.iter().map(|check| check.verdict));
    let claims = phrase::count(report.checks.len() as u64, "claim");
    let verdict_counts = match report.checks.iter().filter(|it| it.verdict == Verdict::Fail).count()
    {
        _ if !report.is_of_search() => verdict_counts,
        0 => format!("the search broke none of {claims}"),
        broken => format!("the search broke {broken} of {claims}"),
    };
    let shard = report.shard.map(|shard| format!(" in shard {shard}")).unwrap_or_default();
    format!(
        "{verdict_counts}{shard}{}",
        if report.partial { " before the study was stopped" } else { "" }
    )
}

/// How many of these verdicts are of each kind, in words.
pub(super) fn verdict_counts(verdicts: impl Iterator<Item = Verdict> + Clone) -> String {
    let count = |verdict| verdicts.clone().filter(|&it| it == verdict).count() as u64;
    let (failed, open, all) =
        (count(Verdict::Fail), count(Verdict::Inconclusive), verdicts.clone().count() as u64);
    let checks = phrase::count(all, "check");
    match (failed, open) {
        (0, 0) => format!("{checks} passed"),
        (0, _) => format!("{open} of {checks} inconclusive"),
        (_, 0) => format!("{failed} of {checks} failed"),
        _ => format!("{failed} of {checks} failed, {open} inconclusive"),
    }
}

/// `params` without those that kept the plugin's default throughout.
pub(super) fn chosen(report: &Report, params: &Params) -> String {
    phrase::params(&report.chosen(params))
}

/// The configuration and input that a check's summary is about; empty if there is no choice.
pub(super) fn place(report: &Report, check: &Check) -> String {
    if check.kind != Kind::Accuracy && check.failed_run.is_none() {
        return String::new();
    }
    let params = check.failed_run.as_ref().map_or(&check.params, |run| &run.params);
    at(&report.chosen(params), check.input)
}

/// Such as "k = 8, input 2".
pub(super) fn at(params: &Params, input: Option<u64>) -> String {
    let parts = [
        Some(phrase::params(params)).filter(|it| !it.is_empty()),
        input.map(|input| format!("input {input}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// A figure that a report leaves out when it is not finite.
pub(super) fn figure(value: Option<f64>) -> String {
    value.map_or("not finite".into(), phrase::number)
}

/// A relation such as `>=`, in words.
pub(super) fn relation(symbol: &str) -> &str {
    match symbol {
        ">=" => "at least",
        "<=" => "at most",
        ">" => "above",
        "<" => "below",
        "==" | ".==" => "equal to",
        "!=" => "other than",
        other => other,
    }
}

/// The last `most` lines of a log.
pub(super) fn last_lines(log: &str, most: usize) -> Vec<&str> {
    let mut lines: Vec<_> = log.trim_end().lines().rev().take(most).collect();
    lines.reverse();
    lines
}

/// The frames of a backtrace that are worth showing, innermost first.
pub(super) fn frames(fault: &Fault) -> impl Iterator<Item = &String> {
    fault.own_frames().iter().take(TRACE_LINES)
}

/// The log and the backtrace of the run that failed `check`, as lines of harmless text.
pub(super) fn trace(check: &Check) -> Vec<String> {
    let Some(fault) = check.failed_run.as_ref().and_then(|run| run.fault.as_ref()) else {
        return Vec::new();
    };
    let log = last_lines(&fault.log, TRACE_LINES).into_iter().map(|line| format!("| {line}"));
    let lines = log.chain(frames(fault).map(|frame| format!("at {frame}")));
    lines.map(|line| text::line(&line.replace('\t', "    "))).collect()
}

/// All that there is to say of one check, as lines of harmless text.
pub(super) fn account(report: &Report, check: &Check) -> Vec<String> {
    let place = place(report, check);
    let lead = if place.is_empty() { place } else { place + ": " };
    let mut lines = vec![format!("{lead}{} [{}]", check.summary, phrase::count(check.runs, "run"))];
    lines.extend(trace(check).iter().map(|line| format!("  {line}")));
    lines.extend(examples(check).iter().map(|line| format!("  {line}")));
    lines.extend(inputs(report, check).iter().map(|line| format!("  {line}")));
    lines.extend(check.notes.iter().map(|note| format!("  note: {note}")));
    lines.extend(check.replay.iter().map(|replay| format!("  replay: {replay}")));
    lines.iter().map(|line| text::line(line)).collect()
}

/// A sentence for each resource about which the spec claims nothing.
pub(super) fn trends(report: &Report) -> Vec<String> {
    let sentence = |kind: Kind| {
        let trends = report.trends.iter().filter(|trend| trend.kind == kind);
        let trends: Vec<_> =
            trends.map(|it| format!("{} as {} grows", it.growth, it.parameter)).collect();
        let (keyword, resource, fits) = (kind.keyword(), kind.resource(), trends.join(", "));
        (!trends.is_empty())
            .then(|| format!("No {keyword} claim. The best fit for {resource} is {fits}."))
    };
    [Kind::Time, Kind::Space].into_iter().filter_map(sentence).collect()
}

/// A heading, and rows of input, configuration and cost, if the cheapest were asked for.
pub(super) fn cheapest(report: &Report) -> Option<(String, Vec<[String; 3]>)> {
    let resource = report.cheapest.first()?.kind.resource();
    let row = |Cheapest { kind, input, input_size, params, cost }: &Cheapest| {
        let size = input_size.map(|size| format!("|Input| = {size}")).unwrap_or_default();
        let input = if input.is_empty() { size } else { phrase::params(input) };
        let unit = if *kind == Kind::Space { "bytes" } else { "fuel" };
        let choice = params.as_ref().map_or("none holds".into(), |params| chosen(report, params));
        [input, choice, cost.map(|cost| format!("{cost:.0} {unit}")).unwrap_or_default()]
    };
    Some((
        format!("Least {resource} among the configurations whose accuracy claims all hold"),
        report.cheapest.iter().map(row).collect(),
    ))
}
