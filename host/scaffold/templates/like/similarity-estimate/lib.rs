use axprof::{Keys, Rng};

/// Estimates the Jaccard similarity by MinHash.
#[axprof::plugin]
pub fn similarity(input: &(Keys, Keys), #[default(0.05)] error: f64, rng: &mut Rng) -> f64 {
    let hashes = (0.25 / error.powi(2)).ceil();
    let least = |set: &Keys, salt| (0..set.len()).map(|at| set.hash(at, salt)).min();
    let salts = (0..hashes as usize).map(|_| rng.bits());
    salts.filter(|&salt| least(&input.0, salt) == least(&input.1, salt)).count() as f64 / hashes
}
