//! The result of `check`.

use super::{BOLD, Page};
use crate::model::{Kind, Method, Plan, phrase};
use crate::value::Scalar;

const VALUES_SHOWN: usize = 12;
const BOUNDS_SHOWN: usize = 4;

/// The configurations, the runs and what a pass will rule out.
pub fn plan(plan: &Plan) -> String {
    let mut page = Page::default();
    for (keyword, parameters) in &plan.parameters {
        let count = parameters
            .values()
            .fold(1u64, |count, values| count.saturating_mul(values.len() as u64));
        page.heading(&format!("{} for {keyword}", phrase::count(count, "configuration")));
        page.table(2, parameters.iter().map(|(name, all)| [name.clone(), values(all)]));
    }
    page.blank();
    if !plan.unset.is_empty() {
        let mend = "each needs a PARAM, a --param or a default in the plugin";
        page.labelled(0, "no values yet", &format!("{}; {mend}", plan.unset.join(", ")));
        page.blank();
    }
    for claim in &plan.claims {
        page.spans(0, &[(BOLD, &format!("{} {}", claim.kind.keyword(), claim.claim))]);
        let each = if claim.inputs > 1 {
            format!("on each of {} inputs of a configuration", claim.inputs)
        } else {
            "in each configuration".into()
        };
        let runs = match (claim.expected_runs, claim.most_runs) {
            (expected, most) if expected < most => {
                format!("about {expected} expected {each}, at most {most}")
            }
            (_, most) if claim.kind == Kind::Accuracy || plan.method == Method::Paper => {
                format!("{most} {each}")
            }
            (_, most) => format!("{most} {each}, and more where growth looks too fast"),
        };
        page.labelled(2, "runs", &runs);
        claim
            .rules_out
            .iter()
            .take(BOUNDS_SHOWN)
            .for_each(|it| page.labelled(2, "a pass rules out", it));
        if claim.rules_out.len() > BOUNDS_SHOWN {
            page.line(2, "and likewise at its other bounds");
        }
    }
    page.blank();
    page.line(
        0,
        &format!(
            "In all, about {} runs expected and at most {}. A claim with slack takes fewer.",
            plan.expected_runs, plan.most_runs
        ),
    );
    if plan.method == Method::Calibrated && plan.claims.iter().any(|it| it.kind == Kind::Accuracy) {
        page.line(
            0,
            "That is up to the first verdicts. Checks then rule out more while the --budget lasts.",
        );
    }
    let (alpha, beta) = (phrase::number(plan.alpha), phrase::number(plan.beta));
    page.line(0, &match plan.method {
        Method::Calibrated => format!(
            "A correct plugin fails with a chance of at most {alpha}; what a pass rules out slips by with at most {beta}."
        ),
        Method::Paper => format!("Each test by itself fails a correct plugin with a chance of {alpha}."),
    });
    page.0
}

fn values(values: &[Scalar]) -> String {
    let mut shown: Vec<_> = values.iter().map(Scalar::to_string).collect();
    if shown.len() > VALUES_SHOWN {
        shown.splice(VALUES_SHOWN - 2..shown.len() - 1, ["…".into()]);
    }
    shown.join(", ")
}
