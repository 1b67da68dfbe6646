//! Checked claims, in the form that statistical tests need.

use std::cmp::Ordering;
use std::fmt;

use super::Location;
use super::program::Id;

/// What a claim is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    /// `ACC`.
    Accuracy,
    /// `TIME`.
    Time,
    /// `SPACE`.
    Space,
}

impl Purpose {
    /// Each of them.
    pub const ALL: [Self; 3] = [Self::Accuracy, Self::Time, Self::Space];
}

/// The kinds of claim that the grammar tells apart. Each is tested by a checker of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// An [`AccuracyClaim`]: probabilities, expectations and plain conditions.
    Mean,
    /// A [`DistributionClaim`](super::DistributionClaim).
    Distribution,
    /// A [`CostClaim`].
    Growth,
}

/// What every claim has, whatever its form.
#[derive(Debug, Clone, Copy)]
pub struct Heading<'a> {
    /// Its kind.
    pub form: Form,
    /// Its place among the spec's claims of that form.
    pub index: usize,
    /// Its keyword.
    pub purpose: Purpose,
    /// The name before the colon.
    pub label: Option<&'a str>,
    /// The claim as written, on one line, without the keyword and the label.
    pub text: &'a str,
    /// The parameters that it reads.
    pub parameters: &'a [String],
    /// Whether it reads `Reference`.
    pub reads_reference: bool,
    /// Whether it reads `Fuel` and `Memory`.
    pub reads_costs: CostsRead,
}

/// Which of a run's costs an accuracy claim reads.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct CostsRead {
    /// `Fuel`.
    pub fuel: bool,
    /// `Memory`.
    pub memory: bool,
}

impl CostsRead {
    /// Whether either is read.
    pub fn any(self) -> bool {
        self.fuel || self.memory
    }
}

impl std::ops::BitOr for CostsRead {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { fuel: self.fuel | other.fuel, memory: self.memory | other.memory }
    }
}

impl FromIterator<Self> for CostsRead {
    fn from_iter<I: IntoIterator<Item = Self>>(all: I) -> Self {
        all.into_iter().fold(Self::default(), |read, more| read | more)
    }
}

/// A formula with no negation: `!` is pushed down into relations and quantifiers.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Logic<T> {
    /// One part.
    Leaf(T),
    /// Every part holds.
    All(Vec<Logic<T>>),
    /// Some part holds.
    Any(Vec<Logic<T>>),
}

/// One `ACC` statement.
#[derive(Debug, Clone)]
pub struct AccuracyClaim {
    /// The name before the colon.
    pub label: Option<String>,
    /// The claim as written, on one line, without `ACC` and the label.
    pub text: String,
    /// Where it is written.
    pub location: Location,
    /// The parameters that it reads.
    pub parameters: Vec<String>,
    /// Whether it reads `Input`.
    pub reads_input: bool,
    /// Whether it reads `Reference`.
    pub reads_reference: bool,
    /// Whether it reads `Fuel` and `Memory`.
    pub reads_costs: CostsRead,
    /// How the groups combine; each leaf indexes [`Self::groups`].
    pub logic: Logic<usize>,
    /// At least one.
    pub groups: Vec<Group>,
    pub(super) error_measure: Id,
}

/// Atoms that are tested on the same items.
#[derive(Debug, Clone)]
pub struct Group {
    /// Which items must satisfy [`Self::logic`]. With none, there is one item.
    pub quantifier: Option<Quantifier>,
    /// How the atoms combine for one item; each leaf indexes [`Self::atoms`].
    pub logic: Logic<usize>,
    /// At least one.
    pub atoms: Vec<Atom>,
    pub(super) ranges: Option<Id>,
}

/// Which of a group's items must satisfy it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    /// Every item: `forall`.
    All,
    /// Some item: a negated `forall`.
    Any,
}

