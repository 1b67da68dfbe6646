//! The calibrated method: each item's verdict from the evidence so far.

use super::edge::{Edge, edge};
use super::layout::Part;
use super::paper::items_p_value;
use super::totals::{Estimate, Totals, clamped};
use crate::model::{Method, Verdict};
use crate::spec::{Measure, Observation, Quantifier, Relation, Samples};
use crate::stats::sequential::{Bernoulli, MeanTest, Pooled, Side, USUAL_RARITY};

/// After this many runs that were all empty, or all the same, more of them are taken to be futile.
const PATIENCE: u64 = 64;

/// After how many runs that gave `part` nothing it is given up. A condition may just be rare.
pub(super) fn patience(part: &Part<'_>) -> u64 {
    if part.atom.is_conditional() && part.method != Method::Paper { u64::MAX } else { PATIENCE }
}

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
    /// The log evidence that refutes a side.
    refute: f64,
    /// Whether the pooled test has found a bias.
    pub biased: bool,
    /// Whether a verdict rests on the items of one run, because all runs were the same.
    pub across_items: bool,
}

#[derive(Debug, Clone, Copy, Default)]
struct Standing {
    /// For each side, whether being off by the effect has been ruled out.
    cleared: [bool; 2],
    /// Whether it would fail if no value were rare. It has no verdict while such values are looked for.
    suspect: bool,
    verdict: Option<Verdict>,
}

/// What the failure of a mean with no known range rests on.
pub(super) enum Assumption {
    /// Values that matter come at least once in this many runs.
    Rarity(f64),
    /// The value, which has never been negative, cannot be.
    NeverNegative,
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
            refute: f64::INFINITY,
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

    /// Whether the item's being off by the gap on `side` has been ruled out.
    pub(super) fn is_cleared(&self, item: usize, side: Side) -> bool {
        self.standings[item].cleared[side as usize]
    }

    /// Whether the pooled test has won more than it started with.
    pub(super) fn pool_leans(&self) -> bool {
        self.pooled.as_ref().is_some_and(|pooled| pooled.against() > 1.0)
    }

    pub(super) fn has_suspect(&self) -> bool {
        self.standings.iter().any(|standing| standing.suspect)
    }

    /// Ends the search for rare values, and fails each item that was waiting for it.
    pub(super) fn convict_suspects(&mut self) {
        for standing in self.standings.iter_mut().filter(|standing| standing.suspect) {
            (standing.suspect, standing.verdict) = (false, Some(Verdict::Fail));
        }
    }

    /// What the failure of the item with this `test` takes for granted.
    pub(super) fn assumption(&self, part: &Part<'_>, test: &MeanTest) -> Option<Assumption> {
        if self.across_items || test.is_bounded() || part.atom.relation == Relation::Unequal {
            return None;
        }
        if test.always_at_bound() {
            return Some(Assumption::Rarity(
                test.residuals().moments().count() as f64 / self.refute,
            ));
        }
        let &side = part.sides().iter().find(|&&side| test.suspicion(side) >= self.refute)?;
        if test.room(side.other()).is_finite() || test.residuals().extreme(side).is_infinite() {
            return None;
        }
        Some(
            test.rarity_allowed(side, self.refute)
                .map_or(Assumption::NeverNegative, Assumption::Rarity),
        )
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
        self.refute = look.refute;
        for (item, standing) in self.standings.iter_mut().enumerate() {
            if standing.verdict != Some(Verdict::Fail) {
                standing.suspect = false;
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
            return (self.runs >= patience(part)).then_some(Verdict::Inconclusive);
        }
        match part.edge(estimate) {
            Some(Edge::Settled(verdict)) => return Some(verdict),
            Some(Edge::NeedsOneRun { contrary_share }) => {
                let contrary = estimate.range[usize::from(contrary_share == 1.0)];
                return (estimate.mean != contrary).then_some(Verdict::Pass);
            }
            None => {}
        }
        let test = totals.mean_test(item);
        let unbounded = test.filter(|test| !test.is_bounded());
        let is_strict = matches!(relation, Relation::Less | Relation::Greater);
        if let Some(test) = unbounded.filter(|test| is_strict && test.always_at_bound()) {
            let refutes = |rarity| test.coverage(rarity) >= self.refute;
            standing.suspect = refutes(USUAL_RARITY) && !refutes(part.rarity_sought);
            return refutes(part.rarity_sought).then_some(Verdict::Fail);
        }
        let mut refuted = false;
        for &side in part.sides() {
            let by_events =
                |it: Bernoulli| it.refutes(side, part.sensitivity, part.refines, self.refute);
            refuted |= totals.events(item).is_some_and(by_events);
            if let Some(test) = test.filter(|test| test.suspicion(side) >= self.refute) {
                let is_sure = relation == Relation::Unequal
                    || test.against(side, part.rarity_sought) >= self.refute;
                refuted |= is_sure;
                standing.suspect |= !is_sure;
            }
        }
        standing.suspect &= !refuted;
        if standing.suspect {
            return None;
        }
        for &side in part.sides() {
            let held = || {
                test.is_some_and(MeanTest::is_bounded)
                    && self.runs < HOLD_RUNS
                    && totals.lean(item, side) > HOLD_ERRORS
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
