//! A stranger's script, whose interpreter's figures are used and then checked.
//!
//! Only the interpreter can tell live memory from garbage and from the input, and the conversion of
//! the input from the script's own work. Fair marks need both. But a script shares its instance with
//! the code that counts, and can change it. So the smallest and the largest of the runs are made once
//! more, in a way that the script cannot tell from any other run, and what the host itself sees must
//! not rise much faster than what was counted.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Meters, Plugin, Subject, script};
use crate::model::{
    Aim, Call, Description, Error, Input, Kind, Limits, MemorySource, Place, PluginInfo, Run,
    RunError, Site, Trace, Tracing, Usage,
};
use crate::sandbox::{Guest, Sandbox};
use crate::scaffold::Language;
use crate::value::{Params, Type, Value};

/// The pages that an honest script touches may rise this many times as fast as its live bytes, since
/// an array that doubles leaves its old places behind, and by this many bytes more, for buffers that
/// are still filling and for holes in the heap.
const PAGES_PER_LIVE_BYTE: u64 = 4;
const SLACK_BYTES: u64 = 96 << 10;

/// Converting a function's result is not counted, and takes up to this many bytes for each word of it.
const RESULT_BYTES: u64 = 64;

/// The cost of handing a function its input depends a little on the state of the heap, so it may pass
/// that for an idle function by one part in this many, and by this much fuel.
const HANDING_OVER_PARTS: u64 = 4;
const SLACK_FUEL: u64 = 1_000_000;

/// What starting an interpreter takes from the budget: two or three milliseconds.
const START_FUEL: u64 = 12_000_000;

/// Names by which a script reaches the meter. In a function, a copy of the input can lie in pages that
/// its conversion has used, and paused work is charged but not split into parts.
const METER_NAMES: [&str; 5] =
    ["unmetered", "tracemalloc", "wit_world", "axprof._", "AXPROF_MEASURE_MEMORY"];

/// One run, and a figure that the interpreter gave for it.
#[derive(Clone)]
struct Sample {
    input: Value,
    arguments: Params,
    seed: u64,
    /// The words of its input, and then its fuel.
    size: (u64, u64),
    figure: u64,
}

impl Sample {
    fn again<T>(&self, make: impl FnOnce(Call<'_>) -> T) -> T {
        let input = Input::new(self.input.clone());
        make(Call { input: &input, arguments: &self.arguments, seed: self.seed })
    }
}

/// Of the runs so far, the smallest and the largest.
#[derive(Default)]
struct Extremes(Mutex<Option<[Sample; 2]>>);

impl Extremes {
    fn add(&self, call: Call<'_>, fuel: u64, figure: u64) {
        let (input, arguments) = (call.input.value(), call.arguments);
        let (seed, size) = (call.seed, (input.words(), fuel));
        let sample =
            || Sample { input: input.clone(), arguments: arguments.clone(), seed, size, figure };
        let mut both = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let [least, most] = both.get_or_insert_with(|| [sample(), sample()]);
        if size < least.size {
            *least = sample();
        } else if size > most.size {
            *most = sample();
        }
    }

    fn get(&self) -> Option<[Sample; 2]> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// A script, and what is needed to check its figures.
#[derive(Clone)]
pub(crate) struct Audit {
    script: Arc<dyn Subject>,
    interpreter: Guest,
    language: Language,
    names_meter: bool,
    loads: Arc<Extremes>,
    heaps: Arc<Extremes>,
}

impl Audit {
    /// Opens the script `entry`, or its `function`. It can import these `files` and no others.
    pub(crate) fn open(
        sandbox: &Sandbox,
        language: Language,
        (files, entry): (&BTreeMap<String, Vec<u8>>, &str),
        function: Option<&str>,
    ) -> Result<Self, Error> {
        let interpreter = script::interpreter(sandbox, language);
        let interpreter = interpreter.map_err(|cause| Error::Host(cause.to_string()))?;
        let script = script::of_files(&interpreter, language, (files, entry), function)?;
        let has = |file: &[u8], name: &str| memchr::memmem::find(file, name.as_bytes()).is_some();
        let names_meter = files.values().any(|file| METER_NAMES.iter().any(|it| has(file, it)));
        let (loads, heaps) = Default::default();
        Ok(Self { script, interpreter, language, names_meter, loads, heaps })
    }

    /// A function that does nothing, in place of a stranger's.
    pub(crate) fn of_idle_function(sandbox: &Sandbox, language: Language) -> Result<Self, Error> {
        let (files, entry) = idle_function(language);
        Self::open(sandbox, language, (&files, entry), None)
    }

    /// The script as a subject. Its runs are noted for [`Self::confirms`].
    pub(crate) fn plugin(&self) -> Plugin {
        Plugin::of(Arc::new(self.clone()))
    }

