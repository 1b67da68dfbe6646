//! What a claim is about, and whether it holds.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::spec::Purpose;

/// Whether a claim holds. The order is that of severity.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// The claim holds, as far as the check could tell.
    Pass,
    /// There was too little evidence either way.
    Inconclusive,
    /// The claim is false, or a run of the plugin failed.
    Fail,
}

impl Verdict {
    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Inconclusive => "inconclusive",
            Self::Fail => "fail",
        }
    }
}

/// What a claim is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// An `ACC` claim.
    Accuracy,
    /// A `TIME` claim, about fuel.
    Time,
    /// A `SPACE` claim, about memory.
    Space,
}

impl Kind {
    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Accuracy => "accuracy",
            Self::Time => "time",
            Self::Space => "space",
        }
    }

    /// The keyword that starts such a claim.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Accuracy => "ACC",
            Self::Time => "TIME",
            Self::Space => "SPACE",
        }
    }

    /// What is measured for such a claim.
    pub fn resource(self) -> &'static str {
        match self {
            Self::Accuracy => "accuracy",
            Self::Time => "fuel",
            Self::Space => "memory",
        }
    }
}

impl Kind {
    /// The word that a spec has for it in `PARAM … for`.
    pub(crate) fn purpose(self) -> Purpose {
        Purpose::ALL.into_iter().find(|&it| Self::from(it) == self).unwrap_or(Purpose::Accuracy)
    }
}

impl From<Purpose> for Kind {
    fn from(purpose: Purpose) -> Self {
        match purpose {
            Purpose::Accuracy => Self::Accuracy,
            Purpose::Time => Self::Time,
            Purpose::Space => Self::Space,
        }
    }
}
