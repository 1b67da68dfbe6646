//! One check of one claim, from its first run to its verdict.

use super::claimed::Claimed;
use super::models::{Pilot, Reading};
use super::test::{Breach, Test};
use crate::claims::claim::Claim;
use crate::model::{Error, Fault, Options, RunId};
use crate::spec::{DistributionClaim, EvalError};
use crate::value::List;

/// No check passes on fewer runs, however many draws each has: they show whether the seed is used.
pub(super) const LEAST_RUNS: u64 = 16;

/// One draw can refute a law, but it takes about this many to show what is wrong with it.
const TELLING_DRAWS: u64 = 32;

/// A line is cut into 2 √n cells for n draws, so that a cell is narrow beside the noise of the counts.
/// More cells than this would leave the processor's fastest cache.
const MOST_CELLS: f64 = 4096.0;

/// Two samples spend this share of their draws on learning cells, and at most so many from each.
const PILOT_SHARE: f64 = 1.0 / 16.0;
const MOST_PILOT_DRAWS: f64 = 32768.0;

/// A claim, with what holds for all of its checks.
pub(super) struct Layout<'a> {
    pub claim: &'a Claim,
    pub source: &'a DistributionClaim,
    /// The level of each check.
    pub alpha: f64,
}

/// The distance that a check must rule out to pass. An event of probability 1/2 has a deviation of 1/2.
pub(super) fn distance_to_pass(options: &Options) -> f64 {
    (options.effect / 2.0).min(0.5)
}

pub(super) struct Trial<'a> {
    pub layout: &'a Layout<'a>,
    options: &'a Options,
    /// Absent if there are two samples.
    claimed: Option<Claimed<'a>>,
    pub pilot: Pilot,
    /// Absent until there are cells.
    pub test: Option<Test>,
    pub state: State,
    pub runs: u64,
    /// The draws of the first run, for as long as every other run has had the same.
    pub repeated: Option<List>,
}

pub(super) enum State {
    Undecided,
    /// It has passed, and takes more runs if there are any.
    Passed,
    Refuted(Vec<Breach>),
    /// One run failed it.
    Broken(RunId, Cause),
}

pub(super) enum Cause {
    Fault(Fault),
    /// The draws cannot be evaluated, for this reason.
    Unreadable(String),
    /// This draw is impossible.
    Stray(String),
}

/// What one run gave to a trial, reduced as far as possible on the thread that made it.
pub(super) struct Seen {
    /// The run of the first sample.
    id: RunId,
    /// Breaks ties between equal items.
    seed: u64,
    is_repeat: bool,
    draws: Draws,
}

/// One entry for each sample.
enum Draws {
    Raw(Vec<List>),
    Read(Result<Vec<Reading>, String>),
}

impl Seen {
    /// How many draws it has, and how many other counters they raise.
    pub(super) fn size(&self) -> (usize, usize) {
        match &self.draws {
            Draws::Raw(lists) => (lists.iter().map(List::len).sum(), 0),
            Draws::Read(readings) => {
                let sizes = readings.iter().flatten().map(|it| (it.keys.len(), it.others.len()));
                sizes.fold((0, 0), |sum, size| (sum.0 + size.0, sum.1 + size.1))
            }
        }
    }
}

/// What a run gave to a trial, or which run's draws had no value.
pub(super) type Observed = Result<Seen, (RunId, EvalError)>;

impl<'a> Trial<'a> {
    pub(super) fn new(
        layout: &'a Layout<'a>,
        claimed: Option<Claimed<'a>>,
        options: &'a Options,
    ) -> Self {
        let (pilot, state) = (Pilot::default(), State::Undecided);
        Self { layout, options, claimed, pilot, test: None, state, runs: 0, repeated: None }
    }

    pub(super) fn is_open(&self) -> bool {
        matches!(self.state, State::Undecided | State::Passed)
    }

