//! A claim's parts, each with the runs that feed it and its share of the risks.

use crate::claims::checker::Context;
use crate::claims::claim::Claim;
use crate::model::{Configuration, Method};
use crate::spec::{AccuracyClaim, Atom, Group, Logic, Measure, Over, Quantifier, Relation};
use crate::stats::sample_size;
use crate::stats::sequential::{Sensitivity, Side, USUAL_RARITY};

/// A plain condition is tried at least this often in each configuration.
const LEAST_PLAIN_RUNS: f64 = 64.0;

/// At `--budget 1`, values that come once in this many runs are looked for before a mean fails. That
/// takes about eight times as many runs, which the budget of the cheapest plugins pays for.
const RARITY_SOUGHT: f64 = 5000.0;

/// A sequence of runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stream {
    /// Every run on one input.
    Fixed,
    /// Each run on an input of its own.
    Fresh,
}

/// The chances of a false alarm and of a miss that one test may take.
#[derive(Debug, Clone, Copy)]
pub(super) struct Risks {
    pub alpha: f64,
    pub beta: f64,
}

/// One statistic or plain condition of a claim.
#[derive(Debug, Clone)]
pub(super) struct Part<'a> {
    pub group: usize,
    pub index: usize,
    pub atom: &'a Atom,
    pub quantifier: Option<Quantifier>,
    pub stream: Stream,
    pub method: Method,
    /// For all of its items together.
    pub risks: Risks,
    pub effect: f64,
    pub sensitivity: Sensitivity,
    /// Whether its group must fail when it fails for any item.
    pub necessary: bool,
    /// How many runs the paper's method makes.
    pub paper_runs: u64,
    /// Whether it goes on to smaller effects once it has passed.
    pub refines: bool,
    /// A mean fails without more ado once its evidence allows for values this rare.
    pub rarity_sought: f64,
}

/// How one claim is tested, in every configuration alike.
pub(super) struct Layout<'a> {
    pub claim: &'a Claim,
    pub source: &'a AccuracyClaim,
    /// Group after group.
    pub parts: Vec<Part<'a>>,
    /// On how many inputs it is checked.
    pub inputs: u64,
    /// The runs that a check may make to reach a verdict, whatever they cost.
    pub max_runs: u64,
    /// The runs that it may make while the budget lasts.
    pub most_runs: u64,
}

