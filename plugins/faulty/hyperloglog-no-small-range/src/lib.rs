//! HyperLogLog with a fault: there is no correction for small cardinalities.

use axprof::Keys;
use hyperloglog::Sketch;

/// HyperLogLog that never estimates less than about 0.7 · 2^k.
#[axprof::plugin(spec = "../../../specs/hyperloglog.axspec")]
pub fn hyperloglog_no_small_range(
    input: &Keys,
    #[default(12)] k: u32,
    seed: u64,
) -> Result<f64, String> {
    Ok(Sketch::of(input, k, seed)?.raw_estimate())
}