    /// Whether what the host sees agrees with the figures that claims of this `kind` were judged by.
    pub(crate) fn confirms(&self, kind: Kind) -> Result<bool, Error> {
        let idle = || {
            let (files, entry) = idle_function(self.language);
            script::of_files(&self.interpreter, self.language, (&files, entry), None)
        };
        let idle = self.is_function().then(idle).transpose()?;
        let agrees = match (kind, idle.as_deref()) {
            (_, Some(_)) if self.names_meter => Ok(false),
            (Kind::Time, Some(idle)) => self.load_agrees(idle),
            (Kind::Space, idle) => self.heap_agrees(idle),
            _ => Ok(true),
        };
        agrees.map_err(|error| Error::plugin(self.script.info().source, error))
    }

    fn is_function(&self) -> bool {
        !self.script.description().takes_any_parameter
    }

    fn load_agrees(&self, idle: &dyn Subject) -> Result<bool, RunError> {
        let Some(samples) = self.loads.get() else { return Ok(true) };
        let load = |call: Call<'_>| {
            Ok(without_arguments(call, |it| idle.run(it, &Type::Any))?.usage.load_fuel)
        };
        let due = rise(&samples, load)?;
        Ok(counted_rise(&samples) <= due + due / HANDING_OVER_PARTS + SLACK_FUEL)
    }

    fn heap_agrees(&self, idle: Option<&dyn Subject>) -> Result<bool, RunError> {
        let Some(samples) = self.heaps.get() else { return Ok(true) };
        let seen = rise(&samples, |call| touched(&*self.script, call))?;
        let mut allowed = counted_rise(&samples).saturating_mul(PAGES_PER_LIVE_BYTE);
        if let Some(idle) = idle {
            let input = rise(&samples, |call| without_arguments(call, |it| touched(idle, it)))?;
            let result =
                rise(&samples, |call| Ok(self.script.run(call, &Type::Any)?.output.words()))?;
            allowed =
                allowed.saturating_add(input + input / HANDING_OVER_PARTS + RESULT_BYTES * result);
        }
        Ok(seen <= allowed.saturating_add(SLACK_BYTES))
    }
}

fn idle_function(language: Language) -> (BTreeMap<String, Vec<u8>>, &'static str) {
    let (entry, source) = match language {
        Language::Python => ("idle.py", "def idle(items):\n    return 0\n"),
        _ => ("idle.js", "function idle(items) { return 0; }\n"),
    };
    ([(entry.into(), source.into())].into(), entry)
}

fn without_arguments<T>(call: Call<'_>, make: impl FnOnce(Call<'_>) -> T) -> T {
    make(Call { arguments: &Params::new(), ..call })
}

fn touched(subject: &dyn Subject, call: Call<'_>) -> Result<u64, RunError> {
    let mut usage = Usage::none();
    subject.observe_memory(call, &mut usage).map(|()| usage.total.memory_bytes)
}

fn counted_rise([least, most]: &[Sample; 2]) -> u64 {
    most.figure.saturating_sub(least.figure)
}

/// How much more `measure` gives for the larger run than for the smaller.
fn rise(
    [least, most]: &[Sample; 2],
    measure: impl Fn(Call<'_>) -> Result<u64, RunError>,
) -> Result<u64, RunError> {
    Ok(most.again(&measure)?.saturating_sub(least.again(&measure)?))
}

impl Subject for Audit {
    fn description(&self) -> &Description {
        self.script.description()
    }

    fn info(&self) -> PluginInfo {
        self.script.info()
    }

    fn meters(&self) -> Meters {
        self.script.meters()
    }

    fn run(&self, call: Call<'_>, output: &Type) -> Result<Run, RunError> {
        let mut run = self.script.run(call, output)?;
        let load = std::mem::take(&mut run.usage.load_fuel);
        self.loads.add(call, load, load);
        Ok(run)
    }

    fn overhead(&self) -> u64 {
        self.script.overhead() + START_FUEL
    }

    fn limited(&self, limits: Limits) -> Option<Arc<dyn Subject>> {
        Some(Arc::new(Self { script: self.script.limited(limits)?, ..self.clone() }))
    }

    fn observe_memory(&self, call: Call<'_>, usage: &mut Usage) -> Result<(), RunError> {
        self.script.measure_memory(call, usage)?;
        self.heaps.add(call, usage.total.fuel, usage.total.memory_bytes);
        Ok(())
    }

    fn trace(
        &self,
        call: Call<'_>,
        output: &Type,
        how: Tracing,
    ) -> Result<Option<Trace>, RunError> {
        let heeds_meter = match how.aim {
            Aim::Steps => self.is_function(),
            Aim::Memory(source) => source == MemorySource::Heap,
        };
        let mut trace = self.script.trace(call, output, Tracing { heeds_meter, ..how })?;
        if let Some(Trace { run: Run { usage, .. }, .. }) = &mut trace {
            usage.total.fuel += std::mem::take(&mut usage.paused_fuel);
        }
        Ok(trace)
    }

    fn places(&self, sites: &[Site]) -> Vec<Option<Place>> {
        self.script.places(sites)
    }
}
