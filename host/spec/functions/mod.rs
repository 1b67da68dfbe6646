//! What operators and built-in functions compute, as pure functions of values.

mod arithmetic;
mod budget;
mod collections;
mod combinatorics;
mod compare;
mod ordering;
mod reductions;
mod table;

use std::f64::consts;
use std::sync::Arc;

pub(super) use arithmetic::Reals;
pub(super) use budget::Budget;
pub(super) use collections::items;
pub(super) use compare::{about_equal, first_breach};
pub(super) use table::{Builtin, Signature};

use super::program::Strict;
use super::syntax::Arithmetic;
use crate::value::{List, Matrix, Number, Numbers, Scalar, Type, Value};

/// A value, or in one line why there is none.
pub(super) type Outcome<T = Value> = Result<T, String>;

impl Strict {
    /// Applies the operation to as many arguments as the checker gave it.
    pub fn apply(&self, arguments: &[Value], budget: &mut Budget) -> Outcome {
        match (self, arguments) {
            (Self::Arithmetic(Arithmetic::Multiply), [Value::Matrix(_), Value::Matrix(_)]) => {
                reductions::matmul(arguments, budget)
            }
            (Self::Arithmetic(operator), [a, b]) => operator.values(a, b, budget),
            (Self::Compare(relation), [a, b]) => {
                compare::compare(*relation, a, b, budget).map(Value::Bool)
            }
            (Self::Index, [base, key]) => collections::index(base, key, budget),
            (Self::Field(name), [base]) => collections::field(base, name),
            (Self::Not, [condition]) => Ok(Value::Bool(!truth(condition)?)),
            (Self::Size, [Value::Number(_) | Value::Bool(_)]) => {
                Ok(arithmetic::absolute(number(&arguments[0])?).into())
            }
            (Self::Size, _) => collections::size(arguments, budget),
            (Self::SignedRank, [a, b]) => compare::signed_rank(a, b, budget).map(Value::Bool),
            (Self::Rank, [item, sorted]) => ordering::rank(item, sorted, budget),
            (Self::Within, [value, low, high]) => compare::within(value, low, high),
            (Self::Level, [level]) => match real(level)? {
                0.0..=1.0 => Ok(level.clone()),
                _ => Err(format!("a quantile lies between 0 and 1, not at {level}")),
            },
            (Self::Call(builtin), _) => builtin.call(arguments, budget),
            (Self::List, _) => budget.collect(arguments.iter().cloned().map(Ok)).map(Value::List),
            _ => unreachable!("the checker gives {self:?} its number of arguments"),
        }
    }
}

pub(super) fn constant(name: &str) -> Option<f64> {
    match name {
        "pi" => Some(consts::PI),
        "e" => Some(consts::E),
        "inf" | "infinity" => Some(f64::INFINITY),
        _ => None,
    }
}

fn expected(wanted: &str, found: &Value) -> String {
    format!("expected {wanted}, but found {} ({found})", found.kind())
}

/// A number; true is 1 and false is 0.
#[inline]
pub(super) fn number(value: &Value) -> Outcome<Number> {
    match value {
        Value::Number(number) => Ok(*number),
        Value::Bool(flag) => Ok(Number::Int(i64::from(*flag))),
        _ => Err(expected("a number", value)),
    }
}

/// A number that is not NaN.
#[inline]
pub(super) fn real(value: &Value) -> Outcome<f64> {
    let real = number(value)?.to_f64();
    if real.is_nan() { Err("this is NaN, not a number".into()) } else { Ok(real) }
}

/// A condition; any number but 0 is true.
#[inline]
pub(super) fn truth(value: &Value) -> Outcome<bool> {
    match value {
        Value::Bool(flag) => Ok(*flag),
        Value::Number(_) => Ok(real(value)? != 0.0),
        _ => Err(expected("a condition", value)),
    }
}

fn whole(value: &Value) -> Outcome<i128> {
    number(value)?.to_whole().ok_or_else(|| format!("expected a whole number, but found {value}"))
}

/// The value as a parameter or a generator takes it.
pub(super) fn scalar(value: &Value) -> Outcome<Scalar> {
    match value {
        Value::Bool(flag) => Ok(Scalar::Bool(*flag)),
        Value::Text(text) => Ok(Scalar::Text(text.to_string())),
        Value::Number(Number::Int(whole)) => Ok(Scalar::Int(*whole)),
        Value::Number(Number::Natural(_)) => Err(format!("{value} does not fit 63 bits")),
        Value::Number(Number::Real(real)) if real.is_finite() => Ok(Scalar::number(*real)),
        _ => Err(expected("a finite number, a text or a boolean", value)),
    }
}

pub(super) fn list_of_reals(cells: impl Into<Vec<f64>>) -> List {
    Numbers::Reals(cells.into()).into()
}

fn as_matrix(value: &Value) -> Outcome<Arc<Matrix>> {
    match Type::Matrix.conform(value.clone()) {
        Ok(Value::Matrix(matrix)) => Ok(matrix),
        _ => Err(expected("a matrix, or rows of one length", value)),
    }
}

fn new_matrix(rows: usize, columns: usize, cells: Vec<f64>) -> Outcome {
    Matrix::new(rows, columns, cells).map(Value::from).map_err(|malformed| malformed.0)
}
