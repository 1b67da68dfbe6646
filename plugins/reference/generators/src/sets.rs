//! Lists of sets, for measures of similarity.

use axprof::{Rng, Rows};

use crate::arrange::whole_numbers;
use crate::{cells, doublings, draw, shares, within};

/// Sets of whole numbers that share a core, so that every two have one Jaccard similarity.
#[axprof::generator]
pub fn sets(
    /// How many sets.
    #[default(2)]
    count: usize,
    /// The members in each.
    #[default(100)]
    size: usize,
    /// The Jaccard similarity of any two, as nearly as the size allows.
    #[default(0.5)]
    #[feature(similarity = shares())]
    similarity: f64,
    /// Members are drawn from 0 up to this, which is left out.
    #[default(1_000_000_000)]
    universe: i64,
    /// Within each set: 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    /// Multiplies every member, and so the distances between them.
    #[default(1)]
    #[feature(distance = doublings())]
    spacing: i64,
    rng: &mut Rng,
) -> Result<Rows<i64>, String> {
    cells(count, size)?;
    cells(size, 1)?;
    within("similarity", similarity, 0.0..=1.0)?;
    // Two sets that share c members have the similarity c / (2·size − c).
    let shared = (2.0 * size as f64 * similarity / (1.0 + similarity)).round() as usize;
    let (own, members) = (size - shared, shared + count * (size - shared));
    within("universe", universe, members.max(1) as i64..=i64::MAX)?;
    let members = draw::distinct(members, universe as u64 - 1, rng);
    let (core, rest) = members.split_at(shared);
    let set = |at: usize| {
        let members = core.iter().chain(&rest[at * own..][..own]);
        let mut members: Vec<_> = members.map(|&member| member as i64).collect();
        rng.shuffle(&mut members);
        whole_numbers(members, order, spacing, rng)
    };
    (0..count).map(set).collect()
}
