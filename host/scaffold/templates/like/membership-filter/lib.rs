use axprof::{Keys, Rng};

/// Answers queries with a Bloom filter whose rows are half full.
#[axprof::plugin]
pub fn contains(input: &(Keys, Keys), #[default(0.01)] error: f64, rng: &mut Rng) -> Vec<bool> {
    let (members, queries) = input;
    let width = (members.len() as f64 / 2_f64.ln()).ceil() as u64 + 1;
    let place = |hash: u64| (hash % width) as usize;
    let row = |_| {
        let (salt, mut cells) = (rng.bits(), vec![false; width as usize]);
        members.for_each_hash(0..members.len(), salt, |hash| cells[place(hash)] = true);
        (salt, cells)
    };
    let rows: Vec<_> = (0..(1.0 / error).log2().ceil() as u32).map(row).collect();
    let is_found = |at| rows.iter().all(|(salt, cells)| cells[place(queries.hash(at, *salt))]);
    (0..queries.len()).map(is_found).collect()
}
