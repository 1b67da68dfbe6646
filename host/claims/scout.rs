//! What a search asks of each kind of claim.

use std::cell::OnceCell;

use super::checker::{Evaluated, Memory, Runner};
use super::{Claim, KINDS};
use crate::model::{Check, Configuration, Error, Fault, Input, Run, RunId};
use crate::spec::{EvalError, RunScope, Spec};

/// What it takes to show that a claim is false.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Witness {
    /// One run.
    Run,
    /// Many runs on one input.
    Input,
    /// Many inputs of one family. The claim may say nothing of them, and then it is about the generator's law.
    Family { is_of_law: bool },
    /// A family at many sizes.
    Sizes,
}

/// One run, as it bears on one claim.
#[derive(Debug, Clone, Default)]
pub(crate) struct Sight {
    pub breach: Option<Breach>,
    /// It rises as the run comes nearer to breaking the claim. For a claim about growth it is the cost.
    pub strain: f64,
    /// The value of each term of a cost formula.
    pub terms: Vec<f64>,
    pub fuel: u64,
    /// That of the run and of the spec's evaluation. It is not known for a run that failed.
    pub work: Option<u64>,
}

/// How one run breaks a claim by itself.
#[derive(Debug, Clone)]
pub(crate) enum Breach {
    Fault(Fault),
    /// The condition is false, for this reason.
    False(String),
    /// The claim cannot be evaluated on the output, for this reason.
    Unreadable(String),
}

impl Breach {
    /// Whether the two are the same kind of failure.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Fault(one), Self::Fault(other)) => one.is_like(other),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    pub(crate) fn fault(&self) -> Option<&Fault> {
        if let Self::Fault(fault) = self { Some(fault) } else { None }
    }

    /// Whether the run was stopped for taking too long.
    pub(crate) fn is_stall(&self) -> bool {
        self.fault().is_some_and(Fault::is_stall)
    }

    pub(crate) fn summary(&self) -> String {
        match self {
            Self::Fault(fault) => format!("the plugin {fault}"),
            Self::False(why) => why.clone(),
            Self::Unreadable(why) => format!("the claim cannot be evaluated on this output: {why}"),
        }
    }
}

/// One run that a search wants made.
#[derive(Clone, Copy)]
pub(crate) struct Errand<'a> {
    pub runner: &'a dyn Runner,
    pub claim: &'a Claim,
    pub configuration: &'a Configuration,
    pub input: &'a Input,
    pub id: RunId,
}

/// One kind of claim's answers.
pub(crate) struct Scout {
    pub witness: fn(&Spec, &Claim) -> Witness,
    pub sight: fn(Errand<'_>) -> Result<Sight, Error>,
    /// How far a check's evidence leans against its claim. Only checks of as many runs can be compared.
    pub lean: fn(&Check) -> Option<f64>,
}

impl Claim {
    pub(crate) fn scout(&self) -> &'static Scout {
        let kind = KINDS.iter().find(|kind| kind.form == self.form);
        &kind.unwrap_or(&KINDS[0]).scout
    }
}

impl Errand<'_> {
    /// Makes the run as an accuracy claim needs it, and lets `read` fill in the rest.
    pub(super) fn sight(
        self,
        read: impl Fn(&RunScope<'_>) -> Result<Sight, EvalError>,
    ) -> Result<Sight, Error> {
        let memory = Memory::for_accuracy(self.claim.reads_costs, false, self.runner.meters());
        self.sight_of(self.runner.run(self.configuration, self.input, self.id, memory)?, read)
    }

    /// What `read` sees in a run that has been `made`. It is an error if the spec has no answer for this input.
    pub(super) fn sight_of(
        self,
        made: Result<Run, Fault>,
        read: impl Fn(&RunScope<'_>) -> Result<Sight, EvalError>,
    ) -> Result<Sight, Error> {
        let Self { runner, claim, configuration, input, id } = self;
        let breached = |breach| Sight { breach: Some(breach), ..Sight::default() };
        let run = match made {
            Ok(run) => run,
            Err(fault) => return Ok(breached(Breach::Fault(fault))),
        };
        let reference = claim.reads_reference.then(|| runner.reference(configuration, input, id));
        let (reference, reference_work) =
            reference.transpose()?.map(|it| (it.output, it.work)).unzip();
        let (seen, cost) = (OnceCell::new(), run.usage.total);
        let on = Evaluated::Fresh(input, &configuration.params);
        let evaluation = runner.context().evaluation_work(on, &run.output, &|scope| {
            seen.get_or_init(|| {
                read(scope.refer_to(reference.as_ref()).costing(cost.fuel, cost.memory_bytes))
            });
        });
        // On a strange input the claim itself may divide 0 by 0, which is not the subject's doing.
        let is_of_claim = |error: &EvalError| {
            error.message().contains("NaN") && !run.output.to_json().to_string().contains("NaN")
        };
        let sight = match seen.into_inner().transpose() {
            Ok(sight) => sight.unwrap_or_default(),
            Err(error) if !error.blames_output || is_of_claim(&error) => {
                return Err(error.into_spec_error().into());
            }
            Err(error) => breached(Breach::Unreadable(error.message().into())),
        };
        let work = Memory::work_with(claim.reads_costs, runner.work(input, &run));
        let work = work.saturating_add(evaluation).saturating_add(reference_work.unwrap_or(0));
        Ok(Sight { fuel: cost.fuel, work: Some(work), ..sight })
    }
}