    /// Reduces the draws that one run gave to each sample.
    pub(super) fn observe(&self, id: RunId, seed: u64, lists: Vec<List>) -> Seen {
        let is_repeat = self.repeated.as_ref() == lists.first();
        let draws = match &self.test {
            Some(test) => Draws::Read(test.read(&lists, seed)),
            None => Draws::Raw(lists),
        };
        Seen { id, seed, is_repeat, draws }
    }

    /// Takes in the next run. The budget is expected to last for `planned_runs`.
    pub(super) fn add(&mut self, seen: Seen, planned_runs: f64) -> Result<(), Error> {
        self.runs += 1;
        self.repeated.take_if(|_| !seen.is_repeat);
        let readings = match (seen.draws, &self.test) {
            (Draws::Read(readings), _) => readings,
            (Draws::Raw(lists), Some(test)) => test.read(&lists, seen.seed),
            (Draws::Raw(lists), None) => {
                if self.runs == 1 {
                    self.repeated = lists.first().cloned();
                }
                self.prepare(&lists, planned_runs)?;
                match &self.test {
                    Some(test) if self.claimed.is_some() => test.read(&lists, seen.seed),
                    _ => return Ok(()),
                }
            }
        };
        match readings {
            Ok(readings) => self.test.iter_mut().for_each(|test| test.add(&readings)),
            Err(stray) => self.state = State::Broken(seen.id, Cause::Stray(stray)),
        }
        Ok(())
    }

    /// Takes in a run that fails it.
    pub(super) fn stop(&mut self, id: RunId, cause: Cause) {
        if self.is_open() {
            (self.runs, self.state) = (self.runs + 1, State::Broken(id, cause));
        }
    }

    /// Makes the test, or for two samples, gives `lists` to the pilot and makes it if that is enough.
    fn prepare(&mut self, lists: &[List], planned_runs: f64) -> Result<(), Error> {
        let draws = lists.iter().map(List::len).min().unwrap_or(0);
        let planned = planned_runs.max(LEAST_RUNS as f64) * draws.max(1) as f64;
        let least_cells = 8.0 / distance_to_pass(self.options);
        let cells = (2.0 * planned.sqrt()).min(MOST_CELLS).max(least_cells) as usize;
        let model = match &self.claimed {
            Some(claimed) => claimed.model(cells)?,
            None => {
                let least = 2.0 * least_cells;
                let wanted = (planned * PILOT_SHARE).min(MOST_PILOT_DRAWS).max(least) as usize;
                let most = MOST_PILOT_DRAWS.max(least) as usize;
                let room = draws.min(most.saturating_sub(self.pilot.draws / 2));
                lists.iter().for_each(|list| self.pilot.add(list.iter().take(room)));
                if self.pilot.draws < 2 * wanted || !self.pilot.is_telling() {
                    return Ok(());
                }
                std::mem::take(&mut self.pilot).learn(cells)
            }
        };
        let are_many: Vec<_> = self.layout.source.samples.iter().map(|it| it.is_many).collect();
        self.test = Some(Test::new(model, &are_many));
        Ok(())
    }

    /// Whether its pilot is full and has shown that no draws of this kind can be compared.
    pub(super) fn is_hopeless(&self) -> bool {
        self.test.is_none()
            && self.pilot.draws >= 2 * MOST_PILOT_DRAWS as usize
            && !self.pilot.is_telling()
    }

    /// Decides if it can.
    pub(super) fn look(&mut self) {
        let Some(test) = self.test.as_ref().filter(|_| self.is_open()) else { return };
        let Options { max_runs, .. } = *self.options;
        let is_enough = matches!(self.state, State::Passed)
            || (self.runs >= LEAST_RUNS.min(max_runs)
                && test.rules_out(distance_to_pass(self.options), self.options.beta()));
        if !is_enough && test.draws() < TELLING_DRAWS && self.runs < max_runs {
            return;
        }
        match test.breaches(self.layout.alpha) {
            breaches if !breaches.is_empty() => self.state = State::Refuted(breaches),
            _ if is_enough => self.state = State::Passed,
            _ => {}
        }
    }
}
