//! The calibrated method: each item's verdict from the evidence so far.

use super::edge::{Edge, edge};
use super::layout::Part;
use super::paper::items_p_value;
use super::totals::{Estimate, Totals, clamped};
use crate::model::Verdict;
use crate::spec::{Measure, Observation, Quantifier, Relation, Samples};
use crate::stats::sequential::{Bernoulli, Pooled, Side};

/// After this many runs that were all empty, or all the same, more of them are taken to be futile.
pub(super) const PATIENCE: u64 = 64;

/// Shares can be precise long before a bet on them pays off. While their mean leans over the bound
/// by this many standard errors a pass is held back, for up to `HOLD_RUNS`. Waiting adds no error.
const HOLD_ERRORS: f64 = 2.5;
const HOLD_RUNS: u64 = 2048;

/// The state of one part's sequential tests.
pub(super) struct Calibrated {
    standings: Vec<Standing>,
    pooled: Option<Pooled>,
    /// The level of each item's test and of the pooled test, and each item's chance of a miss.
    item_alpha: f64,
    pooled_alpha: f64,
    item_beta: f64,
    /// Whether the pooled test has found a bias.
    pub biased: bool,
    /// Whether a verdict rests on the items of one run, because all runs were the same.
    pub across_items: bool,
}

#[derive(Debug, Clone, Copy, Default)]
struct Standing {
    /// For each side, whether being off by the effect has been ruled out.
    cleared: [bool; 2],
    verdict: Option<Verdict>,
}

impl Calibrated {
    pub(super) fn new(part: &Part<'_>, totals: &Totals) -> Self {
        let items = totals.items();
        let pools = items > 1
            && part.necessary
            && matches!(
                (totals, part.atom.measure),
                (Totals::Counts { .. }, Measure::Probability(_))
            )
            && part.atom.relation != Relation::Unequal;
        let pooled_alpha = if pools { part.risks.alpha / 2.0 } else { 0.0 };
        // One bad item fails a `forall`, so items split alpha; one good item passes its negation.
        let (alphas, betas) =
            if part.quantifier == Some(Quantifier::Any) { (1, items) } else { (items, 1) };
        Self {
            standings: vec![Standing::default(); items],
            pooled: pools.then(Pooled::default),
            item_alpha: (part.risks.alpha - pooled_alpha) / alphas as f64,
            pooled_alpha,
            item_beta: part.risks.beta / betas as f64,
            biased: false,
            across_items: false,
        }
    }

    pub(super) fn add(&mut self, observation: &Observation) {
        if let (Some(pooled), Samples::Events(hits)) = (&mut self.pooled, &observation.samples) {
            pooled.add(hits);
        }
    }

    pub(super) fn verdict(&self, item: usize) -> Option<Verdict> {
        self.standings[item].verdict
    }

    /// Updates every verdict after `runs` runs, which were `identical` in input and output or not.
    pub(super) fn look(&mut self, part: &Part<'_>, totals: &Totals, runs: u64, identical: bool) {
        let sides = part.sides().len() as f64;
        let (alpha, beta) = (self.item_alpha, self.item_beta);
        // `!=` passes by refuting equality and fails by supporting it, so the risks change places.
        let (refute, clear) =
            if part.atom.relation == Relation::Unequal { (beta, alpha) } else { (alpha, beta) };
        let look = Look {
            part,
            totals,
            runs,
            identical,
            refute: (sides / refute).ln(),
            clear: -clear.ln(),
        };
        for (item, standing) in self.standings.iter_mut().enumerate() {
            if standing.verdict != Some(Verdict::Fail) {
                let estimate = totals.estimate(item);
                let across = look.across_items(item, &estimate);
                self.across_items |= matches!(across, Some(Some(_)));
                standing.verdict = across.unwrap_or_else(|| look.item(item, &estimate, standing));
            }
        }
        if let Some(pooled) = &mut self.pooled {
            self.biased |= pooled.against() >= -self.pooled_alpha.ln();
            let estimates = (0..totals.items()).map(|item| totals.estimate(item));
            pooled.reweigh(estimates.map(|it| (it.mean, clamped(it.bound))), part.sides());
        }
    }
}

