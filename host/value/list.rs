//! Lists, and the packed forms that hold bulk data.

use std::ops::Range;
use std::sync::Arc;

use super::{Malformed, Number, Value};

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
    fn part(self, range: Range<usize>) -> Self {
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
    cells: Arc<Numbers>,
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
fn span(ends: &[u32], position: usize) -> Range<usize> {
    let start = position.checked_sub(1).map_or(0, |before| ends[before]);
    start as usize..ends[position] as usize
}

fn check_ends(ends: &[u32], total: usize) -> Result<(), Malformed> {
    if ends.is_sorted() && ends.last().map_or(0, |&end| end as usize) == total {
        return Ok(());
    }
    Err(Malformed(format!("`ends` must never fall, and must finish at the packed length, {total}")))
}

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
            Packing::Texts(texts) => texts.ends.len(),
            Packing::Rows(rows) => rows.ends.len(),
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
                let Range { start, end } = span(&rows.ends, position);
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
                left.ends == right.ends && left.joined == right.joined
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
