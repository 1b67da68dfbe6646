//! Least squares.

use nalgebra::{DMatrix, DVector};

use super::{Fit, Point, Sweep};

/// The most factors of one term whose partial products [`generalized_fit`] takes in.
const MOST_FACTORS: usize = 5;

/// Fits cost = constant + Σ coefficient × term by ordinary least squares.
pub fn fit(points: &[Point]) -> Fit {
    let points: Vec<&Point> = points.iter().filter(|point| point.is_finite()).collect();
    fit_with(&points, Vec::new())
}

/// Fits the generalized formula of section IV-D of the AxProf paper, which turns `x + y*z` into
/// (p₀x + p₁) + (p₂y + p₃)(p₄z + p₅) + p₆.
///
/// Multiplied out, that is linear in the terms and their partial products, here x, yz, y and z, so
/// it is solved exactly. A term's factors are read from how it varies along each axis, and a whole
/// power of an axis brings in the lower powers. With three factors or a cube the coefficients are
/// freer than the paper's, so R² can only be higher; a shift inside a logarithm or a root is not
/// fitted. The coefficients returned are those of the terms themselves.
pub fn generalized_fit(sweep: &Sweep) -> Fit {
    let points: Vec<&Point> = sweep.points.iter().filter(|point| point.is_finite()).collect();
    let mut partial_products = Vec::new();
    for term in 0..sweep.terms.len() {
        let mut products = vec![vec![1.0; points.len()]];
        let factors = (0..sweep.axes.len()).filter_map(|axis| factor(&points, term, axis));
        for powers in factors.take(MOST_FACTORS) {
            let times = |a: &Vec<f64>, b: &Vec<f64>| a.iter().zip(b).map(|(a, b)| a * b).collect();
            let longer: Vec<Vec<f64>> =
                powers.iter().flat_map(|f| products.iter().map(move |p| times(p, f))).collect();
            products.extend(longer);
        }
        // The last product has every factor: it is the term.
        products.pop();
        partial_products.extend(products);
    }
    fit_with(&points, partial_products)
}

/// How `term` varies along `axis`, at each point, after the lower powers if it is a square or cube.
fn factor(points: &[&Point], term: usize, axis: usize) -> Option<Vec<Vec<f64>>> {
    let top = points.iter().max_by(|a, b| a.terms[term].abs().total_cmp(&b.terms[term].abs()))?;
    let in_line = |p: &Point| (0..p.at.len()).all(|a| a == axis || p.at[a] == top.at[a]);
    let line: Vec<&Point> = points.iter().copied().filter(|p| in_line(p)).collect();
    let relative = |p: &&Point| {
        Some(line.iter().find(|q| q.at[axis] == p.at[axis])?.terms[term] / top.terms[term])
    };
    let values: Vec<f64> = points.iter().map(relative).collect::<Option<_>>()?;
    let power = |n: i32| points.iter().map(move |p| (p.at[axis] / top.at[axis]).powi(n));
    let degree = (0..=3).find(|&n| power(n).zip(&values).all(|(a, b)| (a - b).abs() < 1e-9));
    let lower_powers = (1..degree.unwrap_or(1)).map(|n| power(n).collect());
    (degree != Some(0)).then(|| lower_powers.chain([values.clone()]).collect())
}

/// Fits the terms together with `extra` columns, whose coefficients are not reported.
fn fit_with(points: &[&Point], extra: Vec<Vec<f64>>) -> Fit {
    let terms = points.first().map_or(0, |point| point.terms.len());
    let mut columns: Vec<Vec<f64>> =
        (0..terms).map(|term| points.iter().map(|p| p.terms[term]).collect()).collect();
    for column in extra {
        // A copy of a term would take half of its coefficient.
        if !columns.iter().any(|known| proportional(known, &column)) {
            columns.push(column);
        }
    }
    let costs: Vec<f64> = points.iter().map(|point| point.cost).collect();
    let mut solution = least_squares(&columns, &costs, &vec![1.0; costs.len()]);
    solution.coefficients.truncate(terms);
    Fit {
        constant: solution.constant,
        coefficients: solution.coefficients,
        r_squared: (solution.total > 0.0).then(|| 1.0 - solution.residual / solution.total),
    }
}

fn proportional(a: &[f64], b: &[f64]) -> bool {
    let (a, b) = (DVector::from_column_slice(a), DVector::from_column_slice(b));
    (a.normalize() - b.normalize()).norm() < 1e-9
}

pub(super) struct Solution {
    pub constant: f64,
    pub coefficients: Vec<f64>,
    /// The weighted sum of squares about the fit.
    pub residual: f64,
    /// The weighted sum of squares about the mean.
    pub total: f64,
}

/// Minimizes Σ (weight × (value − constant − Σ coefficient × column))². Columns are centred and
/// scaled before the singular value decomposition, so their units do not matter. One that is
/// constant or not finite gets the coefficient 0.
pub(super) fn least_squares(columns: &[Vec<f64>], values: &[f64], weights: &[f64]) -> Solution {
    let mass: f64 = weights.iter().map(|w| w * w).sum();
    let centre = |column: &[f64]| {
        // Measured from the first value, a constant column comes out as exactly zero.
        let origin = column.first().copied().unwrap_or(0.0);
        let pairs = || column.iter().map(|value| value - origin).zip(weights);
        let mean: f64 = pairs().map(|(value, w)| value * w * w / mass).sum();
        let centred = pairs().map(|(value, w)| (value - mean) * w);
        (origin + mean, DVector::from_iterator(column.len(), centred))
    };
    let (constant, target) = centre(values);
    let total = target.norm_squared();
    let coefficients = vec![0.0; columns.len()];
    let mut solution = Solution { constant, coefficients, residual: total, total };

    let varying: Vec<(usize, (f64, DVector<f64>))> =
        (columns.iter().map(|c| centre(c)).enumerate())
            .filter(|(_, (mean, column))| {
                column.norm().is_normal() && column.norm() > 1e-12 * mean.abs() * mass.sqrt()
            })
            .collect();
    if varying.is_empty() || !total.is_normal() {
        return solution;
    }
    let units: Vec<DVector<f64>> = varying.iter().map(|(_, (_, c))| c.normalize()).collect();
    let design = DMatrix::from_columns(&units);
    let decomposed = design.clone().try_svd(true, true, f64::EPSILON, 10_000);
    if let Some(scaled) = decomposed.and_then(|svd| svd.solve(&target, 1e-10).ok()) {
        solution.residual = (&target - design * &scaled).norm_squared();
        for ((index, (mean, column)), scaled) in varying.iter().zip(&scaled) {
            solution.coefficients[*index] = scaled / column.norm();
            solution.constant -= mean * solution.coefficients[*index];
        }
    }
    solution
}
