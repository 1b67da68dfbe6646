//! From numbers of blocks to fills (Ahrens 2019, Definition 2.2 and section 7.2).

use axprof::{Error, FromValue, Matrix, Value};

use crate::Pattern;

/// The most cells in the box of side 2B around a nonzero, which Phil holds densely.
const WINDOW_CELLS: u64 = 1 << 24;

/// The block size whose multiples are considered: one length for every dimension, or one for each.
#[derive(Debug, Clone)]
pub struct Base(Vec<u32>);

impl Default for Base {
    fn default() -> Self {
        Self(vec![1])
    }
}

impl FromValue for Base {
    fn from_value(value: Value) -> Result<Self, Error> {
        let lengths: Option<Vec<u32>> = match &value {
            Value::Text(text) => text.split('x').map(|length| length.parse().ok()).collect(),
            number => u32::from_value(number.clone()).ok().map(|length| vec![length]),
        };
        let base = lengths.filter(|lengths| !lengths.contains(&0)).map(Self);
        base.ok_or_else(|| Error::mismatch(value, "a length such as 8, or a size such as \"8x4\""))
    }
}

impl Base {
    fn lengths(&self, order: usize) -> Result<Vec<u32>, String> {
        match self.0.len() {
            1 => Ok(self.0.repeat(order)),
            given if given == order => Ok(self.0.clone()),
            given => Err(format!("`base` has {given} lengths, but the input has order {order}")),
        }
    }
}

/// The fill of every block size up to `max` times `base`: a block's cells, times the blocks that are
/// not empty, over the nonzeros. With no nonzeros nothing is filled in, so every fill is 1.
///
/// `count` gets a pattern with a nonzero or more. It returns that pattern's number of blocks for
/// each size up to `max`, in lexicographic order. The result has that order too, in rows of `max`.
pub fn fills(
    pattern: &Pattern,
    max: usize,
    base: &Base,
    count: impl FnOnce(&Pattern) -> Result<Vec<f64>, String>,
) -> Result<Matrix, String> {
    let order = pattern.order();
    let fits = |max: u64| (2 * max).checked_pow(order as u32).is_some_and(|n| n <= WINDOW_CELLS);
    if max == 0 || max as u64 > WINDOW_CELLS || !fits(max as u64) {
        return Err(format!(
            "`B` is {max}, but must be at least 1 with (2B)^{order} at most {WINDOW_CELLS}; \
             `base` gives larger blocks"
        ));
    }
    let (base, rows) = (base.lengths(order)?, max.pow(order as u32 - 1));
    if pattern.nonzeros() == 0 {
        return Ok(Matrix::from_fn(rows, max, |_, _| 1.0));
    }
    let is_fine = base.iter().all(|&length| length == 1);
    let blocks = if is_fine { count(pattern) } else { count(&pattern.coarsen(&base)) }?;
    let cells = base.iter().fold(vec![1.0], |cells: Vec<f64>, &length| {
        let multiples = |cells: f64| (1..=max).map(move |b| cells * b as f64 * f64::from(length));
        cells.into_iter().flat_map(multiples).collect()
    });
    let fill = |(cells, blocks): (f64, f64)| cells * blocks / pattern.nonzeros() as f64;
    Ok(Matrix::new(rows, max, cells.into_iter().zip(blocks).map(fill).collect()))
}
