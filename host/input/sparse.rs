//! Sparse tensors from entries in any order.

use super::error::{Result, counted, quoted, refuse};
use super::notation::{decimal, plain};
use super::packer::{MAX_ITEMS, check_room};
use crate::value::Tensor;

/// Entries as a file gives them. They take room only as they arrive, whatever a header declares.
#[derive(Debug, Default)]
pub(super) struct Entries {
    coordinates: Vec<u32>,
    values: Vec<f64>,
    imaginary: Vec<f64>,
}

impl Entries {
    /// Adds an entry. Either every entry has an imaginary part or none has.
    #[inline]
    pub fn push(&mut self, at: &[u32], value: f64, imaginary: Option<f64>) -> Result<()> {
        check_room(self.coordinates.len(), MAX_ITEMS)?;
        self.coordinates.extend_from_slice(at);
        self.values.push(value);
        if let Some(part) = imaginary {
            self.imaginary.push(part);
        }
        Ok(())
    }

    /// Sorts the entries and sums those at one place. Zeros stay entries.
    pub fn into_tensor(self, shape: Vec<u32>, notes: &mut Vec<String>) -> Result<Tensor> {
        let order = shape.len();
        let place = |entry: u32| &self.coordinates[entry as usize * order..][..order];
        // Two indices and the entry's position make one integer, which sorts far quicker than slices.
        let key = |entry: u32| {
            let at = place(entry);
            let second = at.get(1).copied().unwrap_or(0);
            u128::from(at[0]) << 64 | u128::from(second) << 32 | u128::from(entry)
        };
        let mut keys: Vec<u128> = (0..self.values.len() as u32).map(key).collect();
        keys.sort_unstable();
        if order > 2 {
            for run in keys.chunk_by_mut(|left, right| left >> 32 == right >> 32) {
                run.sort_by_key(|&key| place(key as u32));
            }
        }
        let mut merged = Self::default();
        for run in keys.chunk_by(|&left, &right| place(left as u32) == place(right as u32)) {
            let sum = |parts: &[f64]| run.iter().map(|&key| parts[key as u32 as usize]).sum();
            let imaginary = (!self.imaginary.is_empty()).then(|| sum(&self.imaginary));
            merged.push(place(run[0] as u32), sum(&self.values), imaginary)?;
        }
        let repeats = self.values.len() - merged.values.len();
        if repeats > 0 {
            let repeats = counted(repeats, "repeated value");
            notes.push(format!("added {repeats} to an earlier entry with the same indices"));
        }
        if merged.imaginary.is_empty() && merged.values.iter().all(|&value| value == 1.0) {
            merged.values = Vec::new();
        }
        Ok(Tensor::new(shape, merged.coordinates, merged.values, merged.imaginary)?)
    }
}

/// The length of a dimension.
pub(super) fn dimension(field: &str) -> Result<u32> {
    match decimal(field.as_bytes()).map(u32::try_from) {
        Some(Ok(length)) => Ok(length),
        _ => refuse!("{} is not a size: sizes run from 0 to {}", quoted(field), u32::MAX),
    }
}

/// An index that a file counts from 1, counted from 0.
#[inline]
pub(super) fn index(field: &str, length: u32) -> Result<u32> {
    match decimal(field.as_bytes()) {
        Some(index @ 1..) if index <= u64::from(length) => Ok(index as u32 - 1),
        Some(0) => refuse!("the index 0 is out of range; indices start at 1, so add 1 to each"),
        Some(index) => {
            refuse!("the index {index} is out of range, 1 to {length}; correct it or the size")
        }
        None => refuse!("{} is not an index; write a whole number from 1", quoted(field)),
    }
}

/// An entry's value, which may have Fortran's exponent, as in `1.5D+02`.
#[inline]
pub(super) fn value(field: &str) -> Result<f64> {
    match plain(field).or_else(|| plain(&field.replace(['d', 'D'], "e"))) {
        Some(number) => Ok(number.to_f64()),
        None => refuse!("{} is not a number; write it as in -12.5 or 1.25e3", quoted(field)),
    }
}
