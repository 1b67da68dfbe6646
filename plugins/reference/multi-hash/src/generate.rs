//! Generated traces: a hot set that changes from phase to phase, among noise.

use axprof::{Choice, Rng, mix};
use generators::{Zipf, within};

use crate::trace::Tuple;

/// Where the imagined program's code starts, and how many loads or branches it has.
const TEXT: u64 = 0x40_0000;
const SITES: u64 = 1 << 14;

/// What a tuple describes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Choice)]
pub enum Kind {
    /// ⟨load pc, value⟩. Noise almost never repeats.
    Values,
    /// ⟨branch pc, target⟩. Noise is spread over 32,768 cold edges.
    Edges,
}

impl Kind {
    /// The tuple that some random bits pick.
    fn tuple(self, bits: u64) -> Tuple {
        let pc = TEXT + 16 * (bits % SITES);
        match self {
            Self::Values => [pc, bits >> 24],
            Self::Edges if bits >> 63 == 0 => [pc, pc + 4],
            Self::Edges => [pc, pc - 2048 + 4 * (mix(pc) % 1024)],
        }
    }
}

/// Profiling events: hot tuples by Zipf's law, noise, and phases that replace some hot tuples.
#[axprof::generator]
#[allow(clippy::too_many_arguments)]
pub fn profile_events(
    /// How many events.
    #[default(100_000)]
    count: usize,
    /// values for (load pc, value), or edges for (branch pc, target).
    #[default(Kind::Values)]
    kind: Kind,
    /// How many tuples are hot at a time.
    #[default(50)]
    hot: usize,
    /// Zipf's exponent among the hot tuples.
    #[default(1.0)]
    #[feature(frequency = [0.0, 0.5, 1.0, 1.5, 2.0])]
    skew: f64,
    /// The share of events that are not hot.
    #[default(0.5)]
    #[feature(noise = [0.0, 0.2, 0.4, 0.6, 0.8])]
    noise: f64,
    /// The events in a phase.
    #[default(35_000)]
    phase: usize,
    /// The chance that a new phase replaces each hot tuple.
    #[default(0.5)]
    #[feature(churn = [0.0, 0.25, 0.5, 0.75, 1.0])]
    churn: f64,
    rng: &mut Rng,
) -> Result<Vec<Tuple>, String> {
    within("count", count, 0..=100_000_000)?;
    within("hot", hot, 1..=1_000_000)?;
    within("noise", noise, 0.0..=1.0)?;
    within("phase", phase, 1..=usize::MAX)?;
    within("churn", churn, 0.0..=1.0)?;
    let law = Zipf::new(hot as u64, skew)?;
    let mut hot_set: Vec<_> = (0..hot).map(|_| kind.tuple(rng.bits())).collect();
    let mut events = vec![Tuple::default(); count];
    for events in events.chunks_mut(phase) {
        events.fill_with(|| match rng.chance(noise) {
            true => kind.tuple(rng.bits()),
            false => hot_set[law.draw(rng) as usize - 1],
        });
        for tuple in &mut hot_set {
            if rng.chance(churn) {
                *tuple = kind.tuple(rng.bits());
            }
        }
    }
    Ok(events)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn distinct(kind: Kind, noise: f64, churn: f64) -> usize {
        let events = profile_events(9000, kind, 10, 0.0, noise, 3000, churn, &mut Rng::new(1));
        events.unwrap().into_iter().collect::<HashSet<_>>().len()
    }

    #[test]
    fn each_phase_replaces_the_hot_set_as_asked() {
        assert_eq!([0.0, 1.0].map(|churn| distinct(Kind::Values, 0.0, churn)), [10, 30]);
    }

    #[test]
    fn noisy_values_are_new_and_noisy_edges_repeat() {
        assert!(distinct(Kind::Values, 0.5, 0.0).abs_diff(4510) < 200);
        // 9,000 draws from 32,768 give 32,768 · (1 − e^(−9000/32768)) different ones.
        assert!(distinct(Kind::Edges, 1.0, 0.0).abs_diff(7870) < 130);
    }
}
