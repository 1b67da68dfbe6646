//! The law that a claim names, with its arguments evaluated and checked.

use std::sync::Arc;

use super::models::{Model, Numbers, Permutations, Subsets, Weighted};
use crate::claims::checker::Context;
use crate::model::Error;
use crate::spec::{ConfigScope, EvalError, LawKind, NamedLaw};
use crate::stats::law::Law;
use crate::value::{List, Number, Value};

/// `Pmf` is evaluated at each of its values, of which there may be this many.
const MOST_TERMS: i128 = 10_000_000;

/// The terms of `Pmf` may miss a sum of 1 by this much, as when a thin tail is cut off.
const SUM_TOLERANCE: f64 = 1e-6;

pub(super) enum Claimed<'a> {
    /// A law of numbers, whose cells are cut once it is known about how many draws there will be.
    Numbers {
        law: Law<'a>,
        origin: i128,
        source: &'a NamedLaw,
    },
    Items(Arc<dyn Model>),
}

impl<'a> Claimed<'a> {
    pub(super) fn new(
        context: &dyn Context,
        scope: &'a ConfigScope<'a>,
        source: &'a NamedLaw,
    ) -> Result<Self, Error> {
        // A law reads no output, so a failed evaluation is never the subject's doing.
        let blame = |error: EvalError| context.blame(error).map_or_else(|it| it, Error::Usage);
        let refuse = |why: String| refusal(source, why);
        let arguments = scope.arguments(source).map_err(blame)?;
        let formula = move |point: Value| scope.formula(source, point);
        let numbers = |law, origin| Self::Numbers { law, origin, source };
        Ok(match source.kind {
            LawKind::Family(family) => {
                let values: Result<Vec<_>, _> = arguments.iter().map(real).collect();
                numbers(values.and_then(|values| family.law(&values)).map_err(refuse)?, 0)
            }
            LawKind::Integers => {
                let (low, high) = ends(&arguments).map_err(refuse)?;
                numbers(Law::up_to((high - low) as f64), low)
            }
            LawKind::Cdf => {
                let law = Law::of_formula(move |t| formula(t.into()).unwrap_or(f64::NAN));
                // A formula that has no value anywhere is explained better by its own error.
                let probes = [-1.0, 0.5, 10.0].map(|t: f64| formula(t.into()).err());
                match (law, probes) {
                    (Err(_), [Some(_), Some(error), Some(_)]) => return Err(blame(error)),
                    (law, _) => numbers(law.map_err(refuse)?, 0),
                }
            }
            LawKind::Pmf => {
                let (low, high) = ends(&arguments).map_err(refuse)?;
                if high - low >= MOST_TERMS {
                    return Err(refuse(format!("`Pmf` takes at most {MOST_TERMS} values")));
                }
                let terms = (low..=high).map(|k| formula(Number::from_whole(k).into()));
                let terms = terms.collect::<Result<Vec<_>, _>>().map_err(blame)?;
                let sum = total(&terms, "the terms of `Pmf`").map_err(refuse)?;
                if (sum - 1.0).abs() > SUM_TOLERANCE {
                    return Err(refuse(format!("the terms of `Pmf` sum to {sum}, and not to 1")));
                }
                numbers(Law::weighted(0.0, &terms), low)
            }
            LawKind::Weighted => Self::Items(Arc::new(weighted(&arguments).map_err(refuse)?)),
            LawKind::Permutations => Self::Items(Arc::new(Permutations::new(list(&arguments[0])))),
            LawKind::Subsets => Self::Items(Arc::new(subsets(&arguments).map_err(refuse)?)),
        })
    }

    /// Its model, which for numbers has about so many `cells`.
    pub(super) fn model(&self, cells: usize) -> Result<Arc<dyn Model>, Error> {
        match self {
            Self::Items(model) => Ok(model.clone()),
            Self::Numbers { law, origin, source } => {
                let model = Numbers::new(law, *origin, source, cells);
                Ok(Arc::new(model.map_err(|why| refusal(source, why))?))
            }
        }
    }
}

fn refusal(source: &NamedLaw, why: String) -> Error {
    source.location.error(why, None).into()
}

fn real(value: &Value) -> Result<f64, String> {
    match value {
        Value::Number(number) => Ok(number.to_f64()),
        Value::Bool(flag) => Ok(f64::from(*flag)),
        other => Err(format!("expected a number, found {other}")),
    }
}

fn whole(value: &Value, name: &str) -> Result<i128, String> {
    let whole = if let Value::Number(number) = value { number.to_whole() } else { None };
    whole.ok_or_else(|| format!("`{name}` is {value}, but must be a whole number within 64 bits"))
}

fn ends(arguments: &[Value]) -> Result<(i128, i128), String> {
    match (whole(&arguments[0], "low")?, whole(&arguments[1], "high")?) {
        (low, high) if low <= high => Ok((low, high)),
        (low, high) => Err(format!("`low` is {low}, which is above `high`, {high}")),
    }
}

/// An argument that the spec's checker has made a list.
fn list(value: &Value) -> List {
    if let Value::List(list) = value { list.clone() } else { List::default() }
}

/// The sum of `weights`, if they can be made into probabilities.
fn total(weights: &[f64], name: &str) -> Result<f64, String> {
    match (weights.iter().find(|it| !it.is_finite() || **it < 0.0), weights.iter().sum::<f64>()) {
        (Some(weight), _) => {
            Err(format!("{name} must be finite and not negative, but one is {weight}"))
        }
        (None, sum) if sum > 0.0 && sum.is_finite() => Ok(sum),
        (None, sum) => Err(format!("{name} sum to {}", sum + 0.0)),
    }
}

fn weighted(arguments: &[Value]) -> Result<Weighted, String> {
    let items = list(&arguments[0]);
    let weights = list(&arguments[1]).iter().map(|it| real(&it)).collect::<Result<Vec<_>, _>>()?;
    if items.len() != weights.len() {
        return Err(format!("there are {} items and {} weights", items.len(), weights.len()));
    }
    total(&weights, "the weights").map(|_| Weighted::new(items, &weights))
}

fn subsets(arguments: &[Value]) -> Result<Subsets, String> {
    let (items, size) = (list(&arguments[0]), whole(&arguments[1], "k")?);
    match usize::try_from(size) {
        Ok(size) if size <= items.len() => Ok(Subsets::new(items, size)),
        _ => Err(format!("`k` is {size}, but must be from 0 to the {} items", items.len())),
    }
}
