//! One check of one claim, from its first run to its verdict.

use super::combine;
use super::layout::{Layout, Stream};
use super::part_test::{PartTest, Seen, Unlike};
use super::purse::{self, LEANING, Purse};
use crate::model::{Error, Fault, Method, RunId, Verdict};
use crate::spec::{EvalError, Measure, RunScope, Samples};
use crate::stats::sequential::next_look;

pub(super) struct Trial<'a> {
    pub layout: &'a Layout<'a>,
    pub tests: Vec<PartTest<'a>>,
    pub state: State,
    /// Whether it has passed at some look. Only a failure can change that.
    has_passed: bool,
    /// The work that its experiment had done when it began to draw on the budget.
    budget_since: Option<f64>,
}

pub(super) enum State {
    /// It needs more runs.
    Running,
    /// A plain claim that has passed. It asks for no more runs, but must hold in any that are made.
    Watching,
    Decided(Verdict),
    /// Undecided at the most runs allowed.
    Exhausted,
    /// One run failed it, with a fault or with an output that the claim cannot be evaluated on.
    Broken(RunId, Result<String, Fault>),
}

impl<'a> Trial<'a> {
    pub(super) fn new(layout: &'a Layout<'a>) -> Self {
        Self {
            layout,
            tests: layout.parts.iter().map(PartTest::new).collect(),
            state: State::Running,
            has_passed: false,
            budget_since: None,
        }
    }

    pub(super) fn needs(&self, stream: Stream) -> bool {
        matches!(self.state, State::Running) && self.watches(stream)
    }

    pub(super) fn watches(&self, stream: Stream) -> bool {
        matches!(self.state, State::Running | State::Watching)
            && self.layout.parts.iter().any(|part| part.stream == stream)
    }

    /// The run count after `runs` at which this trial is next looked at.
    pub(super) fn next_look(&self, runs: u64) -> u64 {
        let of = |test: &PartTest<'_>| match test.part.method {
            Method::Calibrated => Some(next_look(runs)),
            Method::Paper => Some(test.part.paper_runs).filter(|&look| look > runs),
        };
        let look = self.tests.iter().filter_map(of).min().unwrap_or_else(|| next_look(runs));
        if runs < self.layout.max_runs { look.min(self.layout.max_runs) } else { look }
    }

    /// Evaluates the parts that `stream` feeds on one run.
    pub(super) fn observe(
        &self,
        stream: Stream,
        run: &RunScope<'_>,
    ) -> Result<Vec<Seen>, EvalError> {
        let claim = self.layout.claim.index;
        let see = |test: &PartTest<'_>| {
            let part = test.part;
            let observation = run.observe(claim, part.group, part.index)?;
            let false_item = match (&observation.samples, part.atom.measure, &test.breach) {
                (Samples::Events(held), Measure::Always, None) => {
                    first_missing(held, observation.bounds.len())
                }
                _ => None,
            };
            let breach = false_item
                .and_then(|item| run.explain((claim, part.group, part.index), item, false));
            Ok(Seen { observation, breach })
        };
        self.tests.iter().filter(|test| test.part.stream == stream).map(see).collect()
    }

    pub(super) fn add(&mut self, stream: Stream, id: RunId, seen: Vec<Seen>) -> Result<(), Error> {
        let tests = self.tests.iter_mut().filter(|test| test.part.stream == stream);
        for (test, seen) in tests.zip(seen) {
            let before = test.items();
            test.add(id, seen).map_err(|unlike| match unlike {
                Unlike::Items(now) => uneven(self.layout, before, now),
                Unlike::Range => {
                    let message = "the range after `within` differs from one input to the next";
                    let help = "give a range that holds for every input, from the parameters";
                    self.layout.source.location.error(message, Some(help.into())).into()
                }
            })?;
        }
        Ok(())
    }

    /// Decides if it can. `identical` says whether all runs of a stream had one input and output.
    pub(super) fn look(
        &mut self,
        identical: impl Fn(Stream) -> bool,
        purse: Purse,
    ) -> Result<(), Error> {
        if !matches!(self.state, State::Running | State::Watching) {
            return Ok(());
        }
        for pair in self.tests.windows(2).filter(|pair| pair[0].part.quantifier.is_some()) {
            if pair[0].part.group == pair[1].part.group && pair[0].items() != pair[1].items() {
                return Err(uneven(self.layout, pair[0].items(), pair[1].items()));
            }
        }
        self.tests.iter_mut().for_each(|test| test.look(identical(test.part.stream)));
        let mut verdict = combine::claim(self.layout.source, &self.tests);
        let has_suspect =
            |test: &PartTest<'_>| test.calibrated().is_some_and(|it| it.has_suspect());
        if verdict.is_none() && self.tests.iter().any(has_suspect) {
            if self.affords_next_look(purse, LEANING) {
                return Ok(());
            }
            self.tests.iter_mut().for_each(PartTest::convict_suspects);
            verdict = combine::claim(self.layout.source, &self.tests);
        }
        self.has_passed |= verdict == Some(Verdict::Pass);
        self.state = match verdict {
            Some(Verdict::Fail) => State::Decided(Verdict::Fail),
            _ if self.has_passed => {
                let share = self.tests.iter().map(purse::share).fold(0.0, f64::max);
                if matches!(self.state, State::Running) && self.affords_next_look(purse, share) {
                    State::Running
                } else if self.layout.is_plain() {
                    State::Watching
                } else {
                    State::Decided(Verdict::Pass)
                }
            }
            Some(verdict) => State::Decided(verdict),
            None if purse.runs < self.layout.max_runs || self.affords_next_look(purse, LEANING) => {
                State::Running
            }
            None => State::Exhausted,
        };
        Ok(())
    }

    /// Whether this `share` of the budget pays for the runs up to the next look.
    fn affords_next_look(&mut self, purse: Purse, share: f64) -> bool {
        let since = *self.budget_since.get_or_insert(purse.spent);
        let next = self.next_look(purse.runs);
        next <= self.layout.most_runs && purse.reaches(next, since, share)
    }
}

fn first_missing(held: &[u32], items: usize) -> Option<usize> {
    if held.len() == items {
        return None;
    }
    let mut found = vec![false; items];
    held.iter().for_each(|&item| found[item as usize] = true);
    found.iter().position(|&found| !found)
}

fn uneven(layout: &Layout<'_>, one: usize, other: usize) -> Error {
    let message = format!("this `forall` has {one} items on one input and {other} on another");
    let help = "over inputs, items are matched by position, so range over something of one size, \
                or write `Probability over x in …`";
    layout.source.location.error(message, Some(help.into())).into()
}
