//! Evaluation of a compiled spec.
//!
//! An expression with no range variable is computed at most once, in the cache of the outermost
//! scope that it depends on. The body of a loop is computed a column at a time, for all items at
//! once, and columns are cached in the same way. Going item by item is what defines the result: a
//! column that fails is computed again that way, since the failure may lie behind a guard.

mod cache;
mod column;
mod draws;
mod explain;
mod kernels;
mod machine;
mod nearness;
mod observe;
mod table;
mod vector;

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::program::{Id, Level, Node, Program};
use super::source::printable;
use super::{Location, Spec, SpecError};
use crate::value::{Params, Value};
use cache::Cache;
use machine::Context;

type Eval<T = Value> = Result<T, EvalError>;

/// The functions of the helper components that a spec uses. They must be deterministic.
pub trait Helpers: Sync {
    /// Calls one, or says in one line why it failed.
    fn call(&self, name: &str, arguments: &[Value]) -> Result<Value, String>;
}

/// No helpers at all.
impl Helpers for () {
    fn call(&self, _: &str, _: &[Value]) -> Result<Value, String> {
        Err("no helper component is loaded".into())
    }
}

/// An expression that has no value, such as an index out of range.
#[derive(Debug, Clone)]
pub struct EvalError {
    /// Whether the expression read `Output`, so that the plugin is at fault. Otherwise the spec,
    /// a helper or the reference is.
    pub blames_output: bool,
    cause: Arc<(String, Location)>,
}

impl EvalError {
    fn new(node: &Node, message: String) -> Self {
        Self {
            blames_output: node.reads.subject,
            cause: Arc::new((printable(&message), node.at.clone())),
        }
    }

    /// What went wrong, on one line.
    pub fn message(&self) -> &str {
        &self.cause.0
    }

    /// The same as a diagnostic that points at the expression.
    pub fn into_spec_error(self) -> SpecError {
        self.cause.1.error(self.message(), None)
    }
}

impl fmt::Display for EvalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for EvalError {}

/// What one run shows about one atom.
#[derive(Debug, Clone, PartialEq)]
pub struct Observation {
    /// What was measured.
    pub samples: Samples,
    /// One bound for each item of the group, of which there may be none. A bound that does not
    /// read `Output` is the same allocation in every run of a configuration.
    pub bounds: Arc<[f64]>,
    /// For each item, the low and the high end that `within` declares.
    pub ranges: Option<[Arc<[f64]>; 2]>,
    /// Whether every value was true or false, and not a number.
    pub is_boolean: bool,
    /// For a quantile over runs or inputs with no `forall`, the value and its threshold.
    pub quantile: Option<[f64; 2]>,
}

impl Observation {
    fn new(samples: Samples, bounds: Arc<[f64]>) -> Self {
        Self { samples, bounds, ranges: None, is_boolean: false, quantile: None }
    }
}

/// One run's measurements for the items of a group.
#[derive(Debug, Clone, PartialEq)]
pub enum Samples {
    /// For a condition, or a probability over runs or inputs: the items where it held, each once,
    /// in any order.
    Events(Vec<u32>),
    /// For an expectation over runs or inputs: one number for each item. None is NaN.
    Numbers(Vec<f64>),
    /// For a statistic over items, or one with `given`: one summary for each item of the group.
    Summaries(Vec<Summary>),
}

/// The values of a statistic's operand over its items, in one run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Summary {
    /// How many items there were; may be 0.
    pub count: u64,
    /// Their mean, which for a probability is the share; 0 with no items.
    pub mean: f64,
    /// Their sample variance; 0 with fewer than two items, infinite if the mean is.
    pub variance: f64,
}

/// One input, and what has been computed from it alone. Configurations and threads share it.
pub struct InputScope<'a> {
    spec: &'a Spec,
    helpers: &'a dyn Helpers,
    input: Value,
    cache: Cache,
}

impl<'a> InputScope<'a> {
    /// Computes nothing until it is needed.
    pub fn new(spec: &'a Spec, helpers: &'a dyn Helpers, input: Value) -> Self {
        Self { spec, helpers, input, cache: Cache::new(&spec.program, Level::Input) }
    }

    /// The input.
    pub fn input(&self) -> &Value {
        &self.input
    }
}

