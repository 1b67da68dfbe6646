//! The statements for grading: `POINTS`, `HIDE`, `BUDGET` and `FUNCTION`.

use super::SpecError;
use super::source::did_you_mean;
use super::syntax::{Claim, Name};

/// What each claim is worth, which are hidden from students, and what a run may use.
#[derive(Debug, Clone, Default)]
pub struct Rubric {
    pub(super) points: Vec<(Name, f64)>,
    pub(super) hidden: Vec<Name>,
    /// The most fuel for one run.
    pub fuel: Option<u64>,
    /// The most bytes of memory for one run.
    pub memory_bytes: Option<u64>,
    /// The function that is asked for in place of a program: its name, and those of its arguments
    /// after the input.
    pub function: Option<(String, Vec<String>)>,
}

impl Rubric {
    /// The points for the claims that have this label; 1 unless the spec says otherwise.
    pub fn points(&self, label: &str) -> f64 {
        self.points.iter().find(|(name, _)| name.text == label).map_or(1.0, |&(_, points)| points)
    }

    /// Whether students may see only the verdict of the claims that have this label.
    pub fn hides(&self, label: &str) -> bool {
        self.hidden.iter().any(|name| name.text == label)
    }

    /// Refuses a label that no claim has.
    pub(super) fn check(&self, claims: &[Claim]) -> Result<(), SpecError> {
        let labels = || claims.iter().filter_map(|claim| claim.label.as_deref());
        let mut named = self.points.iter().map(|(name, _)| name).chain(&self.hidden);
        let Some(Name { text, at }) = named.find(|name| !labels().any(|label| label == name.text))
        else {
            return Ok(());
        };
        let help = did_you_mean(text, labels())
            .unwrap_or_else(|| format!("label one, as in `ACC {text}: …`"));
        Err(at.advise(format!("no claim has the label `{text}`"), help))
    }
}
