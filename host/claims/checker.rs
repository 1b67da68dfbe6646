//! The seam between a study and the kinds of claim: what each offers the other.

use std::sync::Arc;

use super::Claim;
use super::scout::Scout;
use crate::model::{
    Budget, Configuration, Error, Fault, Grid, Input, Options, Piece, Place, PlannedClaim, Report,
    Run, RunId, Site, Supply, Trace, Tracing,
};
use crate::spec::{ConfigScope, CostsRead, EvalError, Form, InputScope, Purpose, RunScope, Spec};
use crate::subject::Meters;
use crate::value::{Params, Value};

/// What the claims of one kind get together, out of all that the study has.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Share {
    /// The chance that they raise a false alarm.
    pub alpha: f64,
    /// The work that they may spend beyond their first verdicts. A checker divides it between its
    /// pieces before any run.
    pub budget: Budget,
}

/// Makes the checker of `claims`.
type NewChecker = for<'a> fn(
    context: &'a dyn Context,
    claims: Vec<&'a Claim>,
    share: Share,
) -> Result<Box<dyn Checker + 'a>, Error>;

/// One kind of claim.
pub(crate) struct ClaimKind {
    /// The claims that are of this kind.
    pub form: Form,
    /// The share of alpha that its claims get. Kinds with none divide what the others leave, and
    /// the budget, by their numbers of claims. A kind with one has a small budget of its own.
    pub alpha_share: Option<f64>,
    /// It is called only if there is such a claim.
    pub checker: NewChecker,
    /// Adds to a whole report what follows from all pieces together. The pieces may come from
    /// several machines, so there is no study to ask.
    pub conclude: fn(&mut Report),
    pub scout: Scout,
}

/// Tests a study's claims of one kind.
///
/// Its work comes in pieces. A piece's result must depend on nothing but the study and the piece's
/// number, since pieces are made in any order, by any shard, and before or after an interruption.
pub(crate) trait Checker: Sync {
    /// What it will do, worked out without running the subject.
    fn plan(&self) -> Result<Planned, Error>;

    /// How many checks each of its pieces makes, in the order of their numbers, which start at 0.
    fn pieces(&self) -> Vec<usize>;

    /// Makes each piece that `runner` wants, and hands it over.
    fn run(&self, runner: &dyn Runner) -> Result<(), Error>;

    /// A configuration in which one run will show whether the subject ends at all.
    fn pilot(&self) -> Option<&Configuration> {
        None
    }
}

/// The plan of one checker.
pub(crate) struct Planned {
    pub claims: Vec<PlannedClaim>,
    /// For all of its claims together, which may share runs.
    pub expected_runs: u64,
    pub most_runs: u64,
}

/// What a checker can ask of its study at any time.
pub(crate) trait Context: Sync {
    fn spec(&self) -> &Spec;

    fn options(&self) -> &Options;

    /// The values of each parameter, for claims with this keyword.
    fn grid(&self, purpose: Purpose) -> Result<Grid, Error>;

    /// Prepares `params` for the runs of such claims.
    fn configure(&self, purpose: Purpose, params: Params) -> Result<Configuration, Error>;

    /// The input that the user gave, if such claims are checked on it.
    fn user_input(&self, purpose: Purpose) -> Option<&Value>;

    /// The parameter that the size of a generated input follows, if there is one.
    fn size_parameter(&self) -> Result<Option<&str>, Error>;

    /// Input `number` of `supply`.
    fn input(&self, supply: &Supply, number: u64) -> Result<Arc<Input>, Error>;

    /// A scope in which to evaluate the spec on `input`.
    fn scope(&self, input: &Input) -> InputScope<'_>;

    /// The work of `evaluate` on a run that had this `output`. It is the same with any threads.
    fn evaluation_work(
        &self,
        on: Evaluated<'_>,
        output: &Value,
        evaluate: &dyn Fn(&RunScope<'_>),
    ) -> u64;

    /// Sorts a failed evaluation: the subject's doing, as a message, or else an error.
    fn blame(&self, error: EvalError) -> Result<String, Error>;
}

/// What the spec is evaluated on.
#[derive(Clone, Copy)]
pub(crate) enum Evaluated<'a> {
    /// An input that all runs share, so that what follows from it alone costs nothing more.
    Shared(&'a ConfigScope<'a>),
    /// An input that only this run has, with the configuration.
    Fresh(&'a Input, &'a Params),
}

/// How well a run's memory is to be measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Memory {
    /// As far as that costs nothing.
    Coarse,
    /// As finely as it can be, which may take a second run.
    Fine,
}

impl Memory {
    /// For a run of accuracy claims that read `costs`. The first run is measured for the report, unless
    /// that would take a second compilation for a figure that no claim needs.
    pub(crate) fn for_accuracy(costs: CostsRead, is_first: bool, meters: Meters) -> Self {
        let is_fine = costs.memory || (is_first && meters == Meters::Reported);
        if is_fine { Self::Fine } else { Self::Coarse }
    }

    /// The work of a run that took `work`, with that of measuring it for claims that read `costs`.
    pub(crate) fn work_with(costs: CostsRead, work: u64) -> u64 {
        work.saturating_mul(if costs.memory { 4 } else { 1 })
    }
}

/// A run of the reference.
pub(crate) struct ReferenceRun {
    /// In the type that is declared for `Output`.
    pub output: Value,
    /// What it takes from a [`Budget`].
    pub work: u64,
}

/// What a checker can ask of its study while that runs. Any thread may call it.
pub(crate) trait Runner: Sync {
    fn context(&self) -> &dyn Context;

    fn meters(&self) -> Meters;

    /// Like [`Context::input`], and timed.
    fn input(&self, supply: &Supply, number: u64) -> Result<Arc<Input>, Error>;

    /// One run, with its output in the declared type. A fault is the subject's doing, and is for
    /// the checker to judge. An error is not, and ends the study.
    fn run(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
        memory: Memory,
    ) -> Result<Result<Run, Fault>, Error>;

    /// Like [`Self::run`], with instruments. It is `None` if the subject cannot have them.
    fn trace(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
        how: Tracing,
    ) -> Result<Result<Option<Trace>, Fault>, Error>;

    /// Where each of `sites` is in the subject's source.
    fn places(&self, sites: &[Site]) -> Vec<Option<Place>>;

    /// The reference's run beside the subject's run `id`. If it fails, that is an error.
    fn reference(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
    ) -> Result<ReferenceRun, Error>;

    /// What `run`, which had `input`, takes from a [`Budget`]. [`Input::work`] and
    /// [`Context::evaluation_work`] come on top.
    fn work(&self, input: &Input, run: &Run) -> u64;

    /// Whether the checker's piece of this number is to be made here and now.
    fn wants(&self, piece: usize) -> bool;

    /// Whether to give up. What was cut short must then be dropped, not finished.
    fn is_stopped(&self) -> bool;

    /// Reports progress, with so many more checks decided.
    fn tick(&self, decided: usize);

    /// Takes a piece that has ended.
    fn finish(&self, piece: Piece);
}
