//! Lists, which are packed where their items allow.

use std::ops::Range;
use std::sync::Arc;

use super::packed::span;
use super::{NumberSlice, Numbers, Rows, Texts, Value};

/// A list of values. Collecting into one packs it when the items allow.
#[derive(Debug, Clone)]
pub struct List(Storage);

#[derive(Debug, Clone)]
enum Storage {
    Numbers(Arc<Numbers>),
    Row(Arc<Numbers>, Range<u32>),
    Texts(Arc<Texts>),
    Rows(Arc<Rows>),
    Mixed(Arc<[Value]>),
}

/// How a list is stored, for code that works on bulk data without making a value per item.
#[derive(Debug, Clone, Copy)]
pub enum Packing<'a> {
    /// Numbers of one kind.
    Numbers(NumberSlice<'a>),
    /// Texts.
    Texts(&'a Texts),
    /// Lists of numbers.
    Rows(&'a Rows),
    /// Anything else.
    Mixed(&'a [Value]),
}

impl List {
    /// A list of exactly these values, with no attempt to pack them.
    pub fn unpacked(items: impl Into<Arc<[Value]>>) -> Self {
        Self(Storage::Mixed(items.into()))
    }

    /// The list's storage.
    #[inline]
    pub fn packing(&self) -> Packing<'_> {
        match &self.0 {
            Storage::Numbers(cells) => Packing::Numbers(cells.as_slice()),
            Storage::Row(cells, range) => {
                Packing::Numbers(cells.as_slice().part(range.start as usize..range.end as usize))
            }
            Storage::Texts(texts) => Packing::Texts(texts),
            Storage::Rows(rows) => Packing::Rows(rows),
            Storage::Mixed(items) => Packing::Mixed(items),
        }
    }

    /// How many items there are.
    #[inline]
    pub fn len(&self) -> usize {
        match self.packing() {
            Packing::Numbers(cells) => cells.len(),
            Packing::Texts(texts) => texts.ends().len(),
            Packing::Rows(rows) => rows.ends().len(),
            Packing::Mixed(items) => items.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at `position`, which must be in range.
    #[inline]
    pub fn at(&self, position: usize) -> Value {
        match self.packing() {
            Packing::Numbers(cells) => cells.at(position).into(),
            Packing::Texts(texts) => texts.at(position).into(),
            Packing::Rows(rows) => {
                let Range { start, end } = span(rows.ends(), position);
                Self(Storage::Row(rows.cells.clone(), start as u32..end as u32)).into()
            }
            Packing::Mixed(items) => items[position].clone(),
        }
    }

    /// The items at `positions`, which must be in range.
    pub fn select(&self, positions: impl Iterator<Item = usize>) -> Self {
        let Packing::Numbers(cells) = self.packing() else {
            return positions.map(|at| self.at(at)).collect();
        };
        Self::from(match cells {
            NumberSlice::Ints(cells) => Numbers::Ints(positions.map(|at| cells[at]).collect()),
            NumberSlice::Naturals(cells) => {
                Numbers::Naturals(positions.map(|at| cells[at]).collect())
            }
            NumberSlice::Reals(cells) => Numbers::Reals(positions.map(|at| cells[at]).collect()),
        })
    }

    /// The items in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Value> + Clone + '_ {
        (0..self.len()).map(|position| self.at(position))
    }
}

impl Default for List {
    fn default() -> Self {
        Numbers::Ints(Vec::new()).into()
    }
}

impl PartialEq for List {
    fn eq(&self, other: &Self) -> bool {
        match (self.packing(), other.packing()) {
            (Packing::Numbers(left), Packing::Numbers(right)) => left.iter().eq(right.iter()),
            (Packing::Texts(left), Packing::Texts(right)) => {
                left.ends() == right.ends() && left.joined() == right.joined()
            }
            _ => self.len() == other.len() && self.iter().eq(other.iter()),
        }
    }
}

impl Eq for List {}

impl From<Numbers> for List {
    fn from(cells: Numbers) -> Self {
        Self(Storage::Numbers(Arc::new(cells)))
    }
}

impl From<Texts> for List {
    fn from(texts: Texts) -> Self {
        Self(Storage::Texts(Arc::new(texts)))
    }
}

impl From<Rows> for List {
    fn from(rows: Rows) -> Self {
        Self(Storage::Rows(Arc::new(rows)))
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        let items: Vec<Value> = items.into_iter().collect();
        let packed = match items.first() {
            None | Some(Value::Number(_)) => pack_numbers(&items).map(Self::from),
            Some(Value::Text(_)) => pack_texts(&items).map(Self::from),
            Some(Value::List(_)) => pack_rows(&items).map(Self::from),
            Some(_) => None,
        };
        packed.unwrap_or_else(|| Self::unpacked(items))
    }
}

fn pack_numbers(items: &[Value]) -> Option<Numbers> {
    let numbers = items.iter().map_while(|item| match item {
        Value::Number(number) => Some(*number),
        _ => None,
    });
    Numbers::pack(numbers).filter(|packed| packed.as_slice().len() == items.len())
}

fn pack_texts(items: &[Value]) -> Option<Texts> {
    let mut texts = Texts::default();
    for item in items {
        let Value::Text(text) = item else { return None };
        texts.push(text).ok()?;
    }
    Some(texts)
}

fn pack_rows(items: &[Value]) -> Option<Rows> {
    let (mut cells, mut ends) = (Vec::new(), Vec::with_capacity(items.len()));
    for item in items {
        let Value::List(row) = item else { return None };
        let Packing::Numbers(row) = row.packing() else { return None };
        cells.extend(row.iter());
        ends.push(u32::try_from(cells.len()).ok()?);
    }
    Rows::new(Numbers::pack(cells.iter().copied())?, ends).ok()
}
