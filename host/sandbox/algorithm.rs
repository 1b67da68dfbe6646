//! Running the implementation under test.

use std::mem;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use super::bindings::{self, AlgorithmExports, algorithm, wire};
use super::guest::Guest;
use super::meter::Meter;
use super::modules::Files;
use super::profiler::Profiler;
use super::script::Script;
use super::session::Session;
use super::state::{State, reading};
use super::watch::Watch;
use super::{decode, encode, program};
use crate::model::program::short_seed;
use crate::model::{
    Aim, Call, Description, FuelProfile, Input, Limits, LoadError, MemorySource, Parameter, Run,
    RunError, Usage,
};
use crate::value::{Params, Type};

/// The variable that is set while memory is measured. A plain program gets it only if it names it.
const MEASURING: &str = "AXPROF_MEASURE_MEMORY";

/// The variables that ask the collectors of garbage to stay off: those of the SDKs, and Go's.
const NO_COLLECTION: [(&str, &str); 2] = [("AXPROF_COUNT_STEPS", "1"), ("GOGC", "off")];

/// Why a run is made.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// For its result and its fuel.
    Plain,
    /// To ask for the heap bytes of a guest that counts them only on request, since that costs fuel.
    CountHeap,
    /// To watch an instrumented copy. If it does not heed the meter, it watches all of the run.
    Watch { aim: Aim, heeds_meter: bool },
}

impl Mode {
    /// The variables that tell a guest what the run is for.
    fn environment(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Watch { aim: Aim::Steps, .. } => &NO_COLLECTION,
            Self::CountHeap | Self::Watch { heeds_meter: true, .. } => &[(MEASURING, "1")],
            Self::Plain | Self::Watch { .. } => &[],
        }
    }
}

/// An instance whose run has ended well.
pub(super) struct Ended {
    pub session: Session,
    pub usage: Usage,
    /// What a plugin returned. A plain program returns nothing.
    returned: Option<Vec<wire::Node>>,
}

impl Ended {
    /// The run, with what a plain program printed read as an `output`.
    pub(super) fn into_run(self, output: &Type) -> Result<Run, RunError> {
        let Self { session, usage, returned } = self;
        let seconds = session.store.data().started.elapsed().as_secs_f64();
        let output = returned.map_or_else(|| program::output(&session, output), decode::value)?;
        Ok(Run { output, usage, log: session.store.data().log.text(), seconds })
    }
}

/// A guest's `algorithm` interface, or a plain WASI program.
#[derive(Clone)]
pub struct Algorithm {
    guest: Guest,
    limits: Limits,
    /// `None` for a plain program.
    exports: Option<AlgorithmExports>,
    /// Set if the guest is an interpreter.
    script: Option<Arc<Script>>,
}

impl Algorithm {
    /// The algorithm that `guest` exports or is, if any.
    pub fn of(guest: &Guest) -> Result<Option<Self>, LoadError> {
        let exports = guest.export("algorithm", AlgorithmExports::find)?;
        let found = exports.is_some() || program::is_program(guest);
        Ok(found.then(|| Self {
            guest: guest.clone(),
            limits: guest.runtime.settings.limits,
            exports,
            script: None,
        }))
    }

    /// The script `path` among `files`, or a `function` of it, as `interpreter` runs it.
    pub(crate) fn of_script(
        interpreter: &Guest,
        files: Arc<dyn Files>,
        path: &str,
        function: Option<&str>,
    ) -> Result<Self, RunError> {
        let algorithm = Self::of(interpreter).ok().flatten();
        let algorithm =
            algorithm.ok_or_else(|| RunError::Host("the interpreter is damaged".into()))?;
        Ok(Self { script: Some(Script::new(interpreter, files, path, function)?), ..algorithm })
    }

    /// The guest that holds it.
    pub fn guest(&self) -> &Guest {
        &self.guest
    }

    /// Asks the algorithm about itself.
    pub fn describe(&self) -> Result<Description, RunError> {
        let Some(AlgorithmExports { all, .. }) = &self.exports else {
            let name = Path::new(self.guest.name()).file_stem().unwrap_or_default();
            let summary = "A plain WASI program".into();
            return Ok(Description { summary, ..Description::open(&name.to_string_lossy()) });
        };
        let (mut session, instance) = match &self.script {
            Some(script) => script.start()?,
            None => Session::start(&self.guest, self.limits.for_describing(), 0, |_, it| Ok(*it))?,
        };
        if let Some(script) = &self.script {
            script.open(&mut session, instance)?;
            if script.is_program() {
                return Ok(Description::open(""));
            }
        }
        let algorithm::Description { name, summary, parameters, spec } = session
            .call(async |store| all.load(&mut *store, &instance)?.call_describe(store).await)?;
        let parameters = parameters.into_iter().map(Parameter::from).collect();
        Ok(Description { name, summary, parameters, spec, takes_any_parameter: false })
    }