/// One input in one configuration, and what has been computed from them. Threads share it.
pub struct ConfigScope<'a> {
    input: &'a InputScope<'a>,
    params: &'a Params,
    cache: Cache,
}

impl<'a> ConfigScope<'a> {
    /// A parameter that `params` lacks is an error only when it is evaluated.
    pub fn new(input: &'a InputScope<'a>, params: &'a Params) -> Self {
        Self { input, params, cache: Cache::new(&input.spec.program, Level::Config) }
    }

    /// The scope of one run.
    pub fn run(&self, output: Value) -> RunScope<'_> {
        self.run_with(output, self.input.helpers)
    }

    /// Like [`Self::run`], with other `helpers` for the expressions that read the output.
    pub fn run_with<'r>(&'r self, output: Value, helpers: &'r dyn Helpers) -> RunScope<'r> {
        let cache = Cache::new(&self.input.spec.program, Level::Run);
        RunScope {
            config: self,
            output,
            reference: OnceLock::new(),
            costs: OnceLock::new(),
            helpers,
            cache,
        }
    }

    /// A scope for expressions that read no output.
    fn without_run(&self) -> RunScope<'_> {
        self.run(Value::Bool(false))
    }

    /// The steps taken so far in this scope and in its input's.
    pub fn steps(&self) -> usize {
        self.cache.steps() + self.input.cache.steps()
    }

    /// An atom's bound for each item of its group, unless that reads the output or has no value.
    pub fn bounds(&self, claim: usize, group: usize, atom: usize) -> Option<Arc<[f64]>> {
        let known = !self.input.spec.accuracy[claim].groups[group].atoms[atom].bound_reads_output;
        known.then(|| self.without_run().bounds(claim, group, atom).ok())?
    }

    /// Names an item of a group, as in `a = 3, b = 9`; empty if the group has no quantifier.
    pub fn item_label(&self, claim: usize, group: usize, item: usize) -> Result<String, EvalError> {
        // A group's ranges never read the output.
        self.without_run().item_label(claim, group, item)
    }
}

/// One run's output, and what has been computed from it.
///
/// Its methods take positions in [`Spec::accuracy`], [`Spec::costs`] and their parts, and panic
/// if one is out of range.
pub struct RunScope<'a> {
    config: &'a ConfigScope<'a>,
    output: Value,
    reference: OnceLock<Value>,
    costs: OnceLock<[u64; 2]>,
    helpers: &'a dyn Helpers,
    cache: Cache,
}

impl RunScope<'_> {
    /// Gives `Reference` its value, if there is one. It must come before anything is evaluated.
    pub fn refer_to(&self, output: Option<&Value>) -> &Self {
        output.inspect(|&output| _ = self.reference.get_or_init(|| output.clone()));
        self
    }

    /// Gives `Fuel` and `Memory` their values. It must come before anything is evaluated.
    pub fn costing(&self, fuel: u64, memory_bytes: u64) -> &Self {
        self.costs.get_or_init(|| [fuel, memory_bytes]);
        self
    }

    /// The steps taken so far for this run alone, which do not depend on what other runs did.
    pub fn steps(&self) -> usize {
        self.cache.steps()
    }

    fn spec(&self) -> &Spec {
        self.config.input.spec
    }

    fn context(&self) -> Context<'_> {
        let InputScope { spec, helpers, input, cache } = self.config.input;
        Context {
            program: &spec.program,
            helpers: [*helpers, *helpers, self.helpers],
            input,
            params: self.config.params,
            output: &self.output,
            reference: self.reference.get(),
            costs: self.costs.get().copied(),
            caches: [cache, &self.config.cache, &self.cache],
        }
    }
}

/// Evaluates an expression that reads only parameters.
pub(super) fn of_parameters(program: &Program, params: &Params, id: Id) -> Eval {
    let caches = [Level::Input, Level::Config, Level::Run].map(|level| Cache::new(program, level));
    let (unread, caches) = (&Value::Bool(false), caches.each_ref());
    Context {
        program,
        helpers: [&(); 3],
        input: unread,
        params,
        output: unread,
        reference: None,
        costs: None,
        caches,
    }
    .value(id)
    .cloned()
}
