//! Locality-sensitive hashing (Indyk and Motwani, 1998) for three measures of distance.

mod families;
mod tables;

use axprof::{Choice, Matrix, Rng};

use families::{Grid, Hyperplane, Projection};
pub use tables::{Pairs, Shape};

/// Stores all points in hash tables, then returns each pair [query, point] that shares a bucket.
#[axprof::plugin(spec = "../../../specs/lsh.axspec")]
pub fn lsh(
    input: &Matrix,
    /// The distance: l1, l2 or cosine.
    #[default("l1")]
    metric: Metric,
    /// Hash functions for each table.
    #[default(2)]
    k: usize,
    /// The number of tables.
    #[default(2)]
    l: usize,
    /// The width of a cell, for l1 and l2.
    #[default(10.0)]
    w: f64,
    /// How many of the first points are looked up.
    #[default(10)]
    queries: usize,
    rng: &mut Rng,
) -> Result<Pairs, String> {
    search::<Correct>(input, metric, w, Shape { k, l, queries }, rng)
}

/// What makes two points near.
#[derive(Debug, Clone, Copy, Choice)]
pub enum Metric {
    /// The sum of the differences of their coordinates.
    L1,
    /// Their Euclidean distance.
    L2,
    /// The angle between them.
    Cosine,
}

/// The small steps of hashing that libraries have got wrong. The provided methods are right.
pub trait Steps {
    /// A random shift of the cells.
    fn offset(width: f64, rng: &mut Rng) -> f64 {
        width * rng.real()
    }

    /// The cell that holds a position, which is measured in widths.
    #[inline]
    fn cell(position: f64) -> i64 {
        position.floor() as i64
    }

    /// Adds one more part to the hash of a tuple.
    #[inline]
    fn combine(hash: u64, part: u64) -> u64 {
        axprof::mix(hash.wrapping_add(part))
    }
}

/// Every step as it should be.
pub struct Correct;

impl Steps for Correct {}

/// The pairs that collide under the family of hash functions for `metric`.
pub fn search<S: Steps>(
    points: &Matrix,
    metric: Metric,
    width: f64,
    shape: Shape,
    rng: &mut Rng,
) -> Result<Pairs, String> {
    if !(width > 0.0 && width.is_finite()) {
        return Err(format!("`w` is {width}, but must be more than 0"));
    }
    let (count, dimensions) = (points.rows(), points.columns());
    match metric {
        Metric::L1 => shape.collisions::<S, _>(count, || {
            let grid = Grid::random::<S>(dimensions, width, rng);
            move |point| grid.hash::<S>(points.row(point))
        }),
        Metric::L2 => shape.collisions::<S, _>(count, || {
            let projection = Projection::random::<S>(dimensions, width, rng);
            move |point| projection.hash::<S>(points.row(point))
        }),
        Metric::Cosine => shape.collisions::<S, _>(count, || {
            let hyperplane = Hyperplane::random(dimensions, rng);
            move |point| hyperplane.hash(points.row(point))
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn collision_rate(metric: Metric, points: [f64; 4], k: usize, l: usize) -> f64 {
        let (points, mut rng) = (Matrix::new(2, 2, points.into()), Rng::new(1));
        let mut collides = || lsh(&points, metric, k, l, 10.0, 1, &mut rng).unwrap().len() == 2;
        (0..20_000).filter(|_| collides()).count() as f64 / 20_000.0
    }

    #[test]
    fn one_hash_function_collides_at_its_familys_rate() {
        for (metric, points, expected) in [
            (Metric::L1, [-1.0, -2.5, 1.0, 2.5], 0.8 * 0.5),
            // Datar et al.'s integral at a distance of one width.
            (Metric::L2, [-3.0, -4.0, 3.0, 4.0], 0.3687),
            (Metric::Cosine, [1.0, 0.0, 7.0, 7.0], 0.75),
        ] {
            let rate = collision_rate(metric, points, 1, 1);
            assert!((rate - expected).abs() < 0.012, "{metric:?}: {rate}");
        }
    }

    #[test]
    fn a_pair_needs_all_functions_of_any_table() {
        let rate = collision_rate(Metric::Cosine, [1.0, 0.0, 0.0, 1.0], 2, 3);
        assert!((rate - 37.0 / 64.0).abs() < 0.012, "{rate}");
    }

    #[test]
    fn impossible_parameters_are_refused() {
        let run = |k, l, w| lsh(&Matrix::zeros(0, 0), Metric::L1, k, l, w, 5, &mut Rng::new(1));
        assert_eq!(run(1, 1, 1.0), Ok(Vec::new()));
        assert!(run(0, 1, 1.0).is_err() && run(1, 0, 1.0).is_err() && run(1, 1, 0.0).is_err());
    }
}