    /// Runs once in a fresh instance. `arguments` has each described parameter, in order. What a
    /// plain program prints is read as an `output`.
    ///
    /// Memory is coarse unless the guest counts its heap: see [`Self::measure_memory`].
    pub fn run(
        &self,
        input: &Input,
        arguments: &Params,
        seed: u64,
        output: &Type,
    ) -> Result<Run, RunError> {
        self.execute(&self.guest, Call { input, arguments, seed }, Mode::Plain)?.into_run(output)
    }

    /// Makes `call` again, and samples where it spends its fuel until it ends, well or not.
    pub(crate) fn fuel_profile(&self, call: Call<'_>) -> FuelProfile {
        let profiler = Profiler::new(!self.is_program(), call.seed);
        let mut guest = self.guest.clone();
        guest.profiler = Some(profiler.clone());
        // A run that fails, such as one that never ends, is as much worth a profile as any.
        let _ = self.execute(&guest, call, Mode::Plain);
        profiler.finish()
    }

    /// Makes `call` in `guest`, which is this algorithm's own or its watched copy.
    pub(super) fn execute(
        &self,
        guest: &Guest,
        call: Call<'_>,
        mode: Mode,
    ) -> Result<Ended, RunError> {
        let limits = if mode == Mode::Plain { self.limits } else { self.limits.for_measuring() };
        let mut state = State::new(limits, call.seed);
        let script = self.script.as_deref();
        state.modules = self.script.clone().map(|script| script as _);
        if self.is_program() {
            state.process = program::process(call.input, call.arguments, call.seed, &limits)?;
        } else if script.is_some_and(Script::is_program) {
            let seed = short_seed(call.seed);
            state.process = program::process(call.input, call.arguments, seed, &limits)?;
        }
        for &(name, value) in mode.environment() {
            if !self.is_program() || self.guest.mentions(name) {
                state.process.environment.push((name, value.into()));
            }
        }
        if let Mode::Watch { aim, heeds_meter } = mode {
            state.watch = Some(Watch::new(aim == Aim::Memory(MemorySource::Touched), heeds_meter));
            state.allocations.allow_shadows();
        }
        let (mut session, returned) = match &self.exports {
            None => (program::run(guest, state)?, None),
            Some(exports) if mode == Mode::Plain => {
                load_and_run(guest, state, call, exports, script)?
            }
            Some(_) => {
                // Indices belong to one compilation, and a watched guest is another.
                let found = guest.export("algorithm", AlgorithmExports::find).ok().flatten();
                let lost = || RunError::Host("a watched guest has lost its exports".into());
                load_and_run(guest, state, call, &found.ok_or_else(lost)?, script)?
            }
        };
        let end = reading(&session.store);
        let state = session.store.data_mut();
        state.mark();
        let usage = mem::take(&mut state.meter).finish(end);
        Ok(Ended { session, usage, returned })
    }

    pub(super) fn is_program(&self) -> bool {
        self.exports.is_none()
    }

    /// The same algorithm with no more than this `fuel` for a run.
    pub(super) fn with_fuel(&self, fuel: u64) -> Self {
        Self { limits: Limits { fuel: fuel.min(self.limits.fuel), ..self.limits }, ..self.clone() }
    }

    /// Replaces the sandbox's limits, for this algorithm's runs.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }
}

fn load_and_run(
    guest: &Guest,
    state: State,
    Call { input, arguments, seed }: Call<'_>,
    exports: &AlgorithmExports,
    script: Option<&Script>,
) -> Result<(Session, Option<Vec<wire::Node>>), RunError> {
    let is_program = script.is_some_and(Script::is_program);
    let nodes = if is_program { Vec::new() } else { encode::nodes(input.value()) };
    let arguments = bindings::arguments(arguments);
    let (mut session, (instance, load, run)) = Session::start_in(guest, state, |store, found| {
        let load = found.get_typed_func::<_, (Result<(), _>,)>(&mut *store, exports.load)?;
        Ok((*found, load, found.get_typed_func::<_, (_,)>(store, exports.run)?))
    })?;
    if let Some(script) = script {
        script.open(&mut session, instance)?;
    }
    if is_program {
        start_meter(&mut session);
        return Script::main(&mut session, instance).map(|()| (session, None));
    }
    session.try_call(async |store| Ok(load.call_async(store, (&nodes[..],)).await?.0))?;
    start_meter(&mut session);
    let returned = session
        .try_call(async |store| Ok(run.call_async(store, (&arguments[..], seed)).await?.0))?;
    Ok((session, Some(returned)))
}

/// Ends the loading, and charges what follows.
fn start_meter(session: &mut Session) {
    let start = reading(&session.store);
    let state = session.store.data_mut();
    (state.meter, state.started) = (Meter::start(start), Instant::now());
    state.watch.iter_mut().for_each(|watch| watch.start_charging(true));
}
