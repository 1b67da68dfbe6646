//! Reports and checks that hold no evidence.

use super::{Check, Error, Report, Study, Verdict};
use crate::value::Params;

impl Study {
    /// The report on a plugin called `name` that could not be checked: every claim gets `verdict`.
    pub(crate) fn unchecked_report(
        &self,
        name: &str,
        verdict: Verdict,
        why: &str,
    ) -> Result<Report, Error> {
        let mut report = self.blank_report()?;
        (report.plugin.name, report.plugin.source) = (name.into(), name.into());
        report.checks = self
            .claims
            .iter()
            .map(|claim| claim.check(Params::new(), verdict, why.into()))
            .collect();
        report.partial = false;
        Ok(report.settled())
    }
}

impl Check {
    /// A check that shows this one's verdict, under the name `claim`, and nothing else of it.
    pub(crate) fn concealed(&self, claim: &str, summary: &str) -> Self {
        let (index, number, kind) = (0, self.claim_number, self.kind);
        let claim = super::claims::Claim {
            index,
            number,
            kind,
            label: Some(claim.into()),
            text: claim.into(),
        };
        claim.check(Params::new(), self.verdict, summary.into())
    }
}
