//! A cost that multiplies two terms which the formula adds, as `n * k` does under `n + k`. Every
//! slice of it is within the formula, so it takes a test of its own.

use super::slice::{Slice, Slope, lines};
use super::{Excess, Point, Sweep};

/// Finds two of the `judged` axes, with no term in common, whose terms the cost multiplies.
pub(super) fn hidden_product(sweep: &Sweep, judged: &[usize], z: f64) -> Option<Excess> {
    let slices = |axis: usize| -> Vec<Slice> {
        let oriented = |line: Vec<Point>| {
            let upward = Slice::upward(sweep, line.clone(), axis);
            upward.term.map(|_| upward).or_else(|| Slice::downward(sweep, line, axis))
        };
        lines(sweep.points, axis)
            .into_iter()
            .filter(|line| line.len() >= 3)
            .filter_map(oriented)
            .collect()
    };
    for (rank, &along) in judged.iter().enumerate() {
        let rows = slices(along);
        for &across in &judged[rank + 1..] {
            for column in slices(across) {
                let row_through = |point: &Point| rows.iter().find(|row| row.top().at == point.at);
                let plane: Option<Vec<&Slice>> = column.points.iter().map(row_through).collect();
                if let Some((a, b)) = plane.and_then(|plane| multiplied(sweep, &plane, &column, z))
                {
                    let (a, b) = (&sweep.terms[a], &sweep.terms[b]);
                    return Some(Excess {
                        axis: across,
                        observed: format!("{a} * {b}"),
                        allowed: format!("{a} + {b}"),
                        slice: column.ascending(),
                        stands_alone: false,
                        parts: Vec::new(),
                    });
                }
            }
        }
    }
    None
}

/// The terms of the `rows` and of the `column` through their tops, if the slope of the rows more
/// than doubles along the column, in step with its term, in all four quarters of the plane.
fn multiplied(sweep: &Sweep, rows: &[&Slice], column: &Slice, z: f64) -> Option<(usize, usize)> {
    let (low, high) = (rows[0], rows[rows.len() - 1]);
    let terms = (high.term?, column.term?);
    let varies =
        |slice: &Slice, term: usize| slice.points[0].terms[term] != slice.top().terms[term];
    let shared = (0..sweep.terms.len()).any(|term| varies(high, term) && varies(column, term));
    if shared || rows.len() < 3 {
        return None;
    }
    let slopes = |row: &Slice| (row.term == high.term).then(|| row.halves(sweep.resolution));
    let chosen = [low, rows[rows.len() / 2], high];
    let [first, second, third] = chosen.map(slopes);
    let slopes = [first?, second?, third?];
    let quarter = |(row, half): (usize, usize)| {
        let run = chosen[row + 1].top().terms[terms.1] - chosen[row].top().terms[terms.1];
        slopes[row + 1][half].minus(slopes[row][half]).over(run)
    };
    let quarters: [Slope; 4] = [(0, 0), (0, 1), (1, 0), (1, 1)].map(quarter);
    let top = quarters[3].value;
    let in_step =
        quarters.iter().all(|q| q.is_positive(z) && (top / 2.0..2.0 * top).contains(&q.value));
    (in_step && slopes[2][1].value > 2.0 * slopes[0][1].value).then_some(terms)
}
