//! A study under other options, with nothing loaded again: what a search and a shrinker work with.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::runner::TimedRunner;
use super::tracker::Tracker;
use super::{Control, Study, record, replay, run, shares};
use crate::claims::{Claim, Context, Errand, Sight};
use crate::input::ReadOptions;
use crate::model::{Check, Error, GivenInput, Grid, Input, Kind, Options, RunId};
use crate::value::{Params, Scalar, Value};

impl Options {
    /// Gives each of `params` that one value.
    pub(crate) fn pin(&mut self, params: &Params) {
        self.params.extend(params.iter().map(|(name, value)| (name.clone(), vec![value.clone()])));
    }

    /// Checks accuracy on `input` as it is, with these `params`.
    pub(crate) fn store(&mut self, params: &Params, input: Value) {
        self.pin(params);
        (self.input, self.pattern, self.feature) = (Some(GivenInput::Value(input)), None, None);
    }
}

impl Study {
    pub(crate) fn options(&self) -> &Options {
        &self.0.options
    }

    /// The claims that were picked. It is an error if there are none.
    pub(crate) fn claims(&self) -> Result<&[Claim], Error> {
        self.0.require_claims().map(|()| &self.0.claims[..])
    }

    /// The same subject and spec, after `change` to the options.
    pub(crate) fn vary(&self, change: impl FnOnce(&mut Options)) -> Result<Self, Error> {
        let mut options = self.0.options.clone();
        change(&mut options);
        self.0.varied(options).map(Self)
    }

    /// Does `work` with the study's jobs as its threads.
    pub(crate) fn in_parallel<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        TimedRunner::new(&self.0)?.in_parallel(work)
    }

    pub(crate) fn grid(&self, kind: Kind) -> Result<Grid, Error> {
        self.0.grid(kind.purpose())
    }

    /// Whether claims of this kind are checked on generated inputs.
    pub(crate) fn generates_for(&self, kind: Kind) -> bool {
        self.0.generator.is_some() && self.0.user_input(kind.purpose()).is_none()
    }

    /// The parameter that the size of a generated input follows, if there is one.
    pub(crate) fn size_parameter(&self) -> Result<Option<&str>, Error> {
        self.0.size_parameter()
    }

    /// The levels of the generator's features that the spec leaves open, each with its parameter.
    pub(crate) fn open_features(&self, params: &Params) -> Result<Vec<(String, Scalar)>, Error> {
        self.0.generator.as_ref().map_or(Ok(Vec::new()), |it| it.open_features(params))
    }

    /// What one run takes from a budget besides its fuel.
    pub(crate) fn overhead(&self) -> u64 {
        self.0.subject().map_or(0, |subject| subject.overhead())
    }

    /// Input `number` for claims of this kind.
    pub(crate) fn input(
        &self,
        kind: Kind,
        params: &Params,
        number: u64,
    ) -> Result<Arc<Input>, Error> {
        self.0.input(&self.0.configure(kind.purpose(), params.clone())?.supply, number)
    }

    /// Makes one run, and says how it bears on `claim`. It is an error if the input is not one that the
    /// claims are about.
    pub(crate) fn look(
        &self,
        claim: &Claim,
        params: &Params,
        input: &Input,
        id: RunId,
    ) -> Result<Sight, Error> {
        let configuration = &self.0.configure(claim.kind.purpose(), params.clone())?;
        let runner = TimedRunner::new(&self.0)?;
        let tracker = Tracker::new(&runner, Control::default(), &[]);
        (claim.scout().sight)(Errand {
            runner: &tracker.runner_from(0),
            claim,
            configuration,
            input,
            id,
        })
    }

    /// The checks that [`Study::run`] would make, on the caller's threads.
    pub(crate) fn checks(&self, stop: Option<&AtomicBool>) -> Result<Vec<Check>, Error> {
        let (checkers, runner) = (shares::checkers(&self.0)?, TimedRunner::new(&self.0)?);
        let (pieces, _) = run::make(&runner, &checkers, Control { stop, ..Control::default() })?;
        let mut checks: Vec<_> = pieces.into_iter().flat_map(|piece| piece.checks).collect();
        checks.sort_by_key(|check| (check.claim_number, check.configuration, check.input));
        Ok(checks)
    }

    /// Says that the input which it has as a value is in this `file`, for the commands that it writes.
    pub(crate) fn name_input(&mut self, file: PathBuf, how: ReadOptions) {
        self.0.options.input = Some(GivenInput::File(file, how));
    }

    /// Gives a failed `check` of this study the `run` command that makes it again.
    pub(crate) fn add_command(&self, check: &mut Check) {
        let defaults = record::defaults(&self.0);
        replay::add_commands(&self.0, check, &defaults);
        check.replay = replay::command(&self.0, check, None, &defaults);
    }
}
