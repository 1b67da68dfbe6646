//! The packed forms that hold bulk data.

use std::ops::Range;
use std::sync::Arc;

use super::{Malformed, Number};

/// Packed numbers of one kind.
#[derive(Debug, Clone)]
pub enum Numbers {
    /// Signed whole numbers.
    Ints(Vec<i64>),
    /// Unsigned whole numbers.
    Naturals(Vec<u64>),
    /// Floating-point numbers.
    Reals(Vec<f64>),
}

/// A borrowed stretch of [`Numbers`].
#[derive(Debug, Clone, Copy)]
pub enum NumberSlice<'a> {
    /// Signed whole numbers.
    Ints(&'a [i64]),
    /// Unsigned whole numbers.
    Naturals(&'a [u64]),
    /// Floating-point numbers.
    Reals(&'a [f64]),
}

impl Numbers {
    /// Packs numbers in the first kind that holds them all exactly, if there is one.
    pub fn pack(numbers: impl Iterator<Item = Number> + Clone) -> Option<Self> {
        let whole = numbers.clone().map(|number| match number {
            Number::Real(_) => None,
            _ => number.to_whole(),
        });
        let ints = || whole.clone().map(|n| n?.try_into().ok()).collect::<Option<_>>();
        let naturals = || whole.clone().map(|n| n?.try_into().ok()).collect::<Option<_>>();
        let exact = |number: Number| Some(number.to_f64()).filter(|&x| Number::Real(x) == number);
        ints()
            .map(Self::Ints)
            .or_else(|| naturals().map(Self::Naturals))
            .or_else(|| numbers.clone().map(exact).collect::<Option<_>>().map(Self::Reals))
    }

    /// All of the numbers.
    #[inline]
    pub fn as_slice(&self) -> NumberSlice<'_> {
        match self {
            Self::Ints(cells) => NumberSlice::Ints(cells),
            Self::Naturals(cells) => NumberSlice::Naturals(cells),
            Self::Reals(cells) => NumberSlice::Reals(cells),
        }
    }
}

impl<'a> NumberSlice<'a> {
    /// How many numbers there are.
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::Ints(cells) => cells.len(),
            Self::Naturals(cells) => cells.len(),
            Self::Reals(cells) => cells.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The number at `position`, which must be in range.
    #[inline]
    pub fn at(self, position: usize) -> Number {
        match self {
            Self::Ints(cells) => Number::Int(cells[position]),
            Self::Naturals(cells) => Number::from(cells[position]),
            Self::Reals(cells) => Number::Real(cells[position]),
        }
    }

    /// The numbers in order.
    pub fn iter(self) -> impl ExactSizeIterator<Item = Number> + Clone + 'a {
        (0..self.len()).map(move |position| self.at(position))
    }

    /// A copy of the numbers.
    pub fn to_numbers(self) -> Numbers {
        match self {
            Self::Ints(cells) => Numbers::Ints(cells.to_vec()),
            Self::Naturals(cells) => Numbers::Naturals(cells.to_vec()),
            Self::Reals(cells) => Numbers::Reals(cells.to_vec()),
        }
    }

    #[inline]
    pub(super) fn part(self, range: Range<usize>) -> Self {
        match self {
            Self::Ints(cells) => Self::Ints(&cells[range]),
            Self::Naturals(cells) => Self::Naturals(&cells[range]),
            Self::Reals(cells) => Self::Reals(&cells[range]),
        }
    }
}

/// Texts packed end to end.
#[derive(Debug, Clone, Default)]
pub struct Texts {
    joined: String,
    ends: Vec<u32>,
}

impl Texts {
    /// The texts of `joined` that stop at the byte offsets `ends`.
    pub fn new(joined: String, ends: Vec<u32>) -> Result<Self, Malformed> {
        check_ends(&ends, joined.len())?;
        if ends.iter().any(|&end| !joined.is_char_boundary(end as usize)) {
            return Err(Malformed("a text ends in the middle of a character".into()));
        }
        Ok(Self { joined, ends })
    }

    /// Adds a text, unless the whole would pass 4 GiB.
    pub fn push(&mut self, text: &str) -> Result<(), Malformed> {
        let end = u32::try_from(self.joined.len() + text.len())
            .map_err(|_| Malformed("a list of texts holds at most 4 GiB".into()))?;
        self.joined.push_str(text);
        self.ends.push(end);
        Ok(())
    }

    /// The text at `position`, which must be in range.
    #[inline]
    pub fn at(&self, position: usize) -> &str {
        &self.joined[span(&self.ends, position)]
    }

    /// All texts with nothing between them.
    pub fn joined(&self) -> &str {
        &self.joined
    }

    /// The offset in [`Self::joined`] at which each text stops.
    pub fn ends(&self) -> &[u32] {
        &self.ends
    }
}

/// Lists of numbers packed end to end.
#[derive(Debug, Clone)]
pub struct Rows {
    pub(super) cells: Arc<Numbers>,
    ends: Vec<u32>,
}

impl Rows {
    /// The rows of `cells` that stop at the positions `ends`.
    pub fn new(cells: Numbers, ends: Vec<u32>) -> Result<Self, Malformed> {
        check_ends(&ends, cells.as_slice().len())?;
        Ok(Self { cells: Arc::new(cells), ends })
    }

    /// The row at `position`, which must be in range.
    #[inline]
    pub fn at(&self, position: usize) -> NumberSlice<'_> {
        self.cells().part(span(&self.ends, position))
    }

    /// The cells of all rows.
    #[inline]
    pub fn cells(&self) -> NumberSlice<'_> {
        self.cells.as_slice()
    }

    /// The position in [`Self::cells`] at which each row stops.
    pub fn ends(&self) -> &[u32] {
        &self.ends
    }
}

#[inline]
pub(super) fn span(ends: &[u32], position: usize) -> Range<usize> {
    let start = position.checked_sub(1).map_or(0, |before| ends[before]);
    start as usize..ends[position] as usize
}

fn check_ends(ends: &[u32], total: usize) -> Result<(), Malformed> {
    if ends.is_sorted() && ends.last().map_or(0, |&end| end as usize) == total {
        return Ok(());
    }
    Err(Malformed(format!("`ends` must never fall, and must finish at the packed length, {total}")))
}
