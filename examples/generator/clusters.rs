//! A generator of points in clusters, which is how much real data lies.

use axprof::{Matrix, Rng, Rows};

axprof::export_generators!(clusters);

/// Points scattered normally around random centres.
#[axprof::generator]
fn clusters(
    /// How many points.
    #[default(100)]
    count: usize,
    /// How many centres. Each coordinate of a centre is uniform from -10 to 10.
    #[default(3)]
    #[feature(centres = 1..=10)]
    centres: usize,
    /// The standard deviation of a point's coordinates around its centre's.
    #[default(1.0)]
    #[feature(distance = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0])]
    spread: f64,
    rng: &mut Rng,
) -> Result<Rows<f64>, String> {
    if centres == 0 {
        return Err("`centres` must be at least 1".into());
    }
    let centres = Matrix::from_fn(centres, 2, |_, _| 20.0 * rng.real() - 10.0);
    let point = |_| {
        let centre = centres.row(rng.index(centres.rows()));
        [centre[0], centre[1]].map(|coordinate| coordinate + spread * rng.normal())
    };
    Ok((0..count).map(point).collect())
}
