//! Dense matrices and sparse tensors.

use std::ops::{Index, IndexMut};
use std::slice::ChunksExact;

/// A dense matrix, stored row by row and indexed by `(row, column)`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    cells: Vec<f64>,
}

impl Matrix {
    /// A matrix of these cells, row by row.
    ///
    /// # Panics
    /// If there are not `rows * columns` cells.
    pub fn new(rows: usize, columns: usize, cells: Vec<f64>) -> Self {
        assert_eq!(rows.checked_mul(columns), Some(cells.len()), "cells must fill the matrix");
        Self { rows, columns, cells }
    }

    /// A matrix of zeros.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self::new(rows, columns, vec![0.0; rows.saturating_mul(columns)])
    }

    /// A matrix whose cells are `cell(row, column)`, called row by row.
    pub fn from_fn(rows: usize, columns: usize, mut cell: impl FnMut(usize, usize) -> f64) -> Self {
        let mut cells = Vec::with_capacity(rows.saturating_mul(columns));
        for row in 0..rows {
            cells.extend((0..columns).map(|column| cell(row, column)));
        }
        Self::new(rows, columns, cells)
    }

    /// How many rows there are.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// How many columns there are.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The cells of one row.
    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.columns..][..self.columns]
    }

    /// The cells of one row, to change.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.cells[row * self.columns..][..self.columns]
    }

    /// Every cell, row by row.
    pub fn cells(&self) -> &[f64] {
        &self.cells
    }

    /// Every cell, row by row, to change.
    pub fn cells_mut(&mut self) -> &mut [f64] {
        &mut self.cells
    }

    /// Every cell, row by row, with no copy.
    pub fn into_cells(self) -> Vec<f64> {
        self.cells
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.row(row)[column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.row_mut(row)[column]
    }
}

/// A sparse tensor of any order; a sparse matrix has order 2. The host checks the rules below.
#[derive(Debug, Clone, PartialEq)]
pub struct Tensor {
    /// The length of each dimension. There is at least one.
    pub shape: Vec<u32>,
    /// One zero-based index per dimension for each entry, entry after entry.
    /// Entries are in lexicographic order, and none is repeated.
    pub coordinates: Vec<u32>,
    /// One value per entry, or none when every entry is 1.
    pub values: Vec<f64>,
    /// One imaginary part per entry, or none when the tensor is real.
    pub imaginary: Vec<f64>,
}

impl Tensor {
    /// How many dimensions there are.
    pub fn order(&self) -> usize {
        self.shape.len()
    }

    /// The coordinates of each entry.
    pub fn entries(&self) -> ChunksExact<'_, u32> {
        self.coordinates.chunks_exact(self.order())
    }
}
