//! Check this with `--spec like/quantile-sketch`.

use quantiles::ckms::CKMS;

/// Estimates the percentiles with the crate's CKMS sketch.
#[axprof::plugin]
pub fn percentiles(input: &[f64], error: f64) -> Vec<f64> {
    let mut sketch = CKMS::new(error);
    input.iter().for_each(|&item| sketch.insert(item));
    let answers = (1..100).filter_map(|percent| sketch.query(f64::from(percent) / 100.0));
    answers.map(|(_rank, item)| item).collect()
}
