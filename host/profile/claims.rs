//! A spec's claims under one numbering, and the user's pick among them.

use super::error::suggest;
use super::{Check, Error, Kind, Verdict};
use crate::spec::Spec;
use crate::value::Params;

/// One claim, of any kind.
#[derive(Debug, Clone)]
pub(super) struct Claim {
    /// Its place among the spec's accuracy claims, or among its cost claims.
    pub index: usize,
    pub number: usize,
    pub kind: Kind,
    pub label: Option<String>,
    pub text: String,
}

/// The claims that `picks` name by label or number; all of them if there are no picks.
pub(super) fn select(spec: &Spec, picks: &[String]) -> Result<Vec<Claim>, Error> {
    let accuracy =
        spec.accuracy().iter().map(|it| (Kind::Accuracy, &it.label, &it.text)).enumerate();
    let costs = spec.costs().iter().map(|it| (it.purpose.into(), &it.label, &it.text)).enumerate();
    let mut claims: Vec<Claim> = (1..)
        .zip(accuracy.chain(costs))
        .map(|(number, (index, (kind, label, text)))| {
            let text =
                label.as_ref().map_or_else(|| text.clone(), |label| format!("{label}: {text}"));
            Claim { index, number, kind, label: label.clone(), text }
        })
        .collect();
    if let Some(pick) = picks.iter().find(|pick| !claims.iter().any(|claim| claim.answers_to(pick)))
    {
        let labels = claims.iter().filter_map(|claim| claim.label.as_deref());
        let mend = suggest(pick, labels.chain(claims.iter().map(|claim| claim.kind.keyword())));
        let count = claims.len();
        return Err(Error::Usage(format!(
            "there is no claim `{pick}` among the spec's {count}; {mend}"
        )));
    }
    claims.retain(|claim| picks.is_empty() || picks.iter().any(|pick| claim.answers_to(pick)));
    Ok(claims)
}

impl Claim {
    fn answers_to(&self, pick: &str) -> bool {
        self.label.as_deref() == Some(pick)
            || self.number.to_string() == pick
            || self.kind.keyword() == pick
    }

    /// A check of this claim that has no evidence yet.
    pub(super) fn check(&self, params: Params, verdict: Verdict, summary: String) -> Check {
        Check {
            claim: self.text.clone(),
            claim_number: self.number,
            label: self.label.clone(),
            kind: self.kind,
            params,
            configuration: None,
            input: None,
            verdict,
            runs: 0,
            summary,
            notes: Vec::new(),
            statistics: Vec::new(),
            growth: None,
            failed_run: None,
            replay: None,
        }
    }
}
