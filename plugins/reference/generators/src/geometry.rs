//! Lists of vectors, matrices and images.

use axprof::{Choice, Matrix, Rng, Rows};

use crate::arrange::Order;
use crate::{cells, doublings, partial_shares, shares, within};

/// The law of one coordinate or cell, before scaling.
#[derive(Clone, Copy, Choice)]
pub enum Distribution {
    /// Uniform from 0 to 1.
    Uniform,
    /// Uniform from −1 to 1.
    Signed,
    /// Normal, with mean 0 and variance 1.
    Normal,
    /// Exponential, with mean 1.
    Exponential,
    /// Pareto with index 2, from 1 up: a few cells are far larger than the rest.
    Pareto,
}

impl Distribution {
    #[inline]
    fn draw(self, rng: &mut Rng) -> f64 {
        match self {
            Self::Uniform => rng.real(),
            Self::Signed => 2.0 * rng.real() - 1.0,
            Self::Normal => rng.normal(),
            Self::Exponential => -(1.0 - rng.real()).ln(),
            Self::Pareto => (1.0 - rng.real()).sqrt().recip(),
        }
    }
}

/// Vectors with independent coordinates.
#[axprof::generator]
pub fn vectors(
    /// How many vectors.
    #[default(100)]
    count: usize,
    /// The coordinates in each.
    #[default(2)]
    dimensions: usize,
    /// Multiplies every coordinate, and so the distances between vectors.
    #[default(1.0)]
    #[feature(distance = doublings())]
    scale: f64,
    /// One of uniform (0 to 1), signed (-1 to 1), normal, exponential and pareto.
    #[default("signed")]
    distribution: Distribution,
    /// By first coordinate: 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    /// How often each vector occurs.
    #[default(1)]
    #[feature(frequency = 1..=10)]
    repeats: usize,
    rng: &mut Rng,
) -> Result<Rows<f64>, String> {
    within("dimensions", dimensions, 1..=usize::MAX)?;
    within("repeats", repeats, 1..=usize::MAX)?;
    cells(count, dimensions)?;
    let order = Order::new(order)?;
    let points =
        matrix(count.div_ceil(repeats), dimensions, 0.0, distribution, scale, 0.0, 0.0, rng)?;
    if repeats == 1 && order.is_random() {
        return Ok(Rows::with_width(points.into_cells(), dimensions));
    }
    let mut rows: Vec<_> = (0..count).map(|at| points.row(at / repeats)).collect();
    rows.sort_unstable_by(|left, right| left[0].total_cmp(&right[0]));
    order.unsort(&mut rows, rng);
    Ok(Rows::with_width(rows.concat(), dimensions))
}

/// A dense matrix of independent cells.
#[axprof::generator]
pub fn matrix(
    /// How many rows.
    #[default(100)]
    rows: usize,
    /// How many columns.
    #[default(100)]
    columns: usize,
    /// The chance that a cell is zero.
    #[default(0.0)]
    #[feature(sparsity = partial_shares())]
    sparsity: f64,
    /// One of uniform (0 to 1), signed (-1 to 1), normal, exponential and pareto.
    #[default("uniform")]
    distribution: Distribution,
    /// Multiplies every cell, and so the distances between them.
    #[default(1.0)]
    #[feature(distance = doublings())]
    scale: f64,
    /// Column j, from 1, is multiplied by j^-skew.
    #[default(0.0)]
    skew: f64,
    /// Of the cells, row by row: 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    rng: &mut Rng,
) -> Result<Matrix, String> {
    let count = cells(rows, cells(columns, 1)?)?;
    within("sparsity", sparsity, 0.0..=1.0)?;
    within("scale", scale, 0.0..=f64::MAX)?;
    within("skew", skew, 0.0..=100.0)?;
    let cell = |_| {
        if sparsity > 0.0 && rng.chance(sparsity) { 0.0 } else { scale * distribution.draw(rng) }
    };
    let mut matrix = Matrix::new(rows, columns, (0..count).map(cell).collect());
    Order::new(order)?.sort(matrix.cells_mut(), f64::total_cmp, rng);
    if skew > 0.0 {
        let weights: Vec<_> = (1..=columns).map(|column| (column as f64).powf(-skew)).collect();
        let cells = matrix.cells_mut().iter_mut();
        cells.zip(weights.iter().cycle()).for_each(|(cell, weight)| *cell *= weight);
    }
    Ok(matrix)
}

/// Two matrices to multiply: rows by inner, and inner by columns.
#[axprof::generator]
pub fn matrix_pair(
    /// The first matrix's rows.
    #[default(100)]
    rows: usize,
    /// The first matrix's columns, and the second's rows.
    #[default(100)]
    inner: usize,
    /// The second matrix's columns.
    #[default(100)]
    columns: usize,
    /// The chance that a cell is zero.
    #[default(0.0)]
    #[feature(sparsity = partial_shares())]
    sparsity: f64,
    /// One of uniform (0 to 1), signed (-1 to 1), normal, exponential and pareto.
    #[default("uniform")]
    distribution: Distribution,
    /// Multiplies every cell, and so the distances between them.
    #[default(1.0)]
    #[feature(distance = doublings())]
    scale: f64,
    /// Column j of the first and row j of the second, from 1, are multiplied by j^-skew.
    #[default(0.0)]
    skew: f64,
    /// Of each matrix's cells, row by row: 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    rng: &mut Rng,
) -> Result<[Matrix; 2], String> {
    let left = matrix(rows, inner, sparsity, distribution, scale, skew, order, rng)?;
    let mut right = matrix(inner, columns, sparsity, distribution, scale, 0.0, order, rng)?;
    for row in 0..inner {
        let weight = ((row + 1) as f64).powf(-skew);
        right.row_mut(row).iter_mut().for_each(|cell| *cell *= weight);
    }
    Ok([left, right])
}

/// A matrix of grey levels, whole numbers from 0 to 255: smooth patches, with noise if asked.
#[axprof::generator]
pub fn image(
    /// The height in pixels.
    #[default(64)]
    rows: usize,
    /// The width in pixels.
    #[default(64)]
    columns: usize,
    /// The pixels from one random level to the next; those between are interpolated.
    #[default(8)]
    #[feature(distance = 1..=12)]
    patch: usize,
    /// The share of each pixel that is a random level of its own.
    #[default(0.0)]
    #[feature(noise = shares())]
    noise: f64,
    rng: &mut Rng,
) -> Result<Matrix, String> {
    cells(rows, cells(columns, 1)?)?;
    within("patch", patch, 1..=usize::MAX)?;
    within("noise", noise, 0.0..=1.0)?;
    let knots = Matrix::from_fn(rows / patch + 2, columns / patch + 2, |_, _| rng.real());
    let locate = |pixel: usize| (pixel / patch, (pixel % patch) as f64 / patch as f64);
    let blend = |from: f64, to: f64, share: f64| from + (to - from) * share;
    let [down, across] = [rows, columns].map(|size| (0..size).map(locate).collect::<Vec<_>>());
    Ok(Matrix::from_fn(rows, columns, |row, column| {
        let ((top, y), (left, x)) = (down[row], across[column]);
        let along = |row| blend(knots[(row, left)], knots[(row, left + 1)], x);
        let smooth = blend(along(top), along(top + 1), y);
        (255.0 * blend(smooth, rng.real(), noise)).round_ties_even()
    }))
}
