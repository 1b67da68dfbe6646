//! Arithmetic on numbers, exact while they are whole, and cell by cell on lists and matrices.

use std::borrow::Cow;

use super::budget::check_words;
use super::{Budget, Outcome, as_matrix, list_of_reals, new_matrix, number};
use crate::spec::syntax::Arithmetic;
use crate::value::{List, Number, NumberSlice, Packing, Value};

/// 2^53: below it, `f64` arithmetic on whole numbers is exact.
const EXACT: f64 = 9_007_199_254_740_992.0;

/// Numbers that `f64` holds exactly: one for every position, or one for all.
pub(in crate::spec) enum Reals<'a> {
    One(f64),
    Many(Cow<'a, [f64]>),
}

impl<'a> Reals<'a> {
    pub fn one(value: &Value) -> Option<Self> {
        let number = match value {
            Value::Number(_) | Value::Bool(_) => number(value).ok()?,
            _ => return None,
        };
        let real = number.to_f64();
        (matches!(number, Number::Real(_)) || real.abs() < EXACT).then_some(Self::One(real))
    }

    pub fn many(list: &'a List) -> Option<Self> {
        let cells: Vec<f64> = match list.packing() {
            Packing::Numbers(NumberSlice::Reals(cells)) => return Some(Self::Many(cells.into())),
            Packing::Numbers(NumberSlice::Ints(cells)) => cells.iter().map(|&n| n as f64).collect(),
            Packing::Numbers(NumberSlice::Naturals(cells)) => {
                cells.iter().map(|&n| n as f64).collect()
            }
            _ => return None,
        };
        is_exact(&cells).then(|| Self::Many(cells.into()))
    }

    fn of(value: &'a Value) -> Option<Self> {
        if let Value::List(list) = value { Self::many(list) } else { Self::one(value) }
    }

    pub fn cells(&self) -> &[f64] {
        match self {
            Self::One(real) => std::slice::from_ref(real),
            Self::Many(cells) => cells,
        }
    }

    #[inline]
    pub fn at(&self, position: usize) -> f64 {
        match self {
            Self::One(real) => *real,
            Self::Many(cells) => cells[position],
        }
    }

    pub fn has_nan(&self) -> bool {
        self.cells().iter().fold(false, |found, cell| found | cell.is_nan())
    }

    #[inline]
    pub fn zip<T>(&self, other: &Self, f: impl Fn(f64, f64) -> T) -> Vec<T> {
        match (self, other) {
            (&Self::One(a), _) => other.cells().iter().map(|&b| f(a, b)).collect(),
            (_, &Self::One(b)) => self.cells().iter().map(|&a| f(a, b)).collect(),
            _ => self.cells().iter().zip(other.cells()).map(|(&a, &b)| f(a, b)).collect(),
        }
    }
}

fn is_exact(cells: &[f64]) -> bool {
    !cells.iter().fold(false, |large, cell| large | (cell.abs() >= EXACT))
}

