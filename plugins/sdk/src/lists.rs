//! Lists and maps that are stored packed, and so cross the boundary in one copy.

use std::ops::{Index, Range};

use crate::Value;

/// A list of numbers of one kind.
#[derive(Debug, Clone, PartialEq)]
pub enum Numbers {
    /// Signed whole numbers.
    Integers(Vec<i64>),
    /// Unsigned whole numbers.
    Naturals(Vec<u64>),
    /// Floating-point numbers.
    Reals(Vec<f64>),
}

impl Numbers {
    /// How many there are.
    pub fn len(&self) -> usize {
        match self {
            Self::Integers(cells) => cells.len(),
            Self::Naturals(cells) => cells.len(),
            Self::Reals(cells) => cells.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn value_at(&self, position: usize) -> Value {
        match self {
            Self::Integers(cells) => Value::Integer(cells[position]),
            Self::Naturals(cells) => Value::Natural(cells[position]),
            Self::Reals(cells) => Value::Real(cells[position]),
        }
    }

    pub(crate) fn select(&self, positions: &[usize]) -> Self {
        match self {
            Self::Integers(cells) => Self::Integers(select(cells, positions)),
            Self::Naturals(cells) => Self::Naturals(select(cells, positions)),
            Self::Reals(cells) => Self::Reals(select(cells, positions)),
        }
    }

    /// Adds `more` and returns the new length, unless they are of another kind.
    pub(crate) fn append(&mut self, more: &Self) -> Option<u32> {
        match (&mut *self, more) {
            (Self::Integers(cells), Self::Integers(more)) => cells.extend_from_slice(more),
            (Self::Naturals(cells), Self::Naturals(more)) => cells.extend_from_slice(more),
            (Self::Reals(cells), Self::Reals(more)) => cells.extend_from_slice(more),
            _ => return None,
        }
        Some(offset(self.len()))
    }
}

pub(crate) fn select<T: Clone>(items: &[T], positions: &[usize]) -> Vec<T> {
    positions.iter().map(|&position| items[position].clone()).collect()
}

/// A list of texts, end to end. Cheaper than a `Vec<String>`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Texts {
    pub(crate) joined: String,
    pub(crate) ends: Vec<u32>,
}

impl Texts {
    /// Cuts `joined` into texts of `width` bytes.
    ///
    /// # Panics
    /// If `width` is 0, does not divide the length, or splits a character.
    pub fn with_width(joined: String, width: usize) -> Self {
        let ends = even_ends(joined.len(), width);
        assert!(ends.iter().all(|&end| joined.is_char_boundary(end as usize)), "a split character");
        Self { joined, ends }
    }

    /// Adds a text at the end.
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(offset(self.joined.len()));
    }

    /// How many texts there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The texts in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|position| &self[position])
    }
}

impl Index<usize> for Texts {
    type Output = str;

    #[inline]
    fn index(&self, position: usize) -> &str {
        &self.joined[span(&self.ends, position)]
    }
}

impl<S: AsRef<str>> FromIterator<S> for Texts {
    fn from_iter<I: IntoIterator<Item = S>>(items: I) -> Self {
        let mut texts = Self::default();
        items.into_iter().for_each(|text| texts.push(text.as_ref()));
        texts
    }
}

/// A list of lists, end to end. Cheaper than a `Vec<Vec<T>>`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Rows<T> {
    pub(crate) cells: Vec<T>,
    pub(crate) ends: Vec<u32>,
}

impl<T> Rows<T> {
    /// Cuts `cells` into rows of `width`.
    ///
    /// # Panics
    /// If `width` is 0 or does not divide the number of cells.
    pub fn with_width(cells: Vec<T>, width: usize) -> Self {
        Self { ends: even_ends(cells.len(), width), cells }
    }

    pub(crate) fn from_parts(cells: Vec<T>, ends: Vec<u32>) -> Self {
        Self { cells, ends }
    }

    /// Adds a row at the end.
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.cells.extend(row);
        self.ends.push(offset(self.cells.len()));
    }

    /// How many rows there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The cells of all rows.
    pub fn cells(&self) -> &[T] {
        &self.cells
    }

    /// The rows in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        (0..self.len()).map(|position| &self[position])
    }
}

impl<T> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, position: usize) -> &[T] {
        &self.cells[span(&self.ends, position)]
    }
}

impl<T, R: IntoIterator<Item = T>> FromIterator<R> for Rows<T> {
    fn from_iter<I: IntoIterator<Item = R>>(items: I) -> Self {
        let mut rows = Self::from_parts(Vec::new(), Vec::new());
        items.into_iter().for_each(|row| rows.push(row));
        rows
    }
}

/// A map as two lists of one length, such as `Map<Keys, Vec<u32>>`. Cheaper than a `HashMap`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Map<K, V> {
    /// The list of keys, all distinct.
    pub keys: K,
    /// The list of their values.
    pub values: V,
}

fn even_ends(total: usize, width: usize) -> Vec<u32> {
    assert!(width > 0 && total.is_multiple_of(width), "the width must divide the length");
    (0..total / width).map(|before| offset((before + 1) * width)).collect()
}

#[inline]
fn span(ends: &[u32], position: usize) -> Range<usize> {
    let start = position.checked_sub(1).map_or(0, |before| ends[before]);
    start as usize..ends[position] as usize
}

#[inline]
pub(crate) fn offset(length: usize) -> u32 {
    u32::try_from(length).expect("a list has fewer than 2^32 items")
}
