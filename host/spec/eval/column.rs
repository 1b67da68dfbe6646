//! An expression's values for all the items of a loop.

use std::borrow::Cow;
use std::sync::Arc;

use crate::spec::functions::{self, Budget, Outcome, Reals, list_of_reals};
use crate::value::{List, Value};

/// An expression's value in each row of a table.
#[derive(Clone)]
pub(super) enum Column {
    Same(Value),
    Flags(Arc<Vec<bool>>),
    Items(List),
}

impl Column {
    pub fn at(&self, row: usize) -> Value {
        match self {
            Self::Same(value) => value.clone(),
            Self::Flags(flags) => flags[row].into(),
            Self::Items(list) => list.at(row),
        }
    }

    pub fn is_boolean(&self) -> bool {
        matches!(self, Self::Flags(_) | Self::Same(Value::Bool(_)))
    }

    /// The numbers, if `f64` holds them all exactly.
    pub fn exact(&self) -> Option<Reals<'_>> {
        match self {
            Self::Same(value) => Reals::one(value),
            Self::Flags(flags) => Some(Reals::Many(flags.iter().map(|&f| f64::from(f)).collect())),
            Self::Items(list) => Reals::many(list),
        }
    }

    /// The same, but never of conditions, which would not come back as conditions.
    pub fn numbers(&self) -> Option<Reals<'_>> {
        if self.is_boolean() { None } else { self.exact() }
    }

    pub fn flags(&self, rows: usize) -> Outcome<Arc<Vec<bool>>> {
        match self {
            Self::Flags(flags) => Ok(flags.clone()),
            _ if let Some(reals @ Reals::Many(_)) =
                self.exact().filter(|reals| !reals.has_nan()) =>
            {
                Ok(Arc::new(reals.cells().iter().map(|&real| real != 0.0).collect()))
            }
            _ => (0..rows)
                .map(|row| functions::truth(&self.at(row)))
                .collect::<Outcome<_>>()
                .map(Arc::new),
        }
    }

    /// The numbers, none of which may be NaN.
    pub fn reals(&self, rows: usize) -> Outcome<Cow<'_, [f64]>> {
        match self.exact().filter(|reals| !reals.has_nan()) {
            Some(Reals::One(real)) => Ok(vec![real; rows].into()),
            Some(Reals::Many(cells)) => Ok(cells),
            None => (0..rows).map(|row| functions::real(&self.at(row))).collect(),
        }
    }

    pub fn list(&self, rows: usize, budget: &mut Budget) -> Outcome<List> {
        match self {
            Self::Items(list) => Ok(list.clone()),
            _ => budget.collect((0..rows).map(|row| Ok(self.at(row)))),
        }
    }

    pub fn of(values: Vec<Value>) -> Self {
        let flag = |value: &Value| if let Value::Bool(flag) = value { Some(*flag) } else { None };
        match values.iter().map(flag).collect::<Option<Vec<bool>>>() {
            Some(flags) => flags.into(),
            None => Self::Items(values.into_iter().collect()),
        }
    }
}

impl From<Vec<bool>> for Column {
    fn from(flags: Vec<bool>) -> Self {
        Self::Flags(Arc::new(flags))
    }
}

impl From<Vec<f64>> for Column {
    fn from(cells: Vec<f64>) -> Self {
        Self::Items(list_of_reals(cells))
    }
}

/// Where the flags are set.
pub(super) fn positions(flags: &[bool]) -> Vec<u32> {
    (0..).zip(flags).filter(|&(_, &flag)| flag).map(|(position, _)| position).collect()
}
