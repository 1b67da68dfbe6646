//! The values of parameters.

use std::fmt;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Number, Type, Value};

/// A configuration: one value for each parameter, by name.
pub type Params = IndexMap<String, Scalar>;

/// The value of one parameter.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Scalar {
    /// True or false.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// A finite number that is not whole. [`Scalar::number`] picks between this and `Int`.
    Real(f64),
    /// A text.
    Text(String),
}

impl Scalar {
    /// `Int` if `real` is whole, so that `1e3` and `1000` are one value; else `Real`.
    pub fn number(real: f64) -> Self {
        let whole = Number::Real(real).to_whole().and_then(|whole| whole.try_into().ok());
        whole.map_or(Self::Real(real), Self::Int)
    }

    /// Reads a value as typed on a command line: a boolean or a finite number if it spells one,
    /// else a text. Double quotes force a text.
    pub fn parse(typed: &str) -> Self {
        if let Some(quoted) = typed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            return Self::Text(quoted.into());
        }
        let finite = || typed.parse().ok().filter(|real: &f64| real.is_finite());
        (typed.parse().ok().map(Self::Bool))
            .or_else(|| typed.parse().ok().map(Self::Int))
            .or_else(|| finite().map(Self::number))
            .unwrap_or_else(|| Self::Text(typed.into()))
    }

    /// The number, if this is one.
    pub fn to_f64(&self) -> Option<f64> {
        match *self {
            Self::Int(whole) => Some(whole as f64),
            Self::Real(real) => Some(real),
            Self::Bool(_) | Self::Text(_) => None,
        }
    }

    /// The type that a spec sees.
    pub fn value_type(&self) -> Type {
        match self {
            Self::Bool(_) => Type::Bool,
            Self::Int(_) | Self::Real(_) => Type::Real,
            Self::Text(_) => Type::Text,
        }
    }
}

impl From<&Scalar> for Value {
    fn from(scalar: &Scalar) -> Self {
        match scalar {
            Scalar::Bool(flag) => (*flag).into(),
            Scalar::Int(whole) => (*whole).into(),
            Scalar::Real(real) => (*real).into(),
            Scalar::Text(text) => text.as_str().into(),
        }
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(flag) => write!(f, "{flag}"),
            Self::Int(whole) => write!(f, "{whole}"),
            Self::Real(real) => write!(f, "{}", Number::Real(*real)),
            Self::Text(text) => f.write_str(text),
        }
    }
}
