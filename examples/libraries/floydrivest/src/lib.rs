/// Selects the item of rank q (n - 1), rounded down, with the crate's function.
#[axprof::plugin]
pub fn select(mut input: Vec<i64>, q: f64) -> i64 {
    let rank = (q * (input.len() - 1) as f64) as usize;
    floydrivest::nth_element(&mut input, rank, &mut Ord::cmp);
    input[rank]
}