/// One statistic against its bound, or a condition that must hold in every run.
#[derive(Debug, Clone)]
pub struct Atom {
    /// The statistic.
    pub measure: Measure,
    /// How the statistic must stand to the bound, whichever is written first.
    pub relation: Relation,
    /// The atom as written, on one line; inside `!(…)` when it is negated.
    pub text: String,
    /// Whether the bound depends on the input.
    pub bound_reads_input: bool,
    /// Whether the bound depends on the output.
    pub bound_reads_output: bool,
    pub(super) operand: Id,
    pub(super) bound: Id,
    /// The ranges after `over`, for [`Over::Items`].
    pub(super) items: Option<Id>,
    /// The condition after `given`. Over items it is a filter among [`Self::items`] instead.
    pub(super) given: Option<Id>,
    /// The two ends after `within`.
    pub(super) range: Option<[Id; 2]>,
    /// Set if this probability stands for a claim about a quantile.
    pub quantile: Option<Quantile>,
}

impl Atom {
    /// Whether some runs may not count, because of a condition after `given`.
    pub fn is_conditional(&self) -> bool {
        self.given.is_some()
    }

    /// Every expression that it evaluates.
    pub(super) fn roots(&self) -> impl Iterator<Item = Id> {
        let ends = self.range.into_iter().flatten();
        [self.items, Some(self.operand), Some(self.bound), self.given]
            .into_iter()
            .flatten()
            .chain(ends)
    }
}

/// A claim about a quantile is one about how often the value lies on one side of the threshold.
#[derive(Debug, Clone, Copy)]
pub struct Quantile {
    /// How the quantile must stand to the threshold. It is never `==` or `!=`.
    pub relation: Relation,
    pub(super) value: Id,
    pub(super) threshold: Id,
}

/// What an atom measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// A condition that must hold in every run. Its bound is at least 1.
    Always,
    /// How likely a condition is.
    Probability(Over),
    /// The mean of a number.
    Expectation(Over),
    /// The variance of a number.
    Variance(Over),
}

impl Measure {
    /// What varies, unless it is a plain condition.
    pub fn over(self) -> Option<Over> {
        match self {
            Self::Always => None,
            Self::Probability(over) | Self::Expectation(over) | Self::Variance(over) => Some(over),
        }
    }

    /// Whether it is of a number, and not of a condition.
    pub fn is_of_number(self) -> bool {
        matches!(self, Self::Expectation(_) | Self::Variance(_))
    }
}

/// What varies in a statistic.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Over {
    /// The seed, on one input.
    Runs,
    /// The input.
    Inputs,
    /// The items of ranges, within one run.
    Items,
}

/// A comparison. It prints as a spec writes it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `<`.
    Less,
    /// `<=`.
    AtMost,
    /// `==`.
    Equal,
    /// `!=`.
    Unequal,
    /// `>=`.
    AtLeast,
    /// `>`.
    Greater,
}

impl Relation {
    pub(super) const ALL: [Self; 6] =
        [Self::Less, Self::AtMost, Self::Equal, Self::Unequal, Self::AtLeast, Self::Greater];

    pub(super) fn symbol(self) -> &'static str {
        ["<", "<=", "==", "!=", ">=", ">"][self as usize]
    }

    /// Whether it holds between two values that stand in this order.
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::AtLeast => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }

    pub(super) fn orders(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }

    /// The relation that holds exactly when this one does not.
    pub(super) fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
        }
    }

    /// The same relation with its sides swapped.
    pub(super) fn mirrored(self) -> Self {
        if self.orders() { Self::ALL[Self::ALL.len() - 1 - self as usize] } else { self }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

/// One `TIME` or `SPACE` statement.
#[derive(Debug, Clone)]
pub struct CostClaim {
    /// [`Purpose::Time`] or [`Purpose::Space`].
    pub purpose: Purpose,
    /// The phase that the claim is about.
    pub label: Option<String>,
    /// The formula as written, on one line.
    pub text: String,
    /// Where it is written.
    pub location: Location,
    /// The parameters that it reads.
    pub parameters: Vec<String>,
    /// Whether it depends on the input.
    pub reads_input: bool,
    /// The formula multiplied out, with constant factors dropped: `3*k*(n + log(n)) + 5` gives
    /// `k * n`, `k * log(n)` and `1`.
    pub terms: Vec<String>,
    /// The part of [`Self::text`] before any `by`.
    pub formula: String,
    /// What follows `by`, as written. That number is the cost, in place of fuel or memory.
    pub counted: Option<String>,
    pub(super) products: Vec<Product>,
    pub(super) count: Option<Id>,
}

/// Expressions to multiply, each with its power.
pub(super) type Product = Vec<(Id, i32)>;