/// One look at a part, with the log evidence needed to refute a side and to clear it.
struct Look<'a> {
    part: &'a Part<'a>,
    totals: &'a Totals,
    runs: u64,
    identical: bool,
    refute: f64,
    clear: f64,
}

impl Look<'_> {
    fn item(&self, item: usize, estimate: &Estimate, standing: &mut Standing) -> Option<Verdict> {
        let (part, totals, relation) = (self.part, self.totals, self.part.atom.relation);
        if estimate.count == 0 {
            return (self.runs >= PATIENCE).then_some(Verdict::Inconclusive);
        }
        match totals {
            Totals::Means(cells) => {
                let test = &cells[item].test;
                if matches!(relation, Relation::Less | Relation::Greater) && test.always_at_bound()
                {
                    return (test.coverage() >= self.refute).then_some(Verdict::Fail);
                }
            }
            _ if part.bound_varies() => {}
            _ => match edge(relation, estimate.bound) {
                Some(Edge::Settled(verdict)) => return Some(verdict),
                Some(Edge::NeedsOneRun { contrary_share }) => {
                    return (estimate.mean != contrary_share).then_some(Verdict::Pass);
                }
                None => {}
            },
        }
        let refuted =
            part.sides().iter().any(|&side| totals.against(part, item, side) >= self.refute);
        for &side in part.sides() {
            let held = || {
                matches!(totals, Totals::Shares(_))
                    && self.runs < HOLD_RUNS
                    && estimate.lean(side) > HOLD_ERRORS
            };
            let cleared = &mut standing.cleared[side as usize];
            *cleared = *cleared || totals.support(part, item, side) >= self.clear && !held();
        }
        let cleared = part.sides().iter().all(|&side| standing.cleared[side as usize]);
        match relation {
            Relation::Unequal if standing.verdict.is_some() => standing.verdict,
            _ => self.conclude(refuted, cleared),
        }
    }

    /// Runs that are all the same are one sample, however many they are. If their share lies over
    /// the bound, this gives the verdict of a test across that one run's items instead.
    fn across_items(&self, item: usize, estimate: &Estimate) -> Option<Option<Verdict>> {
        let part = self.part;
        let side = if estimate.excess > 0.0 { Side::Above } else { Side::Below };
        let is_share = matches!(part.atom.measure, Measure::Probability(_));
        let over = estimate.excess != 0.0 && part.sides().contains(&side);
        if !(self.identical && part.is_over_items() && over)
            || is_share && edge(part.atom.relation, estimate.bound).is_some()
        {
            return None;
        }
        if self.runs < PATIENCE {
            return Some(None);
        }
        let items = self.totals.latest(item);
        let sides = part.sides().len() as f64;
        let refuted = -(items_p_value(part, items, estimate.bound) / sides).ln() >= self.refute;
        let count = items.count as f64;
        let support = |&side: &Side| {
            if is_share {
                let hits = (items.mean * count).round() as u64;
                Bernoulli { hits, trials: items.count, bound: clamped(estimate.bound) }
                    .support(side, part.sensitivity)
            } else {
                count
                    * part.effect
                    * (part.effect / 2.0 - side.sign() * estimate.excess / items.variance.sqrt())
            }
        };
        let cleared = part.sides().iter().all(|side| support(side) >= self.clear);
        Some(self.conclude(refuted, cleared).or(Some(Verdict::Inconclusive)))
    }

    fn conclude(&self, refuted: bool, cleared: bool) -> Option<Verdict> {
        let holds = refuted == (self.part.atom.relation == Relation::Unequal);
        (refuted || cleared).then_some(if holds { Verdict::Pass } else { Verdict::Fail })
    }
}
