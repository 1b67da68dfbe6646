use axprof::Rng;
use axprof::rand_core::Rng as _;
use bloomfilter::Bloom;

#[derive(axprof::Record)]
pub struct Answers {
    members_found: usize,
    false_positive_rate: f64,
}

/// Puts the first half of the input in the crate's filter, and looks up both halves.
#[axprof::plugin]
pub fn bloomfilter(input: &[u64], p: f64, rng: &mut Rng) -> Result<Answers, &'static str> {
    let (members, others) = input.split_at(input.len() / 2);
    let mut keys = [0; 32];
    rng.fill_bytes(&mut keys);
    let mut filter = Bloom::new_for_fp_rate_with_seed(members.len(), p, &keys)?;
    members.iter().for_each(|member| filter.set(member));
    let found = |items: &[u64]| items.iter().filter(|item| filter.check(item)).count();
    let false_positive_rate = found(others) as f64 / others.len() as f64;
    Ok(Answers { members_found: found(members), false_positive_rate })
}
