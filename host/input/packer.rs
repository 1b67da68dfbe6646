//! Packed lists that grow an item at a time.

use super::error::{Result, quoted, refuse};
use super::notation::{self, Notation};
use crate::value::{List, Number, Numbers, Rows, Texts, Type, Value};

/// The most numbers or texts in one packed list: 2 GiB of numbers.
pub(super) const MAX_ITEMS: usize = 1 << 28;
/// The most values in a list that cannot be packed, where each takes several times the room.
pub(super) const MAX_UNPACKED: usize = 1 << 25;

#[inline]
pub(super) fn check_room(held: usize, limit: usize) -> Result<()> {
    if held >= limit {
        refuse!("there are over {limit} values, which is the limit; use a part of them");
    }
    Ok(())
}

/// Numbers in the narrowest packing that has held them all exactly so far.
pub(super) enum NumberPacker {
    Packed(Numbers),
    /// No packing holds them all, as with 2^64 - 1 beside -1.
    Mixed(Vec<Number>),
}

impl NumberPacker {
    pub fn new() -> Self {
        Self::Packed(Numbers::Ints(Vec::new()))
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Packed(cells) => cells.as_slice().len(),
            Self::Mixed(cells) => cells.len(),
        }
    }

    #[inline]
    pub fn push(&mut self, number: Number) -> Result<()> {
        use {Number as N, Numbers as Ns};
        check_room(self.len(), MAX_ITEMS)?;
        match (&mut *self, number) {
            (Self::Packed(Ns::Ints(cells)), N::Int(whole)) => cells.push(whole),
            (Self::Packed(Ns::Naturals(cells)), N::Natural(whole)) => cells.push(whole),
            (Self::Packed(Ns::Naturals(cells)), N::Int(whole @ 0..)) => cells.push(whole as u64),
            (Self::Packed(Ns::Reals(cells)), N::Real(real)) => cells.push(real),
            (Self::Packed(Ns::Reals(cells)), _) if N::Real(number.to_f64()) == number => {
                cells.push(number.to_f64());
            }
            (Self::Mixed(cells), _) => {
                check_room(cells.len(), MAX_UNPACKED)?;
                cells.push(number);
            }
            (Self::Packed(cells), _) => *self = Self::repacked(cells, number)?,
        }
        Ok(())
    }

    #[cold]
    fn repacked(cells: &Numbers, number: Number) -> Result<Self> {
        let all = cells.as_slice().iter().chain([number]);
        match Numbers::pack(all.clone()) {
            Some(packed) => Ok(Self::Packed(packed)),
            None => {
                check_room(cells.as_slice().len(), MAX_UNPACKED)?;
                Ok(Self::Mixed(all.collect()))
            }
        }
    }
}

/// A list of one kind of item, filled from the items' spellings.
pub(super) enum Packer {
    Numbers(NumberPacker, Notation),
    Texts(Texts),
    Flags(Vec<Value>),
}

impl Packer {
    /// A list of `item`s: numbers or booleans if it says so, else texts.
    pub fn new(item: &Type, notation: Notation) -> Self {
        match item {
            Type::Real => Self::Numbers(NumberPacker::new(), notation),
            Type::Bool => Self::Flags(Vec::new()),
            _ => Self::Texts(Texts::default()),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Numbers(numbers, _) => numbers.len(),
            Self::Texts(texts) => texts.ends().len(),
            Self::Flags(flags) => flags.len(),
        }
    }

    /// Whether `cell` stands for no value. Among texts only an empty cell does: NA is Namibia.
    #[inline]
    pub fn is_missing(&self, cell: &str) -> bool {
        if let Self::Texts(_) = self { cell.is_empty() } else { notation::is_missing(cell) }
    }

    #[inline]
    pub fn push(&mut self, cell: &str) -> Result<()> {
        match self {
            Self::Numbers(numbers, notation) => numbers.push(notation.number(cell)?),
            Self::Texts(texts) => {
                check_room(texts.ends().len(), MAX_ITEMS)?;
                Ok(texts.push(cell)?)
            }
            Self::Flags(flags) => {
                check_room(flags.len(), MAX_UNPACKED)?;
                let Some(flag) = notation::boolean(cell) else {
                    refuse!("{} is not a boolean; write true or false", quoted(cell));
                };
                flags.push(flag.into());
                Ok(())
            }
        }
    }

    pub fn into_list(self) -> List {
        match self {
            Self::Numbers(NumberPacker::Packed(cells), _) => cells.into(),
            Self::Numbers(NumberPacker::Mixed(cells), _) => {
                List::unpacked(cells.into_iter().map(Value::from).collect::<Vec<_>>())
            }
            Self::Texts(texts) => texts.into(),
            Self::Flags(flags) => List::unpacked(flags),
        }
    }

    /// The items as a list of rows, which stop at the positions `ends`.
    pub fn into_rows(self, ends: Vec<u32>) -> Result<List> {
        if let Self::Numbers(NumberPacker::Packed(cells), _) = self {
            return Ok(Rows::new(cells, ends)?.into());
        }
        check_room(self.len() + 4 * ends.len(), MAX_UNPACKED)?;
        let cells = self.into_list();
        let spans = [0].iter().chain(&ends).zip(&ends);
        let row = |(&start, &end)| (start..end).map(|at: u32| cells.at(at as usize)).collect();
        Ok(spans.map(row).map(Value::List).collect())
    }
}
