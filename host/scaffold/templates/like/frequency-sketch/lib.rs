use std::collections::HashMap;

/// Estimates the counts of the first 100 items, by Misra and Gries's method.
#[axprof::plugin]
pub fn frequencies(input: &[i64], #[default(0.01)] error: f64) -> Vec<u32> {
    let mut counts = HashMap::new();
    for item in input {
        *counts.entry(item).or_insert(0) += 1;
        if counts.len() as f64 > 1.0 / error {
            counts.retain(|_, count| {
                *count -= 1;
                *count > 0
            });
        }
    }
    input.iter().take(100).map(|item| counts.get(item).copied().unwrap_or(0)).collect()
}
