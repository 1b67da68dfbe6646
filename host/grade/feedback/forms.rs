//! Feedback as a page, as text, and as Gradescope's `results.json`.

use minijinja::context;
use minijinja::value::Serde;
use serde_json::{Value as Json, json};

use super::{Fact, Feedback, Part, words};
use crate::grade::{Grade, overview};
use crate::model::Verdict;
use crate::render::{RenderError, html, text};

const PAGE: (&str, &str) = ("student.html", include_str!("../pages/student.html"));

impl Feedback {
    pub(in crate::grade) fn page(&self) -> Result<String, RenderError> {
        html::page_among(&[PAGE, overview::STYLE], PAGE.0, context! { it => Serde(self) })
    }

    /// For a terminal.
    pub(in crate::grade) fn text(&self) -> String {
        let part = |part: &Part| {
            let points = part.points.map_or("?".into(), |points| points.to_string());
            let heading = format!("\n{}: {points} of {}\n", text::line(&part.name), part.most);
            heading + &indented(&part.text())
        };
        self.heading() + "\n" + &self.parts.iter().map(part).collect::<String>()
    }

    pub(in crate::grade) fn gradescope(&self, grade: &Grade) -> Json {
        let test = |part: &Part| {
            let flag = if part.points.is_none() {
                "NEEDS REVIEW: these points are pending.\n"
            } else {
                ""
            };
            json!({
                "name": text::line(&part.name),
                "score": part.points.unwrap_or(0.0),
                "max_score": part.most,
                "status": if part.verdict == Verdict::Pass { "passed" } else { "failed" },
                "output": format!("{flag}{}", part.text()),
                "output_format": "text",
                "name_format": "text",
                "visibility": "visible",
                "tags": if part.points.is_none() { &["review"][..] } else { &[] },
            })
        };
        json!({
            "score": grade.score(),
            "output": self.heading(),
            "output_format": "text",
            "stdout_visibility": "hidden",
            "extra_data": { "needs_review": self.needs_review, "outcome": grade.outcome },
            "tests": self.parts.iter().map(test).collect::<Vec<_>>(),
        })
    }

    /// The score, and all that is about the whole submission.
    fn heading(&self) -> String {
        let mut lines = vec![format!("Score: {}", self.score)];
        lines.extend(self.needs_review.then(|| words::REVIEW.into()));
        if let Some(Fact { label, text }) = &self.problem {
            lines.push(format!("{label}\n{}", indented(text)).trim_end().into());
        }
        lines.extend(self.unused.iter().map(|it| format!("Not used: {} ({})", it.file, it.reason)));
        text::lines(&lines.join("\n"))
    }
}

impl Part {
    fn text(&self) -> String {
        let expected = self.expected.iter().map(|claim| format!("Expected: {claim}\n"));
        let facts = self
            .facts
            .iter()
            .map(|it| format!("\n{}:\n{}", it.label, indented(&it.text).trim_end()));
        text::lines(&expected.chain([self.finding.clone()]).chain(facts).collect::<String>())
    }
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}
