//! Evaluates an expression for one binding of the range variables.

use std::sync::Arc;

use super::cache::Cache;
use super::{Eval, EvalError, Helpers};
use crate::spec::functions::{self, Budget, Outcome};
use crate::spec::program::{Id, Level, Node, Op, Program, Strict};
use crate::value::{Index, Params, Record, Value};

/// What one operation costs when it is evaluated for one item, and not as part of a column.
const NODE_STEPS: usize = 4;
/// What a call into a component costs, besides copying its arguments.
const HELPER_STEPS: usize = 100;
/// The longest list that is searched with no index.
const SCANNED: usize = 8;

/// Everything that an expression can read.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub program: &'a Program,
    /// For each level.
    pub helpers: [&'a dyn Helpers; 3],
    pub input: &'a Value,
    pub params: &'a Params,
    pub output: &'a Value,
    pub reference: Option<&'a Value>,
    /// The run's fuel and its bytes of memory.
    pub costs: Option<[u64; 2]>,
    pub caches: [&'a Cache; 3],
}

impl<'a> Context<'a> {
    pub fn cache(&self, level: Level) -> &'a Cache {
        self.caches[level as usize]
    }

    /// A machine with a fresh budget, for a result that is cached at `level`.
    pub fn machine(&self, level: Level) -> Machine<'a> {
        let (variables, memo) = (Vec::new(), Vec::new());
        Machine { context: *self, level, budget: Budget::default(), variables, memo, clock: 0 }
    }

    /// The value of an expression with no range variable.
    #[inline]
    pub fn value(&self, id: Id) -> Eval<&'a Value> {
        let node = &self.program[id];
        let slot = &self.cache(node.level).slots[node.slot];
        let compute = || self.machine(node.level).compute(node);
        slot.value.get_or_init(compute).as_ref().map_err(Clone::clone)
    }

    /// The index of a collection with no range variable.
    pub fn index(&self, id: Id) -> Eval<&'a Arc<Index>> {
        let node = &self.program[id];
        let slot = &self.cache(node.level).slots[node.slot];
        let compute = || index_of(self.value(id)?, &mut Budget::default()).at(node);
        slot.index.get_or_init(compute).as_ref().map_err(Clone::clone)
    }
}

fn index_of(collection: &Value, budget: &mut Budget) -> Outcome<Arc<Index>> {
    if let Value::Map(map) = collection {
        return Ok(map.index().clone());
    }
    budget.read(collection)?;
    Ok(Arc::new(Index::new(&functions::items(collection, budget)?)))
}

/// Pins a failure on an expression.
pub(super) trait At<T> {
    fn at(self, node: &Node) -> Eval<T>;
}

impl<T> At<T> for Outcome<T> {
    #[inline]
    fn at(self, node: &Node) -> Eval<T> {
        self.map_err(|message| EvalError::new(node, message))
    }
}

/// A range variable's value, and the time on the machine's clock when it was bound.
#[derive(Clone)]
pub(super) struct Binding {
    pub value: Value,
    time: u64,
}

/// An expression's last value. It stands until the innermost variable that it reads is bound again,
/// which also happens whenever an outer one is.
#[derive(Clone)]
struct Last {
    time: u64,
    value: Value,
    index: Option<Arc<Index>>,
}

pub(super) struct Machine<'a> {
    pub context: Context<'a>,
    /// Where the result is cached. Whatever belongs further out is worth caching there.
    pub level: Level,
    pub budget: Budget,
    pub variables: Vec<Binding>,
    memo: Vec<Option<Last>>,
    clock: u64,
}

impl Drop for Machine<'_> {
    fn drop(&mut self) {
        self.context.cache(self.level).count_steps(self.budget.spent);
    }
}

