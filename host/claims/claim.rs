//! A spec's claims under one numbering, and the user's pick among them.

use crate::model::{Check, Error, Kind, PlannedClaim, Verdict, suggest};
use crate::spec::{CostsRead, Form, Heading, Spec};
use crate::value::Params;

/// One claim, of any kind.
#[derive(Debug, Clone)]
pub(crate) struct Claim {
    pub form: Form,
    /// Its place among the spec's claims of that form.
    pub index: usize,
    pub number: usize,
    pub kind: Kind,
    pub label: Option<String>,
    pub text: String,
    pub reads_reference: bool,
    pub reads_costs: CostsRead,
}

/// The claims that `picks` name by label or number; all of them if there are no picks.
pub(crate) fn select(spec: &Spec, picks: &[String]) -> Result<Vec<Claim>, Error> {
    let claim = |(
        number,
        Heading { form, index, purpose, label, text, reads_reference, reads_costs, .. },
    )| Claim {
        reads_costs,
        reads_reference,
        form,
        index,
        number,
        kind: purpose.into(),
        label: label.map(String::from),
        text: label.map_or_else(|| text.into(), |label| format!("{label}: {text}")),
    };
    let mut claims: Vec<Claim> = (1..).zip(spec.headings()).map(claim).collect();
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
    pub(crate) fn check(&self, params: Params, verdict: Verdict, summary: String) -> Check {
        let check = Check::new(self.text.clone(), self.number, self.kind, verdict);
        Check { label: self.label.clone(), params, summary, ..check }
    }

    /// A plan for this claim in so many `configurations`, on one input, that has no runs yet.
    pub(crate) fn planned(&self, configurations: usize, rules_out: Vec<String>) -> PlannedClaim {
        PlannedClaim {
            claim: self.text.clone(),
            claim_number: self.number,
            label: self.label.clone(),
            kind: self.kind,
            configurations,
            inputs: 1,
            expected_runs: 0,
            most_runs: 0,
            rules_out,
        }
    }
}
