//! Where a tensor's nonzeros are. Every stored entry counts as one, whatever its value.

use std::ops::Range;
use std::slice::ChunksExact;

use axprof::{Error, FromValue, Tensor, Value};

/// The nonzeros of a tensor. A nonzero's *position* is its rank in lexicographic order.
#[derive(Debug, Clone)]
pub enum Pattern {
    /// A tensor of order 2.
    Matrix(Csr),
    /// A tensor of any other order.
    Tensor(Coordinates),
}

/// Compressed sparse rows. Empty rows are left out, so memory does not depend on the shape.
#[derive(Debug, Clone)]
pub struct Csr {
    /// The index of each row that has a nonzero, ascending.
    pub rows: Vec<u32>,
    /// The position at which each of those rows starts, and then the number of nonzeros.
    pub starts: Vec<u32>,
    /// The column of each nonzero.
    pub columns: Vec<u32>,
}

/// Distinct coordinates in lexicographic order.
#[derive(Debug, Clone)]
pub struct Coordinates {
    /// The number of indices in a coordinate.
    pub order: usize,
    /// The indices, coordinate after coordinate.
    pub indices: Vec<u32>,
}

impl Pattern {
    /// The number of dimensions.
    pub fn order(&self) -> usize {
        match self {
            Self::Matrix(_) => 2,
            Self::Tensor(tensor) => tensor.order,
        }
    }

    /// The number of nonzeros.
    pub fn nonzeros(&self) -> usize {
        match self {
            Self::Matrix(matrix) => matrix.columns.len(),
            Self::Tensor(tensor) => tensor.iter().len(),
        }
    }

    /// A copy in coordinate format.
    pub fn to_coordinates(&self) -> Coordinates {
        match self {
            Self::Tensor(tensor) => tensor.clone(),
            Self::Matrix(matrix) => {
                let mut indices = Vec::with_capacity(2 * matrix.columns.len());
                for (slot, &row) in matrix.rows.iter().enumerate() {
                    let columns = &matrix.columns[matrix.positions(slot..slot + 1)];
                    indices.extend(columns.iter().flat_map(|&column| [row, column]));
                }
                Coordinates { order: 2, indices }
            }
        }
    }

    /// The pattern with one nonzero for each block of size `base` that is not empty.
    pub(crate) fn coarsen(&self, base: &[u32]) -> Self {
        let Coordinates { order, mut indices } = self.to_coordinates();
        indices.iter_mut().zip(base.iter().cycle()).for_each(|(index, size)| *index /= size);
        Coordinates::distinct(order, indices.chunks_exact(order)).into()
    }
}

impl Csr {
    /// The positions of the nonzeros in the rows `self.rows[slots]`.
    #[inline]
    pub fn positions(&self, slots: Range<usize>) -> Range<usize> {
        self.starts[slots.start] as usize..self.starts[slots.end] as usize
    }

    /// The columns of the nonzeros in each block row of this `height` that is not empty.
    pub fn block_rows(&self, height: u32) -> impl Iterator<Item = &[u32]> {
        let mut end = 0;
        self.rows.chunk_by(move |upper, lower| upper / height == lower / height).map(move |rows| {
            end += rows.len();
            &self.columns[self.positions(end - rows.len()..end)]
        })
    }
}

impl Coordinates {
    /// Sorts `coordinates`, and drops the repeats.
    pub(crate) fn distinct<'a>(order: usize, coordinates: impl Iterator<Item = &'a [u32]>) -> Self {
        let mut coordinates: Vec<_> = coordinates.collect();
        coordinates.sort();
        coordinates.dedup();
        Self { order, indices: coordinates.concat() }
    }

    /// Each coordinate.
    pub fn iter(&self) -> ChunksExact<'_, u32> {
        self.indices.chunks_exact(self.order)
    }
}

impl From<Coordinates> for Pattern {
    fn from(coordinates: Coordinates) -> Self {
        if coordinates.order != 2 {
            return Self::Tensor(coordinates);
        }
        // The columns move to the front of the list that they came in, which saves a large allocation.
        let (mut rows, mut starts, mut columns) = (Vec::new(), Vec::new(), coordinates.indices);
        let (nonzeros, mut last) = (columns.len() / 2, None);
        for position in 0..nonzeros {
            let row = columns[2 * position];
            columns[position] = columns[2 * position + 1];
            if last.replace(row) != Some(row) {
                rows.push(row);
                starts.push(position as u32);
            }
        }
        starts.push(nonzeros as u32);
        columns.truncate(nonzeros);
        Self::Matrix(Csr { rows, starts, columns })
    }
}

impl From<Tensor> for Pattern {
    fn from(tensor: Tensor) -> Self {
        Coordinates { order: tensor.order(), indices: tensor.coordinates }.into()
    }
}

impl FromValue for Pattern {
    fn from_value(value: Value) -> Result<Self, Error> {
        Tensor::from_value(value).map(Self::from)
    }
}
