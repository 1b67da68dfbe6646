//! Markdown, for the summary of a CI job or a comment on a pull request.
//!
//! What users and guests wrote appears only as code, where no dialect finds a link, a mention or markup.

use super::outline::{self, ClaimOutline};
use super::{changes, text};
use crate::compare::Comparison;
use crate::model::{Report, Verdict, phrase};

/// How many checks of one claim, and how many changes, are spelled out.
const CHECKS_SHOWN: usize = 5;
const CHANGES_SHOWN: usize = 100;
const LINE_CHARACTERS: usize = 1000;

/// Nothing is added after this much, so that the whole stays within GitHub's 1 MiB for a summary.
const BYTES: usize = 500_000;

/// The verdicts by claim, failures first.
pub fn render(report: &Report) -> String {
    let mut page = format!(
        "## {} {}: {}\n\n{} against {}, seed {}.\n\n",
        sign(report.verdict),
        code(&report.plugin.name),
        outline::overall(report),
        code(&report.plugin.source),
        code(&report.spec.source),
        report.options.seed,
    );
    page += &notes(&report.notes);
    let claims = outline::claims(report);
    for (shown, claim) in claims.iter().enumerate() {
        if page.len() > BYTES {
            return page + &format!("\nAnd {} more.\n", count(claims.len() - shown, "claim"));
        }
        page += &section(report, claim);
    }
    let mut rest = outline::trends(report);
    if let Some((heading, rows)) = outline::cheapest(report) {
        rest.push(heading + ":");
        rest.extend(rows.iter().take(CHANGES_SHOWN).map(|row| row.join("  ")));
    }
    if rest.is_empty() { page } else { page + "\n" + &block(&rest) }
}

fn section(report: &Report, claim: &ClaimOutline<'_>) -> String {
    let (sign, statement, verdict_counts) =
        (sign(claim.verdict()), code(&claim.statement()), claim.verdict_counts());
    if claim.verdict() == Verdict::Pass && !report.is_of_search() {
        let remarks = claim
            .weakest(report)
            .into_iter()
            .chain(claim.notes().into_iter().take(CHECKS_SHOWN).cloned());
        let remarks: String = remarks.map(|remark| format!("; {}", code(&remark))).collect();
        return format!("- {sign} {statement}: {verdict_counts}{remarks}\n");
    }
    let troubled: Vec<_> = claim
        .checks
        .iter()
        .filter(|it| it.verdict != Verdict::Pass || it.search.is_some())
        .collect();
    let shown = troubled.iter().take(CHECKS_SHOWN);
    let mut lines: Vec<_> = shown.flat_map(|check| outline::account(report, check)).collect();
    if troubled.len() > CHECKS_SHOWN {
        lines.push(format!("and {} more", troubled.len() - CHECKS_SHOWN));
    }
    format!("{sign} {statement}: **{verdict_counts}**\n\n{}", block(&lines))
}

/// The changes that are not within noise, worst first.
pub fn comparison(comparison: &Comparison) -> String {
    let verdict = if comparison.regressions() > 0 { "❌ " } else { "" };
    let mut page = format!(
        "## {verdict}{} to {}\n\n{}.\n\n",
        code(&comparison.old.source),
        code(&comparison.new.source),
        changes::conclusion(comparison),
    );
    page += &notes(&comparison.notes);
    let rows = changes::rows(comparison, false);
    let mut lines = Vec::new();
    for (subject, rows) in rows.iter().take(CHANGES_SHOWN) {
        lines.push(subject.to_string());
        let room = CHANGES_SHOWN.saturating_sub(lines.len()).max(1);
        lines.extend(rows.iter().take(room).map(|row| format!("  {}", row.join("  ").trim())));
        lines.extend((rows.len() > room).then(|| format!("  and {} more", rows.len() - room)));
    }
    if lines.is_empty() { page } else { page + &block(&lines) }
}

fn count(count: usize, noun: &str) -> String {
    phrase::count(count as u64, noun)
}

fn sign(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Pass => "✅",
        Verdict::Inconclusive => "❔",
        Verdict::Fail => "❌",
    }
}

fn notes(notes: &[String]) -> String {
    notes.iter().take(CHANGES_SHOWN).map(|note| format!("Note: {}\n\n", code(note))).collect()
}

fn line(content: &str) -> String {
    text::line(&text::clip(content, LINE_CHARACTERS))
}

/// Backticks enough that none in `content` can end what they start.
fn fence(content: &str, least: usize) -> String {
    let longest = content.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn code(content: &str) -> String {
    let content = line(content);
    let fence = fence(&content, 1);
    let padding = if fence.len() > 1 || content.is_empty() { " " } else { "" };
    format!("{fence}{padding}{content}{padding}{fence}")
}

fn block(lines: &[String]) -> String {
    let content = lines.iter().map(|it| line(it)).collect::<Vec<_>>().join("\n");
    let fence = fence(&content, 3);
    format!("{fence}text\n{content}\n{fence}\n\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backticks_cannot_end_the_code_that_holds_them() {
        assert_eq!(code("a`` <b>\n"), "``` a`` <b>\\n ```");
        assert_eq!(block(&["```".into()]), "````text\n```\n````\n\n");
    }
}