impl<'a> Machine<'a> {
    #[inline]
    pub fn node(&self, id: Id) -> &'a Node {
        &self.context.program[id]
    }

    /// Binds a variable, and unbinds those inside it.
    #[inline]
    pub fn bind(&mut self, number: usize, value: Value) {
        self.clock += 1;
        self.variables.resize(number, Binding { value: Value::Bool(false), time: 0 });
        self.variables.push(Binding { value, time: self.clock });
    }

    /// Runs a loop whose variables start at `first`. A `let` from further out can put a loop where
    /// those numbers are in use, so their bindings are put back afterwards.
    pub fn looping<T>(&mut self, first: usize, body: impl FnOnce(&mut Self) -> T) -> T {
        let first = first.min(self.variables.len());
        let outer = self.variables.split_off(first);
        let result = body(self);
        self.variables.truncate(first);
        self.variables.extend(outer);
        result
    }

    pub fn value(&mut self, id: Id) -> Eval {
        let node = self.node(id);
        let Some(innermost) = node.variables.checked_ilog2() else {
            return self.context.value(id).cloned();
        };
        let Binding { value, time } = &self.variables[innermost as usize];
        let time = *time;
        match self.memo.get(id.0) {
            _ if node.arguments.is_empty() => return Ok(value.clone()),
            Some(Some(last)) if last.time == time => return Ok(last.value.clone()),
            _ => {}
        }
        let outlives = node.level < self.level && node.op.is_costly();
        let value = if outlives || matches!(node.op, Op::Helper(_)) {
            self.remembered(id)?
        } else {
            self.compute(node)?
        };
        self.keep(id, Last { time, value: value.clone(), index: None });
        Ok(value)
    }

    fn keep(&mut self, id: Id, last: Last) {
        if self.memo.is_empty() {
            self.memo.resize(self.context.program.len(), None);
        }
        self.memo[id.0] = Some(last);
    }

    pub fn truth(&mut self, id: Id) -> Eval<bool> {
        functions::truth(&self.value(id)?).at(self.node(id))
    }

    /// Looks a costly expression up by its variables' values. It is charged the same steps whether
    /// or not it is found, so that limits do not depend on the order of runs.
    fn remembered(&mut self, id: Id) -> Eval {
        let node = self.node(id);
        let (mut key, mut words) = (Vec::new(), 0);
        let mut inner = self.context.machine(node.level);
        for (number, Binding { value, .. }) in self.variables.iter().enumerate() {
            if node.variables >> number & 1 == 1 {
                words += self.budget.read(value).at(node)?;
                key.push(value.clone());
            }
        }
        let (calls, call) = (&self.context.cache(node.level).calls, (id, key));
        let (value, steps) = match calls.get(&call) {
            Some(found) => found,
            None => {
                (inner.variables, inner.clock) = (self.variables.clone(), self.clock);
                let result = inner.compute(node).and_then(|value| {
                    words += inner.budget.weigh(&value).at(node)?;
                    Ok(value)
                });
                if result.is_err() {
                    self.budget.spend(inner.budget.spent).at(node)?;
                }
                let found = (result?, inner.budget.spent);
                calls.offer(call, found.clone(), words);
                found
            }
        };
        self.budget.spend(steps).at(node).map(|()| value)
    }

    fn compute(&mut self, node: &'a Node) -> Eval {
        self.budget.spend(NODE_STEPS).at(node)?;
        let Context { input, params, output, reference, costs, .. } = self.context;
        match (&node.op, &node.arguments[..]) {
            (Op::Strict(_), &[a]) => {
                let arguments = [self.value(a)?];
                self.apply(node, &arguments)
            }
            (Op::Strict(_), &[a, b]) => {
                let arguments = [self.value(a)?, self.value(b)?];
                self.apply(node, &arguments)
            }
            (Op::Strict(_) | Op::Helper(_), ids) => {
                let arguments: Vec<_> =
                    ids.iter().map(|&id| self.value(id)).collect::<Eval<_>>()?;
                self.apply(node, &arguments)
            }
            (Op::And, &[a, b]) => Ok((self.truth(a)? && self.truth(b)?).into()),
            (Op::Or, &[a, b]) => Ok((self.truth(a)? || self.truth(b)?).into()),
            (Op::If, &[condition, yes, no]) => {
                let branch = if self.truth(condition)? { yes } else { no };
                self.value(branch)
            }
            (Op::In, &[item, collection]) => Ok((self.count(item, collection)? > 0).into()),
            (Op::Count, &[item, collection]) => self.count(item, collection).map(Value::from),
            (Op::Uniques, &[collection]) => {
                let sifted = match self.value(collection)? {
                    Value::List(list) => list.sifted_uniques(),
                    _ => None,
                };
                let indexed = || self.index(collection).map(|index| index.uniques());
                let uniques = sifted.map_or_else(indexed, Ok)?.into();
                self.budget.read(&uniques).at(node).map(|_| uniques)
            }
            (Op::Loop(fold), &[ranges, body]) => self.fold(*fold, ranges, body),
            (Op::Constant(value), _) => Ok(value.clone()),
            (Op::Input, _) => Ok(input.clone()),
            (Op::Output, _) => Ok(output.clone()),
            (Op::Reference, _) => {
                reference.cloned().ok_or_else(|| "`Reference` has no value here".into()).at(node)
            }
            (op @ (Op::Fuel | Op::Memory), _) => costs
                .map(|costs| (costs[usize::from(*op == Op::Memory)] as f64).into())
                .ok_or_else(|| "the costs of a run have no value here".into())
                .at(node),
            (Op::Parameter(name), _) => (params.get(name).map(Value::from))
                .ok_or_else(|| format!("the parameter `{name}` has no value here"))
                .at(node),
            (Op::Config, _) => {
                let fields = params.iter().map(|(name, value)| (name.clone(), value.into()));
                Record::new(fields).map(Value::from).map_err(|malformed| malformed.0).at(node)
            }
            (op, _) => unreachable!("the checker never asks for the value of {op:?}"),
        }
    }

    /// Applies a strict operation or a helper to its arguments' values.
    #[inline]
    pub fn apply(&mut self, node: &Node, arguments: &[Value]) -> Eval {
        match &node.op {
            Op::Strict(strict) => strict.apply(arguments, &mut self.budget),
            Op::Helper(helper) => self.call(*helper, arguments),
            op => unreachable!("{op:?} is not a function of its arguments' values"),
        }
        .map_err(|message| EvalError::new(self.culprit(node, arguments), message))
    }

    /// A NaN that a comparison refuses is the fault of the side that it came from.
    fn culprit<'n>(&self, node: &'n Node, arguments: &[Value]) -> &'n Node
    where
        'a: 'n,
    {
        let is_nan = |value: &Value| matches!(value, Value::Number(n) if n.to_f64().is_nan());
        match (&node.op, arguments.iter().position(is_nan)) {
            (Op::Strict(Strict::Compare(_)), Some(side)) => self.node(node.arguments[side]),
            _ => node,
        }
    }

    fn call(&mut self, helper: usize, arguments: &[Value]) -> Outcome {
        let (name, returns) = &self.context.program.helpers[helper];
        for argument in arguments {
            let words = self.budget.weigh(argument)?;
            self.budget.spend(words / 8)?;
        }
        self.budget.spend(HELPER_STEPS)?;
        let result = self.context.helpers[self.level as usize].call(name, arguments);
        let result = result.map_err(|why| format!("the helper `{name}` failed: {why}"))?;
        self.budget.read(&result)?;
        returns.conform(result).map_err(|mismatch| mismatch.describe(&format!("`{name}(…)`")))
    }

    fn count(&mut self, item: Id, collection: Id) -> Eval<usize> {
        let (node, item) = (self.node(collection), self.value(item)?);
        self.budget.read(&item).at(node)?;
        if node.variables == 0 {
            return Ok(self.context.index(collection)?.count(&item));
        }
        match self.value(collection)? {
            Value::List(list) if list.len() <= SCANNED => {
                let words = self.budget.weigh_items(&list).at(node)?;
                self.budget.spend(words).at(node)?;
                Ok(list.iter().filter(|other| *other == item).count())
            }
            _ => Ok(self.index(collection)?.count(&item)),
        }
    }

    fn index(&mut self, collection: Id) -> Eval<Arc<Index>> {
        let node = self.node(collection);
        let Some(innermost) = node.variables.checked_ilog2() else {
            return self.context.index(collection).cloned();
        };
        let (value, time) = (self.value(collection)?, self.variables[innermost as usize].time);
        if let Some(Some(Last { time: then, index: Some(index), .. })) = self.memo.get(collection.0)
            && *then == time
        {
            return Ok(index.clone());
        }
        let index = index_of(&value, &mut self.budget).at(node)?;
        self.keep(collection, Last { time, value, index: Some(index.clone()) });
        Ok(index)
    }
}
