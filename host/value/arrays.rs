//! Dense matrices and sparse tensors.

use super::{Malformed, Number};

/// A dense matrix, stored row by row.
#[derive(Debug, Clone)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    cells: Vec<f64>,
}

impl Matrix {
    /// A matrix of `rows * columns` cells. If it has no cells, it has no rows and no columns.
    pub fn new(rows: usize, columns: usize, cells: Vec<f64>) -> Result<Self, Malformed> {
        if rows.checked_mul(columns) != Some(cells.len()) {
            let cells = cells.len();
            return Err(Malformed(format!("a {rows} by {columns} matrix has {cells} cells")));
        }
        // Otherwise a few bytes could stand for billions of empty rows.
        let (rows, columns) = if cells.is_empty() { (0, 0) } else { (rows, columns) };
        Ok(Self { rows, columns, cells })
    }

    /// How many rows there are.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// How many columns there are.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Every cell, row by row.
    pub fn cells(&self) -> &[f64] {
        &self.cells
    }

    /// The cells of the row at `position`, which must be in range.
    pub fn row(&self, position: usize) -> &[f64] {
        &self.cells[position * self.columns..][..self.columns]
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        self.rows == other.rows && same_cells(&self.cells, &other.cells)
    }
}

impl Eq for Matrix {}

fn same_cells(left: &[f64], right: &[f64]) -> bool {
    left.iter().copied().map(Number::Real).eq(right.iter().copied().map(Number::Real))
}

/// A sparse tensor of any order, as entries in lexicographic order of their coordinates.
#[derive(Debug, Clone)]
pub struct Tensor {
    shape: Vec<u32>,
    coordinates: Vec<u32>,
    values: Vec<f64>,
    imaginary: Vec<f64>,
}

impl Tensor {
    /// A tensor whose `coordinates` hold one zero-based index per dimension for each entry.
    /// `values` may be empty when every entry is 1, and `imaginary` when every entry is real.
    pub fn new(
        shape: Vec<u32>,
        coordinates: Vec<u32>,
        values: Vec<f64>,
        imaginary: Vec<f64>,
    ) -> Result<Self, Malformed> {
        let refuse = |why: &str| Err(Malformed(format!("a sparse tensor {why}")));
        if shape.is_empty() || !coordinates.len().is_multiple_of(shape.len()) {
            return refuse(
                "needs at least one dimension, and one index per dimension in each entry",
            );
        }
        let entries = coordinates.chunks_exact(shape.len());
        if [&values, &imaginary].iter().any(|part| !part.is_empty() && part.len() != entries.len())
        {
            return refuse("needs one value per entry, or none at all");
        }
        if entries.clone().any(|entry| entry.iter().zip(&shape).any(|(at, size)| at >= size)) {
            return refuse("has an entry outside its shape");
        }
        if !entries.is_sorted_by(|before, after| before < after) {
            return refuse("needs its entries in lexicographic order, with none repeated");
        }
        Ok(Self { shape, coordinates, values, imaginary })
    }

    /// The length of each dimension.
    pub fn shape(&self) -> &[u32] {
        &self.shape
    }

    /// How many entries are stored.
    pub fn entries(&self) -> usize {
        self.coordinates.len() / self.shape.len()
    }

    /// One index per dimension for each entry, entry after entry.
    pub fn coordinates(&self) -> &[u32] {
        &self.coordinates
    }

    /// One value per entry, or none when every entry is 1.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// One imaginary part per entry, or none when the tensor is real.
    pub fn imaginary(&self) -> &[f64] {
        &self.imaginary
    }

    fn parts(&self, entry: usize) -> [f64; 2] {
        let real = self.values.get(entry).copied().unwrap_or(1.0);
        [real, self.imaginary.get(entry).copied().unwrap_or(0.0)]
    }
}

impl PartialEq for Tensor {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape
            && self.coordinates == other.coordinates
            && (0..self.entries()).all(|entry| same_cells(&self.parts(entry), &other.parts(entry)))
    }
}

impl Eq for Tensor {}