impl Arithmetic {
    /// Adding 0 turns -0 into 0, so that a zero acts alike however it is stored.
    #[inline]
    fn real(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / (b + 0.0),
            Self::Remainder => a.rem_euclid(b),
            Self::Power if b == 2.0 => a * a,
            Self::Power => (a + 0.0).powf(b),
        }
    }

    fn exact(self, a: i128, b: i128) -> Option<i128> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => (a.checked_rem(b)? == 0).then(|| a / b),
            Self::Remainder => a.checked_rem_euclid(b),
            Self::Power => a.checked_pow(b.try_into().ok()?),
        }
    }

    #[inline]
    pub fn numbers(self, a: Number, b: Number) -> Number {
        let (x, y) = (a.to_f64(), b.to_f64());
        let real = self.real(x, y);
        if x.abs() < EXACT && y.abs() < EXACT && real.abs() < EXACT {
            let whole = !matches!((a, b), (Number::Real(_), _) | (_, Number::Real(_)))
                && real as i64 as f64 == real;
            return if whole { Number::Int(real as i64) } else { Number::Real(real) };
        }
        // Reals just past 64 bits take part, so that `2^64 - 1` is exact.
        let wide = |n: Number, real: f64| {
            n.to_whole().or((1e19..1e30).contains(&real.abs()).then_some(real as i128))
        };
        let exact = || self.exact(wide(a, x)?, wide(b, y)?);
        exact().map_or(Number::Real(real), Number::from_whole)
    }

    fn zip(self, a: &Reals, b: &Reals) -> Vec<f64> {
        // One loop per operator, so that each can be vectorized.
        match self {
            Self::Add => a.zip(b, |a, b| a + b),
            Self::Subtract => a.zip(b, |a, b| a - b),
            Self::Multiply => a.zip(b, |a, b| a * b),
            Self::Divide => a.zip(b, |a, b| Self::Divide.real(a, b)),
            Self::Remainder | Self::Power => a.zip(b, |a, b| self.real(a, b)),
        }
    }

    /// The results for many numbers at once, unless one is too large to be exact this way.
    pub fn reals(self, a: &Reals, b: &Reals) -> Option<Vec<f64>> {
        Some(self.zip(a, b)).filter(|cells| is_exact(cells))
    }

    #[inline]
    pub(super) fn values(self, a: &Value, b: &Value, budget: &mut Budget) -> Outcome {
        if let (Value::Number(a), Value::Number(b)) = (a, b) {
            return Ok(self.numbers(*a, *b).into());
        }
        if let (Some(x), Some(y)) = (Reals::of(a), Reals::of(b))
            && let Some(length) = common_length(a, b)?
            && let Some(cells) = self.reals(&x, &y)
        {
            return budget.spend(length).map(|()| list_of_reals(cells).into());
        }
        if let (Value::Matrix(x), Value::Matrix(y)) = (a, b)
            && (x.rows(), x.columns()) == (y.rows(), y.columns())
        {
            budget.spend(x.cells().len())?;
            let cells = self.zip(&Reals::Many(x.cells().into()), &Reals::Many(y.cells().into()));
            return new_matrix(x.rows(), x.columns(), cells);
        }
        zip_cells(a, b, budget, &|a, b| self.numbers(a, b))
    }
}

pub(super) fn absolute(number: Number) -> Number {
    number.to_whole().map_or(Number::Real(number.to_f64().abs()), |n| Number::from_whole(n.abs()))
}

/// The length of whichever sides are lists.
fn common_length(a: &Value, b: &Value) -> Outcome<Option<usize>> {
    match (a, b) {
        (Value::List(a), Value::List(b)) if a.len() != b.len() => Err(unequal(a.len(), b.len())),
        (Value::List(list), _) | (_, Value::List(list)) => Ok(Some(list.len())),
        _ => Ok(None),
    }
}

pub(super) fn unequal(left: usize, right: usize) -> String {
    format!("the two sides differ in length: {left} and {right}")
}

/// Applies `f` cell by cell. A number spreads over all the cells of the other side.
pub(super) fn zip_cells(
    a: &Value,
    b: &Value,
    budget: &mut Budget,
    f: &dyn Fn(Number, Number) -> Number,
) -> Outcome {
    if let (Value::Matrix(like), _) | (_, Value::Matrix(like)) = (a, b) {
        let (rows, columns) = (like.rows(), like.columns());
        let side = |value: &Value| match value {
            Value::Number(_) | Value::Bool(_) => Ok(Reals::One(number(value)?.to_f64())),
            _ => match as_matrix(value)? {
                matrix if (matrix.rows(), matrix.columns()) == (rows, columns) => {
                    Ok(Reals::Many(matrix.cells().to_vec().into()))
                }
                matrix => Err(format!(
                    "the matrices differ in shape: {rows}×{columns} and {}",
                    Value::Matrix(matrix)
                )),
            },
        };
        budget.spend(like.cells().len())?;
        let cells = side(a)?.zip(&side(b)?, |a, b| f(Number::Real(a), Number::Real(b)).to_f64());
        return new_matrix(rows, columns, cells);
    }
    let Some(length) = common_length(a, b)? else { return Ok(f(number(a)?, number(b)?).into()) };
    let item = |side: &Value, position| match side {
        Value::List(list) => list.at(position),
        _ => side.clone(),
    };
    let mut words = 0;
    let cell = |position| {
        let cell = zip_cells(&item(a, position), &item(b, position), budget, f)?;
        budget.grow(&mut words, &cell).map(|()| cell)
    };
    check_words(length)?;
    (0..length).map(cell).collect::<Outcome<List>>().map(Value::List)
}