impl<'a> Layout<'a> {
    /// The layouts of `claims`. `alpha` is split before any run, over every claim, configuration and
    /// input, so no check's result depends on another's.
    pub(super) fn all(
        context: &'a dyn Context,
        claims: &[&'a Claim],
        configurations: &[Configuration],
        alpha: f64,
    ) -> Vec<Self> {
        let options = context.options();
        let one_input = configurations.iter().all(|it| it.supply.is_fixed());
        let lay_out = |&claim| Self::new(context, claim, configurations.len(), one_input);
        let mut layouts: Vec<_> = claims.iter().map(lay_out).collect();
        if options.method == Method::Calibrated {
            let tested: u64 = layouts.iter().filter(|it| !it.is_plain()).map(|it| it.inputs).sum();
            let alpha = alpha / (tested.max(1) as f64 * configurations.len() as f64);
            layouts
                .iter_mut()
                .for_each(|layout| layout.divide(Risks { alpha, beta: options.beta() }));
        }
        layouts
    }

    fn new(
        context: &'a dyn Context,
        claim: &'a Claim,
        configurations: usize,
        one_input: bool,
    ) -> Self {
        let options = context.options();
        let source = &context.spec().accuracy()[claim.index];
        let risks = Risks { alpha: options.alpha(), beta: options.beta() };
        let mut parts = Vec::new();
        for (number, group) in source.groups.iter().enumerate() {
            parts.extend(group.atoms.iter().enumerate().map(|(index, atom)| Part {
                group: number,
                index,
                atom,
                quantifier: group.quantifier,
                stream: if one_input { Stream::Fixed } else { stream_of(atom, group) },
                method: options.method,
                risks,
                effect: options.effect,
                sensitivity: match (atom.measure, group.quantifier) {
                    (Measure::Always, _) => {
                        plain_sensitivity(options.effect, risks.beta, configurations)
                    }
                    (_, None) => Sensitivity::Single(options.effect),
                    (_, Some(_)) => Sensitivity::Item(options.effect),
                },
                necessary: false,
                refines: options.refines(),
                rarity_sought: (RARITY_SOUGHT * options.budget()).max(USUAL_RARITY),
                paper_runs: paper_runs(atom, risks, options.effect),
            }));
        }
        let per_input = !one_input && parts.iter().any(|part| part.stream == Stream::Fixed);
        Self {
            claim,
            source,
            parts,
            inputs: if per_input { options.inputs } else { 1 },
            max_runs: options.max_runs,
            // Hits are counted in 32 bits.
            most_runs: if options.max_runs_is_strict() {
                options.max_runs
            } else {
                u32::MAX.into()
            },
        }
    }

    /// Whether the claim has no statistic, and so cannot raise a false alarm.
    pub(super) fn is_plain(&self) -> bool {
        self.parts.iter().all(|part| part.atom.measure == Measure::Always)
    }

    fn divide(&mut self, risks: Risks) {
        let source = self.source;
        let random = |atom: &Atom| atom.measure != Measure::Always;
        let group_is_random = |group: usize| source.groups[group].atoms.iter().any(random);
        divide(&source.logic, risks, true, &group_is_random, &mut |group, risks, _| {
            let Group { logic, atoms, quantifier, .. } = &source.groups[group];
            let all = *quantifier != Some(Quantifier::Any);
            divide(
                logic,
                risks,
                all,
                &|atom| random(&atoms[atom]),
                &mut |atom, risks, necessary| {
                    for part in
                        self.parts.iter_mut().filter(|it| (it.group, it.index) == (group, atom))
                    {
                        (part.risks, part.necessary) = (risks, necessary);
                    }
                },
            );
        });
    }
}

/// A conjunction fails if any side does, so its sides split alpha; a disjunction passes if any side
/// does, so its sides split beta.
fn divide(
    logic: &Logic<usize>,
    risks: Risks,
    necessary: bool,
    is_random: &dyn Fn(usize) -> bool,
    assign: &mut dyn FnMut(usize, Risks, bool),
) {
    let (sides, risks, necessary) = match logic {
        Logic::Leaf(leaf) => return assign(*leaf, risks, necessary),
        Logic::All(sides) => {
            let random = sides.iter().filter(|side| any_leaf(side, is_random)).count();
            (sides, Risks { alpha: risks.alpha / random.max(1) as f64, ..risks }, necessary)
        }
        Logic::Any(sides) => {
            (sides, Risks { beta: risks.beta / sides.len() as f64, ..risks }, false)
        }
    };
    sides.iter().for_each(|side| divide(side, risks, necessary, is_random, assign));
}

fn any_leaf(logic: &Logic<usize>, holds: &dyn Fn(usize) -> bool) -> bool {
    match logic {
        Logic::Leaf(leaf) => holds(*leaf),
        Logic::All(sides) | Logic::Any(sides) => sides.iter().any(|side| any_leaf(side, holds)),
    }
}

/// A `forall` follows each item from run to run, so its runs share an input unless it is over inputs.
fn stream_of(atom: &Atom, group: &Group) -> Stream {
    let over = |atom: &Atom| atom.measure.over();
    let over_inputs = group.atoms.iter().any(|atom| over(atom) == Some(Over::Inputs));
    match over(atom) {
        Some(Over::Runs) => Stream::Fixed,
        _ if group.quantifier.is_some() && !over_inputs => Stream::Fixed,
        _ => Stream::Fresh,
    }
}

/// The configurations share the runs that it takes to rule out breaking at the least gap's rate.
fn plain_sensitivity(effect: f64, beta: f64, configurations: usize) -> Sensitivity {
    let in_all = beta.ln() / (-Sensitivity::least_gap(effect)).ln_1p();
    let each = (in_all / configurations as f64).ceil().max(LEAST_PLAIN_RUNS);
    Sensitivity::Fixed(-(beta.ln() / (each - 1e-6)).exp_m1())
}

impl Part<'_> {
    /// The sides on which the mean is tested.
    pub(super) fn sides(&self) -> &'static [Side] {
        match self.atom.relation {
            Relation::Less | Relation::AtMost => &[Side::Above],
            Relation::Greater | Relation::AtLeast => &[Side::Below],
            Relation::Equal | Relation::Unequal => &Side::BOTH,
        }
    }

    /// Whether the bound can differ from one run to the next.
    pub(super) fn bound_varies(&self) -> bool {
        self.atom.bound_reads_output || self.atom.bound_reads_input && self.stream == Stream::Fresh
    }

    /// Whether its statistic has ranges after `over`.
    pub(super) fn has_items(&self) -> bool {
        self.atom.measure.over() == Some(Over::Items)
    }

    /// Whether each run gives a mean of items.
    pub(super) fn is_over_items(&self) -> bool {
        matches!(
            self.atom.measure,
            Measure::Probability(Over::Items) | Measure::Expectation(Over::Items)
        )
    }
}

/// The fixed number of runs of the paper's method. Its δ is the effect at a probability of one half.
fn paper_runs(atom: &Atom, Risks { alpha, beta }: Risks, effect: f64) -> u64 {
    let two_sided = matches!(atom.relation, Relation::Equal | Relation::Unequal);
    let runs = match atom.measure {
        Measure::Always | Measure::Probability(Over::Items) | Measure::Expectation(Over::Items) => {
            sample_size::axprof_per_run(alpha, beta)
        }
        Measure::Probability(_) => {
            sample_size::axprof_binomial(alpha, beta, (effect / 2.0).min(0.5), two_sided)
        }
        Measure::Expectation(_) => sample_size::axprof_t_test(alpha, beta, effect, two_sided),
        Measure::Variance(_) => 2 * sample_size::axprof_t_test(alpha, beta, effect, two_sided),
    };
    runs.max(2)
}
