//! The bundled generators of inputs. See docs/reference/generators.md.

mod arrange;
mod draw;
mod geometry;
mod graphs;
mod letters;
mod numbers;
mod options;
mod sets;
#[cfg(test)]
mod tests;
mod text;
mod zipf;

pub use zipf::Zipf;

axprof::export_generators!(
    numbers::linear,
    numbers::uniform,
    numbers::distinct_integers,
    numbers::zipf,
    text::words,
    sets::sets,
    geometry::vectors,
    geometry::matrix,
    geometry::matrix_pair,
    geometry::image,
    options::call_options,
    letters::letters,
    letters::haystack,
    graphs::random_graph,
    graphs::grid_graph,
    graphs::tree_graph,
    graphs::power_law_graph,
);

/// The levels of a feature that goes from 0 to 1.
fn shares() -> impl Iterator<Item = f64> {
    (0..=10).map(|tenths| f64::from(tenths) / 10.0)
}

/// The levels of a feature that goes from 0 to just short of 1, where nothing would be left.
fn partial_shares() -> impl Iterator<Item = f64> {
    shares().take(10)
}

/// The levels of a feature that goes from 1 to 512.
fn doublings() -> impl Iterator<Item = u32> {
    (0..10).map(|power| 1 << power)
}

/// The levels of Zipf's exponent.
fn skews() -> impl Iterator<Item = f64> {
    (0..=12).map(|quarters| f64::from(quarters) / 4.0)
}

/// Refuses a parameter's value unless it is within `range`.
pub fn within<T: PartialOrd + std::fmt::Debug>(
    name: &str,
    value: T,
    range: std::ops::RangeInclusive<T>,
) -> Result<(), String> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(format!("`{name}` is {value:?}, but must be from {:?} to {:?}", range.start(), range.end()))
}

/// The number of cells in `rows` rows of `columns`, if they fit in a guest's memory.
fn cells(rows: usize, columns: usize) -> Result<usize, String> {
    const MOST: usize = 250_000_000;
    let cells = rows.checked_mul(columns).filter(|&cells| cells.max(rows) <= MOST);
    cells.ok_or_else(|| format!("an input holds at most {MOST} numbers; ask for a smaller one"))
}
