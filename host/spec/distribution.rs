//! Checked claims about distributions.

use super::Location;
use super::program::Id;
use crate::stats::law::{FAMILIES, Family};

/// One `ACC Distribution` statement.
#[derive(Debug, Clone)]
pub struct DistributionClaim {
    /// The name before the colon.
    pub label: Option<String>,
    /// The claim as written, on one line, without `ACC` and the label.
    pub text: String,
    /// The parameters that it reads.
    pub parameters: Vec<String>,
    /// Whether each run has an input of its own.
    pub is_over_inputs: bool,
    /// One sample, which is claimed to have [`Self::law`], or two that are claimed to have one law.
    pub samples: Vec<Sample>,
    /// Absent if there are two samples.
    pub law: Option<NamedLaw>,
}

/// The draws that each run gives.
#[derive(Debug, Clone)]
pub struct Sample {
    /// Whether a run may give several, which are then claimed to be independent.
    pub is_many: bool,
    /// Whether it needs a run of the subject.
    pub reads_output: bool,
    /// Whether it needs a run of the reference.
    pub reads_reference: bool,
    /// Whether it reads `Fuel` and `Memory`.
    pub reads_costs: super::CostsRead,
    /// The list of them.
    pub(super) draws: Id,
}

/// A law with its arguments, such as `Normal(0, 1)`.
#[derive(Debug, Clone)]
pub struct NamedLaw {
    /// Which law it is.
    pub kind: LawKind,
    /// The law as written, on one line.
    pub text: String,
    /// Where it is written.
    pub location: Location,
    /// The body of `Cdf` or `Pmf`, which reads range variable 0.
    pub(super) formula: Option<Id>,
    /// The other arguments.
    pub(super) arguments: Vec<Id>,
}

/// The laws that a claim can name.
#[derive(Debug, Clone, Copy)]
pub enum LawKind {
    /// One whose parameters are all real numbers.
    Family(&'static Family),
    /// `Integers(low, high)`, whose ends are exact in 64 bits.
    Integers,
    /// `Cdf(t: EXPR)`.
    Cdf,
    /// `Pmf(k: EXPR, low, high)`.
    Pmf,
    /// `Weighted(items, weights)`.
    Weighted,
    /// `Permutations(items)`.
    Permutations,
    /// `Subsets(items, k)`.
    Subsets,
}

impl LawKind {
    /// Each of them, with its name.
    pub(super) fn all() -> impl Iterator<Item = (&'static str, Self)> {
        FAMILIES.iter().map(|family| (family.name, Self::Family(family))).chain([
            ("Integers", Self::Integers),
            ("Cdf", Self::Cdf),
            ("Pmf", Self::Pmf),
            ("Weighted", Self::Weighted),
            ("Permutations", Self::Permutations),
            ("Subsets", Self::Subsets),
        ])
    }

    /// Its arguments as the manual writes them. A formula has a colon.
    pub(super) fn parameters(self) -> Vec<&'static str> {
        match self {
            Self::Family(family) => family.parameters().collect(),
            Self::Integers => vec!["low", "high"],
            Self::Cdf => vec!["t: EXPR"],
            Self::Pmf => vec!["k: EXPR", "low", "high"],
            Self::Weighted => vec!["items", "weights"],
            Self::Permutations => vec!["items"],
            Self::Subsets => vec!["items", "k"],
        }
    }
}
