mod claims;
mod errors;
mod evaluation;
mod limits;
mod properties;
mod sharing;
mod statements;
mod tree;

use super::*;
use crate::value::{List, Map, Matrix, Params, Value};

fn open() -> Environment {
    Environment { open: true, ..Environment::default() }
}

fn spec_in(env: &Environment, text: &str) -> Result<Spec, SpecError> {
    parse("test.axspec", text.as_bytes())?.check(env)
}

fn spec(text: &str) -> Spec {
    spec_in(&open(), text).unwrap()
}

fn refusal(text: &str) -> String {
    spec_in(&Environment::default(), text).expect_err(text).to_string()
}

fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Value {
    items.into_iter().map(Into::into).collect::<List>().into()
}

fn ints(items: impl IntoIterator<Item = i64>) -> Value {
    list(items)
}

fn map(entries: &[(i64, i64)]) -> Value {
    let keys = entries.iter().map(|entry| entry.0.into()).collect();
    Map::new(keys, entries.iter().map(|entry| entry.1.into()).collect()).unwrap().into()
}

fn matrix(rows: usize, cells: &[f64]) -> Value {
    Matrix::new(rows, cells.len() / rows, cells.to_vec()).unwrap().into()
}

fn params(values: &[(&str, &str)]) -> Params {
    values.iter().map(|&(name, value)| (name.into(), Scalar::parse(value))).collect()
}

/// Calls `look` on one run with the parameters k = 3 and n = 100.
fn with_run<T>(text: &str, input: Value, output: Value, look: impl FnOnce(&RunScope) -> T) -> T {
    let (spec, params) = (spec(text), params(&[("k", "3"), ("n", "100")]));
    let input = InputScope::new(&spec, &(), input);
    look(&ConfigScope::new(&input, &params).run(output))
}

fn observe(text: &str, input: Value, output: Value) -> Result<Observation, EvalError> {
    with_run(text, input, output, |run| run.observe(0, 0, 0))
}

fn events(observation: Observation) -> Vec<u32> {
    let Samples::Events(mut items) = observation.samples else { panic!("{observation:?}") };
    items.sort();
    items
}

fn holds_on(text: &str, input: Value, output: Value) -> Result<bool, EvalError> {
    observe(text, input, output).map(|observation| events(observation) == [0])
}

fn holds(text: &str) -> Result<bool, EvalError> {
    holds_on(text, ints([]), ints([]))
}
