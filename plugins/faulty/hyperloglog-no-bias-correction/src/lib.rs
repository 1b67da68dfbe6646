//! HyperLogLog with a fault: just above the switch from linear counting, the bias is left in.

use axprof::Keys;
use hyperloglog::Sketch;

/// HyperLogLog that is about 2% too high just above 2.5 · 2^k items, which shows when k is large.
#[axprof::plugin(spec = "../../../specs/hyperloglog.axspec")]
pub fn hyperloglog_no_bias_correction(
    input: &Keys,
    #[default(12)] k: u32,
    seed: u64,
) -> Result<f64, String> {
    let sketch = Sketch::of(input, k, seed)?;
    let (raw, m) = (sketch.raw_estimate(), sketch.registers().len() as f64);
    let empty = sketch.registers().iter().filter(|&&rank| rank == 0).count() as f64;
    Ok(if raw <= 2.5 * m && empty > 0.0 { m * (m / empty).ln() } else { raw })
}
